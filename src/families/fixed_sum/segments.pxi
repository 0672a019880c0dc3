# The segments and the blocks of a fixed sum. Both are lists of the lowest columns, which go forward
# if the higher columns add up to an even number. So the lowest columns' sum decides their kind.
#
# Offers: the accelerators `next_sum_segment`, `skip_sum_segment`, `fixed_sum_fast_position` and
# `fixed_sum_block_at`.
# Needs: words.pxi, step.pxi, pours.pxi and generic/accelerators.pxi.


cdef Segment next_sum_segment(const State* s, size_t most) noexcept nogil:
    """Segment.end is the number of its columns."""
    cdef const FixedSumPlan* own = sum_plan(s.plan)
    cdef const FixedSumState* stack = <const FixedSumState*>s
    cdef const Spreading* entry
    cdef size_t i, rows, columns
    for i in range(max(stack.fresh, <size_t>1) - 1, stack.depth):
        entry = &spreadings(s)[i]
        columns = segment_columns(own, entry, most) if entry.units <= MAX_POSITIONS else 0
        if columns and 1 < (rows := count_ways(own, columns, entry.units, most)) <= most:
            return Segment(rows, entry.units, columns, not entry.forward)
    return Segment(1, 0, 0, False)


cdef inline size_t segment_columns(
    const FixedSumPlan* own, const Spreading* entry, size_t most
) noexcept nogil:
    """Return the columns of a list that begins where an entry stands, or 0 if none does. Going
    forward several may, and this is the longest of them that has at most `most` words, if any."""
    cdef const SumColumn* top = &own.column[entry.top]
    cdef size_t middle, low = entry.top + 1, high = entry.columns
    if not entry.forward:
        return low if entry.digit == min(top.most, entry.units) else 0
    if entry.units - entry.digit < top.room:
        return 0
    middle = high  # it mostly fits
    while low < high:
        if count_ways(own, middle, entry.units, most) <= most:
            low = middle
        else:
            high = middle - 1
        middle = (low + high + 1) // 2
    return low


cdef bint skip_sum_segment(State* s, Segment segment) noexcept nogil:
    """The lists below the segment's own have all ended at its last word, so they are popped."""
    cdef const FixedSumPlan* own = sum_plan(s.plan)
    cdef FixedSumState* stack = <FixedSumState*>s
    while spreadings(s)[stack.depth - 1].units != segment.kind:
        stack.depth -= 1
    cdef Spreading* entry = &spreadings(s)[stack.depth - 1]
    cdef Spreading end = Spreading(segment.kind, 0, segment.end, 0, entry.forward)
    go_to_end_of_list(own, &end, entry.forward)
    entry.top, entry.digit, stack.fresh = end.top, end.digit, stack.depth + 1
    s.steps_left -= segment.rows - 1
    if segment.kind == 1:
        move_unit(s, own.column[0].position, own.column[segment.end - 1].position, way_of(entry))
        return True
    cdef const SumColumn* column
    cdef uint64_t digit, units = segment.kind
    cdef bint is_last = entry.forward
    cdef size_t i
    for i in range(segment.end):
        column = &own.column[segment.end - 1 - i]
        digit = min(units, <uint64_t>column.most) if is_last else units - min(units, column.room)
        s.word[column.position], units = digit, units - digit
        is_last &= not digit & 1
    return False


cdef int fixed_sum_fast_position(const Plan* plan, int i) noexcept nogil:
    """It declines if there are pours. Their blocks would be short, and few would share a tile."""
    cdef const FixedSumPlan* own = sum_plan(plan)
    return own.column[i].position if <uint32_t>i < own.columns and not has_pours(own) else -1


cdef Block fixed_sum_block_at(const State* s, int cut) noexcept nogil:
    cdef const FixedSumPlan* own = sum_plan(s.plan)
    cdef uint64_t rank[COUNT_LIMBS]
    cdef size_t units = 0
    cdef int i
    for i in range(cut):
        units += s.word[own.column[i].position]
    rank[0] = 0
    rank_in_columns(own, s.word, cut, rank)
    cdef size_t rows = count_ways(own, cut, units, INT32_MAX)
    cdef bint is_reversed = (own.total - units + s.backward) % 2
    return Block(rows, rows - 1 - rank[0] if is_reversed else rank[0], units)
