# Keeps the sorted list of the positions of a word's units, which is the word as a subset.
#
# Offers: Members, `members_of` and `follow_swap`, for a family whose steps move a unit.
# Needs: core/state.pxi and generic/rows.pxi.
#
# A slot is an index into that list. A position has as many adjacent slots as its digit says. When a
# unit moves, each position that it passes shifts by one slot, which changes one entry of the list.
# For example, 0 1 1 2 becomes 1 1 2 3 when the unit at 0 moves to 3.


cdef struct Members:
    uint32_t* position  # by slot, with a sentinel on each side
    uint32_t* slot  # by position, its first; valid only for positions whose digit is not 0
    uint32_t first  # the slots that the last step changed are from this one to `last`
    uint32_t last


cdef inline Members members_of(const State* s, uint32_t* room) noexcept nogil:
    """Return the Members of the current word. `room` holds n + subset_size + 2 items."""
    cdef const Plan* plan = s.plan
    cdef Members members = Members(room + 1, room + plan.subset_size + 2, 0, 0)
    cdef int i, count = list_members(s.word, plan.n, plan.largest > 2, members.position)
    room[0], members.position[count] = 0, plan.n
    for i in range(count - 1, -1, -1):
        members.slot[members.position[i]] = i
    return members


cdef inline void follow_swap(Members* members, const State* s) noexcept nogil:
    """Update the members for the step just taken."""
    cdef uint32_t low = s.near_positions[0], high = s.near_positions[1], passed
    cdef uint32_t* position = members.position
    cdef Py_ssize_t slot
    if s.near_old[0] > s.near_new[0]:  # the unit leaves `low`'s last slot, and rises
        members.first = slot = members.slot[low] + s.near_new[0]
        while (passed := position[slot + 1]) < high:
            position[slot], members.slot[passed] = passed, slot
            slot += s.word[passed]
        position[slot], members.slot[high], members.last = high, slot, slot
        return
    members.last = slot = members.slot[high]
    members.slot[high] = slot + 1
    while (passed := position[slot - 1]) > low:
        position[slot] = passed
        slot -= s.word[passed]
        members.slot[passed] = slot + 1
    position[slot], members.slot[low], members.first = low, slot - s.near_old[0], slot
