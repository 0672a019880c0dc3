# Keeps the sorted list of the positions of a word's ones, which is the word as a subset.
#
# Offers: Members, `members_of` and `follow_swap`.
# Needs: core/state.pxi and generic/rows.pxi.
#
# A slot is an index into that list. At most one 1 lies between the two positions that a step
# changes, so a step changes at most two slots, and the list is updated in constant time.


cdef struct Members:
    uint32_t* position  # by slot, with a sentinel on each side
    uint32_t* slot  # by position; valid only for positions that hold a 1
    uint32_t first  # with `second`, the slots that the last step changed. They may be equal
    uint32_t second


cdef inline Members members_of(const State* s, uint32_t* room) noexcept nogil:
    """Return the Members of the current word, with their arrays in `room`, of 2n + 2 items."""
    cdef Members members = Members(room + 1, room + s.plan.n + 2, 0, 0)
    cdef int i, count = list_members(s.word, s.plan.n, members.position)
    room[0] = members.position[count] = s.plan.n
    for i in range(count):
        members.slot[members.position[i]] = i
    return members


cdef inline void follow_swap(Members* members, const State* s) noexcept nogil:
    """Update the members for the step just taken."""
    cdef uint32_t low = s.near_positions[0], high = s.near_positions[1]
    cdef bint rises = s.near_old[0]
    cdef uint32_t entering = high if rises else low
    cdef Py_ssize_t slot = members.slot[low if rises else high], beside = slot + 2 * rises - 1
    cdef uint32_t neighbour = members.position[beside]
    members.first = slot
    if neighbour - low < high - low:  # the 1 jumps over its neighbour, so they exchange slots
        members.position[slot], members.slot[neighbour] = neighbour, slot
        slot = beside
    members.position[slot], members.slot[entering], members.second = entering, slot, slot
