# Iteration over tuples, for any family. The rules of iterators.pxi hold.
#
# A `for` loop holds the last word while it asks for the next, but has dropped the one before. So
# an iterator keeps its two latest tuples. If nobody else holds the older one, it is brought up to
# date by changing the positions of the last two steps, and yielded again.

cdef enum:
    FEW_TUPLES = 16  # these do not repay setting up their reuse


cdef inline void set_item(PyObject** item, PyObject* value) noexcept:
    """Replace an item of a tuple or list, taking over the reference to `value`."""
    cdef PyObject* old = item[0]
    item[0] = value
    decref(old)


cdef inline void replace(PyObject** item, PyObject* letter) noexcept:
    """Replace a letter by another. Both must live on in their pool, so nothing is freed."""
    cdef PyObject* old = item[0]
    if letter != old:
        item[0] = letter
        incref(letter)
        release_shared(old)


cdef PyObject* track(PyObject* reused) noexcept:
    """Show a tuple to the collector again, which drops one whose letters happen to be atomic."""
    if not PyObject_GC_IsTracked(<object>reused):
        PyObject_GC_Track(reused)
    return reused


@cython.internal
@cython.no_gc_clear
cdef class TupleIterator(Iterator):
    """Its walk stands on the word that comes next, so a failed call loses nothing."""

    cdef list model  # the letters of a word: CPython copies a list faster than we fill a tuple
    cdef uint64_t modelled  # State.steps_left at that word
    cdef bint is_atomic  # its tuples can be hidden from the garbage collector
    cdef object older  # the last word but one, or None
    cdef object newer  # the last word
    cdef uint32_t* between  # the positions in which those two differ; NULL if none is reused
    cdef int differences  # how many they are

    def __dealloc__(self):
        PyMem_Free(self.between)

    cdef int set_up(self) except -1:
        self.start_model()
        if GG_RECYCLE_TUPLES and self.steps >= FEW_TUPLES:
            self.between = <uint32_t*>allocate(self.state.plan.n * sizeof(uint32_t))
        return 0

    @cython.final
    cdef int start_model(self) except -1:
        self.start_walk(None)
        self.is_atomic = self.engine.alphabet.is_atomic and self.state.plan.n > 0
        self.model = [None] * self.state.plan.n
        return 0

    def __next__(self):
        cdef const State* s = self.state
        cdef int i
        poll_signals(self.work)
        if self.stage == UNUSABLE:
            raise StopIteration
        if self.older is not None and refcount(<PyObject*>self.older) == 1:
            self.update_older()
            made = self.older
        else:
            made = self.new_word()
            if self.stage == UNUSABLE:  # the collector ran, and other callers took the rest
                raise StopIteration
        if self.between:
            self.older, self.newer, self.differences = self.newer, made, s.changed
            for i in range(s.changed):
                self.between[i] = s.positions[i]
        self.leave_word()
        return made

    @cython.final
    cdef inline int update_older(self) except -1:
        cdef PyObject** items = items_of(<void*>self.older)
        cdef PyObject** newer = items_of(<void*>self.newer)
        cdef const State* s = self.state
        cdef int i
        for i in range(self.differences):
            incref(newer[self.between[i]])
            set_item(items + self.between[i], newer[self.between[i]])
        for i in range(s.changed):
            self.patch(items, s.positions[i])
        forget_hash(<PyObject*>self.older)
        if not self.is_atomic:
            track(<PyObject*>self.older)
        return 0

    @cython.final
    cdef inline object new_word(self):
        """Return the current word as a new tuple. Other callers may take words meanwhile."""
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
        if steps_left != s.steps_left:
            self.patch_all(items_of(<void*>made))
        if self.is_atomic:
            PyObject_GC_UnTrack(<void*>made)
        return made

    @cython.final
    cdef inline int patch(self, PyObject** items, size_t position) except -1:
        """Store the current letter of one position."""
        set_item(items + position, new_letter(&self.column[position], self.state.word[position]))
        return 0

    @cython.final
    cdef int patch_all(self, PyObject** items) except -1:
        cdef int i
        for i in range(self.state.plan.n):
            self.patch(items, i)
        return 0


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class SubsetIterator(Iterator):
    """Words of bits as subsets, each a new tuple."""

    def __next__(self):
        poll_signals(self.work)
        if self.stage == UNUSABLE:
            raise StopIteration
        made = self.engine.subset_of(self.state.word)
        self.leave_word()
        return made
