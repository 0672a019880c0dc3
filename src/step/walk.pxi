# Setting up a State: a walk along a range of ranks.

ctypedef bint (*Advance)(void*) noexcept nogil


cdef void prepare(State* s, const Shape* shape, bint backward) noexcept nogil:
    """Set all that does not depend on the rank."""
    cdef const Level* level
    cdef Lift* lift
    cdef int i, phase
    s.shape, s.backward, s.closing = shape, backward, False
    s.steps_left, s.changed, s.moved = 0, min(shape.k, shape.n), 0
    s.lifted, s.top = shape.k - 1, shape.base - 1
    s.edge = shape.level[0].size - 1 if backward else 1
    for i in range(shape.levels):
        level = &shape.level[i]
        s.wheel[i].size, s.wheel[i].position = level.size, level.position
        s.wheel[i].period = level.period

    for i in range(shape.k - 1):
        lift = &s.lift[i]
        lift.position = shape.lifted[i]
        lift.size, lift.level = shape.size[lift.position], shape.level_of[lift.position]
        for phase in range(4):
            lift.move[phase] = 1
        if lift.level < <uint32_t>shape.paired:
            s.wheel[lift.level].slot = i
            lift.level -= (lift.level - shape.base) & 1  # both bits share the pair's seam
        elif lift.level != NO_LEVEL:
            level = &shape.level[lift.level]
            lift.move[EDGE] = sub_mod(
                level.last_beat, beat_of(shape, level, shape.level[0].size - 2), lift.size
            )
            lift.move[WRAP] = lift.size - level.last_beat
            lift.move[SEAM] = add_mod(lift.move[WRAP], signed_by(level, 1), lift.size)
            if backward:
                for phase in range(4):
                    lift.move[phase] = lift.size - lift.move[phase]


cdef void seek(State* s) noexcept nogil:
    """Stand on the rank in `s.count`, in O(n)."""
    cdef const Shape* shape = s.shape
    cdef const uint32_t* count = s.count
    cdef Wheel* wheel
    cdef uint32_t run, odd = 0, above = 0
    cdef int i
    decode(shape, count, s.word)

    # A wheel at the end of its run is at rest, and already set up for the next run.
    s.wheel[shape.levels].focus = shape.levels
    for i in range(shape.levels - 1, -1, -1):
        wheel = &s.wheel[i]
        if i == shape.base - 1:
            odd = above = 0
        run = odd if wheel.period == 2 else (above if wheel.period > 2 else 0)
        odd, above = (odd & wheel.size ^ count[i]) & 1, count[i]
        wheel.left = count[i] if s.backward else wheel.size - 1 - count[i]
        wheel.focus = i
        if wheel.left == 0:
            wheel.left = wheel.size - 1
            refocus(wheel, i)
            run = add_mod(run, unit(wheel.period, s.backward), wheel.period)
        aim(wheel, run, s.backward)

    if shape.backwards:
        s.lagged = trailing_zeros(count, shape.base)
        s.sweep = unit(s.wheel[0].size, (count[1] ^ (count[0] != 0)) == <uint32_t>s.backward)
        for i in range(shape.base, shape.paired, 2):
            above = count[i + 2] if i + 2 < shape.paired else 0
            s.wheel[i].run = count[i] + 2 * count[i + 1] + 4 * above


@cython.final
@cython.internal
@cython.no_gc
cdef class Walk:
    """Owns a State that stands on the first of `ranks`, and can go on to rank `close`."""

    cdef State* state
    cdef Advance advance
    cdef Layout layout
    cdef object length  # of the ranks
    cdef uint64_t steps  # State.steps_left at the start

    def __cinit__(self, Layout layout not None, ranks, close=None):
        cdef const Shape* shape = &layout.shape
        cdef int i
        self.layout = layout
        self.length = layout.count_ranks(ranks)
        stride = ranks.step if self.length > 1 else 1
        # Only the first n entries of each array are ever touched, so this is not zeroed.
        cdef State* s = <State*>PyMem_Malloc(sizeof(State))
        if s == NULL:
            raise MemoryError()
        self.state = s
        prepare(s, shape, stride < 0)
        if shape.k > 1:
            self.advance = step_pairs if shape.backwards else step_lifts
        else:
            self.advance = step_bits if shape.is_binary else step_base
        if not self.length:
            return
        # No walk gets further than this: it would take centuries.
        self.steps = s.steps_left = s.seam_at = min(self.length - 1, TWO_TO_64 - 2)
        layout.split_rank(ranks.start, s.count)
        seek(s)
        for i in range(s.changed):  # the first word comes with a step that changes nothing
            s.positions[i], s.old[i], s.new[i] = 0, s.word[0], s.word[0]
        if abs(stride) > 1:
            self.advance = leap
            layout.split_rank(stride % layout.size, s.stride)
        elif close is not None:
            s.closing = True
            layout.split_rank(close, s.stride)

    def __dealloc__(self):
        PyMem_Free(self.state)

    cdef int require_steps(self) except -1:
        if self.advance == leap:
            raise ValueError("ranks must be adjacent")
        return 0
