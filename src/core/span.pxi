# Span: a Python `range` of ranks as machine words, with `rank_at` and `index_at` to go between an
# index into it and a rank. It needs plan.pxi.


cdef struct Span:  # if the plan is not short, `start` and `step` come from the `range` instead
    uint64_t start
    uint64_t step  # modulo 2**64; 1 if there are fewer than two ranks
    uint64_t last  # the last index, or 2**64 - 1 if it is greater
    bint is_empty
    bint backward
    bint leaps  # neighbours are more than one rank apart


cdef inline Span whole_span(const Plan* plan) noexcept nogil:
    return Span(0, 1, plan.last_rank if is_short(plan) else UINT64_MAX, plan.is_empty, False, False)


cdef inline bint rank_at(
    const Span* span, uint64_t index, bint is_signed, uint64_t* rank
) noexcept nogil:
    """Store the rank at an index of a span that is not empty, or return False if the index is out
    of range. If it `is_signed`, a negative index counts from the end."""
    if is_signed and index >> 63:
        if ~index > span.last:
            return False
        index += span.last + 1
    rank[0] = span.start + span.step * index
    return index <= span.last


cdef inline bint index_at(const Span* span, uint64_t rank, uint64_t* index) noexcept nogil:
    """Store the index of a rank, or return False if the span lacks that rank."""
    cdef uint64_t step = 0 - span.step if span.backward else span.step
    # A rank before the start wraps round to an index after the last.
    index[0] = span.start - rank if span.backward else rank - span.start
    if span.leaps:
        if index[0] % step:
            return False
        index[0] //= step
    return index[0] <= span.last
