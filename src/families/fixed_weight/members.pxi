# Members: the positions of a word's ones, ascending, kept up to date in constant time for a step.
# That is possible because at most one 1 lies between the two positions that a step changes.


cdef struct Members:
    uint32_t* position  # by slot, with a sentinel on each side
    uint32_t* slot  # by position
    uint32_t first  # the slots that the last step changed, which may be the same
    uint32_t second


cdef inline size_t members_room(size_t n) noexcept nogil:
    return 2 * n + 2


cdef inline Members members_of(const State* s, uint32_t* room) noexcept nogil:
    cdef Members members = Members(room + 1, room + s.plan.n + 2, 0, 0)
    cdef int i, count = list_members(s.word, s.plan.n, members.position)
    room[0] = members.position[count] = s.plan.n
    for i in range(count):
        members.slot[members.position[i]] = i
    return members


cdef inline void follow_swap(Members* members, const State* s) noexcept nogil:
    cdef uint32_t low = s.near_positions[0], high = s.near_positions[1]
    cdef bint rises = s.near_old[0]
    cdef uint32_t entering = high if rises else low
    cdef Py_ssize_t slot = members.slot[low if rises else high], beside = slot + 2 * rises - 1
    cdef uint32_t neighbour = members.position[beside]
    members.first = slot
    if neighbour - low < high - low:  # it is passed
        members.position[slot], members.slot[neighbour] = neighbour, slot
        slot = beside
    members.position[slot], members.slot[entering], members.second = entering, slot, slot
