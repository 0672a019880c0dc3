# Iteration over combinations: words of a fixed weight as subsets. A step changes two items of the
# tuple at most, so tuples are reused as in objects/tuples.pxi.


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class CombinationIterator(Iterator):
    """Its walk stands on the word that comes next."""

    cdef PyObject** items
    cdef uint32_t* room
    cdef Members members
    cdef int size
    cdef bint is_atomic
    cdef uint32_t third  # the slots that the step before the last changed
    cdef uint32_t fourth
    cdef object older
    cdef object newer

    def __dealloc__(self):
        PyMem_Free(self.room)

    cdef int set_up(self) except -1:
        cdef const Plan* plan = self.engine.c_plan
        self.start_walk(None)
        self.items, self.is_atomic = self.engine.choice.column.table, self.engine.choice.is_atomic
        self.room = <uint32_t*>allocate(members_room(plan.n) * sizeof(uint32_t))
        self.members, self.size = members_of(self.state, self.room), plan.subset_size
        return 0

    def __next__(self):
        cdef PyObject** slots
        poll_signals(self.work)
        if self.stage == UNUSABLE:
            raise StopIteration
        if self.older is None or refcount(<PyObject*>self.older) != 1:
            made = subset_of(&self.engine.choice, self.members.position, self.size)
        else:
            made, slots = self.older, items_of(<void*>self.older)
            self.patch(slots, self.members.first)
            self.patch(slots, self.members.second)
            self.patch(slots, self.third)
            self.patch(slots, self.fourth)
            forget_hash(<PyObject*>made)
            if not self.is_atomic:
                track(<PyObject*>made)
        if self.leave_word():
            self.third, self.fourth = self.members.first, self.members.second
            follow_swap(&self.members, self.state)
            if GG_RECYCLE_TUPLES:
                self.older, self.newer = self.newer, made
        return made

    cdef inline void patch(self, PyObject** slots, size_t slot) noexcept:
        replace(slots + slot, self.items[self.members.position[slot]])


cdef Iterator combination_iterator(Engine engine, const Span* span):
    if engine.shown != SUBSETS or span.leaps:
        return None
    return CombinationIterator.__new__(CombinationIterator)
