# Plans and families: what every sequence has in common, and what each family must answer.
#
# A plan is all that a family works out once from a constructor's arguments. It lies in one block
# of its caller's memory, and is made without the GIL: take `plan_bytes` of memory, call
# `place_plan`, store the sizes and the shift, and call `make_plan`.
#
# A rank is held as the digits of a counter, with one digit for each level, the fastest first.
# The family chooses the levels' sizes, and the counter may go on past the last rank.

cdef enum:
    ANY_SIZE = -1  # as Plan.subset_size
    SHORT_LEVELS = 64  # the most in a short plan's counter, as each has a size of two or more

cdef enum Order:  # as ORDERS in graygen/_families/base.py
    AUTO
    REFLECTED_ORDER
    MODULAR_ORDER
    BALANCED_ORDER
    LONG_RUN_ORDER

cdef enum Fault:  # why there is no plan. graygen/_numba/building.py knows the numbers
    NO_FAULT
    TOO_MANY_CHANGES
    UNEQUAL_POOLS
    OPEN_BASE
    NOT_BITS
    TOO_MANY_BITS
    UNSPREAD_CHANGES
    NO_MEMORY
    MISUSE  # no constructor gives these arguments to this family
    TOO_MANY_COUNTS

cdef enum Swaps:  # how `swaps` shows a step, as `Family.swaps` does in Python
    NO_SWAPS  # it is refused
    EXCHANGES  # the two positions, ascending
    MOVES_UNIT  # the position that loses one, then the one that gains it

cdef struct Accelerators
cdef struct Family
cdef struct State

ctypedef bint (*Advance)(void*) noexcept nogil


cdef struct Parameters:  # a constructor's further arguments, which only its family reads
    const int64_t* values
    size_t count
    # At least the greatest sum of a word's digits, for a family whose memory depends on that. It is
    # known before the plan has a place for the sizes.
    uint64_t capacity


cdef Parameters NO_PARAMETERS = Parameters(NULL, 0, 0)


cdef struct Plan:  # a family's own struct begins with this one
    const Family* family
    Parameters parameters
    int n
    int k
    uint32_t* size  # by position
    uint32_t* shift  # by position: the digits that `first` adds to every word
    uint32_t largest  # the greatest of the sizes
    bint is_shifted
    bint is_mirrored  # the first position is the fastest, and the lowest in a word's number
    bint is_empty
    uint64_t last_rank  # if the plan is short

    # The family sets these. The counter may have up to n levels.
    Radix counter
    uint32_t* last  # the counter digits of the last rank

    # It may change these from their defaults.
    const Accelerators* accelerators  # see generic/accelerators.pxi; by default it has none
    int subset_size  # the sum of each word's digits, up to MAX_POSITIONS + 1; or ANY_SIZE
    Swaps swaps  # NO_SWAPS, unless k is 2 and every step is a swap
    double seek_time  # rough nanoseconds for `word`, which decides how strided slices are made


cdef struct Family:
    # The bytes of its plan for n positions. The parameters are yet to be checked.
    size_t (*plan_bytes)(int n, Parameters) noexcept nogil
    # Checks the arguments in a plan, and completes it.
    Fault (*make)(Plan*, Order) noexcept nogil
    # Stores the n digits of the word at a rank. It and `rank` apply the mirror, but not the shift.
    void (*word)(const Plan*, const uint32_t* count, uint32_t* word) noexcept nogil
    # The inverse, for digits within their pools, which it may overwrite. False if there is none.
    bint (*rank)(const Plan*, uint32_t* word, uint32_t* count) noexcept nogil

    # The bytes of its state, whose struct begins with a State.
    size_t (*state_bytes)(const Plan*) noexcept nogil
    # Sets all in a state that does not depend on the rank, and returns the step function.
    Advance (*prepare)(State*) noexcept nogil
    # Readies the step to go on from the rank in State.count, whose word is in State.word.
    void (*seek)(State*) noexcept nogil

    # The plan as the tuple that the family makes in Python, given the sizes and the number of
    # words. That tuple knows of no mirror: its last position is the fastest.
    tuple (*describe)(const Plan*, tuple sizes, object size)


cdef inline size_t plan_bytes(const Family* family, int n, Parameters parameters) noexcept nogil:
    cdef size_t arrays = n * (sizeof(Place) + 3 * sizeof(uint32_t))
    return aligned(family.plan_bytes(n, parameters)) + 8 * parameters.count + aligned(arrays)


