# Makes the strand for each spread order and width.
#
# Offers: `strand_of`.
# Needs: strands.pxi, and the two searched cycles in graygen/_families/spread/long_run.py.
#
# A strand is made when it is first asked for, under a lock, and is kept until the process ends.
# docs/orders.md describes the constructions, and graygen/_families/spread/ has them in Python.

from cpython.pythread cimport (
    WAIT_LOCK, PyThread_acquire_lock, PyThread_allocate_lock, PyThread_release_lock,
    PyThread_type_lock,
)

import os

from graygen._families.spread import long_run

cdef enum:
    MAX_STRAND = 64  # the most bits
    # The widest table. Balanced strands are defined by tables; long-run ones have them for speed.
    TABLE_BITS = 20
    LONG_RUN_RANKS = 16  # wider tables of long runs list no ranks, to keep all within 30 MB
    FIRST_STREAM = 9  # the fewest bits for which the long-run strand is a stream

cdef Strand[2][MAX_STRAND + 1] STRANDS  # by whether they are balanced, and width
cdef bint[2][MAX_STRAND + 1] IS_STRAND_MADE
cdef PyThread_type_lock strands_lock  # works without the GIL, which compiled callers may lack
cdef bytes SEARCHED_FLIPS = bytes(map(int, long_run.LEAVES[5] + long_run.LEAVES[6]))
cdef const uint8_t* searched_flips = SEARCHED_FLIPS


def _renew_lock():
    """Make a new lock. After a fork, the old one may be held by a thread that no longer exists."""
    global strands_lock
    strands_lock = PyThread_allocate_lock()
    if strands_lock == NULL:
        raise MemoryError


_renew_lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


cdef const Strand* strand_of(bint is_balanced, int bits) noexcept nogil:
    """Return the balanced or the long-run strand of this width, or NULL if memory runs out."""
    PyThread_acquire_lock(strands_lock, WAIT_LOCK)
    cdef const Strand* strand = find_or_make_strand(is_balanced, bits)
    PyThread_release_lock(strands_lock)
    return strand


cdef const Strand* find_or_make_strand(bint is_balanced, int bits) noexcept nogil:
    """Do `strand_of` for a caller that already holds the lock."""
    cdef Strand* strand = &STRANDS[is_balanced][bits]
    if not IS_STRAND_MADE[is_balanced][bits]:
        memset(strand, 0, sizeof(Strand))
        strand.bits, strand.last = bits, low_bits(bits)
        if not (make_balanced_strand(strand) if is_balanced else make_long_run_strand(strand)):
            return NULL
        IS_STRAND_MADE[is_balanced][bits] = True
    return strand


# Each `make_` function below completes a strand whose `bits` and `last` are set, and returns False
# if memory runs out.


