# The loopless step of plain changes.
#
# Offers: PlainChangesState, `permutations_state_bytes`, `prepare_permutations_state` and
# `seek_permutations`.
# Needs: core/state.pxi and words.pxi.
#
# This is Knuth's Algorithm P (TAOCP 7.2.1.2). In most steps the largest item moves by one place, as
# it sweeps from one end of the word to the other. Between two of its sweeps, a smaller item moves.
# Focus pointers (Algorithm H, 7.2.1.1) say which, and Mover.place says where that item lies.


cdef struct Mover:  # one item, and the level of the counter that moves it
    uint32_t focus  # as in Algorithm H, but it names an item and not a level
    uint32_t left  # moves left in the item's current sweep
    uint32_t rightward  # the direction of that sweep: 1 for right, 0 for left
    uint32_t place  # the item's index in the word with the largest item taken out


cdef struct PlainChangesState:  # followed in memory by a Mover for each item
    State state
    uint32_t at  # the position of the largest item
    uint32_t end  # the position at which its sweep ends: 0 or n - 1
    uint32_t largest  # n - 1


cdef inline Mover* movers(const State* s) noexcept nogil:
    """Return the movers, by item."""
    return <Mover*>(<PlainChangesState*>s + 1)


cdef size_t permutations_state_bytes(const Plan* plan) noexcept nogil:
    return sizeof(PlainChangesState) + plan.n * sizeof(Mover)


cdef Advance prepare_permutations_state(State* s) noexcept nogil:
    (<PlainChangesState*>s).largest = s.plan.n - 1
    return step_permutations


cdef inline void end_sweep(Mover* mover, uint32_t item) noexcept nogil:
    """Set up the next sweep of an item that has just ended one, and pass the focus on to a smaller
    item, which must move first."""
    mover.left, mover.rightward = item, not mover.rightward
    mover.focus, mover[-1].focus = mover[-1].focus, item - 1


cdef void seek_permutations(State* s) noexcept nogil:
    """Set the movers as stepping to the rank in `s.count` would have left them."""
    cdef PlainChangesState* own = <PlainChangesState*>s
    cdef uint32_t i, item, digit, odd = 0, n = s.plan.n
    cdef Mover* mover
    own.at = n
    for i in range(n):
        if s.word[i] == own.largest:
            own.at = i
        movers(s)[s.word[i]].place, movers(s)[i].focus = i - (i > own.at), i
    for item in range(1, n):
        mover, digit = &movers(s)[item], s.count[n - 1 - item]
        mover.left, mover.rightward = digit if s.backward else item - digit, odd ^ s.backward
        own.end, odd = item * mover.rightward, next_parity(odd, item, digit)
        if not mover.left and item < own.largest:
            end_sweep(mover, item)


cdef bint step_permutations(void* state) noexcept nogil:
    cdef State* s = <State*>state
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef PlainChangesState* own = <PlainChangesState*>s
    cdef uint32_t at = own.at
    if at > own.end:
        own.at = at - 1
        return swap(s, at - 1, at, s.word[at - 1], own.largest)
    if at < own.end:
        own.at = at + 1
        return swap(s, at, at + 1, own.largest, s.word[at + 1])
    return step_between_sweeps(s)


cdef bint step_between_sweeps(State* s) noexcept nogil:
    """Move the item that has the focus, reverse the largest item's direction, and return True."""
    cdef PlainChangesState* own = <PlainChangesState*>s
    cdef Mover* fastest = &movers(s)[own.largest - 1]
    cdef uint32_t item = fastest.focus
    cdef Mover* mover = &movers(s)[item]
    cdef uint32_t low = mover.place - 1 + mover.rightward, position = low + (own.at == 0)
    cdef uint32_t a = s.word[position], b = s.word[position + 1]
    movers(s)[a].place, movers(s)[b].place = low + 1, low
    own.end, fastest.focus = own.largest - own.end, own.largest - 1
    mover.left -= 1
    if not mover.left:
        end_sweep(mover, item)
    return swap(s, position, position + 1, a, b)
