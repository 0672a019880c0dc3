# Tiles: how a substitution cycle repeats from block to block, and which cut to use.
#
# In a block (see shared/blocks.pxi),
#   - the positions below the cut run through one of a few fixed tiles, and
#   - the others repeat a pattern of one beat.
# If the beat is long, the positions above the base go into the tiles instead, which then last only
# until the next seam. What is left of the pattern is one row.

cdef enum:
    MAX_TILES = 256
    SHORT_BEAT = 8
    # A block's run is its steps from the second rank to the last but one: the same in any block
    # with that tile, even if the base lags. These many steps lead from one run to the next.
    RIM = 3


cdef struct Cut:
    int level  # 0 if plain stepping is cheaper
    size_t rows  # in a block
    size_t tiles
    size_t beat  # of the pattern: 1 if the tiles hold what lies above the base


cdef inline Cut no_cut() noexcept nogil:
    return Cut(0, 1, 0, 1)


cdef size_t count_shape_tiles(const Plan* plan, int cut) noexcept nogil:
    cdef const SubstitutionPlan* shape = <const SubstitutionPlan*>plan
    cdef uint32_t period = shape.level[cut - 1].period
    if cut >= shape.base:
        return 2 if cut < shape.paired else 1
    return shape.level[cut].size if period == 1 else 2 if period == 2 else 4


cdef size_t tile_in_shape(const Plan* plan, int cut, const uint32_t* count) noexcept nogil:
    cdef const SubstitutionPlan* shape = <const SubstitutionPlan*>plan
    cdef uint32_t odd = 0, period = shape.level[cut - 1].period
    cdef int i
    if cut >= shape.base:
        return count[cut] if cut < shape.paired else 0
    if period == 1:
        return count[cut]
    if period > 2:  # up, down, or one of the last two runs
        return count[cut] & 1 if count[cut] < period - 2 else count[cut] - (period - 2) + 2
    for i in range(cut, shape.base):
        odd ^= count[i] & 1
        if shape.level[i].size % 2 == 0:
            break
    return odd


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
    if roles_of(plan).base < plan.counter.count:
        seams = ranks / plan.counter.places[roles_of(plan).base].weight
    while cut.level + 1 < plan.counter.count:
        if plan.counter.places[cut.level].size > MAX_TILE_BYTES // (cut.rows * row_bytes):
            break
        cut.rows *= plan.counter.places[cut.level].size
        cut.level += 1
        cut.tiles = count_shape_tiles(plan, cut.level)
        tile_bytes = cut.tiles * cut.rows * row_bytes
        if cut.tiles > MAX_TILES or tile_bytes > MAX_TILE_BYTES:
            continue
        if cut.rows <= stride or cut.rows < roles_of(plan).beat:
            continue
        blocks, making = calls + ranks / cut.rows, step * cut.rows * cut.tiles
        # Tiles that crowd the output out of the caches slow every byte.
        cost = making + blocks * seek + calls * rows * row_bytes * (tile_bytes / 4e7)
        cut.beat = roles_of(plan).beat
        if is_short(plan) and cut.level < <int>roles_of(plan).base and roles_of(plan).beat > SHORT_BEAT:
            cut.beat = 1 if making * 2 * seams < blocks * step * roles_of(plan).beat else roles_of(plan).beat
        cost += blocks * step * cut.beat + (making * 2 * seams if cut.beat < roles_of(plan).beat else 0)
        if cost < least:
            best, least = cut, cost
    return best
