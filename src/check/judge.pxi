# `judge_words`: the inner loop of `verify` for an array whose letters are known, and whose words
# are nearly sure to be right. It counts the changes in each step and finds repeats, and stops where
# it cannot go on. It knows nothing of plans, and reads the array through generic/items.pxi.
#
# Each word's number marks a bit in a bitmap. A step is held as a mask of the positions that it
# changes. The first word of a call, or of a batch, is the last of the one before, so that no step
# falls between them; it is not marked again.


cdef struct Verdict:
    size_t rows  # judged; fewer than all if the next batch has a foreign letter or a repeat
    uint8_t nearest  # the fewest changes in a step
    uint8_t farthest  # and the most


cdef enum:
    VARYING = 32  # fewer positions than this vary. The last has the lowest bit in a step's mask
    STEP_BYTES = VARYING >> 3
    BATCH_STEPS = 480  # whole vectors, between fewer than BATCH_ROWS words


cdef struct Tally:  # goes from call to call, and begins as zeros
    uint64_t changes[VARYING]  # by a position's bit in a step's mask
    uint64_t shortest  # the shortest run so far; 0 until one is found
    uint8_t latest[STEP_BYTES][VARYING]  # the masks of the latest steps, a plane for each byte


cdef struct Judge:  # room for planes follows it
    Tally tally
    uint32_t numbers[BATCH_ROWS]
    uint16_t keys[BATCH_ROWS]
    uint8_t steps[STEP_BYTES][VARYING + BATCH_STEPS]  # Tally.latest, and then the batch's masks


cdef Verdict judge_words(
    Judge* judge, Items items, const uint8_t* lows, const uint8_t* highs,
    uint8_t* marks, size_t space,
) noexcept nogil:
    """Words are rows of at most 255 letters, each between its position's low and high; or, without
    those, binary numbers. `marks` has a bit for each of `space` numbers, 2**31 at most."""
    cdef Verdict verdict = Verdict(0, 255, 0)
    cdef size_t i, count, start = 0, bits = 0, step_bytes
    for i in range(items.width if lows else 0):
        bits += highs[i] > lows[i]
    step_bytes = ((bits if lows else <size_t>count_bits(space - 1)) + 7) // 8
    while start + 1 < items.rows:
        count = min(items.rows - start, <size_t>BATCH_STEPS + 1)
        memset(judge.steps, 0, step_bytes * (VARYING + BATCH_STEPS))
        if not (
            number_rows(judge, items, start, count, lows, highs, bits) if lows
            else number_bits(judge, items, start, count, space, step_bytes)
        ):
            break
        if not mark_numbers(judge.numbers + 1, count - 1, marks):
            break
        weigh_steps(judge, step_bytes, count - 1, &verdict)
        verdict.rows = start + count
        start += count - 1
    return verdict


cdef void weigh_steps(Judge* judge, size_t size, size_t count, Verdict* verdict) noexcept nogil:
    """Add the batch's `count` steps, whose masks have `size` bytes, to the tally and the
    verdict."""
    cdef uint8_t room[2 * (VARYING + BATCH_STEPS)]
    cdef uint8_t weights[BATCH_STEPS]
    cdef uint8_t nearest = verdict.nearest, farthest = verdict.farthest
    cdef Tally* tally = &judge.tally
    cdef size_t i, run = min(tally.shortest - 1, <uint64_t>VARYING)  # the next to look for
    memset(weights, 0, sizeof(weights))
    for i in range(size):
        memcpy(judge.steps[i], tally.latest[i], VARYING)
        kernel.weigh(tally.changes + 8 * i, weights, judge.steps[i] + VARYING, BATCH_STEPS)
        while run and kernel.recurs(judge.steps[i] + VARYING, count, run, room):
            tally.shortest, run = run, run - 1
        memcpy(tally.latest[i], judge.steps[i] + count, VARYING)
    for i in range(count):
        nearest, farthest = min(nearest, weights[i]), max(farthest, weights[i])
    verdict.nearest, verdict.farthest = nearest, farthest


cdef bint mark_numbers(const uint32_t* numbers, size_t count, uint8_t* marks) noexcept nogil:
    """Mark the numbers, and return False if one was marked already. Neighbouring words often mark
    the same byte, and would wait for each other, so five parts of the batch take turns. In a whole
    batch they are 96 words apart, and so share cache lines where a pool's size divides that."""
    cdef size_t i, j, fifth = count // 5
    cdef uint32_t repeats = 0
    for i in range(fifth):
        for j in range(5):
            repeats |= mark(marks, numbers[i + j * fifth])
    for i in range(5 * fifth, count):
        repeats |= mark(marks, numbers[i])
    return not repeats


cdef inline uint32_t mark(uint8_t* marks, uint32_t number) noexcept nogil:
    cdef uint32_t old = marks[number >> 3], bit = 1U << (number & 7)
    marks[number >> 3] = old | bit
    return old & bit


cdef bint number_rows(
    Judge* judge, Items items, size_t start, size_t count,
    const uint8_t* lows, const uint8_t* highs, size_t bit,
) noexcept nogil:
    """Store the number of each word in a batch of rows, and the mask of each step. `bit` is how
    many positions vary. Return False if a letter is out of range."""
    cdef Planes planes = read_planes(items, start, count, <uint8_t*>(judge + 1))
    cdef const uint8_t* plane
    cdef uint32_t size, gathered = 1  # the keys so far are below this
    cdef bint is_first = True
    cdef size_t i
    if planes.data == NULL:
        return False
    for i in range(items.width):
        plane, size = planes.data + <Py_ssize_t>i * planes.pitch, highs[i] - lows[i] + 1
        if gathered * size > 1 << 16:  # a key has 16 bits
            append_keys(judge, 0 if is_first else gathered, count)
            gathered, is_first = 1, False
        if kernel.fold(judge.keys, size if gathered > 1 else 0, plane, count, 255, lows[i]) >= size:
            return False
        if size > 1:
            bit -= 1
            kernel.differ(judge.steps[bit // 8] + VARYING, plane, count - 1, 1 << bit % 8)
        gathered *= size
    append_keys(judge, 0 if is_first else gathered, count)
    return True


cdef inline void append_keys(Judge* judge, uint32_t times, size_t count) noexcept nogil:
    """Append the keys to the numbers as their lowest digit, which takes `times` values. If `times`
    is 0, the numbers start as the keys."""
    cdef size_t row
    for row in range(count):
        judge.numbers[row] = judge.numbers[row] * times + judge.keys[row]


cdef bint number_bits(
    Judge* judge, Items items, size_t start, size_t count, size_t space, size_t step_bytes
) noexcept nogil:
    """`number_rows` for words that are binary numbers. `space` is a power of two. Return False if a
    bit above it changes."""
    cdef uint64_t words[BATCH_ROWS]
    cdef uint64_t varying = 0
    cdef size_t i, j
    read_numbers(items, start, count, words)
    for i in range(count):
        varying |= words[i] ^ words[0]
        judge.numbers[i] = words[i] & (space - 1)
    for j in range(step_bytes):
        for i in range(count - 1):
            judge.steps[j][VARYING + i] = (judge.numbers[i] ^ judge.numbers[i + 1]) >> 8 * j
    return varying < space
