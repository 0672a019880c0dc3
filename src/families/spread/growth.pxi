# The strand of each order and width. It is made when first asked for, and then kept for good.

from cpython.pythread cimport (
    WAIT_LOCK, PyThread_acquire_lock, PyThread_allocate_lock, PyThread_release_lock,
    PyThread_type_lock,
)

import os

from graygen._families.spread import long_run

cdef enum:
    MAX_STRAND = 64
    TABLE_BITS = 20  # the balanced order is defined by such tables; long runs only gain speed
    LONG_RUN_RANKS = 16  # wider tables of long runs list no ranks, to keep all within 30 MB
    FIRST_STREAM = 9

cdef Strand[2][MAX_STRAND + 1] STRANDS  # by whether they are balanced, and width
cdef bint[2][MAX_STRAND + 1] IS_GROWN
cdef PyThread_type_lock growing  # it needs no GIL, which compiled callers may lack
cdef bytes LEAF_FLIPS = bytes(map(int, long_run.LEAVES[5] + long_run.LEAVES[6]))
cdef const uint8_t* leaf_flips = LEAF_FLIPS


def _renew_lock():
    """After a fork, the thread that held the old one is gone."""
    global growing
    growing = PyThread_allocate_lock()
    if growing == NULL:
        raise MemoryError


_renew_lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


cdef const Strand* strand_of(bint is_balanced, int bits) noexcept nogil:
    """NULL if memory has run out."""
    PyThread_acquire_lock(growing, WAIT_LOCK)
    cdef const Strand* strand = grown(is_balanced, bits)
    PyThread_release_lock(growing)
    return strand


cdef const Strand* grown(bint is_balanced, int bits) noexcept nogil:
    cdef Strand* strand = &STRANDS[is_balanced][bits]
    if not IS_GROWN[is_balanced][bits]:
        memset(strand, 0, sizeof(Strand))
        strand.bits, strand.last = bits, low_bits(bits)
        if not (grow_balanced(strand) if is_balanced else grow_long_run(strand)):
            return NULL
        IS_GROWN[is_balanced][bits] = True
    return strand


# Each of the others completes a strand that has its width, and returns False for lack of memory.


