# Prepares patterns for the vector kernels.
#
# Offers: `pattern_room`, `repeat_pattern` and `aligned_like`.
# Needs: kernels/kernels.pxi.
#
# A pattern is a few rows. The kernels `add` and `flip` copy a tile to the output, and on the way
# add or xor the pattern to it, repeated as often as needed. Its period is its length in bytes.

cdef enum:
    LONG_PATTERN = 2048  # in bytes; a pattern is not lengthened past this for speed
    MAX_TILE_BYTES = 1 << 20  # for all the tiles of one Writer together


cdef inline uint8_t* aligned_like(uint8_t* room, const uint8_t* out) noexcept nogil:
    """Return the first address from `room` on that equals `out` modulo GG_BLOCK. A kernel that
    aligns its stores to `out` then has aligned loads too."""
    return room + (<size_t>out - <size_t>room) % GG_BLOCK


cdef inline size_t pattern_room(size_t period) noexcept nogil:
    """Return the bytes to allocate for a pattern, allowing for `aligned_like` and
    `repeat_pattern`."""
    return max(period, <size_t>LONG_PATTERN) + 2 * GG_BLOCK


cdef size_t repeat_pattern(uint8_t* pattern, size_t period, size_t size) noexcept nogil:
    """Repeat a pattern in place until it is long enough for a kernel that will write `size` bytes.
    Return its new period."""
    cdef size_t longest = min(size // 8, <size_t>LONG_PATTERN)
    while period < 2 * GG_BLOCK or (period % (GG_BLOCK // 2) and 2 * period <= longest):
        memcpy(pattern + period, pattern, period)
        period *= 2
    memcpy(pattern + period, pattern, GG_BLOCK)
    return period