cdef inline Plan* place_plan(
    void* memory, const Family* family, int n, Parameters parameters
) noexcept nogil:
    """Lay out a plan, with a copy of the parameters and a shift of zeros."""
    cdef Plan* plan = <Plan*>memory
    cdef int64_t* values = <int64_t*>(<uint8_t*>memory + aligned(family.plan_bytes(n, parameters)))
    cdef size_t i
    for i in range(parameters.count):
        values[i] = parameters.values[i]
    plan.family, plan.n = family, n
    plan.parameters = Parameters(values, parameters.count, parameters.capacity)
    plan.counter = empty_radix(<Place*>(values + parameters.count))
    plan.size = <uint32_t*>(plan.counter.places + n)
    plan.shift = plan.size + n
    plan.last = plan.shift + n
    memset(plan.shift, 0, n * sizeof(uint32_t))
    return plan


cdef Fault make_plan(Plan* plan, int k, Order order, bint is_mirrored) noexcept nogil:
    """Sizes are at most 2**31, each digit of the shift is within its pool, and k is positive."""
    cdef int i
    plan.k, plan.is_mirrored, plan.is_shifted, plan.is_empty = k, is_mirrored, False, False
    plan.accelerators, plan.subset_size, plan.seek_time = &NO_ACCELERATORS, ANY_SIZE, 3 * plan.n
    plan.swaps, plan.largest = NO_SWAPS, 0
    for i in range(plan.n):
        plan.is_shifted |= plan.shift[i] != 0
        plan.is_empty |= plan.size[i] == 0
        plan.largest = max(plan.largest, plan.size[i])
    cdef Fault fault = plan.family.make(plan, order)
    plan.last_rank = 0 if fault else from_digits(&plan.counter, plan.last)
    return fault


cdef bint has_equal_pools(const Plan* plan, uint32_t size) noexcept nogil:
    """Whether every position has this many letters."""
    cdef int i
    for i in range(plan.n):
        if plan.size[i] != size:
            return False
    return True


cdef uint64_t longest_subset(const Plan* plan) noexcept nogil:
    """Return the most that a word's digits can add up to, or more than MAX_POSITIONS if that is."""
    cdef uint64_t units = 0
    cdef int i
    if plan.is_empty:
        return 0
    for i in range(plan.n if plan.subset_size == ANY_SIZE else 0):
        units += plan.size[i] - 1
    return units if plan.subset_size == ANY_SIZE else plan.subset_size


cdef inline int from_fastest(const Plan* plan, int i) noexcept nogil:
    """Return the position that is i-th from the fastest end. This is its own inverse."""
    return i if plan.is_mirrored else plan.n - 1 - i


cdef inline void reorder(const Plan* plan, const uint32_t* source, uint32_t* target) noexcept nogil:
    """Copy digits from the order of a word to that of its number, the lowest first."""
    cdef int i
    for i in range(plan.n):
        target[i] = source[from_fastest(plan, i)]


cdef inline void restore_order(const Plan* plan, uint32_t* digits) noexcept nogil:
    """Undo `reorder`, in place."""
    cdef int i, n = plan.n
    for i in range(0 if plan.is_mirrored else n // 2):
        digits[i], digits[n - 1 - i] = digits[n - 1 - i], digits[i]


cdef inline bint is_short(const Plan* plan) noexcept nogil:
    """Whether the plan's ranks fit in 64 bits."""
    return plan.counter.limbs == 1


cdef inline void word_of_count(
    const Plan* plan, const uint32_t* count, uint32_t* word
) noexcept nogil:
    """Store the word whose rank has the counter digits `count`."""
    cdef int i
    plan.family.word(plan, count, word)
    for i in range(plan.n if plan.is_shifted else 0):
        word[i] = add_mod(word[i], plan.shift[i], plan.size[i])


cdef inline bint count_of_word(const Plan* plan, uint32_t* word, uint32_t* count) noexcept nogil:
    """Store the counter digits of `word`, whose digits are within their pools and are
    overwritten. False if the plan lacks it."""
    cdef int i
    for i in range(plan.n if plan.is_shifted else 0):
        word[i] = sub_mod(word[i], plan.shift[i], plan.size[i])
    return not plan.is_empty and plan.family.rank(plan, word, count)
