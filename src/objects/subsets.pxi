# Iteration over words of bits as subsets.


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class SubsetIterator(Iterator):
    """Its walk stands on the word that comes next. If the weight is fixed, it reuses tuples as a
    TupleIterator does, with a ring of two."""

    cdef PyObject** items
    cdef uint32_t* room
    cdef Members members
    cdef bint swaps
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
        self.members = members_of(self.state, self.room)
        self.swaps = plan.weight != ANY_WEIGHT and not self.span.leaps
        return 0

    cdef uint64_t taken(self) noexcept:
        return self.steps - self.state.steps_left

    def __next__(self):
        cdef PyObject** slots
        heed(self.work)
        if self.stage == UNUSABLE:
            raise StopIteration
        if self.older is None or refcount(<PyObject*>self.older) != 1:
            made = self.new_subset()
        else:
            made, slots = self.older, items_of(<void*>self.older)
            self.patch(slots, self.members.first)
            self.patch(slots, self.members.second)
            self.patch(slots, self.third)
            self.patch(slots, self.fourth)
            forget_hash(<PyObject*>made)
            if not self.is_atomic:
                track(<PyObject*>made)
        if not self.advance(self.state):
            self.stage = UNUSABLE
        elif self.swaps:
            self.third, self.fourth = self.members.first, self.members.second
            follow_swap(&self.members, self.state)
            if GG_RECYCLE_TUPLES:
                self.older, self.newer = self.newer, made
        return made

    cdef inline void patch(self, PyObject** slots, size_t slot) noexcept:
        replace(slots + slot, self.items[self.members.position[slot]])

    cdef object new_subset(self):
        cdef const Plan* plan = self.state.plan
        cdef uint32_t* positions = self.members.position
        cdef int size = plan.weight
        if not self.swaps:
            size = list_members(self.state.word, plan.n, positions)
        cdef bint was_collecting = PyGC_Disable()
        try:
            return subset_of(&self.engine.choice, positions, size)
        finally:
            if was_collecting:
                PyGC_Enable()