cdef bint grow_balanced(Strand* strand) noexcept nogil:
    cdef int bits = strand.bits, high = bits // 2 if bits >= 24 else 8
    if bits > TABLE_BITS:
        return weave(strand, True, high, (<uint64_t>high << high) // bits | 1)
    if bits < 4:
        return tabulate(strand, list_reflected)
    strand.low = grown(True, bits - 2)
    return strand.low != NULL and tabulate(strand, list_balanced)


cdef bint grow_long_run(Strand* strand) noexcept nogil:
    if strand.bits < 7:
        return tabulate(strand, list_reflected if strand.bits < 5 else list_leaf)
    if not (weave(strand, False, 2, 1) if strand.bits < FIRST_STREAM else stream(strand)):
        return False
    return strand.bits > TABLE_BITS or tabulate(strand, list_joined)


cdef bint weave(Strand* strand, bint is_balanced, int high, uint64_t share) noexcept nogil:
    cdef uint64_t rest = (<uint64_t>1 << high) - share
    strand.high, strand.low = grown(is_balanced, high), grown(is_balanced, strand.bits - high)
    strand.share, strand.undo = share, rest
    for _ in range(5):  # each round of Newton's method doubles the bits that are right
        strand.undo *= 2 - rest * strand.undo
    return strand.high != NULL and strand.low != NULL


cdef bint stream(Strand* strand) noexcept nogil:
    cdef int[MAX_STRAND + 1] runs
    cdef int bits, lanes, run
    runs[0], runs[1], runs[2], runs[3], runs[4] = 0, 1, 2, 2, 2
    runs[5], runs[6], runs[7], runs[8] = 4, 4, 5, 5
    for bits in range(FIRST_STREAM, strand.bits + 1):
        runs[bits] = 0
        for lanes in range(1, bits // 2):
            run = 2 * min(lanes, runs[bits - lanes - 1])
            if run >= runs[bits]:
                runs[bits], strand.lanes = run, lanes
    cdef uint64_t pair = 2 * strand.lanes + 2, lap = <uint64_t>1 << strand.bits - strand.lanes - 1
    cdef uint64_t short_rounds = (pair - lap % pair) % pair
    short_rounds += pair if short_rounds <= strand.lanes else 0
    strand.long_rounds = (lap - short_rounds * strand.lanes) // (strand.lanes + 1)
    strand.low = grown(False, strand.bits - strand.lanes - 1)
    return strand.low != NULL


ctypedef void (*Lister)(const Strand*, uint8_t* flips) noexcept nogil


cdef bint tabulate(Strand* strand, Lister lister) noexcept nogil:
    cdef size_t i, length = strand.last + 1
    cdef size_t ranked = 0 if lister == list_joined and strand.bits > LONG_RUN_RANKS else length
    cdef uint32_t* words = <uint32_t*>malloc(5 * length + 4 * ranked + OVERRUN)
    if words == NULL:
        return False
    cdef uint32_t* ranks = words + length
    cdef uint8_t* flips = <uint8_t*>(ranks + ranked)
    cdef uint32_t word = 0
    lister(strand, flips)
    for i in range(length):
        words[i] = word
        word ^= 1U << flips[i]
    for i in range(ranked):
        ranks[words[i]] = i
    strand.flips, strand.words, strand.ranks = flips, words, ranks if ranked else NULL
    return True


cdef void list_reflected(const Strand* strand, uint8_t* flips) noexcept nogil:
    cdef size_t i
    for i in range(strand.last + 1):
        flips[i] = lowest_bit(i + 1 | strand.last // 2 + 1)


cdef void list_leaf(const Strand* strand, uint8_t* flips) noexcept nogil:
    memcpy(flips, leaf_flips + (strand.last + 1 - 32), strand.last + 1)


cdef void list_joined(const Strand* strand, uint8_t* flips) noexcept nogil:
    cdef size_t i
    for i in range(strand.last // FLIPS + 1):
        list_flips(strand, i * FLIPS, min(strand.last + 1, <uint64_t>FLIPS), flips + i * FLIPS)


cdef void list_balanced(const Strand* strand, uint8_t* flips) noexcept nogil:
    """Add two bits to `low`, as graygen/_families/spread/balanced.py does."""
    cdef int[TABLE_BITS] counts, cuts, credit
    cdef int bit, bits = strand.bits, length = strand.low.last + 1
    cdef int i, end, size, start = 0, pairs = 2 * length // bits, spare = 2 * length % bits
    cdef uint8_t u = bits - 2, v = bits - 1
    cdef const uint8_t* old = strand.low.flips + 1  # turned by one step: the first comes last
    cdef uint8_t* out = flips
    for bit in range(bits - 2):
        counts[bit] = credit[bit] = 0
    for i in range(length):
        counts[old[i - 1]] += 1
    for bit in range(bits - 2):
        cuts[bit] = 2 * counts[bit] - pairs - (bit > 0 if spare == bits - 1 else bit < spare)
    cuts[old[-1]] -= 1
    for end in range(length):
        bit = old[end if end + 1 < length else -1]
        credit[bit] += cuts[bit]
        if credit[bit] < counts[bit]:
            continue
        credit[bit], size = credit[bit] - counts[bit], end - start
        for i in range(size):
            out[i] = out[2 * size - i] = out[2 * size + 2 + i] = old[start + i]
        out[size], out[2 * size + 1], out[3 * size + 2] = v, u, bit
        u, v, start, out = v, u, end + 1, out + 3 * size + 3
    out[-1], out[length - 1] = bits - 1, bits - 2
    for i in range(length - 1):
        out[i] = old[length - 2 - i]
