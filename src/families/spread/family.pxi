# The spread family: the orders "balanced" and "long-run", which spread the changes over all the
# bits. See docs/orders.md.
#
# Offers: the Family SPREAD, with SpreadPlan and SpreadState; and `ranks_to_numbers`,
# `numbers_to_ranks`, `list_ahead` and `listed_flips`, for its accelerators.
# Needs: the files that it includes, core/ and generic/accelerators.pxi.
#
# For k = 1, a word's number is the word of a strand (see strands.pxi). For larger k it is that
# times a mask of k ones, as polynomials over GF(2) modulo x**n + 1. So where the strand flips bit
# j, the word flips the mask rotated left by j. For example, with n = 5 and the mask 00111, a flip
# of bit 3 becomes a flip of the bits 11001.

include "strands.pxi"
include "growth.pxi"
include "arrays.pxi"
include "fill_changes.pxi"
include "tuples.pxi"

cdef enum:
    STEP_FLIPS = 256  # the most flips that a walk lists at a time


cdef struct SpreadPlan:
    Plan plan
    const Strand* strand
    bint is_balanced
    uint64_t mask  # the least number with k ones that has an inverse
    uint64_t inverse  # of the mask, as a polynomial
    uint64_t shift  # Plan.shift as a number
    uint64_t moves[MAX_STRAND]  # by the bit that the strand flips: the word's bits that change


cdef size_t spread_plan_bytes(int _, Parameters __) noexcept nogil:
    return sizeof(SpreadPlan)


cdef inline uint64_t rotated(uint64_t number, size_t by, size_t n) noexcept nogil:
    """Return an n-bit number rotated left. The caller must clear all but the lowest n bits."""
    return number << by | number >> 1 >> n - 1 - by


cdef uint64_t inverse_of(uint64_t mask, int n) noexcept nogil:
    """Return the inverse of a polynomial modulo x**n + 1, or 0 if it has none. It is found by
    Gaussian elimination, in which each of `products` is the mask times the matching `factors`."""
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


cdef Fault make_spread_plan(Plan* plan, Order order) noexcept nogil:
    cdef SpreadPlan* spread = <SpreadPlan*>plan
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


cdef void multiply_polynomials(
    uint64_t* numbers, size_t count, uint64_t factor, size_t n
) noexcept nogil:
    """Multiply each of at most BATCH_ROWS numbers by `factor`, in place, modulo x**n + 1."""
    cdef uint64_t sums[BATCH_ROWS]
    cdef size_t i, by
    memset(sums, 0, count * sizeof(uint64_t))
    while factor:
        by, factor = lowest_bit(factor), factor & factor - 1
        for i in range(count):
            sums[i] ^= rotated(numbers[i], by, n)
    for i in range(count):
        numbers[i] = sums[i] & low_bits(n)


cdef void ranks_to_numbers(
    const Plan* plan, uint64_t* ranks, size_t count, uint64_t shift
) noexcept nogil:
    """Replace at most BATCH_ROWS ranks by the numbers of their words, xored with `shift`."""
    cdef const SpreadPlan* spread = <const SpreadPlan*>plan
    cdef Strand strand = spread.strand[0]
    cdef size_t i
    for i in range(count):
        ranks[i] = strand_word(&strand, ranks[i])
    if plan.k > 1:
        multiply_polynomials(ranks, count, spread.mask, plan.n)
    for i in range(count if shift else 0):
        ranks[i] ^= shift


cdef void numbers_to_ranks(
    const Plan* plan, uint64_t* numbers, size_t count, uint64_t shift
) noexcept nogil:
    """Replace numbers of n bits by their ranks: the inverse of `ranks_to_numbers`."""
    cdef const SpreadPlan* spread = <const SpreadPlan*>plan
    cdef Strand strand = spread.strand[0]
    cdef size_t i
    for i in range(count if shift else 0):
        numbers[i] ^= shift
    if plan.k > 1:
        multiply_polynomials(numbers, count, spread.inverse, plan.n)
    for i in range(count):
        numbers[i] = strand_rank(&strand, numbers[i])


