# A plan: what all families of codes have in common, and what each must answer.
#
# A rank is a counter with one digit per level, fastest first. The family chooses the levels'
# sizes, and the counter may go on past the last rank.
# A plan lies in one block of its caller's memory, and is made without the GIL.

cdef enum:
    NO_LEVEL = MAX_POSITIONS + 1
    ANY_WEIGHT = -1
    COLUMNS = 32  # the most positions for a family's functions on columns
    COLUMN_ROWS = 512  # from one column to the next

cdef enum Order:
    AUTO
    REFLECTED_ORDER
    MODULAR_ORDER
    BALANCED_ORDER
    LONG_RUN_ORDER

cdef enum Fault:  # why there is no plan
    NO_FAULT
    TOO_MANY_CHANGES
    UNEQUAL_POOLS
    OPEN_BASE
    NOT_BITS
    TOO_MANY_BITS
    UNSPREAD_CHANGES
    NO_MEMORY

cdef struct Family
cdef struct State

ctypedef bint (*Advance)(void*) noexcept nogil


cdef struct Plan:  # a family's own struct begins with this one
    const Family* family
    int n
    int k
    int weight  # the ones in every word, or ANY_WEIGHT
    uint32_t* size  # by position
    uint32_t* shift  # by position: the first word, which is added to every word
    bint is_shifted
    bint is_mirrored  # the first position is the fastest, and the lowest in a word's number
    bint is_empty
    uint64_t last_rank  # if the counter has one limb

    # The family sets these.
    Radix counter
    uint32_t* last  # the counter digits of the last rank

    # It may set these too, which only make things faster.
    uint32_t* level_of  # by position: the level that drives it, or NO_LEVEL
    size_t beat  # in a block, the positions above the cut repeat after this many ranks
    uint32_t base  # the levels below this one drive positions that know nothing of the beat
    bint is_reversed  # their digits are negated, as one number, before they do so
    uint32_t quiet  # a step moves one position below this level, and names it in State.moved
    size_t turn  # if not 0, the others repeat after this many steps, but for a seam
    bint has_columns  # the family's functions on columns serve
    bint is_bits  # words are numbers up to 64 bits, which `bits` or the family's `numbers` give
    Bits bits
    uint32_t long_bits  # if not 0, the words are this many bits, too many for `bits` but like them
    bint swaps  # a step exchanges two letters; if they are bits, at most one 1 lies between them
    bint shuffles  # words are permutations, and every other block shuffles its first word alike


cdef struct Run:  # words from the current one on, which the family can skip
    size_t rows
    uint32_t kind  # at most the weight. Runs of one kind make the same changes, as far as both go
    uint32_t reach  # for the family's own use
    bint is_reversed  # they do so counting from their ends


cdef struct PlainWheel:  # a level of Knuth's Algorithm H, for compiled callers to turn themselves
    int64_t focus
    int64_t left  # moves left in the current run
    int64_t move  # what the next one adds to the digit, modulo `size`
    int64_t turn  # after a run, the move is this less the move
    int64_t size
    int64_t position
    int64_t digit
    int64_t unused


cdef struct Family:
    # The bytes of its plan for n positions.
    size_t (*plan_bytes)(int n, int weight) noexcept nogil
    # Completes a plan. `varying` lists the positions that have other than one letter, from the
    # slowest end, and that is all that a family learns of the mirror.
    Fault (*make)(Plan*, const uint32_t* varying, int count, Order) noexcept nogil
    # Stores the n digits of the word at a rank. Neither this nor `rank` knows of the shift.
    void (*word)(const Plan*, const uint32_t* count, uint32_t* word) noexcept nogil
    # The inverse, for digits within their pools, which it may overwrite. False if there is none.
    bint (*rank)(const Plan*, uint32_t* word, uint32_t* count) noexcept nogil

    # The bytes of its state, by the plan's n, k and number of levels.
    size_t (*state_bytes)(const Plan*) noexcept nogil
    # Sets all in a state that does not depend on the rank, and returns the step.
    Advance (*prepare)(State*) noexcept nogil
    # Readies the step to go on from the rank in State.count.
    void (*seek)(State*) noexcept nogil

    # Optional, for a plan in which all positions are bits. Of its Bits it sets only a full base.
    # The first two take at most COLUMN_ROWS ranks to their words' numbers, and back, with no shift.
    # The last stores the numbers of one or more adjacent words, with it, as 64-bit items.
    void (*numbers)(const Plan*, uint64_t*, size_t) noexcept nogil
    void (*ranks)(const Plan*, uint64_t*, size_t) noexcept nogil
    void (*list_numbers)(const Plan*, uint64_t rank, bint backward, size_t, uint8_t*) noexcept nogil

    # Optional, for bulk/blocks.pxi: how many tiles a cut has, and which one a block has.
    size_t (*count_tiles)(const Plan*, int cut) noexcept nogil
    size_t (*tile_of)(const Plan*, int cut, const uint32_t* count) noexcept nogil

    # Optional, for bulk/parts.pxi. The levels below the cut know those above it only by the number
    # that they make, modulo this; and their letters tell that much in any phase. 0 forbids the cut.
    uint32_t (*runs_at)(const Plan*, int cut) noexcept nogil

    # Optional, for bulk/columns.pxi: `word` and `rank` on so many words, all in the plan, with a
    # column for each level or position. They leave alone the positions of one letter.
    void (*word_columns)(const Plan*, const uint32_t* count, size_t, uint32_t* word) noexcept nogil
    void (*count_columns)(const Plan*, const uint32_t* word, size_t, uint32_t* count) noexcept nogil

    # Optional, for bulk/runs.pxi: the longest run of at most so many words, or else of one; and
    # the swap that leads to its last word, which is listed as a step is. A plan that shuffles
    # needs `skip` alone, which goes from the first word of a block of one level to its last.
    Run (*run_at)(const State*, size_t most) noexcept nogil
    void (*skip)(State*, Run) noexcept nogil

    # Optional, if k is 1: stores a wheel per level and a sentinel. False if they cannot step it.
    bint (*copy_wheels)(State*, PlainWheel*) noexcept nogil

    # The plan as the family's file in graygen/_codes states it, given the sizes and the size.
    # That knows of no mirror: its last position is the lowest.
    tuple (*describe)(const Plan*, tuple, object)


