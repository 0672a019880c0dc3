# Bulk output by tiles.
#
# Cut the counter at some level. Within a block of ranks that share the digits above the cut,
#   - the positions below the cut run through one of a few fixed tiles, and
#   - the others repeat a short pattern, since they depend only on counter digit 0 or on the
#     parity of the rank.
# A block is therefore tile + pattern, which a vector kernel adds at the speed of memory. The
# step supplies both, so tiles know nothing of the constructions beyond `tile_of`.

cdef extern from "kernels.h" nogil:
    enum: GG_BLOCK
    ctypedef void (*gg_kernel)(uint8_t*, const uint8_t*, const uint8_t*, size_t, size_t, size_t) noexcept
    gg_kernel gg_find_kernel(const char* name)

cdef enum:
    MAX_TILES = 64
    MAX_TILE_BYTES = 1 << 20  # for all tiles together
    MIN_PATTERN_BYTES = 2 * GG_BLOCK
    ALL_LEVELS = NO_LEVEL + 1

cdef gg_kernel kernel = gg_find_kernel("portable")


def kernels():
    """Return the names of the vector kernels that this CPU can run, the fastest first."""
    return [name for name in ("avx2", "avx512", "portable") if gg_find_kernel(name.encode())]


def choose_kernel(str name not None):
    """Use the kernel of that name, or the fastest if it is empty, and return its name."""
    global kernel
    if name and name not in kernels():
        raise ImportError(f"GRAYGEN_KERNEL must be one of {kernels()} on this CPU, not {name!r}")
    name = name or kernels()[0]
    kernel = gg_find_kernel(name.encode())
    return name


cdef struct Cut:
    int level  # 0 if plain stepping is cheaper
    size_t rows  # in a block
    size_t tiles
    size_t period  # rows in the pattern


cdef inline size_t count_tiles(const Shape* shape, int cut) noexcept nogil:
    cdef uint32_t period = shape.level[cut - 1].period
    if cut >= shape.base:
        return 2 if cut < shape.paired else 1
    return shape.level[cut].size if period == 1 else 2 if period == 2 else 4


cdef inline size_t tile_of(const Shape* shape, int cut, const uint32_t* count) noexcept nogil:
    """Which tile the block at `count` has."""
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


cdef Cut choose_cut(const Shape* shape, size_t rows, size_t row_bytes) noexcept nogil:
    """Balance the making of tiles against the cost per block, in rough nanoseconds."""
    cdef Cut best = Cut(0, 0, 0, 0)
    cdef Cut cut = Cut(0, 1, 0, 1)
    cdef double step = 8 + 3.0 * shape.k + row_bytes / 32.0
    cdef double cost, least = step * rows
    if shape.k > 1:
        cut.period = shape.level[0].size
        if shape.backwards and cut.period % 2:
            cut.period *= 2
    while cut.level + 1 < shape.levels:
        if shape.level[cut.level].size > MAX_TILE_BYTES // (cut.rows * row_bytes):
            break
        cut.rows *= shape.level[cut.level].size
        cut.level += 1
        cut.tiles = count_tiles(shape, cut.level)
        if cut.rows <= cut.period or (cut.rows - 1) * row_bytes < GG_BLOCK:
            continue
        if cut.tiles > MAX_TILES or cut.tiles * cut.rows * row_bytes > MAX_TILE_BYTES:
            continue
        cost = step * cut.rows * (cut.tiles + 1)
        cost += rows / <double>cut.rows * (60 + 8.0 * shape.n + step * cut.period)
        if cost < least:
            best, least = cut, cost
    return best


cdef size_t rows_before_block(State* s, int cut, uint32_t* lead) noexcept nogil:
    """Move `s.count` on to the first rank whose digits below the cut are those of `lead`, and
    return how far that is. `lead` is all zeros, or the last digits in the walk's direction."""
    cdef size_t offset = 0, target = 0, rows = 1
    cdef int i
    for i in range(cut):
        offset += rows * s.count[i]
        target += rows * lead[i]
        rows *= s.shape.level[i].size
        s.count[i] = lead[i]
    if s.backward or target >= offset:
        return offset - target if s.backward else target - offset
    next_block(s, cut, False)
    return rows - offset


cdef inline void next_block(State* s, int cut, bint down) noexcept nogil:
    cdef uint32_t size
    cdef int i
    for i in range(cut, s.shape.levels):
        size = s.shape.level[i].size
        s.count[i] = add_mod(s.count[i], unit(size, down), size)
        if s.count[i] != (size - 1 if down else 0):
            break


