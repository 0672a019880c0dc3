# Steps as rows of three arrays.


cdef struct Changes:  # three arrays with k items per step
    uint8_t* positions
    uint8_t* old
    uint8_t* new
    size_t position_size
    size_t digit_size


cdef void write_changes(Changes out, State* s, size_t start, size_t stop) noexcept nogil:
    cdef Advance advance = s.advance
    cdef const uint32_t* positions = s.positions
    cdef const uint32_t* old = s.old
    cdef const uint32_t* new = s.new
    cdef size_t i, k = s.plan.k, item = start * k
    for _ in range(start, stop):
        advance(s)
        for i in range(k):
            store(out.positions + item * out.position_size, out.position_size, positions[i])
            store(out.old + item * out.digit_size, out.digit_size, old[i])
            store(out.new + item * out.digit_size, out.digit_size, new[i])
            item += 1


cdef inline void copy_items(
    uint8_t* array, size_t itemsize, size_t to, size_t source, size_t count
) noexcept nogil:
    memcpy(array + to * itemsize, array + source * itemsize, count * itemsize)


cdef void fill_changes(Changes out, State* s) noexcept nogil:
    """For k = 1 the steps within a block depend on its tile alone, so they are copied from
    the first block that had that tile."""
    cdef size_t tile, done = 0, steps = s.steps_left
    cdef size_t[MAX_TILES] first
    cdef bint closing = s.closing
    cdef Cut cut = Cut(0, 1, 0)
    if s.plan.k == 1:
        cut = choose_cut(s.plan, steps, 1, out.position_size + 2 * out.digit_size)
    if cut.level and steps > 2 * cut.rows:
        memset(first, 0, sizeof(first))
        done = cut.rows - 1 - place_in_block(s, cut.level, cut.rows)
        go_to_end(s, cut.level, not s.backward)
        write_changes(out, s, 0, done)
        while steps - done >= cut.rows:
            write_changes(out, s, done, done + 1)
            next_block(s, cut.level)
            tile = s.plan.family.tile_of(s.plan, cut.level, s.count)
            if first[tile]:
                copy_items(out.positions, out.position_size, done + 1, first[tile], cut.rows - 1)
                copy_items(out.old, out.digit_size, done + 1, first[tile], cut.rows - 1)
                copy_items(out.new, out.digit_size, done + 1, first[tile], cut.rows - 1)
                seek(s)
            else:
                first[tile] = done + 1
                write_changes(out, s, done + 1, done + cut.rows)
            done += cut.rows
        s.steps_left = steps - done
    write_changes(out, s, done, steps + closing)