cdef inline size_t plan_bytes(const Family* family, int n, int weight) noexcept nogil:
    return aligned(family.plan_bytes(n, weight)) + n * (sizeof(Place) + 4 * sizeof(uint32_t))


cdef inline Plan* place_plan(void* memory, const Family* family, int n, int weight) noexcept nogil:
    """Lay out a plan with no shift. The caller stores the sizes, and then calls `make_plan`."""
    cdef Plan* plan = <Plan*>memory
    plan.family, plan.n, plan.weight = family, n, weight
    plan.counter = empty_radix(<Place*>(<uint8_t*>memory + aligned(family.plan_bytes(n, weight))))
    plan.size = <uint32_t*>(plan.counter.places + n)
    plan.shift = plan.size + n
    plan.last = plan.shift + n
    plan.level_of = plan.last + n
    memset(plan.shift, 0, n * sizeof(uint32_t))
    return plan


cdef Fault make_plan(Plan* plan, int k, Order order, bint is_mirrored) noexcept nogil:
    """Sizes are at most 2**31, each digit of the shift is within its pool, and k is positive."""
    cdef uint32_t varying[MAX_POSITIONS]
    cdef int i, count = 0
    plan.k, plan.is_mirrored, plan.beat, plan.quiet, plan.turn = k, is_mirrored, 1, 0, 0
    plan.is_shifted = plan.is_empty = plan.is_bits = plan.is_reversed = plan.has_columns = False
    plan.swaps = plan.shuffles = False
    plan.base = plan.long_bits = 0
    for i in range(plan.n):
        plan.level_of[i] = NO_LEVEL
        plan.is_shifted |= plan.shift[i] != 0
        plan.is_empty |= plan.size[i] == 0
        varying[count] = by_weight(plan, plan.n - 1 - i)
        count += plan.size[varying[count]] != 1
    cdef Fault fault = plan.family.make(plan, varying, count, order)
    if fault:
        return fault
    plan.last_rank = from_digits(&plan.counter, plan.last)
    plan.bits.shift = 0
    if plan.is_bits and plan.is_shifted:
        for i in range(count):
            plan.bits.shift = 2 * plan.bits.shift + plan.shift[varying[i]]
    return NO_FAULT


cdef inline int by_weight(const Plan* plan, int i) noexcept nogil:
    """The position that is i-th from the lowest in a word's number; and the inverse."""
    return i if plan.is_mirrored else plan.n - 1 - i


cdef inline void reorder(const Plan* plan, const uint32_t* source, uint32_t* target) noexcept nogil:
    """Turn a word into the digits of its number, lowest first, or those back into the word."""
    cdef int i
    for i in range(plan.n):
        target[i] = source[by_weight(plan, i)]


cdef inline bint is_short(const Plan* plan) noexcept nogil:
    """Whether its ranks fit in 64 bits."""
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


cdef inline bint has_formula(const Plan* plan) noexcept nogil:
    """Whether `bits` gives the words."""
    return plan.is_bits and not plan.family.numbers


cdef inline uint64_t number_at(const Plan* plan, uint64_t rank) noexcept nogil:
    """The word's number, for a plan of bits."""
    if not plan.family.numbers:
        return bits_word(&plan.bits, rank)
    plan.family.numbers(plan, &rank, 1)
    return rank ^ plan.bits.shift


cdef inline bint rank_of_number(const Plan* plan, uint64_t number, uint64_t* rank) noexcept nogil:
    """The inverse. False if there is none."""
    if not plan.family.ranks:
        return bits_rank(&plan.bits, number, rank)
    rank[0] = (number ^ plan.bits.shift) & plan.bits.base
    plan.family.ranks(plan, rank, 1)
    return number <= plan.bits.base


cdef inline void word_at(const Plan* plan, uint64_t rank, uint32_t* word) noexcept nogil:
    """`word_of_count` for a short plan."""
    cdef uint32_t count[MAX_POSITIONS]
    cdef uint32_t mask
    if not plan.is_bits:
        to_digits(&plan.counter, rank, count)
        word_of_count(plan, count, word)
        return
    cdef uint64_t packed = number_at(plan, rank)
    cdef Py_ssize_t position = by_weight(plan, 0), onward = by_weight(plan, 1) - position
    for _ in range(plan.n):
        mask = plan.size[position] - 1
        word[position] = <uint32_t>packed & mask
        packed >>= mask
        position += onward


cdef inline bint rank_of(const Plan* plan, uint32_t* word, uint64_t* rank) noexcept nogil:
    """`count_of_word` for a short plan."""
    cdef uint32_t count[MAX_POSITIONS]
    cdef uint64_t packed = 0
    cdef Py_ssize_t position = by_weight(plan, plan.n - 1), onward = -1 if plan.is_mirrored else 1
    if plan.is_bits:
        for _ in range(plan.n):
            packed = packed << (plan.size[position] - 1) | word[position]
            position += onward
        return rank_of_number(plan, packed, rank)
    if not count_of_word(plan, word, count):
        return False
    rank[0] = from_digits(&plan.counter, count)
    return True
