# The plan of the permutations, and the closed forms: the word at a rank, and the rank of a word.
#
# Level i of the counter moves the item n - 1 - i among the smaller ones, from right to left and
# back: the reflected code on the sizes n, ..., 2 says how many of those lie to its right.


cdef size_t plain_bytes(int _, Parameters __) noexcept nogil:
    return sizeof(Plan)


cdef Fault make_plain(Plan* plan, Order _) noexcept nogil:
    cdef int level
    if plan.k != 2 or plan.is_shifted or plan.is_mirrored or not has_equal_pools(plan, plan.n):
        return MISUSE
    plan.accelerators, plan.seek_time = &FOR_PERMUTATIONS, plan.n * (12 + plan.n / 16.0)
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