cdef inline uint64_t list_ahead(
    const SpreadPlan* spread, uint64_t rank, bint backward, size_t count, uint8_t* flips
) noexcept nogil:
    """Store the strand's flips for `count` steps from `rank`, in the order in which a walk in that
    direction meets them. Return the rank after those steps."""
    cdef size_t i
    list_flips(spread.strand, rank - count if backward else rank, count, flips)
    for i in range(count // 2 if backward else 0):
        flips[i], flips[count - 1 - i] = flips[count - 1 - i], flips[i]
    return rank - count if backward else rank + count


cdef void spread_word(const Plan* plan, const uint32_t* count, uint32_t* word) noexcept nogil:
    cdef uint64_t number = from_digits(&plan.counter, count)
    ranks_to_numbers(plan, &number, 1, 0)
    unpack_bits(plan, number, word)


cdef bint spread_rank(const Plan* plan, uint32_t* word, uint32_t* count) noexcept nogil:
    cdef uint64_t number = pack_bits(plan, word)
    numbers_to_ranks(plan, &number, 1, 0)
    to_digits(&plan.counter, number, count)
    return True


# A walk lists its next flips in advance, and each step takes one from the list. In memory, this
# struct is followed by the table of `flip_positions`.
cdef struct SpreadState:
    State state
    size_t next_flip  # an index into `flips`
    size_t end  # how many flips are listed
    uint64_t rank  # the rank after the last listed flip
    uint64_t masks[MAX_STRAND]  # by flip: a bit for each position that it changes, for arrays
    uint8_t flips[STEP_FLIPS + OVERRUN]


cdef inline uint8_t* flip_positions(State* s) noexcept nogil:
    """Return the table that gives, for each bit of the strand, the k positions that change when it
    flips, in ascending order."""
    return <uint8_t*>(<SpreadState*>s + 1)


cdef size_t spread_state_bytes(const Plan* plan) noexcept nogil:
    return sizeof(SpreadState) + aligned(plan.n * plan.k)


cdef Advance prepare_spread_state(State* s) noexcept nogil:
    cdef const Plan* plan = s.plan
    cdef int flip, i, position, k = plan.k
    cdef uint64_t* masks = (<SpreadState*>s).masks
    cdef uint64_t bits
    for flip in range(plan.n):
        bits, masks[flip] = (<const SpreadPlan*>plan).moves[flip], 0
        for i in range(k):
            position = from_fastest(plan, lowest_bit(bits))
            flip_positions(s)[flip * k + (i if plan.is_mirrored else k - 1 - i)] = position
            masks[flip] |= <uint64_t>1 << position
            bits &= bits - 1
    return step_spread


cdef void seek_spread(State* s) noexcept nogil:
    cdef SpreadState* own = <SpreadState*>s
    own.next_flip, own.end, own.rank = 0, 0, from_digits(&s.plan.counter, s.count)


cdef inline size_t listed_flips(State* s) noexcept nogil:
    """Return how many of the walk's next flips are listed, having listed more if none was left."""
    cdef SpreadState* own = <SpreadState*>s
    if own.next_flip == own.end:
        own.next_flip, own.end = 0, min(s.steps_left, <uint64_t>STEP_FLIPS)
        own.rank = list_ahead(<SpreadPlan*>s.plan, own.rank, s.backward, own.end, own.flips)
    return own.end - own.next_flip


cdef bint step_spread(void* state) noexcept nogil:
    cdef State* s = <State*>state
    cdef SpreadState* own = <SpreadState*>s
    if s.steps_left == 0:
        return close_walk(s)
    listed_flips(s)
    cdef size_t i, k = s.changed
    cdef const uint8_t* positions = flip_positions(s) + k * own.flips[own.next_flip]
    cdef uint32_t position, old
    s.steps_left, own.next_flip = s.steps_left - 1, own.next_flip + 1
    for i in range(k):
        position = positions[i]
        old = s.word[position]
        s.word[position], s.positions[i], s.old[i], s.new[i] = old ^ 1, position, old, old ^ 1
    return True


cdef tuple describe_spread(const Plan* plan, tuple _, size):
    cdef const SpreadPlan* spread = <const SpreadPlan*>plan
    return "balanced" if spread.is_balanced else "long-run", plan.n, spread.mask, size


cdef Family SPREAD = Family(
    spread_plan_bytes, make_spread_plan, spread_word, spread_rank,
    spread_state_bytes, prepare_spread_state, seek_spread, describe_spread,
)

cdef Accelerators FOR_SPREAD
FOR_SPREAD.prefers_bytes = True
FOR_SPREAD.fill, FOR_SPREAD.take, FOR_SPREAD.find = fill_spread, take_spread, find_spread
FOR_SPREAD.numbers, FOR_SPREAD.rank_of_number = write_spread_numbers, spread_rank_of_number
FOR_SPREAD.fill_changes, FOR_SPREAD.tuple_iterator = fill_spread_changes, bit_tuple_iterator
