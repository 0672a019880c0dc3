# Blocks of ranks.
#
# Cut the counter at some level. In a block, the ranks that share the digits above the cut,
#   - the positions below the cut run through one of a few fixed tiles, and
#   - the others repeat a pattern of one beat.
# If the beat is long, the positions above the base go into the tiles instead, which then last only
# until the next seam. What is left of the pattern is one row.

cdef enum:
    MAX_TILES = 256
    LONG_PATTERN = 2048
    SHORT_BEAT = 8
    # A block's run is its steps from the second rank to the last but one: the same in any block
    # with that tile, even if the base lags. These many steps lead from one run to the next.
    RIM = 3
    MAX_TILE_BYTES = 1 << 20  # for all tiles together


cdef struct Cut:
    int level  # 0 if plain stepping is cheaper
    size_t rows  # in a block
    size_t tiles
    size_t beat  # of the pattern: 1 if the tiles hold what lies above the base


cdef inline Cut no_cut() noexcept nogil:
    return Cut(0, 1, 0, 1)


cdef Cut choose_cut(
    const Plan* plan, size_t rows, double calls, size_t stride, size_t row_bytes
) noexcept nogil:
    """Return the cheapest cut for this many calls of `rows` rows each, `stride` ranks apart."""
    cdef Cut best = no_cut()
    cdef Cut cut = best
    # Costs are in rough nanoseconds.
    cdef double step = 10 + 2.5 * plan.k + row_bytes / 32.0, seek = 100 + 16.0 * plan.n
    cdef double leap = 10 + row_bytes / 4.0 if is_short(plan) else 5.0 * plan.n
    cdef double least = (step if stride == 1 else leap) * rows * calls
    cdef double ranks = calls * rows * stride, blocks, making, cost, seams = 0
    cdef size_t tile_bytes
    if plan.base < <uint32_t>plan.counter.count:
        seams = ranks / plan.counter.places[plan.base].weight
    while plan.family.count_tiles and cut.level + 1 < plan.counter.count:
        if plan.counter.places[cut.level].size > MAX_TILE_BYTES // (cut.rows * row_bytes):
            break
        cut.rows *= plan.counter.places[cut.level].size
        cut.level += 1
        cut.tiles = plan.family.count_tiles(plan, cut.level)
        tile_bytes = cut.tiles * cut.rows * row_bytes
        if cut.tiles > MAX_TILES or tile_bytes > MAX_TILE_BYTES:
            continue
        if cut.rows <= stride or cut.rows < plan.beat:
            continue
        blocks, making = calls + ranks / cut.rows, step * cut.rows * cut.tiles
        # Tiles that crowd the output out of the caches slow every byte.
        cost = making + blocks * seek + calls * rows * row_bytes * (tile_bytes / 4e7)
        cut.beat = plan.beat
        if is_short(plan) and cut.level < <int>plan.base and plan.beat > SHORT_BEAT:
            cut.beat = 1 if making * 2 * seams < blocks * step * plan.beat else plan.beat
        cost += blocks * step * cut.beat + (making * 2 * seams if cut.beat < plan.beat else 0)
        if cost < least:
            best, least = cut, cost
    return best


cdef inline size_t place_in_block(const State* s, int cut, size_t rows) noexcept nogil:
    """How many of its block's ranks the walk meets before the one in `s.count`."""
    cdef size_t place = 0
    cdef int i
    for i in range(cut - 1, -1, -1):
        place = place * s.plan.counter.places[i].size + s.count[i]
    return rows - 1 - place if s.backward else place


cdef inline void go_to_end(State* s, int cut, bint highest) noexcept nogil:
    """Move `s.count` to the lowest or the highest rank of its block."""
    cdef int i
    for i in range(cut):
        s.count[i] = s.plan.counter.places[i].size - 1 if highest else 0


cdef void stand_in_block(State* s, Cut cut, size_t place) noexcept nogil:
    """Seek to a place in the block that `s.count` is in."""
    cdef uint32_t size, rest = cut.rows - 1 - place if s.backward else place
    cdef int i
    for i in range(cut.level):
        size = s.plan.counter.places[i].size
        s.count[i], rest = rest % size, rest // size
    seek(s)


cdef inline void next_block(State* s, int cut) noexcept nogil:
    cdef uint32_t size
    cdef int i
    for i in range(cut, s.plan.counter.count):
        size = s.plan.counter.places[i].size
        s.count[i] = add_mod(s.count[i], unit(size, s.backward), size)
        if s.count[i] != (size - 1 if s.backward else 0):
            break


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
