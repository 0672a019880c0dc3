# Binary words packed into 64 bits, for a plan whose words are a few xors of their ranks.


cdef struct Bits:
    uint64_t base  # the bits that run through the reflected code
    uint64_t top  # the slowest of them
    uint64_t pairs
    uint64_t lifted  # the pairs, and the bits that flip in every step
    uint64_t shift  # the first word


cdef inline uint64_t lifted_word(const Bits* bits, uint64_t rank) noexcept nogil:
    return (
        ((gray(rank) ^ (0 - (rank & 1))) & bits.lifted)
        ^ gray((0 - rank) & bits.base) ^ ((rank >> 1) & bits.top) ^ bits.shift
    )


cdef inline uint64_t lifted_rank(const Bits* bits, uint64_t word) noexcept nogil:
    """If the word has one."""
    cdef uint64_t plain = word ^ bits.shift
    cdef uint64_t rho = 0 - (ungray(plain & bits.pairs) & 1)
    cdef uint64_t low = (0 - ungray((plain & bits.base) ^ (rho & bits.top))) & bits.base
    return low | (ungray((plain ^ (0 - (low & 1))) & bits.pairs) & bits.pairs)


cdef inline uint64_t bits_word(const Bits* bits, uint64_t rank) noexcept nogil:
    return lifted_word(bits, rank) if bits.lifted else gray(rank) ^ bits.shift


cdef inline bint bits_rank(const Bits* bits, uint64_t word, uint64_t* rank) noexcept nogil:
    if not bits.lifted:
        rank[0] = ungray(word ^ bits.shift)
        return word <= bits.base
    rank[0] = lifted_rank(bits, word)
    return lifted_word(bits, rank[0]) == word
