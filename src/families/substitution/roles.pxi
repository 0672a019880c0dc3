# The case analysis: which position plays which part.
#
# The levels, fastest first, are the base, then the bits of the pairs, then the lifts. Each drives
# one position. A follower, a bit that flips in every step, has no level.

cdef enum:
    NO_LEVEL = MAX_POSITIONS + 1  # the level of a position that none drives


cdef struct Level:
    uint32_t size
    uint32_t position
    # A base position's runs repeat after this many: 1 if it is modular or the slowest, 2 if
    # it is reflected, and the odd size of the next level if it is mended.
    uint32_t period
    uint32_t last_beat  # for a lift, its beat when level 0 is at its last digit


cdef struct SubstitutionPlan:
    Plan plan
    int levels
    int base  # the levels below this one are the base
    int paired  # from there to this one they are pairs, and from here on lifts
    bint backwards  # the base is read backwards from word 0
    bint is_binary  # no position has more than two letters
    Level* level
    uint32_t* lifted  # the k - 1 positions outside the base, ascending
    uint32_t* level_of  # by position: the level that drives it, or NO_LEVEL

    # These serve the accelerators alone.
    size_t beat  # in a block, the positions above the cut repeat after this many ranks
    size_t lift_period  # steps after which the lifted positions repeat, between seams; 0 if never
    uint32_t quiet  # each step moves just one position below this level: SubstitutionState.moved
    bint has_columns  # the formulas in lookups/column_formulas.pxi apply
    Bits bits  # if it is binary, with 64 bits at most


cdef inline const SubstitutionPlan* roles_of(const Plan* plan) noexcept nogil:
    return <const SubstitutionPlan*>plan


cdef size_t shape_bytes(int n, Parameters _) noexcept nogil:
    return sizeof(SubstitutionPlan) + (n + 1) * sizeof(Level) + 2 * n * sizeof(uint32_t)


cdef Fault make_shape(Plan* plan, Order order) noexcept nogil:
    cdef uint32_t varying[MAX_POSITIONS]  # the positions without just one letter, slowest first
    cdef SubstitutionPlan* shape = <SubstitutionPlan*>plan
    cdef int i, count = 0, binary = 0
    shape.levels = shape.base = shape.paired = 0
    shape.backwards, shape.is_binary = False, True
    shape.level = <Level*>(shape + 1)
    shape.level[0] = Level(1, 0, 1, 0)  # for a plan with no level
    shape.lifted = <uint32_t*>(shape.level + plan.n + 1)
    shape.level_of = shape.lifted + plan.n
    for i in range(plan.n):
        shape.level_of[i], varying[count] = NO_LEVEL, from_fastest(plan, plan.n - 1 - i)
        count += plan.size[varying[count]] != 1
    if plan.k > max(count, 1):
        return TOO_MANY_CHANGES
    if plan.is_empty or not count:
        return NO_FAULT
    for i in range(count):
        binary += plan.size[varying[i]] == 2
        if order == MODULAR_ORDER and plan.size[varying[i]] != plan.size[varying[0]]:
            return UNEQUAL_POOLS
    shape.is_binary = binary == count

    assign_roles(shape, varying, count, binary)
    if not (order == REFLECTED_ORDER and plan.k == 1):
        close_base(shape, order)
    for i in range(shape.base - 1 if order == REFLECTED_ORDER else 0):
        if shape.level[i].period != 2:
            return OPEN_BASE
    index_levels(shape)
    shape.has_columns = plan.n <= COLUMNS and shape.paired == shape.base and shape.levels == count
    plan.accelerators = &FOR_LONG_BITS if shape.is_binary else &FOR_LETTERS
    if shape.is_binary and count <= 64:
        plan.accelerators, shape.bits = &FOR_BITS, masks_of(shape, count)
    return NO_FAULT


