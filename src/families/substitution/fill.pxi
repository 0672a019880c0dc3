# `fill_by_tiles`: each block is a tile plus a pattern (see tiles.pxi), which a vector kernel adds
# at the speed of memory.
#
# The step supplies both, so this knows nothing of the constructions beyond `tile_in_shape`. A base
# that is read backwards lags by a step, so a block's lowest rank fits no tile. For all plans
# alike, that one row is written by itself. For a stride, a tile's rows are dealt out into that
# many piles, and a block reads one.


cdef struct Tiler:  # the start of a Writer's fill_cache. What it points to follows it
    Cut cut
    Format in_tile  # the Writer's, but with zeros at the positions that the pattern has
    Format in_pattern  # and the other way round
    size_t pile  # rows in one
    uint64_t era  # if tiles hold what lies above the base: the part of the rank that says what
    size_t pitch  # from one tile to the next
    uint8_t* room  # for the tiles
    uint8_t* tiles  # NULL until one is made, when they are aligned like the output
    uint8_t* made  # by tile
    uint8_t* undealt  # a tile or a pattern, before its rows are dealt out for a stride
    uint8_t* pattern


cdef Tiler* lay_tiles(Writer* writer, const Plan* plan, size_t rows) noexcept nogil:
    """Get ready for this many rows. NULL if tiles do not pay."""
    cdef const SubstitutionPlan* shape = roles_of(plan)
    cdef Cache* cache = &writer.fill_cache
    cdef Tiler* tiler = <Tiler*>cache.memory
    cdef size_t i, n = plan.n, row_bytes = writer.format.row_bytes, stride = writer.stride
    cdef Cut cut = choose_cut(plan, rows, cache.rows / rows, stride, row_bytes)
    if cut.level <= (tiler.cut.level if tiler else 0):
        return tiler
    cdef size_t pile = cut.rows // stride + 1
    cdef size_t pitch = (pile * stride * row_bytes // GG_BLOCK + 3) * GG_BLOCK
    cdef size_t undealt = (cut.rows if stride > 1 else cut.beat) * row_bytes
    cdef size_t size = cut.tiles * (pitch + 1) + undealt + pattern_room(cut.beat * row_bytes)
    free(tiler)
    cache.memory = tiler = <Tiler*>calloc(sizeof(Tiler) + 2 * n * sizeof(Cell) + size, 1)
    if tiler == NULL:
        return NULL
    cdef Cell* cells = <Cell*>(tiler + 1)
    cdef uint32_t top = NO_LEVEL + 1 if cut.beat == shape.beat else shape.base  # of the pattern
    for i in range(n):
        cells[i + (n if <uint32_t>cut.level <= shape.level_of[i] < top else 0)] = (
            writer.format.cell[i]
        )
    tiler.in_tile = tiler.in_pattern = writer.format
    tiler.in_tile.cell, tiler.in_pattern.cell = cells, cells + n
    tiler.in_tile.is_digits = tiler.in_pattern.is_digits = False
    tiler.cut, tiler.pile, tiler.pitch, tiler.room = cut, pile, pitch, <uint8_t*>(cells + 2 * n)
    tiler.made = tiler.room + cut.tiles * pitch
    tiler.undealt = tiler.made + cut.tiles
    tiler.pattern = tiler.undealt + undealt
    return tiler


cdef bint fill_by_tiles(
    Writer* writer, State* s, const Span* _, size_t rows, uint8_t* out
) noexcept nogil:
    cdef Tiler* tiler = lay_tiles(writer, s.plan, rows)
    if tiler == NULL:
        return False
    cdef size_t count, place = place_in_block(s, tiler.cut.level, tiler.cut.rows)
    while rows:
        count = min((tiler.cut.rows - 1 - place) // writer.stride + 1, rows)
        write_block(writer, tiler, s, place, count, out)
        next_block(s, tiler.cut.level)
        out += count * writer.format.row_bytes
        place += count * writer.stride - tiler.cut.rows
        rows -= count
    return True


cdef void write_block(
    const Writer* writer, Tiler* tiler, State* s, size_t place, size_t count, uint8_t* out
) noexcept nogil:
    """Write `count` rows of the block that `s.count` is in, from that place in it on."""
    cdef const Format* format = &writer.format
    cdef size_t row_bytes = format.row_bytes, stride = writer.stride, beat = tiler.cut.beat
    cdef int level = tiler.cut.level, base = roles_of(s.plan).base
    cdef size_t number = tile_in_shape(s.plan, level, s.count)
    cdef uint64_t era
    if beat < roles_of(s.plan).beat:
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
    cdef size_t start = row_in_piles(tiler, stride, place) * row_bytes
    if not tiler.tiles:
        tiler.tiles = aligned_like(tiler.room, <uint8_t*>(<size_t>out - start))
    cdef uint8_t* tile = tiler.tiles + number * tiler.pitch
    if not tiler.made[number]:
        tiler.made[number] = True
        write_tile(tiler, s, stride, tile)

    cdef uint8_t* pattern = aligned_like(tiler.pattern, out)
    cdef size_t i, period
    if stride == 1 and (beat == 1 or place % beat == 0):
        write_steps(tiler.in_pattern, s, beat, pattern)
    else:
        write_steps(tiler.in_pattern, s, beat, tiler.undealt)
        for i in range(beat):
            memcpy(
                pattern + i * row_bytes,
                tiler.undealt + (place + i * stride) % beat * row_bytes, row_bytes,
            )
    period = repeat_pattern(pattern, beat * row_bytes, count * row_bytes)
    cdef gg_join add = kernel.add if writer.total < kernel.large else kernel.pour
    add(out, tile + start, pattern, period, count * row_bytes, format.itemsize)


cdef inline size_t row_in_piles(const Tiler* tiler, size_t stride, size_t place) noexcept nogil:
    return place if stride == 1 else place % stride * tiler.pile + place // stride


cdef void write_tile(Tiler* tiler, State* s, size_t stride, uint8_t* tile) noexcept nogil:
    """The walk stands on its first row, before and after."""
    cdef size_t i, rows = tiler.cut.rows - 1, size = tiler.in_tile.row_bytes
    write_steps(tiler.in_tile, s, rows, tile if stride == 1 else tiler.undealt)
    for i in range(rows if stride > 1 else 0):
        memcpy(tile + row_in_piles(tiler, stride, i) * size, tiler.undealt + i * size, size)
    seek(s)
    if not s.backward:
        s.advance(s)
