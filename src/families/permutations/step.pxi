# The step is Knuth's Algorithm P (TAOCP 7.2.1.2). The largest item sweeps from end to end. Between
# sweeps another moves: focus pointers say which, and an inverse permutation says where it lies.


cdef struct Mover:  # one level, and its item
    uint32_t focus  # as in Algorithm H
    uint32_t left  # moves left in the current run
    uint32_t rightward  # 1 or 0
    uint32_t place  # in the word without the largest item


cdef struct PlainChangesState:  # a Mover for each item follows it
    State state
    uint32_t at  # where the largest item lies
    uint32_t end  # and where its sweep ends
    uint32_t largest


cdef inline Mover* movers(const State* s) noexcept nogil:
    return <Mover*>(<PlainChangesState*>s + 1)


cdef size_t ringer_bytes(const Plan* plan) noexcept nogil:
    return sizeof(PlainChangesState) + plan.n * sizeof(Mover)


cdef Advance prepare_ringer(State* s) noexcept nogil:
    (<PlainChangesState*>s).largest = s.plan.n - 1
    return step_ringer


cdef inline void rest(Mover* mover, uint32_t item) noexcept nogil:
    """An item has ended its run: set it up for the next, and pass the focus on to a smaller one."""
    mover.left, mover.rightward = item, not mover.rightward
    mover.focus, mover[-1].focus = mover[-1].focus, item - 1


cdef void seek_ringer(State* s) noexcept nogil:
    cdef PlainChangesState* ringer = <PlainChangesState*>s
    cdef uint32_t i, item, digit, odd = 0, n = s.plan.n
    cdef Mover* mover
    ringer.at = n
    for i in range(n):
        if s.word[i] == ringer.largest:
            ringer.at = i
        movers(s)[s.word[i]].place, movers(s)[i].focus = i - (i > ringer.at), i
    for item in range(1, n):
        mover, digit = &movers(s)[item], s.count[n - 1 - item]
        mover.left, mover.rightward = digit if s.backward else item - digit, odd ^ s.backward
        ringer.end, odd = item * mover.rightward, next_parity(odd, item, digit)
        if not mover.left and item < ringer.largest:
            rest(mover, item)


cdef bint step_ringer(void* state) noexcept nogil:
    cdef State* s = <State*>state
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef PlainChangesState* ringer = <PlainChangesState*>s
    cdef uint32_t at = ringer.at
    if at > ringer.end:
        ringer.at = at - 1
        return swap(s, at - 1, at, s.word[at - 1], ringer.largest)
    if at < ringer.end:
        ringer.at = at + 1
        return swap(s, at, at + 1, ringer.largest, s.word[at + 1])
    return end_sweep(s)


cdef bint end_sweep(State* s) noexcept nogil:
    cdef PlainChangesState* ringer = <PlainChangesState*>s
    cdef Mover* fastest = &movers(s)[ringer.largest - 1]
    cdef uint32_t item = fastest.focus
    cdef Mover* mover = &movers(s)[item]
    cdef uint32_t low = mover.place - 1 + mover.rightward, position = low + (ringer.at == 0)
    cdef uint32_t a = s.word[position], b = s.word[position + 1]
    movers(s)[a].place, movers(s)[b].place = low + 1, low
    ringer.end, fastest.focus = ringer.largest - ringer.end, ringer.largest - 1
    mover.left -= 1
    if not mover.left:
        rest(mover, item)
    return swap(s, position, position + 1, a, b)
