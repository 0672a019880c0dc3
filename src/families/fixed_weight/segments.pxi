# The segments of a fixed weight. shared/segments.pxi says what those are.
#
# Offers: the accelerators `next_weight_segment` and `skip_weight_segment`.
# Needs: words.pxi, step.pxi and generic/accelerators.pxi.


cdef inline size_t segment_rows(const Plan* plan, size_t j, size_t z, size_t most) noexcept nogil:
    """Return how many words j ones and z zeros make, or `most` + 1 if that is less."""
    if (<const FixedWeightPlan*>plan).table:
        return min(binomial_row(plan, j)[z], <uint64_t>most + 1)
    return <size_t>min(rough_binomial(j, z, most), <double>most + 1)


cdef Segment next_weight_segment(const State* s, size_t most) noexcept nogil:
    """Segment.end is the highest bit that changes."""
    cdef const uint32_t* c = ones_of(s)
    cdef size_t rows, zeros, j = (<const RevolvingDoorState*>s).riser, t = s.plan.subset_size
    if j > t or (j and c[j] != j - 1):
        return Segment(1, 0, 0, False)
    zeros = c[j + 1] - j
    if j < t and (rows := segment_rows(s.plan, j + 1, zeros, most)) <= most:
        return Segment(rows, j + 1, c[j + 1], True)
    rows = segment_rows(s.plan, j, zeros, most)
    if rows > most:
        zeros = 0
        while segment_rows(s.plan, j, zeros + 1, most) <= most:
            zeros += 1
        rows = segment_rows(s.plan, j, zeros, most)
    return Segment(rows, j, j + zeros - 1, False)


cdef bint skip_weight_segment(State* s, Segment segment) noexcept nogil:
    """A segment's first word and its last differ by one swap."""
    ones_of(s)[segment.kind] = segment.kind - 1 if segment.is_reversed else segment.end
    (<RevolvingDoorState*>s).riser = segment.kind + segment.is_reversed
    s.steps_left -= segment.rows - 1
    return move_one(s, segment.kind - 1, segment.end, not segment.is_reversed, s.plan.is_mirrored)
