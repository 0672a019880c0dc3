# The blocks of a fixed weight, for scores.
#
# Offers: the accelerators `fixed_weight_fast_position` and `fixed_weight_block_at`.
# Needs: words.pxi and generic/accelerators.pxi.
#
# In a block the higher bits stand still, and the ones that they leave over go through all their
# places in the lowest `cut` bits. They do so backwards if the higher bits have an odd number of
# ones. So the number of ones that are left over decides the tile.


cdef int fixed_weight_fast_position(const Plan* plan, int i) noexcept nogil:
    return from_fastest(plan, i)


cdef Block fixed_weight_block_at(const State* s, int cut) noexcept nogil:
    """The place is the rank of the lowest bits as a word by themselves. As in `Plan.rank_of` in
    Python, `rows` is the number of words with the length and the weight of the bits so far."""
    cdef uint32_t length, digit, ones = 0, rows = 1, place = 0
    for length in range(1, <uint32_t>cut + 1):
        digit = s.word[from_fastest(s.plan, length - 1)]
        ones += digit
        rows = rows * length // (ones if digit else length - ones)
        place = rows - 1 - place if digit else place
    cdef bint is_reversed = (s.plan.subset_size - ones + s.backward) % 2
    return Block(rows, rows - 1 - place if is_reversed else place, ones)
