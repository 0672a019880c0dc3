# Iteration over tuples.
#
# A `for` loop holds the last word while it asks for the next, but has dropped the earlier
# ones. So tuples go round a small ring, and one that nobody holds is patched and used again.
# In one turn of the ring the base moves at most two positions; and if the turn is as long as
# the beat, the lifted positions come back to the same letters unless a seam intervenes.
# A plan that swaps has no base: there a turn is two steps, and all that they changed is patched.

cdef enum:
    MAX_RING = 32
    FEW_TUPLES = 16  # these do not repay setting up a ring
    MAX_MADE = 1 << 17  # letters of ranges that a long iteration makes once and keeps


cdef struct Spot:
    PyObject** table  # as in the position's Column
    size_t position


cdef struct Patch:  # an item of a script: what a word changes in the tuple that it reuses
    uint32_t first
    uint32_t second
    PyObject* first_letter  # borrowed from the columns
    PyObject* second_letter


cdef inline void set_item(PyObject** item, PyObject* value) noexcept:
    """Take over a reference."""
    cdef PyObject* old = item[0]
    item[0] = value
    decref(old)


cdef inline void replace(PyObject** item, PyObject* letter) noexcept:
    # The old letter lives on in its pool, so releasing it runs no code.
    cdef PyObject* old = item[0]
    if letter != old:
        item[0] = letter
        incref(letter)
        release_shared(old)


cdef PyObject* track(PyObject* reused) noexcept:
    # The collector untracks a tuple whose letters happen to be atomic.
    if not PyObject_GC_IsTracked(<object>reused):
        PyObject_GC_Track(reused)
    return reused


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class TupleIterator(Iterator):
    """Its walk stands on the word that comes next, so a failed call loses nothing."""

    cdef list model  # the letters of a word: CPython copies a list faster than we fill a tuple
    cdef uint64_t modelled  # State.steps_left at that word
    cdef list ring  # the latest words; None where there is none yet
    cdef Py_ssize_t turn  # its length, or 0 if there is no ring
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
    cdef bint is_atomic
    cdef bint swaps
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
        self.start_walk(None)
        self.is_atomic = self.engine.alphabet.is_atomic and plan.n > 0
        self.model, self.replay.gate = [None] * plan.n, NEVER
        return self.make_ring(plan) if GG_RECYCLE_TUPLES and self.steps >= FEW_TUPLES else 0

    cdef int make_ring(self, const Plan* plan) except -1:
        cdef uint32_t i
        self.turn, self.calm = 2, UINT64_MAX
        if not self.span.leaps and 0 < plan.turn <= MAX_RING:
            self.turn = self.calm = plan.turn
        self.ring = [None] * self.turn
        self.moved = &self.state.moved if plan.k > 1 else self.state.positions
        self.others = self.others_end = <Spot*>allocate(plan.n * sizeof(Spot))
        self.has_tables, self.swaps = True, plan.swaps and not self.span.leaps
        for i in range(<uint32_t>plan.n):
            self.has_tables &= self.column[i].table != NULL
            if plan.size[i] > 1 and (plan.level_of[i] >= plan.quiet or self.span.leaps):
                self.others_end[0] = Spot(self.column[i].table, i)
                self.others_end += 1
        if self.swaps:
            self.others_end = self.others + 2
        cdef uint64_t letters = 0 if self.has_tables else letters_to_make(self.column, plan.n)
        if letters <= MAX_MADE and self.steps >= 4 * (letters + WARM_UP):
            self.replay.gate = self.steps - (letters + WARM_UP)
        return 0

    cdef uint64_t taken(self) noexcept:
        return self.steps - self.state.steps_left + (self.cue - self.script)

    def __next__(self):
        heed(self.work)
        if self.stage == UNUSABLE:
            raise StopIteration
        if self.state.steps_left == self.replay.gate and self.pass_gate():
            return next(self)
        return self.next_reused() if self.turn and self.is_free() else self.next_new()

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
        if self.span.leaps or (self.others != self.others_end and self.calm == UINT64_MAX):
            return 0
        plan_replay(&replay, self.state, self.taken(), self.turn + 1, self.steps, 8 + 3 * plan.k)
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
            self.ring = [None] * self.turn  # its tuples hold letters that no table does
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
            if s.plan.level_of[self.second] < <uint32_t>self.replay.cut.level:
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
        cdef const State* s = self.state
        cdef const uint32_t* word = s.word
        cdef const Column* column = self.column
        cdef Spot* spot = self.others
        cdef Spot* end = self.others_end if s.seam_at - s.steps_left < self.calm else spot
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
        self.step()
        return <object>reused

    cdef object next_new(self):
        cdef const State* s = self.state
        cdef PyObject** items = list_items(<void*>self.model)
        cdef int i
        if self.modelled != s.steps_left + 1:
            self.patch_all(items)
        else:
            for i in range(s.changed):
                self.patch(items, s.positions[i])
        cdef uint64_t steps_left = s.steps_left
        self.modelled = steps_left
        made = tuple(self.model)
        if self.stage == UNUSABLE or s.steps_left == self.replay.gate:
            return next(self)  # the collector ran, and other callers took words
        if steps_left != s.steps_left:
            self.patch_all(items_of(<void*>made))
        if self.is_atomic:
            PyObject_GC_UnTrack(<void*>made)
        if self.turn:
            self.note_move()
            incref(<PyObject*>made)
            set_item(list_items(<void*>self.ring) + self.oldest, <PyObject*>made)
            self.rotate()
        self.step()
        return made

    cdef inline void step(self) noexcept:
        if not self.advance(self.state):
            self.stage = UNUSABLE

    cdef inline void note_move(self) noexcept:
        if self.swaps:
            self.others[0] = Spot(self.column[self.first].table, self.first)
            self.others[1] = Spot(self.column[self.second].table, self.second)
            self.first, self.second = self.state.near_positions[0], self.state.near_positions[1]
        elif self.moved[0] != self.first:
            self.first, self.second = self.moved[0], self.first

    cdef inline void rotate(self) noexcept:
        self.oldest = self.oldest + 1 if self.oldest + 1 < self.turn else 0

    cdef inline int patch(self, PyObject** items, size_t position) except -1:
        set_item(items + position, new_letter(&self.column[position], self.state.word[position]))
        return 0

    cdef int patch_all(self, PyObject** items) except -1:
        cdef int i
        for i in range(self.state.plan.n):
            self.patch(items, i)
        return 0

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


cdef PyObject* play_tuple(TupleIterator words) noexcept:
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


cdef Next step_tuple = next_of(TupleIterator)
set_next(TupleIterator, <void*>play_tuple)
