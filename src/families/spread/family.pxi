# The orders "balanced" and "long-run", as a Family. See docs/orders.md.
#
# A word's number is a strand's word times a mask of k ones, as polynomials over GF(2) modulo
# x**n + 1. So where the strand flips bit j, the word flips the mask rotated by j.

include "strands.pxi"
include "growth.pxi"
include "arrays.pxi"
include "tuples.pxi"

cdef enum:
    STEP_FLIPS = 256  # that a walk lists at a time


cdef struct Spread:
    Plan plan
    const Strand* strand
    bint is_balanced
    uint64_t mask
    uint64_t inverse
    uint64_t shift  # Plan.shift as a number
    uint64_t moves[MAX_STRAND]  # by the strand's flip: the bits that change


cdef size_t spread_bytes(int _, Parameters __) noexcept nogil:
    return sizeof(Spread)


cdef inline uint64_t rotated(uint64_t number, size_t by, size_t n) noexcept nogil:
    """Bits above the n-th are left for the caller to clear."""
    return number << by | number >> 1 >> n - 1 - by


cdef uint64_t inverse_of(uint64_t mask, int n) noexcept nogil:
    """Return the factor that undoes this one, or 0 if there is none: Gaussian elimination."""
    cdef uint64_t[MAX_STRAND] products, factors  # by the product's lowest bit
    cdef uint64_t product, factor = 0
    cdef int i = 0
    memset(products, 0, sizeof(products))
    for i in range(n + 1):  # the rotations of the mask, and at last 1
        product = rotated(mask, i, n) & low_bits(n) if i < n else 1
        factor = <uint64_t>1 << i if i < n else 0
        while product and products[lowest_bit(product)]:
            factor ^= factors[lowest_bit(product)]
            product ^= products[lowest_bit(product)]
        if not product:
            break
        products[lowest_bit(product)], factors[lowest_bit(product)] = product, factor
    return factor if i == n else 0


