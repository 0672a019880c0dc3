# The state of a walk, and the moves that every family shares.
#
# A letter always moves by addition modulo its pool's size, so a step needs no knowledge of the
# first word that was added to it.


cdef struct State:  # a family's own struct begins with this one
    uint64_t steps_left
    uint32_t* word
    # Where the three lists below lie if they hold at most two changes. A step that knows so
    # loads no pointer; and the gaps keep compilers from joining its stores into a slower one.
    uint32_t near_positions[2]
    uint32_t near_old[2]
    uint32_t near_new[2]
    uint32_t* positions  # what the last step changed, ascending
    uint32_t* old
    uint32_t* new
    int changed  # entries in them: k, unless the walk leaps
    bint backward  # ranks go down
    bint leaps
    bint closing  # one more step, to the rank in `stride`, follows the last
    Advance advance  # moves to the next word. At the end it returns False and changes nothing
    const Plan* plan
    uint32_t* count  # the counter digits at the last seek or leap; steps ignore them
    uint32_t* stride  # the counter digits of a leap
    uint32_t* target  # scratch for `jump`


cdef inline void change(
    State* s, size_t slot, uint32_t position, uint32_t move, uint32_t size
) noexcept nogil:
    s.positions[slot] = position
    change_listed(s, slot, position, move, size)


cdef inline void change_listed(
    State* s, size_t slot, uint32_t position, uint32_t move, uint32_t size
) noexcept nogil:
    """The same if the slot names the position already."""
    cdef uint32_t old = s.word[position]
    cdef uint32_t new = add_mod(old, move, size)
    s.word[position], s.old[slot], s.new[slot] = new, old, new


cdef inline void change_only(
    State* s, uint32_t position, uint32_t move, uint32_t size
) noexcept nogil:
    """The same if k is 1."""
    cdef uint32_t old = s.word[position]
    cdef uint32_t new = add_mod(old, move, size)
    s.word[position] = new
    s.near_positions[0], s.near_old[0], s.near_new[0] = position, old, new


cdef inline bint swap(State* s, uint32_t low, uint32_t high, uint32_t a, uint32_t b) noexcept nogil:
    """Exchange the digits a and b of two positions, if k is 2. Return True, to end a step."""
    s.word[low], s.word[high] = b, a
    s.near_positions[0], s.near_old[0], s.near_new[0] = low, a, b
    s.near_positions[1], s.near_old[1], s.near_new[1] = high, b, a
    return True


cdef bint leap(void* state) noexcept nogil:
    """Move by `stride` ranks, in O(n)."""
    cdef State* s = <State*>state
    if s.steps_left == 0:
        return False
    s.steps_left -= 1
    add_digits(&s.plan.counter, s.count, s.stride)
    s.changed = jump(s, s.count, s.plan.n)
    return True


cdef bint close_walk(State* s) noexcept nogil:
    """Take the closing step, if one is due. A family's step ends so once no steps are left."""
    if not s.closing:
        return False
    s.closing = False
    jump(s, s.stride, s.changed)
    return True


cdef int jump(State* s, const uint32_t* count, int room) noexcept nogil:
    """Go to any rank. List at most `room` of the changes, and return how many."""
    cdef const uint32_t* target = s.target
    cdef int i, slot = 0
    word_of_count(s.plan, count, s.target)
    for i in range(s.plan.n):
        if target[i] != s.word[i] and slot < room:
            s.positions[slot], s.old[slot], s.new[slot] = i, s.word[i], target[i]
            s.word[i] = target[i]
            slot += 1
    return slot
