# Iterates over `changes` for a family in which every step swaps two letters.
#
# Offers: `swap_iterator`, for the accelerator `step_iterator`.
# Needs: objects/changes.pxi, and a family whose digits are below MAX_POSITIONS.
#
# Such a family has few distinct steps. So the tuple for each is made once, kept in a hash table,
# and yielded again whenever that step recurs.

cdef enum:
    # The limits of SwapIterator.bits.
    FEWEST_SWAP_BITS = 5
    MOST_SWAP_BITS = 17


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class SwapIterator(StepIterator):
    cdef list kept  # the steps, by slot of a hash table with linear probing
    cdef uint64_t* keys  # by slot: the step's `key_of_swap`, or 0 if the slot is empty
    cdef int bits  # the table has 2**bits slots
    cdef size_t free  # how many more steps it may take; only a quarter of its slots are filled

    def __dealloc__(self):
        PyMem_Free(self.keys)

    cdef int set_up(self) except -1:
        self.reset_table(FEWEST_SWAP_BITS)
        return self.start_walk(self.close)

    cdef int reset_table(self, int bits) except -1:
        """Replace the table by an empty one of 2**bits slots."""
        cdef list kept = [None] * (1 << bits)
        cdef uint64_t* keys = <uint64_t*>allocate(sizeof(uint64_t) << bits)
        memset(keys, 0, sizeof(uint64_t) << bits)
        PyMem_Free(self.keys)
        self.kept, self.keys, self.bits, self.free = kept, keys, bits, 1 << bits - 2
        return 0

    def __next__(self):
        if self.stage == UNUSABLE:
            raise StopIteration
        poll_signals(2 * ITEM_WORK)
        if not self.advance(self.state):
            raise StopIteration
        cdef uint64_t key = key_of_swap(self.state)
        cdef size_t slot = self.slot_of(key)
        return <object>list_items(<void*>self.kept)[slot] if self.keys[slot] else self.add_step(key)

    cdef inline size_t slot_of(self, uint64_t key) noexcept:
        """Return the slot that holds this key, or else the empty slot where it belongs."""
        cdef size_t slot = key * GOLDEN >> 64 - self.bits
        while self.keys[slot] != key and self.keys[slot]:
            slot = slot - 1 if slot else (1 << self.bits) - 1
        return slot

    cdef object add_step(self, uint64_t key):
        """Return a new tuple for the step just taken, and put it in the table."""
        cdef const State* s = self.state
        cdef bint was_collecting = PyGC_Disable()
        try:
            if not self.free:
                self.reset_table(min(self.bits + 2, MOST_SWAP_BITS))
            step = (
                self.new_change(s.positions[0], s.old[0], s.new[0]),
                self.new_change(s.positions[1], s.old[1], s.new[1]),
            )
        finally:
            if was_collecting:
                PyGC_Enable()
        cdef size_t slot = self.slot_of(key)
        self.kept[slot], self.keys[slot], self.free = step, key, self.free - 1
        return step


cdef inline uint64_t key_of_swap(const State* s) noexcept:
    """Return a nonzero number that identifies the step just taken. Its positions and digits are
    below MAX_POSITIONS, so each fits in 16 bits."""
    return (
        <uint64_t>s.near_positions[0] << 48 | <uint64_t>s.near_positions[1] << 32
        | s.near_old[0] << 16 | s.near_new[0]
    )


cdef StepIterator swap_iterator(const Span* _):
    return SwapIterator.__new__(SwapIterator)
