# Words in bulk: a block is tile + pattern, which a vector kernel adds at the speed of memory.
#
# The step supplies both, so this knows nothing of the constructions beyond `tile_of`. A base
# that is read backwards lags by a step, so a block's lowest rank fits no tile. For all plans
# alike, that one row is written by itself. For a stride, a tile's rows are dealt out into that
# many piles, and a block reads one.

cdef enum:
    ALL_LEVELS = NO_LEVEL + 1


cdef struct Tiler:  # writes rows of one format in one direction, for one thread at a time
    Format format
    bint backward
    size_t stride
    size_t total  # bytes in the whole output that the call is part of
    double served  # rows asked for so far; the more, the larger the tiles that pay
    Cut cut
    Cut shuffled  # in its place, for bulk/shuffles.pxi
    size_t pile  # rows in one
    uint64_t era  # if tiles hold what lies above the base: the part of the rank that says what
    size_t pitch  # from one tile to the next
    uint8_t* memory  # kept for the next call; free it
    uint8_t* tiles  # NULL until one is made. They lie in the memory, as do these
    uint8_t* made  # by tile
    uint8_t* undealt
    uint8_t* pattern
    uint8_t* buffer  # for bulk/strides.pxi, or NULL; free it


cdef bint lay_tiles(Tiler* tiler, const Plan* plan, size_t stride, size_t rows) noexcept nogil:
    """Get ready for this many rows. False if tiles do not pay."""
    cdef size_t row_bytes = tiler.format.row_bytes
    if stride != tiler.stride:
        tiler.stride, tiler.served, tiler.cut = stride, 0, no_cut()
    tiler.served += rows
    cdef Cut cut = choose_cut(plan, rows, tiler.served / rows, stride, row_bytes)
    if cut.level <= tiler.cut.level:
        return tiler.cut.level != 0
    free(tiler.memory)
    tiler.tiles, tiler.pile = NULL, cut.rows // stride + 1
    tiler.pitch = (tiler.pile * stride * row_bytes // GG_BLOCK + 3) * GG_BLOCK
    cdef size_t undealt = (cut.rows if stride > 1 else cut.beat) * row_bytes
    tiler.memory = <uint8_t*>calloc(
        cut.tiles * (tiler.pitch + 1) + undealt + pattern_room(cut.beat * row_bytes), 1
    )
    tiler.cut = cut if tiler.memory else no_cut()
    if tiler.memory:
        tiler.made = tiler.memory + cut.tiles * tiler.pitch
        tiler.undealt = tiler.made + cut.tiles
        tiler.pattern = tiler.undealt + undealt
    return tiler.memory != NULL


cdef void fill_rows(Tiler* tiler, State* s, size_t rows, uint8_t* out) noexcept nogil:
    """Write `rows` words, from the rank in `s.count` on. The walk leaps only if it has no tiles."""
    cdef size_t place, count
    s.steps_left = UINT64_MAX  # rows are counted here
    if s.plan.shuffles and not s.leaps and lay_shuffles(tiler, s.plan):
        write_shuffles(tiler, s, rows, out)
        return
    if not tiler.cut.level:
        seek(s)
        if s.plan.swaps:
            write_runs(tiler, s, rows, out)
        else:
            write_rows(&tiler.format, s, 0, ALL_LEVELS, rows, out)
        return
    place = place_in_block(s, tiler.cut.level, tiler.cut.rows)
    while rows:
        count = min((tiler.cut.rows - 1 - place) // tiler.stride + 1, rows)
        write_block(tiler, s, place, count, out)
        next_block(s, tiler.cut.level)
        out += count * tiler.format.row_bytes
        place += count * tiler.stride - tiler.cut.rows
        rows -= count


cdef void write_block(
    Tiler* tiler, State* s, size_t place, size_t count, uint8_t* out
) noexcept nogil:
    """Write `count` rows of the block that `s.count` is in, from that place in it on."""
    cdef const Format* format = &tiler.format
    cdef size_t row_bytes = format.row_bytes, stride = tiler.stride, beat = tiler.cut.beat
    cdef int level = tiler.cut.level
    cdef size_t number = s.plan.family.tile_of(s.plan, level, s.count)
    cdef uint32_t base = s.plan.base, high = ALL_LEVELS if beat == s.plan.beat else base
    cdef uint64_t era
    if beat < s.plan.beat:
        era = join_limb(s.plan.counter.places + base, s.plan.counter.count - base, s.count + base)
        if era != tiler.era:
            tiler.era = era
            memset(tiler.made, 0, tiler.cut.tiles)

    go_to_end(s, level, False)
    if s.backward:
        if place + (count - 1) * stride == tiler.cut.rows - 1:
            count -= 1
            word_of_count(s.plan, s.count, s.word)
            write_row(format, s.word, out + count * row_bytes)
        go_to_end(s, level, True)
        seek(s)
    else:
        seek(s)
        if not place:
            write_row(format, s.word, out)
            place, count, out = stride, count - 1, out + row_bytes
        place -= 1
        s.advance(s)
    # Now the walk stands on the tile's first row, from which `place` counts.
    cdef size_t start = row_in_piles(tiler, place) * row_bytes
    if not tiler.tiles:
        tiler.tiles = aligned_like(tiler.memory, <uint8_t*>(<size_t>out - start))
    cdef uint8_t* tile = tiler.tiles + number * tiler.pitch
    if not tiler.made[number]:
        tiler.made[number] = True
        write_tile(tiler, s, high, tile)

    cdef uint8_t* pattern = aligned_like(tiler.pattern, out)
    cdef size_t i, period
    if stride == 1 and (beat == 1 or place % beat == 0):
        write_rows(format, s, level, high, beat, pattern)
    else:
        write_rows(format, s, level, high, beat, tiler.undealt)
        for i in range(beat):
            memcpy(
                pattern + i * row_bytes,
                tiler.undealt + (place + i * stride) % beat * row_bytes, row_bytes,
            )
    period = repeat_pattern(pattern, beat * row_bytes, count * row_bytes)
    cdef gg_join add = kernel.add if tiler.total < kernel.large else kernel.pour
    add(out, tile + start, pattern, period, count * row_bytes, format.itemsize)


cdef inline size_t row_in_piles(const Tiler* tiler, size_t place) noexcept nogil:
    if tiler.stride == 1:
        return place
    return place % tiler.stride * tiler.pile + place // tiler.stride


cdef void write_tile(Tiler* tiler, State* s, uint32_t low, uint8_t* tile) noexcept nogil:
    """The walk stands on its first row, before and after."""
    cdef size_t i, rows = tiler.cut.rows - 1, row_bytes = tiler.format.row_bytes
    write_rows(
        &tiler.format, s, low, tiler.cut.level, rows, tile if tiler.stride == 1 else tiler.undealt
    )
    for i in range(rows if tiler.stride > 1 else 0):
        memcpy(tile + row_in_piles(tiler, i) * row_bytes, tiler.undealt + i * row_bytes, row_bytes)
    seek(s)
    if not s.backward:
        s.advance(s)
