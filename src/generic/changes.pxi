# Steps as rows of three arrays: the work behind `change_arrays`.
#
# `fill_changes` offers the whole call to the family's accelerator, and otherwise takes each step.


cdef struct Changes:  # three arrays with k items per step
    uint8_t* positions
    uint8_t* old
    uint8_t* new
    size_t position_size
    size_t digit_size


cdef void write_changes(Changes out, State* s, size_t start, size_t stop) noexcept nogil:
    """Take stop - start steps, and write them in these rows."""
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


cdef void fill_changes(Changes out, State* s) noexcept nogil:
    """Write all the steps that a new walk has, its closing step too."""
    cdef const Accelerators* accelerators = s.plan.accelerators
    if not (accelerators.fill_changes and accelerators.fill_changes(out, s)):
        write_changes(out, s, 0, s.steps_left + s.closing)
