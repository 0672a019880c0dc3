# Patterns: a few rows that a vector kernel repeats, and adds or xors to a tile as it copies that.

cdef enum:
    LONG_PATTERN = 2048  # bytes to which a pattern is lengthened at most
    MAX_TILE_BYTES = 1 << 20  # for all the tiles of one Writer together


cdef inline uint8_t* aligned_like(uint8_t* room, const uint8_t* out) noexcept nogil:
    """Skip less than GG_BLOCK bytes, so that vectors read here are aligned if those stored are."""
    return room + (<size_t>out - <size_t>room) % GG_BLOCK


cdef inline size_t pattern_room(size_t period) noexcept nogil:
    return max(period, <size_t>LONG_PATTERN) + 2 * GG_BLOCK


cdef size_t repeat_pattern(uint8_t* pattern, size_t period, size_t size) noexcept nogil:
    """Lengthen a pattern as the kernels need, to write `size` bytes. Return its new period."""
    cdef size_t longest = min(size // 8, <size_t>LONG_PATTERN)
    while period < 2 * GG_BLOCK or (period % (GG_BLOCK // 2) and 2 * period <= longest):
        memcpy(pattern + period, pattern, period)
        period *= 2
    memcpy(pattern + period, pattern, GG_BLOCK)
    return period
