# Segments: stretches of a fixed weight that are alike, so that one can be made from another.
#
# Offers: Segment, SavedLength, `choose_segment` and `skip_segment`.
# Needs: words.pxi and step.pxi.
#
# A segment is adjacent words in which the lowest j ones go through all their places in the lowest m
# bits, while the other ones stand still. The list for m bits begins the list for m + 1. For j = 2,
# it is 011 110 101 in three bits, and 0011 0110 0101 1100 1010 1001 in four.
#
# So j alone is the segment's kind. As far as both go, two segments of one kind take the same steps,
# and their words differ by the same bits. A caller saves one segment of each kind, and makes the
# others from it.

cdef enum:
    SHORTEST_SEGMENT = 8  # in rows; shorter ones are stepped through


cdef struct Segment:  # it begins at the current word
    size_t rows
    uint32_t kind  # j, the number of ones that move
    uint32_t highest_bit  # the highest that changes
    bint is_reversed  # it goes through its list backwards, so it matches the end of a longer one


cdef struct SavedLength:  # of the caller's segment of one kind. It starts as zeros
    size_t rows
    size_t lacking  # the rows by which it has fallen short so far, in all


cdef inline size_t segment_rows(const Plan* plan, size_t j, size_t z, size_t most) noexcept nogil:
    """Return how many words j ones and z zeros make, or `most` + 1 if that is less."""
    if (<const FixedWeightPlan*>plan).table:
        return min(binomial_row(plan, j)[z], <uint64_t>most + 1)
    return <size_t>min(rough_binomial(j, z, most), <double>most + 1)


cdef inline Segment next_segment(const State* s, size_t most) noexcept nogil:
    """Return the longest segment of at most `most` words that begins at the current word. If none
    begins there, return a segment of that word alone."""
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


cdef inline Segment choose_segment(const State* s, size_t most, SavedLength* saved) noexcept nogil:
    """Return a segment of at most `most` words that begins at the current word. If it is longer
    than the saved one of its kind, the caller steps through it, and saves it instead.

    Segments often grow by a little at a time, and stepping through each would be slow. So a shorter
    one is chosen, until the rows that the saved one has lacked would pay for a new one."""
    cdef Segment segment = next_segment(s, most)
    cdef SavedLength* length = &saved[segment.kind]
    if segment.rows <= length.rows or not length.rows:
        return segment
    length.lacking += segment.rows - length.rows
    if length.lacking < segment.rows:
        return next_segment(s, length.rows)
    length.lacking = 0
    return segment


cdef inline void skip_segment(State* s, Segment segment) noexcept nogil:
    """Go from the first word of a segment to its last. They differ by one swap, which is listed in
    the state as a step would be."""
    ones_of(s)[segment.kind] = segment.kind - 1 if segment.is_reversed else segment.highest_bit
    (<RevolvingDoorState*>s).riser = segment.kind + segment.is_reversed
    s.steps_left -= segment.rows - 1
    move_one(s, segment.kind - 1, segment.highest_bit, not segment.is_reversed, s.plan.is_mirrored)