cdef void assign_roles(
    SubstitutionPlan* shape, const uint32_t* varying, int count, int binary
) noexcept nogil:
    """Give the slow roles to the first positions, and leave a reflected base."""
    cdef int base = count - shape.plan.k + 1, lifts = count - binary
    cdef int extra = binary - base, followers = 0, pairs = 0
    cdef bint larger_is_fastest = False
    if extra <= 0:
        lifts = shape.plan.k - 1
    elif base == 1:  # every position changes in every step, so the binary ones flip together
        followers = extra
    elif extra % 2 == 0:
        pairs = extra
    elif lifts:  # a larger position takes the fastest place, which frees one more bit to pair
        pairs, lifts, larger_is_fastest = extra + 1, lifts - 1, True
    else:
        followers, pairs = 1, extra - 1
    shape.base, shape.paired, shape.levels = base, base + pairs, base + pairs + lifts
    shape.backwards = pairs + followers > 0 and base > 1

    # Each role takes its levels from the top down. The pairs run on into the base.
    cdef int i, level, lift = shape.levels, other = shape.paired
    cdef uint32_t size
    for i in range(count):
        size = shape.plan.size[varying[i]]
        if size == 2 and followers:
            followers -= 1
            continue
        if size > 2 and lift > shape.paired:
            level = lift = lift - 1
        elif size > 2 and larger_is_fastest:
            level = 0
        else:
            level = other = other - 1
        shape.level[level] = Level(size, varying[i], 2 if level < base - 1 else 1, 0)


cdef void close_base(SubstitutionPlan* shape, Order order) noexcept nogil:
    """Reorder the base, and set its periods, so that it is a cycle."""
    cdef Level* level = shape.level
    cdef int i, top = shape.base - 1, even = top
    cdef uint32_t slowest = level[top].size
    cdef bint is_modular = slowest > 2 and (order == MODULAR_ORDER or slowest & 1)
    for i in range(top if is_modular else 0):
        is_modular &= level[i].size == slowest
    if is_modular:
        for i in range(top):
            level[i].period = 1
        return
    # A position closes by itself once a slower one has an even size. Those up to the first
    # even one need mending, which takes three letters, so a binary one goes first instead.
    while even and level[even].size & 1:
        even -= 1
    cdef uint32_t position = level[even].position
    if level[even].size == 2:
        for i in range(even, top):
            level[i].size, level[i].position = level[i + 1].size, level[i + 1].position
        level[top].size, level[top].position = 2, position
    else:
        for i in range(even, top):
            level[i].period = level[i + 1].size


cdef void index_levels(SubstitutionPlan* shape) noexcept nogil:
    """Complete the Plan."""
    cdef Plan* plan = &shape.plan
    cdef Radix counter = plan.counter
    cdef Level* level
    cdef uint32_t fastest = shape.level[0].size
    cdef int i, lifted = 0
    for i in range(shape.levels):
        level = &shape.level[i]
        add_place(&counter, level.size)
        plan.last[i], shape.level_of[level.position] = level.size - 1, i
        if i >= shape.paired:
            level.last_beat = max((fastest - 1) % level.size, 1)
    plan.counter, shape.beat, shape.lift_period = counter, 1, 0
    # The seam of a pair also moves the slowest position of the base.
    shape.quiet = shape.base - (shape.paired > shape.base)
    if plan.k == 1:
        return
    for i in range(plan.n):
        if shape.level_of[i] >= <uint32_t>shape.base and plan.size[i] > 1:
            shape.lifted[lifted] = i
            lifted += 1
    shape.beat = <size_t>fastest * (2 if shape.backwards and fastest & 1 else 1)
    shape.lift_period = shape.beat if shape.beat == fastest else 0


cdef Bits masks_of(const SubstitutionPlan* shape, int count) noexcept nogil:
    """If all are bits, each level drives the bit of the same number, and followers lie above."""
    cdef uint64_t base = low_bits(shape.base), top = <uint64_t>1 << (shape.base - 1)
    cdef uint64_t shift = pack_bits(&shape.plan, shape.plan.shift) if shape.plan.is_shifted else 0
    return Bits(base, top, low_bits(shape.paired) ^ base, low_bits(count) ^ base, shift)
