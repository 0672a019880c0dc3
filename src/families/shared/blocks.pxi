# Moving a walk about in blocks of ranks, for accelerators that write a block at a time.
#
# Cut the counter at some level. A block is the ranks that share all the digits from that level
# up, and `rows` is how many those are. A place counts a block's ranks in the walk's direction.


cdef inline size_t place_in_block(const State* s, int cut, size_t rows) noexcept nogil:
    """How many of its block's ranks the walk meets before the one in `s.count`."""
    cdef size_t place = 0
    cdef int i
    for i in range(cut - 1, -1, -1):
        place = place * s.plan.counter.places[i].size + s.count[i]
    return rows - 1 - place if s.backward else place


cdef inline void go_to_end(State* s, int cut, bint highest) noexcept nogil:
    """Move `s.count` to the lowest or the highest rank of its block."""
    cdef int i
    for i in range(cut):
        s.count[i] = s.plan.counter.places[i].size - 1 if highest else 0


cdef void stand_in_block(State* s, int cut, size_t rows, size_t place) noexcept nogil:
    """Seek to a place in the block that `s.count` is in."""
    cdef uint32_t size, rest = rows - 1 - place if s.backward else place
    cdef int i
    for i in range(cut):
        size = s.plan.counter.places[i].size
        s.count[i], rest = rest % size, rest // size
    seek(s)


cdef inline void next_block(State* s, int cut) noexcept nogil:
    cdef uint32_t size
    cdef int i
    for i in range(cut, s.plan.counter.count):
        size = s.plan.counter.places[i].size
        s.count[i] = add_mod(s.count[i], unit(size, s.backward), size)
        if s.count[i] != (size - 1 if s.backward else 0):
            break
