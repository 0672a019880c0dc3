# The Python iterators.
#
# Threads may share one, and the GIL is its lock. So between taking a step and finishing its
# item, nothing here may run Python code. Making a tuple can, by way of the garbage collector
# and finalizers: tuples are made before the step, or with the collector off.

cdef enum:  # Iterator.stage
    UNUSABLE = 0  # there are no words, or __cinit__ did not finish
    FRESH = 1  # the first word is yet to be yielded
    RUNNING = 2

cdef enum:
    BATCH = 1024


@cython.internal
@cython.no_gc_clear
cdef class Iterator:
    cdef State* state
    cdef Advance advance
    cdef int stage
    cdef const Column* column
    cdef Walk walk
    cdef Engine engine
    cdef object resume
    cdef object total  # items in all

    def __cinit__(self, Engine engine not None, ranks, close, resume):
        engine.require_ready()
        self.engine = engine
        self.column = engine.alphabet.column
        self.walk = Walk(engine.layout, ranks, close)
        self.state, self.advance = self.walk.state, self.walk.advance
        self.total = self.walk.length
        self.resume = resume

    cdef int start(self) except -1:
        self.stage = FRESH if self.walk.length else UNUSABLE
        return 0

    cdef inline bint next_word(self) noexcept:
        """Stand on the next word. False at the end."""
        if self.stage == RUNNING:
            return self.advance(self.state)
        if self.stage == UNUSABLE:
            return False
        self.stage = RUNNING
        return True

    cdef object taken(self):
        if self.stage != RUNNING:
            return 0
        return self.walk.steps - self.state.steps_left + 1

    def __iter__(self):
        return self

    def __length_hint__(self):
        return self.total - self.taken()

    def __reduce__(self):
        return self.resume(self.taken())


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class PackedIterator(Iterator):
    """Words of up to 64 bits as ints, from a small batch that the bulk path refills."""

    cdef Tiler tiler
    cdef uint64_t rank  # of the next batch
    cdef uint64_t stride
    cdef uint64_t fetched  # words in all batches so far
    cdef size_t used
    cdef size_t held
    cdef uint64_t[BATCH] batch

    def __cinit__(self, Engine engine not None, ranks, close, resume):
        require(engine.layout.counter.limbs == 1)
        format = RowFormat(engine.layout, engine.form.cells, 8)
        require(format.format.packed)
        self.tiler = Tiler(format, self.state.backward)
        self.rank = PyLong_AsUnsignedLongLongMask(ranks.start)
        self.stride = PyLong_AsUnsignedLongLongMask(ranks.step)
        self.start()

    cdef object taken(self):
        return self.fetched - (self.held - self.used)

    def __next__(self):
        if self.used == self.held and not self.refill():
            raise StopIteration
        self.used += 1
        return new_int(self.batch[self.used - 1])

    cdef bint refill(self) noexcept:
        cdef State* s = self.state
        if self.stage == UNUSABLE or self.fetched > self.walk.steps:
            return False
        # Batches grow, so that a short-lived iterator makes few words that nobody wants.
        self.held = min(self.walk.steps - self.fetched, self.fetched + 3, <uint64_t>BATCH - 1) + 1
        split_limb(self.rank, self.engine.layout.counter.places, s.shape.levels, s.count)
        self.tiler.fill(s, self.advance, self.held, <uint8_t*>self.batch)
        self.rank += self.stride * self.held
        self.fetched += self.held
        self.used = 0
        return True


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class IntIterator(Iterator):
    """Longer words as ints, kept in limbs that each change adjusts."""

    cdef Radix radix
    cdef uint64_t* limbs
    cdef const Place* first  # the Place of position 0; later positions come before it

    def __cinit__(self):
        cdef uint32_t digits[MAX_POSITIONS]
        cdef int n = self.state.shape.n
        self.radix = self.engine.number
        self.first = self.radix.places + max(n - 1, 0)
        self.limbs = <uint64_t*>allocate(self.radix.limbs, sizeof(uint64_t))
        if self.walk.length:
            reverse_digits(self.state.word, digits, n)
            self.radix.to_limbs(digits, self.limbs)
        self.start()

    def __dealloc__(self):
        PyMem_Free(self.limbs)

    def __next__(self):
        if not self.next_word():
            raise StopIteration
        cdef const State* s = self.state
        cdef const Place* first = self.first
        cdef const Place* place
        cdef int i
        for i in range(s.changed):
            place = first - s.positions[i]
            self.limbs[place.limb] += (<uint64_t>s.new[i] - s.old[i]) * place.weight
        return self.radix.from_limbs(self.limbs)


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class TextIterator(Iterator):
    """Words whose letters are single ASCII characters, as strings."""

    cdef bytearray text
    cdef uint8_t* characters
    cdef size_t pitch  # from one letter to the next

    def __cinit__(self):
        cdef int i, n = self.state.shape.n
        require(self.engine.is_ascii)
        self.text = bytearray(self.engine.sep.join("?" * n), "ascii")
        self.characters = self.text
        self.pitch = len(self.engine.sep) + 1
        if self.walk.length:
            for i in range(n):
                self.patch(i)
        self.start()

    cdef inline void patch(self, uint32_t position) noexcept:
        cdef PyObject* letter = self.column[position].table[self.state.word[position]]
        self.characters[position * self.pitch] = PyUnicode_1BYTE_DATA(letter)[0]

    def __next__(self):
        cdef int i
        if not self.next_word():
            raise StopIteration
        for i in range(self.state.changed):
            self.patch(self.state.positions[i])
        made = PyUnicode_New(len(self.text), 127)
        memcpy(PyUnicode_1BYTE_DATA(<void*>made), self.characters, len(self.text))
        return made


