# Iteration over steps. A few changes make up nearly all, so their tuples are kept and shared.

cdef enum:
    FEWEST_KEPT = 32
    MOST_KEPT = 512


cdef struct Change:
    uint32_t position
    uint32_t old
    uint32_t new


@cython.internal
@cython.no_gc_clear
cdef class StepIterator(Iterator):
    cdef object close

    cdef uint64_t taken(self) noexcept:
        return self.steps - self.state.steps_left

    def __length_hint__(self):
        if self.stage == UNUSABLE:
            return 0
        return length_of(&self.span, self.ranks) - 1 - self.taken() + self.state.closing

    def __reduce__(self):
        return self.source._reduce_changes(self.__length_hint__(), self.close is not None)

    @cython.final
    cdef object new_change(self, uint32_t position, uint32_t old, uint32_t new):
        made = new_tuple(&self.engine.alphabet, 3)
        items_of(<void*>made)[0] = new_number(position)
        items_of(<void*>made)[1] = new_letter(&self.column[position], old)
        items_of(<void*>made)[2] = new_letter(&self.column[position], new)
        return made


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class ChangeIterator(StepIterator):
    cdef list kept  # triples; for k = 1, whole steps
    cdef Change* keys  # zeros match nothing, as old and new always differ
    cdef size_t mask  # one less than the length of both
    cdef size_t misses  # since they last grew
    cdef int k
    cdef Replay replay
    cdef list scripts  # the steps of each tile's run
    cdef uint64_t scripted  # one bit per tile
    cdef uint64_t seam_at  # State.seam_at as they were written; a seam outdates them
    cdef PyObject** script  # the one being played, or NULL
    cdef PyObject** cue  # its next item
    cdef PyObject** script_end
    cdef PyObject** pen  # the next item of the one being written
    cdef PyObject** pen_end
    cdef size_t tile  # and whose that is

    def __dealloc__(self):
        PyMem_Free(self.keys)

    cdef int set_up(self) except -1:
        self.k = self.engine.c_plan.k
        self.make_room(FEWEST_KEPT)
        self.replay.gate = self.steps - WARM_UP if self.steps >= 4 * WARM_UP else NEVER
        return self.start_walk(self.close)

    cdef int make_room(self, Py_ssize_t slots) except -1:
        cdef list kept = [None] * slots
        cdef Change* keys = <Change*>allocate(slots * sizeof(Change))
        memset(keys, 0, slots * sizeof(Change))
        PyMem_Free(self.keys)
        self.kept, self.keys, self.mask, self.misses = kept, keys, slots - 1, 0
        return 0

    cdef uint64_t taken(self) noexcept:
        return self.steps - self.state.steps_left + (self.cue - self.script)

    def __next__(self):
        cdef State* s = self.state
        cdef PyObject* triple
        cdef int i
        if self.stage == UNUSABLE:
            raise StopIteration
        heed(self.work)
        made = None if self.k == 1 else new_tuple(&self.engine.alphabet, self.k)
        if s.steps_left == self.replay.gate and self.pass_gate():
            return next(self)
        if not self.advance(s):
            raise StopIteration
        if self.k == 1:
            made = <object>self.look_up(s.near_positions[0], s.near_old[0], s.near_new[0])
        else:
            for i in range(self.k):
                triple = self.look_up(s.positions[i], s.old[i], s.new[i])
                incref(triple)
                items_of(<void*>made)[i] = triple
        if self.pen != self.pen_end:
            self.write_down(made)
        return made

    cdef bint pass_gate(self) except -1:
        """Return whether a script is being played."""
        cdef State* s = self.state
        cdef size_t tile, length = self.replay.cut.rows - RIM
        if self.cue != self.script_end:
            return True
        if self.script:
            self.script = self.cue = self.script_end = NULL
            end_script(&self.replay, s, length)
            return False
        if self.scripts is None:
            self.speed_up()
            return False
        if self.seam_at != s.seam_at:
            self.seam_at, self.scripted = s.seam_at, 0
        self.pen = self.pen_end = NULL
        self.tile = tile = enter_block(&self.replay, s)
        cdef PyObject** script = list_items(<void*>self.scripts) + tile * length
        if not self.scripted >> tile & 1:
            self.pen, self.pen_end = script, script + length
            return False
        self.script = self.cue = script
        self.script_end = script + length
        start_script(&self.replay, s)
        return True

    cdef int speed_up(self) except -1:
        """The iteration has proved long. An error here loses nothing but speed."""
        cdef const Plan* plan = self.state.plan
        cdef Replay replay = self.replay
        cdef double life = 1
        cdef int i
        self.replay.gate = NEVER
        for i in range(<int>plan.base if self.k > 1 else plan.counter.count):
            life = min(life * plan.counter.places[i].size, <double>self.steps)
        plan_replay(&replay, self.state, WARM_UP, 1, life, 16 * self.k - 8)
        cdef bint was_collecting = PyGC_Disable()
        try:
            self.scripts, self.replay = [None] * <int>(replay.cut.tiles * replay.cut.rows), replay
        finally:
            if was_collecting:
                PyGC_Enable()
        return 0

    cdef void write_down(self, step) noexcept:
        incref(<PyObject*>step)
        set_item(self.pen, <PyObject*>step)
        self.pen += 1
        # It is not whole if an error lost a step.
        if self.pen == self.pen_end and (
            self.replay.entered - self.state.steps_left == self.replay.cut.rows - RIM
        ):
            self.scripted |= <uint64_t>1 << self.tile

    cdef inline PyObject* look_up(self, uint32_t position, uint32_t old, uint32_t new) except NULL:
        """Return a borrowed reference."""
        cdef size_t slot = slot_of(position, old, new) & self.mask
        cdef const Change* key = &self.keys[slot]
        if (key.position ^ position) | (key.old ^ old) | (key.new ^ new):
            return self.remember(position, old, new)
        return list_items(<void*>self.kept)[slot]

    cdef PyObject* remember(self, uint32_t position, uint32_t old, uint32_t new) except NULL:
        cdef size_t slot
        cdef bint was_collecting = PyGC_Disable()
        try:
            self.misses += 1
            if self.misses > self.mask and self.mask + 1 < MOST_KEPT:
                self.make_room(4 * (self.mask + 1))
            made = self.new_change(position, old, new)
            slot = slot_of(position, old, new) & self.mask
            self.kept[slot] = (made,) if self.k == 1 else made
            self.keys[slot] = Change(position, old, new)
        finally:
            if was_collecting:
                PyGC_Enable()
        return list_items(<void*>self.kept)[slot]


cdef PyObject* play_change(ChangeIterator steps) noexcept:
    cdef PyObject** cue = steps.cue
    if cue == steps.script_end:
        return step_change(<PyObject*>steps)
    steps.cue = cue + 1
    incref(cue[0])
    return cue[0]


cdef Next step_change = next_of(ChangeIterator)
set_next(ChangeIterator, <void*>play_change)


cdef inline size_t slot_of(uint32_t position, uint32_t old, uint32_t new) noexcept:
    # The two changes of a bit differ in parity, and so never meet those of another.
    return position * 38 + old * 6 + new
