# Iteration over steps, for any family. A few changes make up nearly all steps, so the tuples of
# (position, old, new) are kept in a small cache and shared. The rules of iterators.pxi hold.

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
    """The base of all iterators over steps."""

    cdef object close  # the rank that a closing step leads to, or None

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


@cython.internal
@cython.no_gc_clear
cdef class ChangeIterator(StepIterator):
    cdef list kept  # triples; for k = 1, whole steps
    cdef Change* keys  # zeros match nothing, as old and new always differ
    cdef size_t mask  # one less than the length of both
    cdef size_t misses  # since they last grew
    cdef int k

    def __dealloc__(self):
        PyMem_Free(self.keys)

    cdef int set_up(self) except -1:
        self.k = self.engine.c_plan.k
        self.make_room(FEWEST_KEPT)
        return self.start_walk(self.close)

    @cython.final
    cdef int make_room(self, Py_ssize_t slots) except -1:
        cdef list kept = [None] * slots
        cdef Change* keys = <Change*>allocate(slots * sizeof(Change))
        memset(keys, 0, slots * sizeof(Change))
        PyMem_Free(self.keys)
        self.kept, self.keys, self.mask, self.misses = kept, keys, slots - 1, 0
        return 0

    def __next__(self):
        return self.take_step(self.blank_step())

    @cython.final
    cdef inline object blank_step(self):
        """Do all that may run other code before a step. If k > 1, return a tuple for it."""
        if self.stage == UNUSABLE:
            raise StopIteration
        poll_signals(self.work)
        return None if self.k == 1 else new_tuple(&self.engine.alphabet, self.k)

    @cython.final
    cdef inline object take_step(self, made):
        """Take a step and return it, given the result of `blank_step`."""
        cdef State* s = self.state
        cdef PyObject* triple
        cdef int i
        if not self.advance(s):
            raise StopIteration
        if self.k == 1:
            return <object>self.look_up(s.near_positions[0], s.near_old[0], s.near_new[0])
        for i in range(self.k):
            triple = self.look_up(s.positions[i], s.old[i], s.new[i])
            incref(triple)
            items_of(<void*>made)[i] = triple
        return made

    @cython.final
    cdef inline PyObject* look_up(self, uint32_t position, uint32_t old, uint32_t new) except NULL:
        """Return a borrowed reference."""
        cdef size_t slot = slot_of(position, old, new) & self.mask
        cdef const Change* key = &self.keys[slot]
        if (key.position ^ position) | (key.old ^ old) | (key.new ^ new):
            return self.remember(position, old, new)
        return list_items(<void*>self.kept)[slot]

    @cython.final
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


cdef inline size_t slot_of(uint32_t position, uint32_t old, uint32_t new) noexcept:
    # The two changes of a bit differ in parity, and so never meet those of another.
    return position * 38 + old * 6 + new


cdef object iterate_changes(Engine engine, const Span* span, ranks, close, source):
    cdef const Accelerators* accelerators = engine.c_plan.accelerators
    require(not span.leaps)
    cdef StepIterator steps = accelerators.step_iterator(span) if accelerators.step_iterator else None
    if steps is None:
        steps = ChangeIterator.__new__(ChangeIterator)
    steps.close = close
    started(steps, engine, span, ranks, source)
    if engine.alphabet.is_direct:
        return steps
    return Mapped(engine.form.change, steps, source, close is not None)
