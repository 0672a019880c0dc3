# Words in bulk: a block is tile + pattern, which a vector kernel adds at the speed of memory.
#
# The step supplies both, so this knows nothing of the constructions beyond `tile_of`. A base
# that is read backwards lags by a step, so a block's lowest rank fits no tile. For all plans
# alike, that one row is written by itself.

cdef enum:
    MIN_PATTERN_BYTES = 2 * GG_BLOCK
    ALL_LEVELS = NO_LEVEL + 1


cdef struct Tiler:  # writes rows of one format in one direction, for one thread at a time
    Format format
    bint backward
    double served  # rows asked for so far; the more, the larger the tiles that pay
    Cut cut
    uint64_t made  # one bit per tile
    size_t pitch  # from one tile to the next
    uint8_t* tiles  # kept for the next call, and followed by room for the pattern; free it


cdef void fill_rows(Tiler* tiler, State* s, size_t rows, uint8_t* out) noexcept nogil:
    """Write `rows` words, from the rank in `s.count` on."""
    cdef size_t skip, count
    s.steps_left = UINT64_MAX  # rows are counted here
    if not s.leaps:
        tiler.served += rows
        recut(tiler, s.plan, rows)
    if s.leaps or not tiler.cut.level:
        seek(s)
        write_rows(&tiler.format, s, 0, ALL_LEVELS, rows, out)
        return
    skip = place_in_block(s, tiler.cut.level, tiler.cut.rows)
    while rows:
        count = min(tiler.cut.rows - skip, rows)
        write_block(tiler, s, skip, skip + count, out)
        next_block(s, tiler.cut.level)
        out += count * tiler.format.row_bytes
        rows -= count
        skip = 0


cdef void recut(Tiler* tiler, const Plan* plan, size_t rows) noexcept nogil:
    cdef size_t row_bytes = tiler.format.row_bytes
    cdef Cut cut = choose_cut(plan, rows, tiler.served / rows, row_bytes)
    if cut.level <= tiler.cut.level:
        return
    free(tiler.tiles)
    tiler.made = 0
    tiler.pitch = (cut.rows * row_bytes // GG_BLOCK + 2) * GG_BLOCK
    tiler.tiles = <uint8_t*>calloc(
        cut.tiles * tiler.pitch + 3 * plan.beat * row_bytes + 4 * MIN_PATTERN_BYTES, 1
    )
    tiler.cut = cut if tiler.tiles else Cut(0, 1, 0)


cdef void write_block(
    Tiler* tiler, State* s, size_t start, size_t stop, uint8_t* out
) noexcept nogil:
    """Write rows [start, stop) of the block that `s.count` is in."""
    cdef const Format* format = &tiler.format
    cdef size_t row_bytes = format.row_bytes
    cdef int level = tiler.cut.level
    cdef size_t number = s.plan.family.tile_of(s.plan, level, s.count)
    cdef uint8_t* tile = tiler.tiles + number * tiler.pitch
    cdef uint8_t* pattern = tiler.tiles + tiler.cut.tiles * tiler.pitch

    go_to_end(s, level, False)
    if s.backward:
        if stop == tiler.cut.rows:
            stop -= 1
            word_of_count(s.plan, s.count, s.word)
            write_row(format, s.word, out + (stop - start) * row_bytes)
        go_to_end(s, level, True)
        seek(s)
    else:
        seek(s)
        if start:
            start -= 1
        else:
            write_row(format, s.word, out)
            out += row_bytes
        stop -= 1
        s.advance(s)
    # Now the walk stands on the tile's first row, from which `start` and `stop` count.
    if not tiler.made >> number & 1:
        tiler.made |= <uint64_t>1 << number
        write_rows(format, s, 0, level, tiler.cut.rows - 1, tile)
        seek(s)
        if not s.backward:
            s.advance(s)

    cdef size_t period = s.plan.beat * row_bytes
    cdef size_t phase = start % s.plan.beat * row_bytes if start else 0
    write_rows(format, s, level, ALL_LEVELS, s.plan.beat, pattern)
    while period < MIN_PATTERN_BYTES:
        memcpy(pattern + period, pattern, period)
        period *= 2
    memcpy(pattern + period, pattern, phase)
    memcpy(pattern + period + phase, pattern + phase, GG_BLOCK)
    kernel.add(
        out, tile + start * row_bytes, pattern + phase,
        period, (stop - start) * row_bytes, format.itemsize,
    )