cdef Fault make_spread(Plan* plan, Order order) noexcept nogil:
    cdef Spread* spread = <Spread*>plan
    cdef int i, n = plan.n, k = plan.k
    cdef uint64_t carried
    spread.is_balanced = order == BALANCED_ORDER
    if order != BALANCED_ORDER and order != LONG_RUN_ORDER:
        return MISUSE
    if not has_equal_pools(plan, 2):
        return NOT_BITS
    if n > MAX_STRAND:
        return TOO_MANY_BITS
    if k > 1 and not (spread.is_balanced and k % 2 and k < n):
        return UNSPREAD_CHANGES
    spread.strand = strand_of(spread.is_balanced, n)
    if spread.strand == NULL:
        return NO_MEMORY
    spread.mask, spread.inverse = low_bits(k), 1 if k == 1 else inverse_of(low_bits(k), n)
    while not spread.inverse:  # on to the next number with as many ones
        carried = spread.mask + (spread.mask & 0 - spread.mask)
        spread.mask = carried | low_bits(k - count_bits(carried))
        spread.inverse = inverse_of(spread.mask, n)
    for i in range(n):
        spread.moves[i] = rotated(spread.mask, i, n) & low_bits(n)
    for i in range((n + LEVEL_BITS - 1) // LEVEL_BITS):
        plan.last[i] = low_bits(min(n - i * LEVEL_BITS, <int>LEVEL_BITS))
        add_place(&plan.counter, plan.last[i] + 1)
    spread.shift = pack_bits(plan, plan.shift)
    plan.accelerators = &FOR_SPREAD if n else &NO_ACCELERATORS
    return NO_FAULT


cdef void multiply(uint64_t* numbers, size_t count, uint64_t factor, size_t n) noexcept nogil:
    cdef uint64_t sums[BATCH_ROWS]
    cdef size_t i, by
    memset(sums, 0, count * sizeof(uint64_t))
    while factor:
        by, factor = lowest_bit(factor), factor & factor - 1
        for i in range(count):
            sums[i] ^= rotated(numbers[i], by, n)
    for i in range(count):
        numbers[i] = sums[i] & low_bits(n)


cdef void spread_numbers(
    const Plan* plan, uint64_t* ranks, size_t count, uint64_t shift
) noexcept nogil:
    """Turn ranks, BATCH_ROWS at most, into the numbers of their words, xored with `shift`."""
    cdef const Spread* spread = <const Spread*>plan
    cdef Strand strand = spread.strand[0]
    cdef size_t i
    for i in range(count):
        ranks[i] = strand_word(&strand, ranks[i])
    if plan.k > 1:
        multiply(ranks, count, spread.mask, plan.n)
    for i in range(count if shift else 0):
        ranks[i] ^= shift


cdef void spread_ranks(
    const Plan* plan, uint64_t* numbers, size_t count, uint64_t shift
) noexcept nogil:
    """The inverse of `spread_numbers`, for numbers of n bits."""
    cdef const Spread* spread = <const Spread*>plan
    cdef Strand strand = spread.strand[0]
    cdef size_t i
    for i in range(count if shift else 0):
        numbers[i] ^= shift
    if plan.k > 1:
        multiply(numbers, count, spread.inverse, plan.n)
    for i in range(count):
        numbers[i] = strand_rank(&strand, numbers[i])


cdef inline uint64_t list_ahead(
    const Spread* spread, uint64_t rank, bint backward, size_t count, uint8_t* flips
) noexcept nogil:
    """List the flips of the next steps in a direction, and return the rank after them."""
    cdef size_t i
    list_flips(spread.strand, rank - count if backward else rank, count, flips)
    for i in range(count // 2 if backward else 0):
        flips[i], flips[count - 1 - i] = flips[count - 1 - i], flips[i]
    return rank - count if backward else rank + count


cdef void spread_word(const Plan* plan, const uint32_t* count, uint32_t* word) noexcept nogil:
    cdef uint64_t number = from_digits(&plan.counter, count)
    spread_numbers(plan, &number, 1, 0)
    unpack_bits(plan, number, word)


cdef bint spread_rank(const Plan* plan, uint32_t* word, uint32_t* count) noexcept nogil:
    cdef uint64_t number = pack_bits(plan, word)
    spread_ranks(plan, &number, 1, 0)
    to_digits(&plan.counter, number, count)
    return True


cdef struct Reader:  # a walk reads its steps from a list, which it renews
    State state
    size_t cue
    size_t end
    uint64_t rank  # at the end of the list
    uint8_t flips[STEP_FLIPS + OVERRUN]  # k positions for each flip follow it


cdef inline uint8_t* positions_of(State* s) noexcept nogil:
    return <uint8_t*>(<Reader*>s + 1)


cdef size_t reader_bytes(const Plan* plan) noexcept nogil:
    return sizeof(Reader) + aligned(plan.n * plan.k)


cdef Advance prepare_reader(State* s) noexcept nogil:
    cdef const Plan* plan = s.plan
    cdef int flip, i, k = plan.k
    cdef uint64_t bits
    for flip in range(plan.n):
        bits = (<const Spread*>plan).moves[flip]
        for i in range(k):
            positions_of(s)[flip * k + (i if plan.is_mirrored else k - 1 - i)] = (
                from_fastest(plan, lowest_bit(bits))
            )
            bits &= bits - 1
    return step_mask if k > 1 else step_flip


cdef void seek_reader(State* s) noexcept nogil:
    cdef Reader* reader = <Reader*>s
    reader.cue, reader.end, reader.rank = 0, 0, from_digits(&s.plan.counter, s.count)


cdef bint read_on(State* s) noexcept nogil:
    """Renew the list, and take the step."""
    cdef Reader* reader = <Reader*>s
    reader.cue, reader.end = 0, min(s.steps_left, <uint64_t>STEP_FLIPS)
    reader.rank = list_ahead(<Spread*>s.plan, reader.rank, s.backward, reader.end, reader.flips)
    return s.advance(s)


cdef bint step_flip(void* state) noexcept nogil:
    cdef State* s = <State*>state
    cdef Reader* reader = <Reader*>s
    if s.steps_left == 0:
        return close_walk(s)
    if reader.cue == reader.end:
        return read_on(s)
    cdef uint32_t position = positions_of(s)[reader.flips[reader.cue]], old = s.word[position]
    s.steps_left, reader.cue, s.word[position] = s.steps_left - 1, reader.cue + 1, old ^ 1
    s.near_positions[0], s.near_old[0], s.near_new[0] = position, old, old ^ 1
    return True


cdef bint step_mask(void* state) noexcept nogil:
    cdef State* s = <State*>state
    cdef Reader* reader = <Reader*>s
    if s.steps_left == 0:
        return close_walk(s)
    if reader.cue == reader.end:
        return read_on(s)
    cdef size_t i, k = s.changed
    cdef const uint8_t* positions = positions_of(s) + k * reader.flips[reader.cue]
    cdef uint32_t position, old
    s.steps_left, reader.cue = s.steps_left - 1, reader.cue + 1
    for i in range(k):
        position = positions[i]
        old = s.word[position]
        s.word[position], s.positions[i], s.old[i], s.new[i] = old ^ 1, position, old, old ^ 1
    return True


cdef tuple describe_spread(const Plan* plan, tuple _, size):
    cdef const Spread* spread = <const Spread*>plan
    return "balanced" if spread.is_balanced else "long-run", plan.n, spread.mask, size


cdef Family SPREAD = Family(
    spread_bytes, make_spread, spread_word, spread_rank,
    reader_bytes, prepare_reader, seek_reader, describe_spread,
)

cdef Accelerators FOR_SPREAD
FOR_SPREAD.fill, FOR_SPREAD.take, FOR_SPREAD.find = fill_spread, take_spread, find_spread
FOR_SPREAD.numbers, FOR_SPREAD.rank_of_number = write_numbers, rank_in_spread
FOR_SPREAD.tuple_iterator = bit_tuple_iterator
