# The inner loop of `verify`, for words that are nearly sure to be right. It knows of no plan.
#
# A word's number marks a bit. The first word of a call, or of a batch, is the last of the one
# before, so that no step falls between them; it is not marked again.


cdef struct Verdict:
    size_t rows  # judged; fewer than all if the next batch has a foreign letter or a repeat
    uint8_t nearest  # the fewest changes in a step
    uint8_t farthest


cdef enum:
    VARYING = 32  # fewer positions than this vary. The last is the lowest bit of a step
    BATCH_STEPS = 480  # whole vectors, between fewer than BATCH_ROWS words


cdef struct Tally:  # goes from call to call, and begins as zeros
    uint64_t changes[VARYING]  # by bit
    uint64_t shortest  # run; 0 until one is found
    uint32_t latest[VARYING]  # steps


cdef struct Judge:  # room for planes follows it
    Tally tally
    uint32_t numbers[BATCH_ROWS]
    uint32_t steps[VARYING + BATCH_ROWS]  # the latest, and then the batch's: the bits that change
    uint16_t keys[BATCH_ROWS]
    uint8_t changes[VARYING >> 3][BATCH_ROWS]  # the same, by the byte


cdef Verdict judge_words(
    Judge* judge, Items items, const uint8_t* lows, const uint8_t* highs,
    uint8_t* marks, size_t space,
) noexcept nogil:
    """Words are rows of at most 255 letters, each between its position's low and high; or, without
    those, binary numbers. `marks` has a bit for each of `space` numbers, 2**31 at most."""
    cdef Verdict verdict = Verdict(0, 255, 0)
    cdef uint32_t[2] bounds = [255, 0]
    cdef size_t count, start = 0
    memcpy(judge.steps, judge.tally.latest, sizeof(judge.tally.latest))
    while start + 1 < items.rows:
        count = min(items.rows - start, <size_t>BATCH_STEPS + 1)
        if not (
            number_rows(judge, items, start, count, lows, highs) if lows
            else number_bits(judge, items, start, count, space)
        ):
            break
        if not mark_numbers(judge.numbers + 1, count - 1, marks):
            break
        kernel.weigh(judge.tally.changes, bounds, judge.steps + VARYING, count - 1)
        shorten_run(judge, count - 1)
        memmove(judge.steps, judge.steps + count - 1, VARYING * sizeof(uint32_t))
        verdict = Verdict(start + count, bounds[0], bounds[1])
        start += count - 1
    memcpy(judge.tally.latest, judge.steps, sizeof(judge.tally.latest))
    return verdict


cdef void shorten_run(Judge* judge, size_t count) noexcept nogil:
    cdef uint32_t room[2 * (VARYING + BATCH_ROWS)]
    cdef size_t run = min(judge.tally.shortest - 1, <uint64_t>VARYING)  # it is the next to beat
    while run and kernel.recurs(judge.steps + VARYING, count, run, room):
        judge.tally.shortest, run = run, run - 1


cdef bint mark_numbers(const uint32_t* numbers, size_t count, uint8_t* marks) noexcept nogil:
    """False if one was marked already. Neighbours share bytes, so eight runs take turns."""
    cdef size_t i, j, eighth = count // 8
    cdef uint32_t repeats = 0
    for i in range(eighth):
        for j in range(8):
            repeats |= mark(marks, numbers[i + j * eighth])
    for i in range(8 * eighth, count):
        repeats |= mark(marks, numbers[i])
    return not repeats


cdef inline uint32_t mark(uint8_t* marks, uint32_t number) noexcept nogil:
    cdef uint32_t old = marks[number >> 3], bit = 1U << (number & 7)
    marks[number >> 3] = old | bit
    return old & bit


cdef bint number_rows(
    Judge* judge, Items items, size_t start, size_t count, const uint8_t* lows, const uint8_t* highs
) noexcept nogil:
    cdef Planes planes = read_planes(items, start, count, <uint8_t*>(judge + 1))
    cdef const uint8_t* plane
    cdef uint32_t size, gathered = 1  # the keys so far are below this
    cdef bint is_first = True
    cdef size_t i, bit = 0
    if planes.data == NULL:
        return False
    for i in range(items.width):
        bit += highs[i] > lows[i]
    memset(judge.changes, 0, (bit + 7) // 8 * BATCH_ROWS)
    for i in range(items.width):
        plane, size = planes.data + <Py_ssize_t>i * planes.pitch, highs[i] - lows[i] + 1
        if gathered * size > MOST_ENTRIES:
            append_keys(judge, 0 if is_first else gathered, count)
            gathered, is_first = 1, False
        if kernel.fold(judge.keys, size if gathered > 1 else 0, plane, count, 255, lows[i]) >= size:
            return False
        if size > 1:
            bit -= 1
            kernel.differ(judge.changes[bit // 8], plane, count - 1, 1 << bit % 8)
        gathered *= size
    append_keys(judge, 0 if is_first else gathered, count)
    for i in range(count - 1):
        judge.steps[VARYING + i] = (
            <uint16_t>(judge.changes[0][i] | judge.changes[1][i] << 8)
            | <uint32_t><uint16_t>(judge.changes[2][i] | judge.changes[3][i] << 8) << 16
        )
    return True


cdef inline void append_keys(Judge* judge, uint32_t times, size_t count) noexcept nogil:
    cdef size_t row
    if not times:
        for row in range(count):
            judge.numbers[row] = judge.keys[row]
        return
    for row in range(count):
        judge.numbers[row] = judge.numbers[row] * times + judge.keys[row]


cdef bint number_bits(
    Judge* judge, Items items, size_t start, size_t count, size_t space
) noexcept nogil:
    """The space is a power of two, and the bits above it must not change."""
    cdef uint64_t words[BATCH_ROWS]
    cdef uint64_t varying = 0
    cdef size_t i
    read_numbers(items, start, count, words)
    for i in range(count):
        varying |= words[i] ^ words[0]
        judge.numbers[i] = words[i] & (space - 1)
    for i in range(count - 1):
        judge.steps[VARYING + i] = judge.numbers[i] ^ judge.numbers[i + 1]
    return varying < space
