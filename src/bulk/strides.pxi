# Words in bulk for a slice with a small stride, in a plan that swaps. Such a plan has no tiles, and
# finds a word from its rank far more slowly than it lists adjacent words. So all the words in
# between are written to a small buffer, and the wanted ones are copied from there.

cdef enum:
    BUFFER_BYTES = 1 << 17
    FEWEST_BUFFER_ROWS = 8
    STEP_TIME = 15  # rough nanoseconds to step and write a row


cdef double leap_time(const Plan* plan) noexcept nogil:
    """Return about how many nanoseconds it takes to find a word from its rank."""
    cdef double n = plan.n
    if not plan.swaps:
        return 3 * n
    if plan.shuffles:  # each item is inserted among the earlier ones
        return n * (12 + n / 16)
    return 100 + n * (1 if is_short(plan) else 8 * plan.counter.limbs)


cdef bint lay_buffer(Tiler* tiler, const Plan* plan, size_t stride, size_t rows) noexcept nogil:
    """Get ready for `write_strided` to write this many rows. False if leaping is faster."""
    cdef size_t row_bytes = tiler.format.row_bytes
    # In nanoseconds for each word that is listed: what one leap would allow, and what it takes.
    cdef double allowed = leap_time(plan) / stride, listing_time = 0.3 + row_bytes / 10.0
    if not row_bytes or allowed < listing_time:
        return False
    tiler.stride = stride
    tiler.served += <double>rows * stride
    # Until runs or shuffles have been learnt, each word takes a step.
    if allowed < STEP_TIME and tiler.served * row_bytes < 2 * BUFFER_BYTES:
        return False
    if tiler.buffer == NULL:
        tiler.buffer = <uint8_t*>malloc(buffer_rows(row_bytes) * row_bytes)
    return tiler.buffer != NULL


cdef inline size_t buffer_rows(size_t row_bytes) noexcept nogil:
    return max(BUFFER_BYTES // row_bytes, <size_t>FEWEST_BUFFER_ROWS)


cdef void write_strided(Tiler* tiler, State* s, size_t rows, uint8_t* out) noexcept nogil:
    """Write `rows` words that are `tiler.stride` ranks apart. The walk stands on the first, and
    does not leap."""
    cdef size_t row_bytes = tiler.format.row_bytes, stride = tiler.stride, count
    cdef size_t wanted = 0  # the index in the buffer of the next word to copy; it may lie beyond
    cdef bint shuffles = s.plan.shuffles and lay_shuffles(tiler, s.plan)
    cdef const uint8_t* buffer = tiler.buffer
    s.steps_left = UINT64_MAX  # rows are counted here
    while rows:
        count = min(wanted + <uint64_t>(rows - 1) * stride + 1, <uint64_t>buffer_rows(row_bytes))
        if shuffles:
            write_shuffles(tiler, s, count, tiler.buffer)
        else:
            write_runs(tiler, s, count, tiler.buffer)
        while wanted < count:
            copy_row(out, buffer + wanted * row_bytes, row_bytes)
            wanted, rows, out = wanted + stride, rows - 1, out + row_bytes
        wanted -= count - 1  # the next batch begins with the last word of this one


cdef inline void copy_row(uint8_t* out, const uint8_t* row, size_t size) noexcept nogil:
    if size == 8:  # a number: a call would take longer than all the rest
        memcpy(out, row, 8)
    else:
        memcpy(out, row, size)
