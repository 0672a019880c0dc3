# Steps of a substitution cycle. A long iteration keeps the steps of each tile as a script, and
# yields the same objects again in later blocks, until a seam outdates them. See scripts.pxi.


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class ScriptedChangeIterator(ChangeIterator):
    cdef Replay replay
    cdef list scripts  # the steps of each tile's run
    cdef uint64_t scripted  # one bit per tile
    cdef uint64_t seam_at  # SubstitutionState.seam_at as they were written; a seam outdates them
    cdef PyObject** script  # the one being played, or NULL
    cdef PyObject** cue  # its next item
    cdef PyObject** script_end
    cdef PyObject** pen  # the next item of the one being written
    cdef PyObject** pen_end
    cdef size_t tile  # and whose that is

    cdef int set_up(self) except -1:
        self.replay.gate = self.steps - WARM_UP
        return ChangeIterator.set_up(self)

    cdef uint64_t taken(self) noexcept:
        return self.steps - self.state.steps_left + (self.cue - self.script)

    def __next__(self):
        blank = self.blank_step()
        if self.state.steps_left == self.replay.gate and self.pass_gate():
            return next(self)
        step = self.take_step(blank)
        if self.pen != self.pen_end:
            self.write_down(step)
        return step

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
        if self.seam_at != machine(s).seam_at:
            self.seam_at, self.scripted = machine(s).seam_at, 0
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
        for i in range(<int>roles_of(plan).base if self.k > 1 else plan.counter.count):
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


cdef PyObject* play_change(ScriptedChangeIterator steps) noexcept:
    cdef PyObject** cue = steps.cue
    if cue == steps.script_end:
        return step_change(<PyObject*>steps)
    steps.cue = cue + 1
    incref(cue[0])
    return cue[0]


cdef Next step_change = next_of(ScriptedChangeIterator)
set_next(ScriptedChangeIterator, <void*>play_change)


cdef StepIterator scripted_change_iterator(const Span* span):
    if span.last < 4 * WARM_UP:
        return None
    return ScriptedChangeIterator.__new__(ScriptedChangeIterator)
