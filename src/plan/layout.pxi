# A plan as C arrays.
#
# A rank is a counter with one digit per level, fastest first: the base, then the bits of the
# pairs, then the lifts. Each level drives one position.

from graygen._codes import substitution

cdef enum:
    NO_LEVEL = MAX_POSITIONS + 1  # for followers, and for positions with one letter


cdef struct Level:
    uint32_t size
    uint32_t position
    # A base position's runs repeat after this many: 1 if it is modular or the slowest, 2 if
    # it is reflected, and the odd size of the next level if it is mended.
    uint32_t period
    uint32_t last_beat  # for a lift, its beat when level 0 is at its last digit


cdef struct Shape:
    int n
    int k
    int levels
    int base  # the levels below this one are the base
    int paired  # from there to this one they are pairs, and from here on lifts
    bint backwards  # the base is read backwards from word 0
    bint is_binary  # no position has more than two letters
    size_t beat  # between seams, the lifted positions repeat after this many ranks
    Level* level  # by level
    uint32_t* size  # by position
    uint32_t* shift  # by position: the first word
    uint32_t* level_of  # by position
    uint32_t* lifted  # the k - 1 positions outside the base, ascending


cdef struct Bits:
    # Masks for the closed form of a binary plan whose words fit in 64 bits.
    uint64_t base
    uint64_t top  # the slowest bit of the base
    uint64_t pairs
    uint64_t lifted  # the pairs and the followers
    uint64_t shift


@cython.final
@cython.internal
@cython.no_gc
cdef class Layout:
    """Owns a Shape. It checks all that the unchecked indexing elsewhere relies on."""

    cdef Shape shape
    cdef Radix counter  # between ranks and counter digits
    cdef object size
    cdef bint is_bits
    cdef Bits bits

    def __cinit__(self, plan):
        cdef Shape* shape = &self.shape
        cdef int i
        require(type(plan) is substitution.Plan and len(plan.sizes) <= MAX_POSITIONS)
        sizes = tuple(plan.sizes)
        shape.n = min(len(sizes), MAX_POSITIONS)
        shape.k = 1
        shape.level = <Level*>allocate(shape.n, sizeof(Level))
        shape.size = <uint32_t*>allocate(shape.n, sizeof(uint32_t))
        shape.shift = <uint32_t*>allocate(shape.n, sizeof(uint32_t))
        shape.level_of = <uint32_t*>allocate(shape.n, sizeof(uint32_t))
        shape.lifted = <uint32_t*>allocate(shape.n, sizeof(uint32_t))
        shape.is_binary = True
        cdef bint is_empty = False
        for i in range(shape.n):
            shape.size[i], shape.shift[i] = sizes[i], plan.shift[i]
            shape.level_of[i] = NO_LEVEL
            require(shape.size[i] <= 0x80000000U and shape.shift[i] < max(shape.size[i], 1))
            is_empty |= shape.size[i] == 0
            shape.is_binary &= shape.size[i] <= 2
        if not is_empty:
            self.assign_levels(plan)
        self.counter = Radix([shape.level[i].size for i in range(shape.levels)])
        self.size = 0 if is_empty else self.counter.total
        require(self.size == plan.size and (self.size < 2 or shape.k == plan.k))
        self.find_bits()

    def __dealloc__(self):
        PyMem_Free(self.shape.level)
        PyMem_Free(self.shape.size)
        PyMem_Free(self.shape.shift)
        PyMem_Free(self.shape.level_of)
        PyMem_Free(self.shape.lifted)

    cdef int assign_levels(self, plan) except -1:
        cdef Shape* shape = &self.shape
        cdef Level* level
        cdef uint32_t position
        cdef int i
        base, pairs = tuple(plan.base), tuple(plan.pairs)
        positions = tuple(plan.lifts) + pairs + base
        require(len(positions) <= shape.n and len(pairs) % 2 == 0)
        shape.levels, shape.base, shape.paired = len(positions), len(base), len(base + pairs)
        shape.backwards = plan.backwards

        for i in range(shape.levels - 1, -1, -1):
            position = positions[shape.levels - 1 - i]
            require(position < <uint32_t>shape.n and shape.level_of[position] == NO_LEVEL)
            shape.level_of[position] = i
            level = &shape.level[i]
            level.position, level.size, level.period = position, shape.size[position], 1
            require(level.size >= 2)
            if i < shape.base - 1:
                level.period = period_of(plan.rules[shape.base - 1 - i], level)
            if shape.base <= i < shape.paired or (shape.backwards and 0 < i < shape.base):
                require(level.size == 2)
        for i in range(shape.paired, shape.levels):
            level = &shape.level[i]
            require(level.size > 2)
            level.last_beat = max((shape.level[0].size - 1) % level.size, 1)

        for position in range(<uint32_t>shape.n):
            if shape.level_of[position] >= <uint32_t>shape.base and shape.size[position] > 1:
                require(shape.base > 0)
                require(shape.level_of[position] != NO_LEVEL or shape.size[position] == 2)
                shape.lifted[shape.k - 1] = position
                shape.k += 1
        shape.beat = shape.level[0].size if shape.k > 1 else 1
        if shape.backwards and shape.beat % 2:
            shape.beat *= 2
        require(shape.base > 1 if shape.backwards else not pairs)
        require(bool(pairs) or not shape.backwards or shape.levels == shape.base)
        return 0

    cdef void find_bits(self) noexcept:
        # The closed form needs each level to drive the bit of the same number.
        cdef Shape* shape = &self.shape
        cdef Bits* bits = &self.bits
        cdef uint64_t bit
        cdef uint32_t level, count = 0
        cdef int position
        for position in range(shape.n - 1, -1, -1):
            level = shape.level_of[position]
            if shape.size[position] == 1:
                continue
            if shape.size[position] != 2 or count == 64:
                return
            if level != (count if count < <uint32_t>shape.levels else <uint32_t>NO_LEVEL):
                return
            bit = <uint64_t>1 << count
            count += 1
            bits.shift |= bit * shape.shift[position]
            if level < <uint32_t>shape.base:
                bits.base |= bit
                bits.top = bit
            else:
                bits.lifted |= bit
                bits.pairs |= 0 if level == NO_LEVEL else bit
        self.is_bits = shape.levels > 0

    cdef object count_ranks(self, ranks):
        """Check that `ranks` is a range within the plan, and return its length."""
        if type(ranks) is not range:
            raise TypeError("ranks must be a range")
        if not ranks:
            return 0
        first, last = ranks[0], ranks[-1]
        if not (0 <= first < self.size and 0 <= last < self.size):
            raise IndexError("ranks lie outside the plan")
        return (last - first) // ranks.step + 1

    cdef int split_rank(self, rank, uint32_t* count) except -1:
        if type(rank) is not int or not 0 <= rank < self.size:
            raise IndexError("a rank lies outside the plan")
        return self.counter.split(rank, count)


cdef uint32_t period_of(rule, const Level* level) except 0:
    cdef uint32_t above = level[1].size
    if rule == substitution.MODULAR:
        require(level.size == above)
        return 1
    if rule == substitution.MENDED:
        require(level.size > 2 and above % 2 == 1)
        return above
    require(rule == substitution.REFLECTED)
    return 2


cdef inline int require(bint condition) except -1:
    if not condition:
        raise ValueError("inconsistent plan; use graygen.cycle() or graygen.product()")
    return 0
