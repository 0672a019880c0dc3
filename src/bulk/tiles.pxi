# Words in bulk: a block is tile + pattern, which a vector kernel adds at the speed of memory.
#
# The step supplies both, so this knows nothing of the constructions beyond `tile_of`. A base
# that is read backwards lags by a step, so a block's lowest rank fits no tile. For all plans
# alike, that one row is written by itself.

cdef enum:
    MIN_PATTERN_BYTES = 2 * GG_BLOCK
    ALL_LEVELS = NO_LEVEL + 1


@cython.final
@cython.internal
@cython.no_gc
cdef class Tiler:
    """Writes rows of one format in one direction, and keeps its tiles for the next call.
    It serves one thread at a time."""

    cdef RowFormat rows
    cdef bint backward
    cdef double served  # rows asked for so far; the more, the larger the tiles that pay
    cdef Cut cut
    cdef uint64_t made  # one bit per tile
    cdef size_t pitch  # from one tile to the next
    cdef uint8_t* tiles  # followed by room for the pattern

    def __cinit__(self, RowFormat rows not None, bint backward):
        self.rows, self.backward = rows, backward

    def __dealloc__(self):
        free(self.tiles)

    cdef void fill(self, State* s, Advance advance, size_t rows, uint8_t* out) noexcept nogil:
        """Write `rows` words, from the rank in `s.count` on."""
        cdef size_t skip, count
        s.steps_left = UINT64_MAX  # rows are counted here
        if advance != leap:
            self.served += rows
            self.recut(s.shape, rows)
        if advance == leap or not self.cut.level:
            seek(s)
            write_rows(&self.rows.format, s, advance, 0, ALL_LEVELS, rows, out)
            return
        skip = place_in_block(s, self.cut.level, self.cut.rows)
        while rows:
            count = min(self.cut.rows - skip, rows)
            self.write_block(s, advance, skip, skip + count, out)
            next_block(s, self.cut.level)
            out += count * self.rows.format.row_bytes
            rows -= count
            skip = 0

    cdef void recut(self, const Shape* shape, size_t rows) noexcept nogil:
        cdef size_t row_bytes = self.rows.format.row_bytes
        cdef Cut cut = choose_cut(shape, rows, self.served / rows, row_bytes)
        if cut.level <= self.cut.level:
            return
        free(self.tiles)
        self.made = 0
        self.pitch = (cut.rows * row_bytes // GG_BLOCK + 2) * GG_BLOCK
        self.tiles = <uint8_t*>calloc(
            cut.tiles * self.pitch + 3 * shape.beat * row_bytes + 4 * MIN_PATTERN_BYTES, 1
        )
        self.cut = cut if self.tiles else Cut(0, 1, 0)

    cdef void write_block(
        self, State* s, Advance advance, size_t start, size_t stop, uint8_t* out
    ) noexcept nogil:
        """Write rows [start, stop) of the block that `s.count` is in."""
        cdef const Format* format = &self.rows.format
        cdef size_t row_bytes = format.row_bytes
        cdef int level = self.cut.level
        cdef size_t number = tile_of(s.shape, level, s.count)
        cdef uint8_t* tile = self.tiles + number * self.pitch
        cdef uint8_t* pattern = self.tiles + self.cut.tiles * self.pitch

        go_to_end(s, level, False)
        if s.backward:
            if stop == self.cut.rows:
                stop -= 1
                decode(s.shape, s.count, s.word)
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
            advance(s)
        # Now the walk stands on the tile's first row, from which `start` and `stop` count.
        if not self.made >> number & 1:
            self.made |= <uint64_t>1 << number
            write_rows(format, s, advance, 0, level, self.cut.rows - 1, tile)
            seek(s)
            if not s.backward:
                advance(s)

        cdef size_t period = s.shape.beat * row_bytes
        cdef size_t phase = start % s.shape.beat * row_bytes if start else 0
        write_rows(format, s, advance, level, ALL_LEVELS, s.shape.beat, pattern)
        while period < MIN_PATTERN_BYTES:
            memcpy(pattern + period, pattern, period)
            period *= 2
        memcpy(pattern + period, pattern, phase)
        memcpy(pattern + period + phase, pattern + phase, GG_BLOCK)
        kernel.add(
            out, tile + start * row_bytes, pattern + phase,
            period, (stop - start) * row_bytes, format.itemsize,
        )
