# `fill_by_runs`: most rows are copied from an earlier run of the same kind, with no step taken.
#
# A run takes the lowest ones through all their words in so many bits. Those for fewer bits come
# first in the list for more, so the number of ones is the run's kind. Two runs of a kind differ
# by one pattern of bits, and the longest so far of each kind is kept on a shelf.

cdef enum:
    SHORTEST_RUN = 8  # rows
    LONGEST_RUN = 1 << 16  # bytes


cdef struct Run:  # words from the current one on
    size_t rows
    uint32_t kind  # at most the weight. Runs of one kind make the same changes, as far as both go
    uint32_t reach  # the highest bit that changes
    bint is_reversed  # it is the end of the list for its kind, and not the start


cdef struct Shelf:  # it points into a Writer's fill_cache
    size_t* rows  # by kind
    uint8_t* tiles
    size_t pitch
    size_t most  # rows in a tile; 0 if there is no shelf
    uint8_t* pattern


cdef Run run_in_door(const State* s, size_t most) noexcept nogil:
    """Return the longest run of at most so many words, or else a run of one."""
    cdef const uint32_t* c = ones_of(s)
    cdef size_t rows, zeros, j = (<const RevolvingDoorState*>s).riser, t = s.plan.subset_size
    if j > t or (j and c[j] != j - 1):
        return Run(1, 0, 0, False)
    zeros = c[j + 1] - j
    if j < t and (rows := <size_t>rough_binomial(j + 1, zeros, most)) <= most:
        return Run(rows, j + 1, c[j + 1], True)
    rows = <size_t>rough_binomial(j, zeros, most)
    if rows > most:
        rows, zeros = 1, 0
        while rows * (j + zeros + 1) <= most * (zeros + 1):
            zeros += 1
            rows = rows * (j + zeros) // zeros
    return Run(rows, j, j + zeros - 1, False)


cdef void skip_in_door(State* s, Run run) noexcept nogil:
    """Go to the last word of a run. That is one swap, which is listed as a step is."""
    ones_of(s)[run.kind] = run.kind - 1 if run.is_reversed else run.reach
    (<RevolvingDoorState*>s).riser = run.kind + run.is_reversed
    move_one(s, run.kind - 1, run.reach, not run.is_reversed, s.plan.is_mirrored)


cdef Shelf shelf_of(Writer* writer, const Plan* plan) noexcept nogil:
    cdef Cache* cache = &writer.fill_cache
    cdef size_t row_bytes = writer.format.row_bytes, kinds = plan.subset_size + 1
    cdef size_t most = min(MAX_TILE_BYTES // kinds, <size_t>LONGEST_RUN) // row_bytes
    cdef size_t pitch = most * row_bytes + GG_BLOCK
    if cache.memory == NULL and most >= SHORTEST_RUN:
        if rows_listed(writer) * row_bytes >= LONGEST_RUN:
            cache.memory = calloc(kinds * (8 + pitch) + pattern_room(row_bytes), 1)
    if cache.memory == NULL:
        return Shelf(NULL, NULL, 0, 0, NULL)
    cdef uint8_t* tiles = <uint8_t*>cache.memory + 8 * kinds
    return Shelf(<size_t*>cache.memory, tiles, pitch, most, tiles + kinds * pitch)


cdef bint fill_by_runs(
    Writer* writer, State* s, const Span* _, size_t rows, uint8_t* out
) noexcept nogil:
    if not listing_pays(writer, s.plan, True):
        return False
    write_by_listing(writer, s, write_runs, rows, out)
    return True


cdef void write_runs(Writer* writer, State* s, size_t rows, uint8_t* out) noexcept nogil:
    cdef uint32_t room[2 * MAX_POSITIONS + 2]
    cdef const Format* format = &writer.format
    cdef Shelf shelf = shelf_of(writer, s.plan)
    cdef Members members
    cdef Run run
    if format.is_subset:
        members = members_of(s, room)
    write_row(format, s.word, out)
    while True:
        run = run_in_door(s, min(rows, shelf.most)) if shelf.most else Run(rows, 0, 0, False)
        write_like(format, &shelf, s, &members, run, out)
        rows, out = rows - run.rows, out + run.rows * format.row_bytes
        if not rows:
            return
        write_swap(format, s, &members, out)


cdef inline void write_swap(
    const Format* format, State* s, Members* members, uint8_t* row
) noexcept nogil:
    """`write_step`, and the same for subsets."""
    if not format.is_subset:
        write_step(format, s, row)
        return
    s.advance(s)
    follow_swap(members, s)
    memcpy(row, row - format.row_bytes, format.row_bytes)
    write_item(format, members.first, members.position[members.first], row)
    write_item(format, members.second, members.position[members.second], row)


cdef inline void write_like(
    const Format* format, const Shelf* shelf, State* s, Members* members, Run run, uint8_t* out
) noexcept nogil:
    """Complete a run whose first row is written, from the shelf if it has one that is as long."""
    cdef size_t i, row_bytes = format.row_bytes, size = run.rows * row_bytes
    cdef bint is_shelved = shelf.most and run.rows >= SHORTEST_RUN
    cdef uint8_t* tile = NULL
    if is_shelved:
        tile = shelf.tiles + run.kind * shelf.pitch
        tile += (shelf.most - run.rows) * row_bytes if run.is_reversed else 0
    if not is_shelved or shelf.rows[run.kind] < run.rows:
        for i in range(1, run.rows):
            write_swap(format, s, members, out + i * row_bytes)
        if is_shelved:
            memcpy(tile, out, size)
            shelf.rows[run.kind] = run.rows
        return
    cdef uint8_t* pattern = aligned_like(shelf.pattern, out)
    for i in range(row_bytes):
        pattern[i] = out[i] ^ tile[i]
    kernel.flip(out, tile, pattern, repeat_pattern(pattern, row_bytes, size), size, 1)
    skip_in_door(s, run)
    if format.is_subset:
        follow_swap(members, s)
