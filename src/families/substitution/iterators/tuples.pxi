# Tuples of a substitution cycle, for which reuse needs far fewer changes than k for each step.
#
# Tuples go round a small ring, and one that nobody else holds is patched and yielded again. While
# the ring goes round once, the base moves at most two positions. If the ring is as long as the
# lifts' period, they come back to the same letters, unless a seam intervenes. A long iteration
# then replays the two patches of each word from a script: see scripts.pxi.

cdef enum:
    MAX_RING = 32
    MAX_MADE = 1 << 17  # letters of ranges that a long iteration makes once and keeps


cdef struct Spot:
    PyObject** table  # as in the position's Column
    size_t position


cdef struct Patch:  # an item of a script: what a word changes in the tuple that it reuses
    uint32_t first
    uint32_t second
    PyObject* first_letter  # borrowed from the columns
    PyObject* second_letter


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class RingIterator(TupleIterator):
    cdef list ring  # the latest words; None where there is none yet
    cdef Py_ssize_t ring_size
    cdef Py_ssize_t oldest  # the index that the next word takes
    cdef size_t first  # the last two different base positions that moved
    cdef const uint32_t* moved  # where the state names the latest
    cdef size_t second
    cdef object second_letter  # if letters have to be made: its latest, which seldom changes
    cdef uint64_t second_key  # the position and the digit that this letter is for
    cdef Spot* others  # the other positions that a step may change
    cdef Spot* others_end
    cdef uint64_t calm  # they are up to date this many steps after a seam
    cdef bint has_tables  # no letter has to be made
    cdef Replay replay
    cdef Patch* scripts  # by tile
    cdef uint64_t scripted  # one bit per tile
    cdef const Patch* script  # the one being played, or NULL
    cdef const Patch* cue  # its next item
    cdef const Patch* script_end
    cdef Column* own_columns  # with tables for the ranges
    cdef list own_tables

    def __dealloc__(self):
        PyMem_Free(self.others)
        PyMem_Free(self.scripts)
        PyMem_Free(self.own_columns)

    cdef int set_up(self) except -1:
        cdef const Plan* plan = self.engine.c_plan
        cdef const SubstitutionPlan* shape = roles_of(plan)
        cdef uint32_t i
        self.start_model()
        self.ring_size, self.calm, self.replay.gate = 2, UINT64_MAX, NEVER
        if 0 < shape.lift_period <= MAX_RING:
            self.ring_size = self.calm = shape.lift_period
        self.ring = [None] * self.ring_size
        self.moved = &machine(self.state).moved if plan.k > 1 else self.state.positions
        self.others = self.others_end = <Spot*>allocate(plan.n * sizeof(Spot))
        self.has_tables = True
        for i in range(<uint32_t>plan.n):
            self.has_tables &= self.column[i].table != NULL
            if plan.size[i] > 1 and shape.level_of[i] >= shape.quiet:
                self.others_end[0] = Spot(self.column[i].table, i)
                self.others_end += 1
        cdef uint64_t letters = 0 if self.has_tables else letters_to_make(self.column, plan.n)
        if letters <= MAX_MADE and self.steps >= 4 * (letters + WARM_UP):
            self.replay.gate = self.steps - (letters + WARM_UP)
        return 0

    cdef uint64_t taken(self) noexcept:
        return self.steps - self.state.steps_left + (self.cue - self.script)

    def __next__(self):
        poll_signals(self.work)
        if self.stage == UNUSABLE:
            raise StopIteration
        if self.state.steps_left == self.replay.gate and self.pass_gate():
            return next(self)
        return self.next_reused() if self.is_free() else self.next_new()

    cdef inline bint is_free(self) noexcept:
        """Whether nobody else holds the ring's oldest tuple."""
        return refcount(list_items(<void*>self.ring)[self.oldest]) == 1

    cdef bint pass_gate(self) except -1:
        """Return whether a script has begun."""
        cdef size_t played = self.cue - self.script, tile
        cdef const Patch* last
        if self.script:
            last = self.cue - 1  # a script begins only if its first item can be played
            self.first, self.second = last.first, last.second
            self.script = self.cue = self.script_end = NULL
            end_script(&self.replay, self.state, played)
        elif not self.scripts:
            self.speed_up()
        else:
            tile = enter_block(&self.replay, self.state)
            if self.is_free():
                self.play(tile)
        return self.script != NULL

    cdef int speed_up(self) except -1:
        """The iteration has proved long. An error here loses nothing but speed."""
        cdef const Plan* plan = self.state.plan
        cdef Replay replay = self.replay
        self.replay.gate = NEVER
        if not self.has_tables:
            self.make_tables()
        if self.others != self.others_end and self.calm == UINT64_MAX:
            return 0
        plan_replay(
            &replay, self.state, self.taken(), self.ring_size + 1, self.steps, 8 + 3 * plan.k
        )
        if replay.gate != NEVER:
            self.scripts = <Patch*>allocate(replay.cut.tiles * replay.cut.rows * sizeof(Patch))
            self.replay = replay
        return 0

    cdef int make_tables(self) except -1:
        cdef int n = self.state.plan.n
        cdef Spot* spot = self.others
        cdef bint was_collecting = PyGC_Disable()
        try:
            self.own_columns = <Column*>allocate(n * sizeof(Column))
            memcpy(self.own_columns, self.column, n * sizeof(Column))
            self.own_tables = make_letters(self.own_columns, n)
            self.ring = [None] * self.ring_size  # its tuples hold letters that no table does
        finally:
            if was_collecting:
                PyGC_Enable()
        self.column, self.has_tables, self.modelled = self.own_columns, True, 0
        while spot != self.others_end:
            spot.table = self.column[spot.position].table
            spot += 1
        return 0

    cdef void play(self, size_t tile) noexcept:
        """The script runs from the gate to the last word but one of the block."""
        cdef State* s = self.state
        cdef size_t i, first, second, length = self.replay.cut.rows - self.replay.head - 1
        cdef Patch* script = self.scripts + tile * self.replay.cut.rows
        for i in range(0 if self.scripted >> tile & 1 else length):
            self.note_move()
            first = second = self.first
            if roles_of(s.plan).level_of[self.second] < <uint32_t>self.replay.cut.level:
                second = self.second
            script[i] = Patch(
                first, second,
                self.column[first].table[s.word[first]], self.column[second].table[s.word[second]],
            )
            self.advance(s)
        self.scripted |= <uint64_t>1 << tile
        self.script = self.cue = script
        self.script_end = script + length
        start_script(&self.replay, s)

    cdef inline object next_reused(self):
        cdef PyObject* reused = list_items(<void*>self.ring)[self.oldest]
        cdef PyObject** items = items_of(reused)
        cdef State* s = self.state
        cdef const uint32_t* word = s.word
        cdef const Column* column = self.column
        cdef Spot* spot = self.others
        cdef bint is_calm = machine(s).seam_at - s.steps_left >= self.calm
        cdef Spot* end = spot if is_calm else self.others_end
        self.note_move()
        cdef size_t first = self.first, second = self.second
        if self.has_tables:
            replace(&items[first], column[first].table[word[first]])
            replace(&items[second], column[second].table[word[second]])
            while spot != end:
                replace(&items[spot.position], spot.table[word[spot.position]])
                spot += 1
        else:
            self.patch_numbers(items, end)
        forget_hash(reused)
        if not self.is_atomic:
            track(reused)
        self.rotate()
        self.leave_word()
        return <object>reused

    cdef object next_new(self):
        made = self.new_word()
        if self.stage == UNUSABLE or self.state.steps_left == self.replay.gate:
            return next(self)  # the collector ran, and other callers took words
        self.note_move()
        incref(<PyObject*>made)
        set_item(list_items(<void*>self.ring) + self.oldest, <PyObject*>made)
        self.rotate()
        self.leave_word()
        return made

    cdef inline void note_move(self) noexcept:
        if self.moved[0] != self.first:
            self.first, self.second = self.moved[0], self.first

    cdef inline void rotate(self) noexcept:
        self.oldest = self.oldest + 1 if self.oldest + 1 < self.ring_size else 0

    cdef int patch_numbers(self, PyObject** items, const Spot* end) except -1:
        cdef const Spot* spot = self.others
        cdef uint64_t key = <uint64_t>self.second << 32 | self.state.word[self.second]
        self.patch(items, self.first)
        if self.second_letter is None or key != self.second_key:
            self.patch(items, self.second)
            self.second_letter, self.second_key = <object>items[self.second], key
        else:
            incref(<PyObject*>self.second_letter)
            set_item(items + self.second, <PyObject*>self.second_letter)
        while spot != end:
            self.patch(items, spot.position)
            spot += 1
        return 0


cdef PyObject* play_tuple(RingIterator words) noexcept:
    cdef const Patch* patch = words.cue
    if patch == words.script_end or not words.is_free():
        return step_tuple(<PyObject*>words)
    cdef PyObject* reused = list_items(<void*>words.ring)[words.oldest]
    words.cue = patch + 1
    words.rotate()
    incref(reused)
    forget_hash(reused)
    replace(items_of(reused) + patch.first, patch.first_letter)
    replace(items_of(reused) + patch.second, patch.second_letter)
    return reused if words.is_atomic else track(reused)


cdef Next step_tuple = next_of(RingIterator)
set_next(RingIterator, <void*>play_tuple)


cdef Iterator ring_iterator(Engine engine, const Span* span):
    if not GG_RECYCLE_TUPLES or engine.shown == SUBSETS or span.leaps or span.last < FEW_TUPLES:
        return None
    return RingIterator.__new__(RingIterator)
