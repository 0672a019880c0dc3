# Permutations by plain changes. See docs/families.md.
#
# Level i of the counter moves the item n - 1 - i among the smaller ones, from right to left and
# back: the reflected code on the sizes n, ..., 2 says how many of those lie to its right.


cdef size_t plain_bytes(int _, int __) noexcept nogil:
    return sizeof(Plan)


cdef Fault make_plain(Plan* plan, const uint32_t* _, int __, Order ___) noexcept nogil:
    cdef int level
    plan.swaps = plan.shuffles = True
    for level in range(plan.n - 1):
        add_place(&plan.counter, plan.n - level)
        plan.last[level] = plan.n - level - 1
    return NO_FAULT


cdef inline uint32_t next_parity(uint32_t odd, uint32_t item, uint32_t digit) noexcept nogil:
    """An item goes to the right in its odd runs. Return the parity of the next item's run."""
    return (odd & (item + 1) ^ digit) & 1


cdef void permutation_at(const Plan* plan, const uint32_t* count, uint32_t* word) noexcept nogil:
    """Each item is inserted in turn. Where the smaller ones lie is kept, as that vectorises."""
    cdef int16_t places[MAX_POSITIONS + 8]
    cdef int16_t place
    cdef uint32_t digit, odd = 0
    cdef size_t i, group, item, n = plan.n
    memset(places, 0, (n + 8) * sizeof(int16_t))
    for item in range(1, n):
        digit = count[n - 1 - item]
        place, odd = digit if odd else item - digit, next_parity(odd, item, digit)
        for group in range(0, item, 8):
            for i in range(8):
                places[group + i] += places[group + i] >= place
        places[item] = place
    for item in range(n):
        word[places[item]] = item


cdef bint rank_of_permutation(const Plan* plan, uint32_t* word, uint32_t* count) noexcept nogil:
    cdef uint64_t met[MAX_POSITIONS >> 6]
    cdef uint32_t left, odd = 0
    cdef uint64_t bit
    cdef size_t i, item, position, n = plan.n
    memset(met, 0, (n + 63) // 64 * sizeof(uint64_t))
    for position in range(n):  # count the smaller items to the left of each
        item = word[position]
        bit = <uint64_t>1 << item % 64
        if met[item // 64] & bit:
            return False
        met[item // 64] |= bit
        left = count_bits(met[item // 64] & (bit - 1))
        for i in range(item // 64):
            left += count_bits(met[i])
        count[n - 1 - item] = left
    for item in range(1, n):
        left = count[n - 1 - item]
        count[n - 1 - item] = left = left if odd else item - left
        odd = next_parity(odd, item, left)
    return True


# The step is Knuth's Algorithm P (TAOCP 7.2.1.2). The largest item sweeps from end to end. Between
# sweeps another moves: focus pointers say which, and an inverse permutation says where it lies.


cdef struct Mover:  # one level, and its item
    uint32_t focus  # as in Algorithm H
    uint32_t left  # moves left in the current run
    uint32_t rightward  # 1 or 0
    uint32_t place  # in the word without the largest item


cdef struct Ringer:  # a Mover for each item follows it
    State state
    uint32_t at  # where the largest item lies
    uint32_t end  # and where its sweep ends
    uint32_t largest


cdef inline Mover* movers(const State* s) noexcept nogil:
    return <Mover*>(<Ringer*>s + 1)


cdef size_t ringer_bytes(const Plan* plan) noexcept nogil:
    return sizeof(Ringer) + plan.n * sizeof(Mover)


cdef Advance prepare_ringer(State* s) noexcept nogil:
    (<Ringer*>s).largest = s.plan.n - 1
    return step_ringer


cdef inline void rest(Mover* mover, uint32_t item) noexcept nogil:
    """An item has ended its run: set it up for the next, and pass the focus on to a smaller one."""
    mover.left, mover.rightward = item, not mover.rightward
    mover.focus, mover[-1].focus = mover[-1].focus, item - 1


cdef void seek_ringer(State* s) noexcept nogil:
    cdef Ringer* ringer = <Ringer*>s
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
    cdef Ringer* ringer = <Ringer*>s
    cdef uint32_t at = ringer.at
    if at > ringer.end:
        ringer.at = at - 1
        return swap(s, at - 1, at, s.word[at - 1], ringer.largest)
    if at < ringer.end:
        ringer.at = at + 1
        return swap(s, at, at + 1, ringer.largest, s.word[at + 1])
    return end_sweep(s)


cdef bint end_sweep(State* s) noexcept nogil:
    cdef Ringer* ringer = <Ringer*>s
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


cdef void skip_sweep(State* s, Run _) noexcept nogil:
    cdef Ringer* ringer = <Ringer*>s
    cdef bint leftward = ringer.end == 0
    memmove(s.word + leftward, s.word + 1 - leftward, ringer.largest * sizeof(uint32_t))
    s.word[ringer.end], ringer.at = ringer.largest, ringer.end


cdef tuple describe_plain(const Plan* plan, tuple _, size):
    return plan.n, size


cdef Family PERMUTATIONS
PERMUTATIONS.plan_bytes, PERMUTATIONS.make = plain_bytes, make_plain
PERMUTATIONS.word, PERMUTATIONS.rank = permutation_at, rank_of_permutation
PERMUTATIONS.state_bytes = ringer_bytes
PERMUTATIONS.prepare, PERMUTATIONS.seek = prepare_ringer, seek_ringer
PERMUTATIONS.skip, PERMUTATIONS.describe = skip_sweep, describe_plain
