# Iteration over steps. A few changes make up nearly all, so their tuples are kept and shared.

cdef enum:
    FEWEST_KEPT = 32
    MOST_KEPT = 512


cdef struct Change:
    uint32_t position
    uint32_t old
    uint32_t new


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class ChangeIterator(Iterator):
    cdef list kept  # triples; for k = 1, whole steps
    cdef Change* keys  # zeros match nothing, as old and new always differ
    cdef size_t mask  # one less than the length of both
    cdef size_t misses  # since they last grew
    cdef object close
    cdef int k

    def __dealloc__(self):
        PyMem_Free(self.keys)

    cdef int set_up(self) except -1:
        require(not self.span.leaps)
        self.k = self.engine.c_plan.k
        self.make_room(FEWEST_KEPT)
        return self.start_walk(self.close)

    cdef int make_room(self, Py_ssize_t slots) except -1:
        cdef list kept = [None] * slots
        cdef Change* keys = <Change*>allocate(slots * sizeof(Change))
        memset(keys, 0, slots * sizeof(Change))
        PyMem_Free(self.keys)
        self.kept, self.keys, self.mask, self.misses = kept, keys, slots - 1, 0
        return 0

    def __length_hint__(self):
        if self.stage == UNUSABLE:
            return 0
        cdef uint64_t taken = self.steps - self.state.steps_left
        cdef bint closing = self.state.closing
        return length_of(&self.span, self.ranks) - 1 - taken + closing

    def __reduce__(self):
        return self.source._reduce_changes(self.__length_hint__(), self.close is not None)

    def __next__(self):
        cdef State* s = self.state
        cdef PyObject* triple
        cdef int i
        if self.stage == UNUSABLE:
            raise StopIteration
        if self.k == 1:
            if not self.advance(s):
                raise StopIteration
            return <object>self.look_up(s.near_positions[0], s.near_old[0], s.near_new[0])
        made = new_tuple(&self.engine.alphabet, self.k)
        if not self.advance(s):
            raise StopIteration
        for i in range(self.k):
            triple = self.look_up(s.positions[i], s.old[i], s.new[i])
            incref(triple)
            items_of(<void*>made)[i] = triple
        return made

    cdef inline PyObject* look_up(self, uint32_t position, uint32_t old, uint32_t new) except NULL:
        """Return a borrowed reference."""
        cdef size_t slot = slot_of(position, old, new) & self.mask
        cdef const Change* key = &self.keys[slot]
        if (key.position ^ position) | (key.old ^ old) | (key.new ^ new):
            return self.remember(position, old, new)
        return list_items(<void*>self.kept)[slot]

    cdef PyObject* remember(self, uint32_t position, uint32_t old, uint32_t new) except NULL:
        cdef const Column* column = &self.column[position]
        cdef size_t slot
        cdef bint was_collecting = PyGC_Disable()
        try:
            self.misses += 1
            if self.misses > self.mask and self.mask + 1 < MOST_KEPT:
                self.make_room(4 * (self.mask + 1))
            made = new_tuple(&self.engine.alphabet, 3)
            items_of(<void*>made)[0] = new_number(position)
            items_of(<void*>made)[1] = new_letter(column, old)
            items_of(<void*>made)[2] = new_letter(column, new)
            slot = slot_of(position, old, new) & self.mask
            self.kept[slot] = (made,) if self.k == 1 else made
            self.keys[slot] = Change(position, old, new)
        finally:
            if was_collecting:
                PyGC_Enable()
        return list_items(<void*>self.kept)[slot]


cdef inline size_t slot_of(uint32_t position, uint32_t old, uint32_t new) noexcept:
    # The two changes of a bit differ in parity, and so never meet those of another.
    return position * 38 + old * 6 + new


cdef object iterate_changes(Engine engine, const Span* span, ranks, close, source):
    cdef ChangeIterator steps = ChangeIterator.__new__(ChangeIterator)
    steps.close = close
    started(steps, engine, span, ranks, source)
    return steps if engine.alphabet.is_direct else Mapped(engine.form.change, steps)
