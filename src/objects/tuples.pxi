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
cdef class FewTuplesIterator(Iterator):
    def __next__(self):
        if self.stage == UNUSABLE or (self.stage == RUNNING and not self.state.steps_left):
            raise StopIteration
        cdef int n = self.state.plan.n
        made = new_tuple(&self.engine.alphabet, n)
        if not self.next_word():
            raise StopIteration
        spell(self.column, self.state.word, n, made)
        return made


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class TupleIterator(Iterator):
    cdef list ring  # the latest words; None where there is none yet
    cdef Py_ssize_t turn  # its length
    cdef Py_ssize_t oldest  # the index that the next word takes
    cdef const uint32_t* moved  # where the state names the base position that it moved last
    cdef uint32_t[2] recent  # the last two different ones
    cdef Spot* others  # the other positions that a step may change
    cdef Spot* others_end
    cdef uint64_t calm  # they are up to date this many steps after a seam
    cdef bint has_tables  # no letter has to be made
    cdef bint is_atomic

    cdef int set_up(self) except -1:
        cdef const Plan* plan = self.engine.c_plan
        cdef uint32_t i
        self.start_walk(None)
        self.turn, self.calm = 2, UINT64_MAX
        if not self.span.leaps and 0 < plan.turn <= MAX_RING:
            self.turn = self.calm = plan.turn
        self.ring = [None] * self.turn
        self.moved = &self.state.moved if plan.k > 1 else self.state.positions
        self.others = self.others_end = <Spot*>allocate(plan.n * sizeof(Spot))
        self.has_tables, self.is_atomic = True, self.engine.alphabet.is_atomic
        for i in range(<uint32_t>plan.n):
            self.has_tables &= self.column[i].table != NULL
            if plan.size[i] > 1 and (plan.level_of[i] >= plan.quiet or self.span.leaps):
                self.others_end[0] = Spot(self.column[i].table, i)
                self.others_end += 1
        return 0

    def __dealloc__(self):
        PyMem_Free(self.others)

    def __next__(self):
        cdef PyObject* reused = NULL
        if self.stage == RUNNING and GG_RECYCLE_TUPLES:
            reused = list_items(<void*>self.ring)[self.oldest]
        if reused == NULL or refcount(reused) != 1:
            made = self.next_new()
            if made is None:  # raised anywhere else, StopIteration would get a traceback
                raise StopIteration
            return made
        cdef State* s = self.state
        cdef const uint32_t* word = s.word
        if not self.advance(s):
            raise StopIteration
        self.rotate()
        cdef PyObject** items = items_of(reused)
        cdef Spot* spot = self.others
        cdef Spot* end = self.others_end if s.seam_at - s.steps_left < self.calm else spot
        cdef size_t first = self.recent[0], second = self.recent[1]
        if self.has_tables:
            replace(&items[first], self.column[first].table[word[first]])
            replace(&items[second], self.column[second].table[word[second]])
            while spot != end:
                replace(&items[spot.position], spot.table[word[spot.position]])
                spot += 1
        else:
            self.patch(items, first)
            self.patch(items, second)
            while spot != end:
                self.patch(items, spot.position)
                spot += 1
        # The collector untracks a tuple whose letters happen to be atomic.
        if not self.is_atomic and not PyObject_GC_IsTracked(<object>reused):
            PyObject_GC_Track(reused)
        return <object>reused

    cdef inline void rotate(self) noexcept:
        self.oldest = self.oldest + 1 if self.oldest + 1 < self.turn else 0
        if self.moved[0] != self.recent[0]:
            self.recent[0], self.recent[1] = self.moved[0], self.recent[0]

    cdef object next_new(self):
        if self.stage == UNUSABLE:
            return None
        cdef State* s = self.state
        cdef int i, n = s.plan.n
        made = new_tuple(&self.engine.alphabet, n)
        cdef PyObject** items = items_of(<void*>made)
        cdef PyObject** source
        if not self.next_word():
            return None
        cdef Py_ssize_t index = self.oldest
        self.rotate()
        last = self.ring[(index or self.turn) - 1]
        if last is None:
            spell(self.column, s.word, n, made)
        else:
            source = items_of(<void*>last)
            for i in range(n):
                items[i] = source[i]
                incref(source[i])
            for i in range(s.changed):
                self.patch(items, s.positions[i])
        self.ring[index] = made
        return made

    cdef inline int patch(self, PyObject** items, uint32_t position) except -1:
        if self.column[position].table == NULL:
            return self.patch_number(items, position)
        replace(&items[position], self.column[position].table[self.state.word[position]])
        return 0

    cdef int patch_number(self, PyObject** items, uint32_t position) except -1:
        cdef PyObject* old = items[position]
        try:
            items[position] = new_letter(&self.column[position], self.state.word[position])
        except MemoryError:
            for i in range(self.turn):  # the ring has missed a step
                self.ring[i] = None
            raise
        decref(old)
        return 0
