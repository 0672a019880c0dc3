# The case analysis: which position plays which part.
#
# The levels, fastest first, are the base, then the bits of the pairs, then the lifts. Each drives
# one position. A follower, a bit that flips in every step, has no level.


cdef struct Level:
    uint32_t size
    uint32_t position
    # A base position's runs repeat after this many: 1 if it is modular or the slowest, 2 if
    # it is reflected, and the odd size of the next level if it is mended.
    uint32_t period
    uint32_t last_beat  # for a lift, its beat when level 0 is at its last digit


cdef struct Shape:
    Plan plan
    int levels
    int base  # the levels below this one are the base
    int paired  # from there to this one they are pairs, and from here on lifts
    bint backwards  # the base is read backwards from word 0
    bint is_binary  # no position has more than two letters
    Level* level
    uint32_t* lifted  # the k - 1 positions outside the base, ascending


cdef size_t shape_bytes(int n, int _) noexcept nogil:
    return sizeof(Shape) + (n + 1) * sizeof(Level) + n * sizeof(uint32_t)


cdef Fault make_shape(Plan* plan, const uint32_t* varying, int count, Order order) noexcept nogil:
    cdef Shape* shape = <Shape*>plan
    cdef int i, binary = 0
    shape.levels = shape.base = shape.paired = 0
    shape.backwards, shape.is_binary = False, True
    shape.level = <Level*>(shape + 1)
    shape.level[0] = Level(1, 0, 1, 0)  # for a plan with no level
    shape.lifted = <uint32_t*>(shape.level + plan.n + 1)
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
    plan.has_columns = plan.n <= COLUMNS and shape.paired == shape.base and shape.levels == count
    if shape.is_binary and count <= 64:
        find_bits(shape, count)
    elif shape.is_binary:
        plan.long_bits = count
    return NO_FAULT


cdef void assign_roles(
    Shape* shape, const uint32_t* varying, int count, int binary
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


cdef void close_base(Shape* shape, Order order) noexcept nogil:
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


cdef void index_levels(Shape* shape) noexcept nogil:
    """Complete the Plan."""
    cdef Plan* plan = &shape.plan
    cdef Radix counter = plan.counter
    cdef Level* level
    cdef uint32_t fastest = shape.level[0].size
    cdef int i, lifted = 0
    for i in range(shape.levels):
        level = &shape.level[i]
        add_place(&counter, level.size)
        plan.last[i], plan.level_of[level.position] = level.size - 1, i
        if i >= shape.paired:
            level.last_beat = max((fastest - 1) % level.size, 1)
    plan.counter, plan.base, plan.is_reversed = counter, shape.base, shape.backwards
    # The seam of a pair also moves the slowest position of the base.
    plan.quiet = shape.base - (shape.paired > shape.base)
    if plan.k == 1:
        return
    for i in range(plan.n):
        if plan.level_of[i] >= <uint32_t>shape.base and plan.size[i] > 1:
            shape.lifted[lifted] = i
            lifted += 1
    plan.beat = <size_t>fastest * (2 if shape.backwards and fastest & 1 else 1)
    plan.turn = plan.beat if plan.beat == fastest else 0


cdef void find_bits(Shape* shape, int count) noexcept nogil:
    """If all are bits, each level drives the bit of the same number, and followers lie above."""
    cdef Bits* bits = &shape.plan.bits
    bits.base = low_bits(shape.base)
    bits.top = <uint64_t>1 << (shape.base - 1)
    bits.pairs = low_bits(shape.paired) ^ bits.base
    bits.lifted = low_bits(count) ^ bits.base
    shape.plan.is_bits = True