cdef enum:
    CACHED_CHANGES = 512


cdef struct ChangeKey:
    uint32_t position
    uint32_t old
    uint32_t new


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class ChangeIterator(Iterator):
    """A few changes make up nearly all steps, so their tuples are kept and shared."""

    cdef list cache  # triples; for k = 1, whole steps
    cdef ChangeKey[CACHED_CHANGES] keys  # zeros match nothing, as old and new always differ
    cdef bint closes

    def __cinit__(self):
        self.walk.require_steps()
        self.cache = [None] * CACHED_CHANGES
        self.closes = self.state.closing
        self.total = max(self.walk.length - 1, 0) + self.closes
        self.stage = RUNNING

    cdef object taken(self):
        if self.stage != RUNNING:
            return 0
        return self.walk.steps - self.state.steps_left + (self.closes and not self.state.closing)

    def __next__(self):
        cdef State* s = self.state
        cdef size_t slot
        cdef int i
        if self.stage != RUNNING:
            raise StopIteration
        if s.shape.k == 1:
            if not self.advance(s):
                raise StopIteration
            slot = self.look_up(0)
            return self.cache[slot]
        made = self.engine.alphabet.new_tuple(s.shape.k)
        if not self.advance(s):
            raise StopIteration
        for i in range(s.shape.k):
            slot = self.look_up(i)
            triple = self.cache[slot]
            incref(<PyObject*>triple)
            items_of(<void*>made)[i] = <PyObject*>triple
        return made

    cdef inline Py_ssize_t look_up(self, int i) except -1:
        cdef const State* s = self.state
        cdef uint32_t position = s.positions[i], old = s.old[i], new = s.new[i]
        cdef size_t slot = (position * 37 + old * 6 + new) % CACHED_CHANGES
        cdef ChangeKey* key = &self.keys[slot]
        if (key.position ^ position) | (key.old ^ old) | (key.new ^ new):
            self.remember(slot, ChangeKey(position, old, new))
        return slot

    cdef int remember(self, size_t slot, ChangeKey key) except -1:
        cdef const Column* column = &self.column[key.position]
        cdef bint was_collecting = PyGC_Disable()
        try:
            made = self.engine.alphabet.new_tuple(3)
            position = <object>key.position
            incref(<PyObject*>position)
            items_of(<void*>made)[0] = <PyObject*>position
            items_of(<void*>made)[1] = new_letter(column, key.old)
            items_of(<void*>made)[2] = new_letter(column, key.new)
            self.cache[slot] = (made,) if self.state.shape.k == 1 else made
            self.keys[slot] = key
        finally:
            if was_collecting:
                PyGC_Enable()
        return 0
