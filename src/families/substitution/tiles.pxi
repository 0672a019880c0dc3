# How a substitution cycle repeats from block to block, and where to cut its counter.
#
# Offers: Cut, `choose_cut`, `count_tiles`, `tile_of_block`, RIM, and the accelerators
# `substitution_fast_position`, `substitution_block_at` and `substitution_sweep_way`.
# Needs: roles.pxi, step.pxi, shared/blocks.pxi and shared/patterns.pxi.
#
# In any block,
#   - the positions below the cut go through one of a few fixed lists of rows, the tiles, and
#   - the other positions repeat a pattern, whose length is the plan's beat.
# For example, cut the classic Gray code at level 2. The two fastest bits go through the tile 00 01
# 11 10 or the tile 10 11 01 00, and the pattern is one row, as the other bits stand still.
#
# If the beat is long, the lifted positions may go into the tiles instead. The pattern is then one
# row, but the tiles hold only until the next seam.

cdef enum:
    MAX_TILES = 256
    SHORT_BEAT = 8  # a beat up to this long always stays in the pattern
    # A block's interior is its steps from its second rank to its last but one. Below the cut they
    # are the same in all blocks with one tile, even with a reversed base, which moves a step late.
    # The rim is the steps between one interior and the next, and this is their number.
    RIM = 3


cdef struct Cut:
    int level  # 0 if plain stepping is cheaper
    size_t rows  # in a block
    size_t tiles  # how many different tiles there are
    size_t beat  # rows in the pattern: the plan's beat, or 1 if the tiles hold the lifted positions


cdef inline Cut no_cut() noexcept nogil:
    return Cut(0, 1, 0, 1)


cdef size_t count_tiles(const Plan* plan, int cut) noexcept nogil:
    """Return how many different tiles there are with this cut."""
    cdef const SubstitutionPlan* roles = <const SubstitutionPlan*>plan
    cdef uint32_t period = roles.level[cut - 1].period
    if cut >= roles.base:
        return 2 if cut < roles.pairs_end else 1
    return roles.level[cut].size if period == 1 else 2 if period == 2 else 4


cdef size_t tile_of_block(const Plan* plan, int cut, const uint32_t* count) noexcept nogil:
    """Return which tile the block of the rank `count` has, as an index below `count_tiles`."""
    cdef const SubstitutionPlan* roles = <const SubstitutionPlan*>plan
    cdef uint32_t odd = 0, period = roles.level[cut - 1].period
    cdef int i
    if cut >= roles.base:
        return count[cut] if cut < roles.pairs_end else 0
    if period == 1:
        return count[cut]
    if period > 2:  # mended: the sweep goes up, goes down, or is one of the last two
        return count[cut] & 1 if count[cut] < period - 2 else count[cut] - (period - 2) + 2
    for i in range(cut, roles.base):
        odd ^= count[i] & 1
        if roles.level[i].size % 2 == 0:
            break
    return odd


cdef Cut choose_cut(
    const Plan* plan, size_t rows, double calls, size_t stride, size_t row_bytes
) noexcept nogil:
    """Return the cheapest cut for this many calls of `rows` rows each, `stride` ranks apart."""
    cdef const SubstitutionPlan* roles = roles_of(plan)
    cdef Cut best = no_cut()
    cdef Cut cut = best
    # Costs are in rough nanoseconds.
    cdef double step = 10 + 2.5 * plan.k + row_bytes / 32.0, seek = 100 + 16.0 * plan.n
    cdef double leap = 10 + row_bytes / 4.0 if is_short(plan) else 5.0 * plan.n
    cdef double least = (step if stride == 1 else leap) * rows * calls
    cdef double ranks = calls * rows * stride, blocks, tile_cost, cost, seams = 0
    cdef size_t tile_bytes
    if roles.base < plan.counter.count:
        seams = ranks / plan.counter.places[roles.base].weight
    while cut.level + 1 < plan.counter.count:
        if plan.counter.places[cut.level].size > MAX_TILE_BYTES // (cut.rows * row_bytes):
            break
        cut.rows *= plan.counter.places[cut.level].size
        cut.level += 1
        cut.tiles = count_tiles(plan, cut.level)
        tile_bytes = cut.tiles * cut.rows * row_bytes
        if cut.tiles > MAX_TILES or tile_bytes > MAX_TILE_BYTES:
            continue
        if cut.rows <= stride or cut.rows < roles.beat:
            continue
        blocks, tile_cost = calls + ranks / cut.rows, step * cut.rows * cut.tiles
        # The last term is for large tiles, which compete with the output for the CPU's caches.
        cost = tile_cost + blocks * seek + calls * rows * row_bytes * (tile_bytes / 4e7)
        cut.beat = roles.beat
        if is_short(plan) and cut.level < roles.base and roles.beat > SHORT_BEAT:
            cut.beat = 1 if tile_cost * 2 * seams < blocks * step * roles.beat else roles.beat
        cost += blocks * step * cut.beat + (tile_cost * 2 * seams if cut.beat < roles.beat else 0)
        if cost < least:
            best, least = cut, cost
    return best


cdef int substitution_fast_position(const Plan* plan, int i) noexcept nogil:
    """The accelerator `fast_position`. If k > 1 it declines, since lifted positions always move."""
    return roles_of(plan).level[i].position if plan.k == 1 and i < roles_of(plan).levels else -1


cdef Block substitution_block_at(const State* s, int cut) noexcept nogil:
    """The accelerator `block_at`."""
    cdef const Place* highest = &s.plan.counter.places[cut - 1]
    cdef size_t rows = highest.weight * highest.size
    return Block(rows, place_in_block(s, cut, rows), tile_of_block(s.plan, cut, s.count))


cdef int substitution_sweep_way(State* s) noexcept nogil:
    """The accelerator `sweep_way`, for a pool of more than two letters."""
    cdef const Wheel* wheel = wheels(s)
    if wheel.period > 2 and wheel.sweep == wheel.period - 2:
        return 0
    return (wheel.move == 1) - (wheel.move == wheel.size - 1)