cdef bint make_balanced_strand(Strand* strand) noexcept nogil:
    cdef int bits = strand.bits, high = bits // 2 if bits >= 24 else 8
    if bits > TABLE_BITS:
        return make_weave(strand, True, high, (<uint64_t>high << high) // bits | 1)
    if bits < 4:
        return make_strand_table(strand, list_reflected)
    strand.low = find_or_make_strand(True, bits - 2)
    return strand.low != NULL and make_strand_table(strand, list_balanced)


cdef bint make_long_run_strand(Strand* strand) noexcept nogil:
    if strand.bits < 7:
        return make_strand_table(strand, list_reflected if strand.bits < 5 else list_searched)
    if not (make_weave(strand, False, 2, 1) if strand.bits < FIRST_STREAM else make_stream(strand)):
        return False
    return strand.bits > TABLE_BITS or make_strand_table(strand, list_composite)


cdef bint make_weave(Strand* strand, bint is_balanced, int high, uint64_t share) noexcept nogil:
    """Make a weave whose high strand has `high` bits, and takes `share` of every 2**high steps."""
    cdef uint64_t low_share = (<uint64_t>1 << high) - share
    strand.high = find_or_make_strand(is_balanced, high)
    strand.low = find_or_make_strand(is_balanced, strand.bits - high)
    strand.share, strand.low_inverse = share, low_share
    for _ in range(5):  # each round of Newton's method doubles the bits that are right
        strand.low_inverse *= 2 - low_share * strand.low_inverse
    return strand.high != NULL and strand.low != NULL


cdef bint make_stream(Strand* strand) noexcept nogil:
    """Make a stream, with the number of lanes that gives the longest run."""
    cdef int[MAX_STRAND + 1] runs  # by width: the run of the long-run strand
    cdef int bits, lanes, run
    runs[0], runs[1], runs[2], runs[3], runs[4] = 0, 1, 2, 2, 2
    runs[5], runs[6], runs[7], runs[8] = 4, 4, 5, 5
    for bits in range(FIRST_STREAM, strand.bits + 1):
        runs[bits] = 0
        for lanes in range(1, bits // 2):
            run = 2 * min(lanes, runs[bits - lanes - 1])
            if run >= runs[bits]:
                runs[bits], strand.lanes = run, lanes
    # A lap needs an even number of each kind of round, and more short rounds than lanes.
    cdef uint64_t two_rounds = 2 * strand.lanes + 2
    cdef uint64_t lap = <uint64_t>1 << strand.bits - strand.lanes - 1
    cdef uint64_t short_rounds = (two_rounds - lap % two_rounds) % two_rounds
    short_rounds += two_rounds if short_rounds <= strand.lanes else 0
    strand.long_rounds = (lap - short_rounds * strand.lanes) // (strand.lanes + 1)
    strand.low = find_or_make_strand(False, strand.bits - strand.lanes - 1)
    return strand.low != NULL


# Stores all the flips of a strand's cycle. The `list_` functions below are of this type.
ctypedef void (*Lister)(const Strand*, uint8_t* flips) noexcept nogil


cdef bint make_strand_table(Strand* strand, Lister lister) noexcept nogil:
    """Make the strand a table, of the flips that `lister` gives."""
    cdef size_t i, length = strand.last + 1
    cdef size_t ranked = 0 if lister == list_composite and strand.bits > LONG_RUN_RANKS else length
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


cdef void list_searched(const Strand* strand, uint8_t* flips) noexcept nogil:
    """Store the flips of the long-run cycle of 5 or 6 bits. In SEARCHED_FLIPS, the 32 flips of the
    first are followed by the 64 of the second."""
    memcpy(flips, searched_flips + (strand.last + 1 - 32), strand.last + 1)


cdef void list_composite(const Strand* strand, uint8_t* flips) noexcept nogil:
    cdef size_t i
    for i in range(strand.last // FLIPS + 1):
        list_flips(strand, i * FLIPS, min(strand.last + 1, <uint64_t>FLIPS), flips + i * FLIPS)


cdef void list_balanced(const Strand* strand, uint8_t* flips) noexcept nogil:
    """Store the flips of a balanced strand, by adding two bits, u and v, to `strand.low`.

    This is Robinson and Cohn's construction, as in graygen/_families/spread/balanced.py. The old
    flips are cut into pieces, and each piece is walked forwards, backwards and forwards. Old bit b
    flips counts[b] times, and cuts[b] of those flips end a piece. `credit` spaces them evenly."""
    cdef int[TABLE_BITS] counts, cuts, credit
    cdef int bit, bits = strand.bits, length = strand.low.last + 1
    cdef int i, end, size, start = 0, pairs = 2 * length // bits, excess = 2 * length % bits
    cdef uint8_t u = bits - 2, v = bits - 1
    # Rotated by one step, so old[-1] is the last flip.
    cdef const uint8_t* old = strand.low.flips + 1
    cdef uint8_t* out = flips
    for bit in range(bits - 2):
        counts[bit] = credit[bit] = 0
    for i in range(length):
        counts[old[i - 1]] += 1
    for bit in range(bits - 2):
        cuts[bit] = 2 * counts[bit] - pairs - (bit > 0 if excess == bits - 1 else bit < excess)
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
