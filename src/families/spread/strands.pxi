# Cycles of one-bit changes on all numbers of some width: a word, a rank, and a stretch of steps.
#
# A strand is a table, a weave of two strands, or a stream above one. Steps are counted modulo
# its length, and it begins at 0.

cdef enum:
    FLIPS = 2048  # the most that are listed at a time
    OVERRUN = 64  # bytes after a list that may be read or written
    FLIPS_ROOM = FLIPS + OVERRUN


cdef struct Strand:
    int bits
    uint64_t last  # 2**bits - 1
    const uint8_t* flips  # in a table, the bit that each step flips; NULL in the others
    const uint32_t* words
    const uint32_t* ranks  # a table of a stream may lack these
    const Strand* low
    const Strand* high  # NULL in a stream
    uint64_t share  # of 2**high.bits steps in a weave, `high` takes so many
    uint64_t undo  # the inverse of the rest, modulo 2**64
    uint64_t lanes  # these two as in graygen/_families/spread/long_run.py
    uint64_t long_rounds


cdef inline uint64_t steps_of_high(const Strand* weave, uint64_t steps) noexcept nogil:
    cdef int bits = weave.high.bits
    return (steps >> bits) * weave.share + ((steps & weave.high.last) * weave.share >> bits)


cdef inline uint64_t plain_lanes(
    const Strand* stream, uint64_t steps, uint64_t* counted
) noexcept nogil:
    """The lanes as rounds alone leave them, so far into a lap. Store a mask of the count's bits
    that are already those of the next lap."""
    cdef uint64_t lanes = stream.lanes, chances = steps // (lanes + 1)
    cdef uint64_t inserted = min(chances, stream.long_rounds)
    counted[0], steps = low_bits(min(chances - inserted, lanes)), steps - inserted
    return low_bits(steps % lanes) ^ (0 - (steps // lanes & 1))


cdef inline uint64_t strand_word(const Strand* strand, uint64_t steps) noexcept nogil:
    return strand.words[steps & strand.last] if strand.flips else joined_word(strand, steps)


cdef uint64_t joined_word(const Strand* strand, uint64_t steps) noexcept nogil:
    cdef const Strand* low = strand.low
    cdef uint64_t high, laps, counted = 0, taken = steps >> 1
    if strand.high:
        taken = steps_of_high(strand, steps)
        high = strand_word(strand.high, taken)
    else:
        laps, high = taken >> low.bits, plain_lanes(strand, taken & low.last, &counted)
        high = (high ^ (laps & ~counted | laps + 1 & counted)) & low_bits(strand.lanes)
        high |= (count_bits(high) + taken & 1) << strand.lanes
    return high << low.bits | strand_word(low, steps - taken)


cdef inline uint64_t strand_rank(const Strand* strand, uint64_t word) noexcept nogil:
    return strand.ranks[word] if strand.ranks else joined_rank(strand, word)


cdef uint64_t joined_rank(const Strand* strand, uint64_t word) noexcept nogil:
    cdef const Strand* low = strand.low
    cdef uint64_t rest, laps, counted = 0, steps = strand_rank(low, word & low.last)
    if strand.high:
        rest = steps + strand_rank(strand.high, word >> low.bits) & strand.high.last
        laps = (steps - rest + steps_of_high(strand, rest)) * strand.undo & low.last
        return laps << strand.high.bits | rest
    rest = count_bits(word) & 1
    steps = steps - rest & low.last
    laps = word >> low.bits ^ plain_lanes(strand, steps, &counted)
    laps = (laps & ~counted | laps - 1 & counted) & low_bits(strand.lanes)
    return (laps << low.bits | steps) << 1 | rest


cdef void list_flips(
    const Strand* strand, uint64_t start, size_t count, uint8_t* out
) noexcept nogil:
    """Store the bit that each of so many steps flips."""
    cdef size_t size
    if not strand.flips:
        list_joined_flips(strand, start, count, out)
        return
    while count:
        start &= strand.last
        size = min(count, strand.last - start + 1)
        memcpy(out, strand.flips + start, size)
        start, count, out = 0, count - size, out + size


cdef void list_joined_flips(
    const Strand* strand, uint64_t start, size_t count, uint8_t* out
) noexcept nogil:
    cdef uint8_t[FLIPS_ROOM] highs, lows
    cdef uint8_t offset = strand.low.bits
    cdef uint64_t taken = start >> 1, share = strand.share
    cdef size_t i, spare = 0, high_count = count + (start & 1) >> 1
    if strand.high:
        taken, spare = steps_of_high(strand, start), 32 - strand.high.bits
        high_count = (start * share & strand.high.last) + count * share >> strand.high.bits
        list_flips(strand.high, taken, high_count, highs)
    else:
        list_stream_flips(strand, taken, high_count, highs)
    list_flips(strand.low, start - taken, count - high_count, lows)
    for i in range(high_count):
        highs[i] += offset
    if strand.high:
        kernel.braid(out, highs, lows, start * share << spare, share << spare, count)
    elif start & 1:
        alternate(out, highs, lows, count)
    else:
        alternate(out, lows, highs, count)


cdef inline void alternate(
    uint8_t* out, const uint8_t* first, const uint8_t* second, size_t count
) noexcept nogil:
    cdef size_t i
    for i in range((count + 1) // 2):
        out[2 * i], out[2 * i + 1] = first[i], second[i]


cdef uint8_t[64] COUNTING
COUNTING[:] = range(64)


cdef void list_stream_flips(
    const Strand* stream, uint64_t start, size_t count, uint8_t* out
) noexcept nogil:
    """The same for the high bits of a stream alone, a round at a time."""
    cdef uint64_t lanes = stream.lanes, turn = stream.long_rounds * (lanes + 1)
    cdef uint64_t at, length, place, lane, size, done = 0
    while done < count:
        at = start + done & stream.low.last
        length = lanes + (at < turn)
        size = min((turn if at < turn else stream.low.last + 1) - at, count - done)
        place = (at if at < turn else at - turn) % length
        memcpy(out + done, COUNTING + place, 32)
        place = length - place
        while place < size:
            memcpy(out + done + place, COUNTING, 32)
            place += length
        for lane in range(0 if at < turn else lanes):  # the spare stands in where the count carries
            place = turn + lanes + lane * (lanes + 1) - at
            if place < size and not ((start + done >> stream.low.bits) + 1) & low_bits(lane):
                out[done + place] = lanes
        done += size
