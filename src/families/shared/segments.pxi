# Segments, for a family whose steps move a unit: stretches that are alike, so that one can be made
# from another.
#
# Offers: SavedLength and `choose_segment`, for segment_rows.pxi and segment_changes.pxi.
# Needs: the family's accelerators `next_segment` and `skip_segment`.
#
# A segment is adjacent words in which j units go through all their places in the m fastest
# positions, while the other positions stand still. The list for m positions begins the list for
# m + 1. For j = 2 and bits, it is 011 110 101 in three, and 0011 0110 0101 1100 1010 1001 in four.
#
# So j alone is the segment's kind. As far as both go, two segments of one kind take the same steps,
# and their words differ by the same digits. A caller saves one segment of each kind, and makes the
# others from it.

cdef enum:
    SHORTEST_SEGMENT = 8  # in rows; shorter ones are stepped through


cdef struct SavedLength:  # of the caller's segment of one kind. It starts as zeros
    size_t rows
    size_t lacking  # the rows by which it has fallen short so far, in all


cdef inline Segment choose_segment(const State* s, size_t most, SavedLength* saved) noexcept nogil:
    """Return a segment of at most `most` words that begins at the current word. If it is longer
    than the saved one of its kind, the caller steps through it, and saves it instead.

    Segments often grow by a little at a time, and stepping through each would be slow. So a shorter
    one is chosen, until the rows that the saved one has lacked would pay for a new one."""
    cdef Segment segment = s.plan.accelerators.next_segment(s, most)
    cdef SavedLength* length = &saved[segment.kind]
    if segment.rows <= length.rows or not length.rows:
        return segment
    length.lacking += segment.rows - length.rows
    if length.lacking < segment.rows:
        return s.plan.accelerators.next_segment(s, length.rows)
    length.lacking = 0
    return segment