cdef void fill_words(
    const Format* format, State* s, Advance advance, size_t rows, uint8_t* out
) noexcept nogil:
    cdef size_t row_bytes = format.row_bytes
    cdef Cut cut = Cut(0, 0, 0, 0) if advance == leap else choose_cut(s.shape, rows, row_bytes)
    cdef size_t tile_bytes = cut.rows * row_bytes
    cdef size_t pattern_bytes = cut.period * row_bytes
    cdef uint8_t* memory = NULL
    if cut.level and rows > 2 * cut.rows:
        memory = <uint8_t*>malloc(cut.tiles * tile_bytes + 2 * pattern_bytes + 8 * GG_BLOCK)
    if memory == NULL:
        write_rows(format, s, advance, 0, ALL_LEVELS, rows, out)
        return

    cdef uint8_t* pattern = memory + cut.tiles * tile_bytes
    cdef uint32_t[32] zeros
    cdef uint64_t made = 0
    cdef size_t tile, period
    memset(zeros, 0, sizeof(zeros))
    s.steps_left = UINT64_MAX  # blocks are counted here, and a tile's rows are stepped twice

    # A base that is read backwards lags by a step, so the row whose low digits are zero fits
    # no tile. For all plans alike, that row leads a block and is written by itself.
    cdef size_t head = rows_before_block(s, cut.level, zeros)
    if head:
        write_rows(format, s, advance, 0, ALL_LEVELS, head, out)
    out += head * row_bytes
    rows -= head
    while rows >= cut.rows:
        seek(s)
        write_row(format, s.word, out)
        advance(s)
        if s.backward:
            next_block(s, cut.level, True)
        tile = tile_of(s.shape, cut.level, s.count)
        if not made >> tile & 1:
            made |= <uint64_t>1 << tile
            write_rows(format, s, advance, 0, cut.level, cut.rows - 1, memory + tile * tile_bytes)
            if s.backward:
                next_block(s, cut.level, False)
            continue
        write_rows(format, s, advance, cut.level, ALL_LEVELS, cut.period, pattern)
        period = pattern_bytes
        while period < MIN_PATTERN_BYTES:
            memcpy(pattern + period, pattern, period)
            period *= 2
        memcpy(pattern + period, pattern, GG_BLOCK)
        kernel(
            out + row_bytes, memory + tile * tile_bytes, pattern,
            period, tile_bytes - row_bytes, format.itemsize,
        )
        if not s.backward:
            next_block(s, cut.level, False)
        out += tile_bytes
        rows -= cut.rows
    if rows:
        seek(s)
        write_rows(format, s, advance, 0, ALL_LEVELS, rows, out)
    free(memory)


cdef struct Changes:  # three arrays with k items per step
    uint8_t* positions
    uint8_t* old
    uint8_t* new
    size_t position_size
    size_t digit_size


cdef void write_changes(
    Changes out, State* s, Advance advance, size_t start, size_t stop
) noexcept nogil:
    cdef size_t i, k = s.shape.k, item = start * k
    for _ in range(start, stop):
        advance(s)
        for i in range(k):
            store(out.positions + item * out.position_size, out.position_size, s.positions[i])
            store(out.old + item * out.digit_size, out.digit_size, s.old[i])
            store(out.new + item * out.digit_size, out.digit_size, s.new[i])
            item += 1


cdef inline void copy_items(
    uint8_t* array, size_t itemsize, size_t to, size_t source, size_t count
) noexcept nogil:
    memcpy(array + to * itemsize, array + source * itemsize, count * itemsize)


cdef void fill_changes(Changes out, State* s, Advance advance) noexcept nogil:
    """For k = 1 the steps within a block depend on its tile alone, so they are copied from
    the first block that had that tile."""
    cdef size_t tile, done = 0, steps = s.steps_left
    cdef size_t[MAX_TILES] first
    cdef uint32_t[32] last
    cdef int i
    cdef bint closing = s.closing
    cdef Cut cut = Cut(0, 0, 0, 0)
    if s.shape.k == 1:
        cut = choose_cut(s.shape, steps, out.position_size + 2 * out.digit_size)
    if cut.level and steps > 2 * cut.rows:
        memset(first, 0, sizeof(first))
        for i in range(cut.level):
            last[i] = 0 if s.backward else s.shape.level[i].size - 1
        done = rows_before_block(s, cut.level, last)
        write_changes(out, s, advance, 0, done)
        while steps - done >= cut.rows:
            write_changes(out, s, advance, done, done + 1)
            next_block(s, cut.level, s.backward)
            tile = tile_of(s.shape, cut.level, s.count)
            if first[tile]:
                copy_items(out.positions, out.position_size, done + 1, first[tile], cut.rows - 1)
                copy_items(out.old, out.digit_size, done + 1, first[tile], cut.rows - 1)
                copy_items(out.new, out.digit_size, done + 1, first[tile], cut.rows - 1)
                seek(s)
            else:
                first[tile] = done + 1
                write_changes(out, s, advance, done + 1, done + cut.rows)
            done += cut.rows
        s.steps_left = steps - done
    write_changes(out, s, advance, done, steps + closing)
