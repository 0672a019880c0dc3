# Iteration over tuples.
#
# A `for` loop holds the last word while it asks for the next, but has dropped the earlier
# ones. So tuples go round a small ring, and one that nobody holds is patched and used again.
# In one turn of the ring the base moves at most two positions; and if the turn is as long as
# the beat, the lifted positions come back to the same letters unless a seam intervenes.

cdef enum:
    MAX_RING = 8
    FEW_TUPLES = 16  # these do not repay setting up a ring


cdef struct Spot:
    PyObject** table  # as in the position's Column
    size_t position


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
    cdef Spot* others  # the other positions that a step may change
    cdef Spot* others_end
    cdef uint64_t calm  # they are up to date this many steps after a seam
    cdef bint has_tables  # no letter has to be made
    cdef bint is_atomic

    def __dealloc__(self):
        PyMem_Free(self.others)

    cdef int set_up(self) except -1:
        cdef const Plan* plan = self.engine.c_plan
        self.start_walk(None)
        self.is_atomic = self.engine.alphabet.is_atomic and plan.n > 0
        self.model = [None] * plan.n
        return self.make_ring(plan) if GG_RECYCLE_TUPLES and self.steps >= FEW_TUPLES else 0

    cdef int make_ring(self, const Plan* plan) except -1:
        cdef uint32_t i
        self.turn, self.calm = 2, UINT64_MAX
        if not self.span.leaps and 0 < plan.turn <= MAX_RING:
            self.turn = self.calm = plan.turn
        self.ring = [None] * self.turn
        self.moved = &self.state.moved if plan.k > 1 else self.state.positions
        self.others = self.others_end = <Spot*>allocate(plan.n * sizeof(Spot))
        self.has_tables = True
        for i in range(<uint32_t>plan.n):
            self.has_tables &= self.column[i].table != NULL
            if plan.size[i] > 1 and (plan.level_of[i] >= plan.quiet or self.span.leaps):
                self.others_end[0] = Spot(self.column[i].table, i)
                self.others_end += 1
        return 0

    cdef uint64_t taken(self) noexcept:
        return self.steps - self.state.steps_left

    def __next__(self):
        if self.stage == UNUSABLE:
            raise StopIteration
        if self.turn and refcount(list_items(<void*>self.ring)[self.oldest]) == 1:
            return self.next_reused()
        return self.next_new()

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
        # The collector untracks a tuple whose letters happen to be atomic.
        if not self.is_atomic and not PyObject_GC_IsTracked(<object>reused):
            PyObject_GC_Track(reused)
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
        self.modelled = s.steps_left
        made = tuple(self.model)
        if self.stage == UNUSABLE:  # the collector ran, and other callers took words
            raise StopIteration
        if self.modelled != s.steps_left:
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
        if self.moved[0] != self.first:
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
        self.patch(items, self.first)
        self.patch(items, self.second)
        while spot != end:
            self.patch(items, spot.position)
            spot += 1
        return 0
