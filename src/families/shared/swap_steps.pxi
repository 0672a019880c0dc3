# `swap_iterator`: the accelerator `step_iterator` for a family whose steps swap two letters, and
# whose digits are below MAX_POSITIONS. Few of its steps differ, so whole steps are kept and shared.

cdef enum:
    FEWEST_SWAP_BITS = 5  # of a slot's number. A quarter of the slots are used
    MOST_SWAP_BITS = 17


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class SwapIterator(StepIterator):
    cdef list kept  # a hash table with linear probing
    cdef uint64_t* keys  # 0 in a free slot
    cdef int bits
    cdef size_t free

    def __dealloc__(self):
        PyMem_Free(self.keys)

    cdef int set_up(self) except -1:
        self.make_room(FEWEST_SWAP_BITS)
        return self.start_walk(self.close)

    cdef int make_room(self, int bits) except -1:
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
        return <object>list_items(<void*>self.kept)[slot] if self.keys[slot] else self.remember(key)

    cdef inline size_t slot_of(self, uint64_t key) noexcept:
        cdef size_t slot = key * GOLDEN >> 64 - self.bits
        while self.keys[slot] != key and self.keys[slot]:
            slot = slot - 1 if slot else (1 << self.bits) - 1
        return slot

    cdef object remember(self, uint64_t key):
        cdef const State* s = self.state
        cdef bint was_collecting = PyGC_Disable()
        try:
            if not self.free:
                self.make_room(min(self.bits + 2, MOST_SWAP_BITS))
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
    # Positions and digits are both below MAX_POSITIONS.
    return (
        <uint64_t>s.near_positions[0] << 48 | <uint64_t>s.near_positions[1] << 32
        | s.near_old[0] << 16 | s.near_new[0]
    )


cdef StepIterator swap_iterator(const Span* _):
    return SwapIterator.__new__(SwapIterator)
