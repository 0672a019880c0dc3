# Binary words packed into 64 bits, for a plan whose words are a few xors of their ranks.


cdef struct Bits:
    uint64_t base  # the bits that run through the reflected code
    uint64_t top  # the slowest of them
    uint64_t pairs
    uint64_t lifted  # the pairs, and the bits that flip in every step
    uint64_t shift  # the first word


cdef inline uint64_t bits_word(const Bits* bits, uint64_t rank) noexcept nogil:
    if not bits.lifted:
        return gray(rank) ^ bits.shift
    return (
        ((gray(rank) ^ (0 - (rank & 1))) & bits.lifted)
        ^ gray((0 - rank) & bits.base) ^ ((rank >> 1) & bits.top) ^ bits.shift
    )


cdef inline bint bits_rank(const Bits* bits, uint64_t word, uint64_t* rank) noexcept nogil:
    cdef uint64_t rho, low, plain = word ^ bits.shift
    if not bits.lifted:
        rank[0] = ungray(plain)
        return plain <= bits.base
    rho = 0 - (ungray(plain & bits.pairs) & 1)
    low = (0 - ungray((plain & bits.base) ^ (rho & bits.top))) & bits.base
    rank[0] = low | (ungray((plain ^ (0 - (low & 1))) & bits.pairs) & bits.pairs)
    return bits_word(bits, rank[0]) == word
