# Words in bulk, for a plan whose steps are swaps. Its family may point out runs of words, which are
# then written without a step, from an earlier run of the same kind.

cdef enum:
    SHORTEST_RUN = 8  # rows
    LONGEST_RUN = 1 << 16  # bytes


cdef struct Shelf:  # the longest run so far of each kind, in a Tiler's memory
    size_t* rows  # by kind
    uint8_t* tiles
    size_t pitch
    size_t most  # rows in a tile; 0 if there is no shelf
    uint8_t* pattern


cdef Shelf shelf_of(Tiler* tiler, const Plan* plan) noexcept nogil:
    cdef size_t row_bytes = tiler.format.row_bytes, kinds = plan.weight + 1
    cdef size_t most = min(MAX_TILE_BYTES // kinds, <size_t>LONGEST_RUN) // row_bytes
    cdef size_t pitch = most * row_bytes + GG_BLOCK
    if most < SHORTEST_RUN or tiler.served * row_bytes < LONGEST_RUN:
        return Shelf(NULL, NULL, 0, 0, NULL)
    if tiler.memory == NULL:
        tiler.memory = <uint8_t*>calloc(kinds * (8 + pitch) + pattern_room(row_bytes), 1)
        if tiler.memory == NULL:
            return Shelf(NULL, NULL, 0, 0, NULL)
    cdef uint8_t* tiles = tiler.memory + 8 * kinds
    return Shelf(<size_t*>tiler.memory, tiles, pitch, most, tiles + kinds * pitch)


cdef void write_runs(Tiler* tiler, State* s, size_t rows, uint8_t* out) noexcept nogil:
    """Write the current word and the next rows - 1. Unless the walk leaps, stop on the last."""
    cdef uint32_t room[2 * MAX_POSITIONS + 2]
    cdef const Format* format = &tiler.format
    cdef size_t row_bytes = format.row_bytes
    cdef Shelf shelf = Shelf(NULL, NULL, 0, 0, NULL)
    cdef Members members
    cdef Run run
    if s.leaps:
        for _ in range(rows):
            write_row(format, s.word, out)
            out += row_bytes
            s.advance(s)
        return
    if format.is_subset:
        members = members_of(s, room)
    if s.plan.family.run_at:
        shelf = shelf_of(tiler, s.plan)
    write_row(format, s.word, out)
    while True:
        run = Run(rows, 0, 0, False)
        if shelf.most:
            run = s.plan.family.run_at(s, min(rows, shelf.most))
        write_like(tiler, &shelf, s, &members, run, out)
        rows, out = rows - run.rows, out + run.rows * row_bytes
        if not rows:
            return
        write_step(format, s, &members, out)


cdef inline void write_step(
    const Format* format, State* s, Members* members, uint8_t* row
) noexcept nogil:
    """Take a step, and write its word after the one before."""
    cdef size_t i, itemsize = format.itemsize
    cdef const Cell* cell
    cdef uint64_t total
    s.advance(s)
    if format.packed:
        total = load(row - itemsize, itemsize)
        for i in range(2):
            cell = &format.cell[s.near_positions[i]]
            total += value_of(cell, s.near_new[i]) - value_of(cell, s.near_old[i])
        store(row, itemsize, total)
        return
    memcpy(row, row - format.row_bytes, format.row_bytes)
    if format.is_subset:
        follow_swap(members, s)
        write_item(format, members.first, members.position[members.first], row)
        write_item(format, members.second, members.position[members.second], row)
    else:
        write_item(format, s.near_positions[0], s.near_new[0], row)
        write_item(format, s.near_positions[1], s.near_new[1], row)


cdef inline void write_like(
    const Tiler* tiler, const Shelf* shelf, State* s, Members* members, Run run, uint8_t* out
) noexcept nogil:
    """Complete a run whose first row is written. Two of a kind differ by one pattern of bits."""
    cdef const Format* format = &tiler.format
    cdef size_t i, row_bytes = format.row_bytes, size = run.rows * row_bytes
    cdef bint is_shelved = shelf.most and run.rows >= SHORTEST_RUN
    cdef uint8_t* tile = NULL
    if is_shelved:
        tile = shelf.tiles + run.kind * shelf.pitch
        tile += (shelf.most - run.rows) * row_bytes if run.is_reversed else 0
    if not is_shelved or shelf.rows[run.kind] < run.rows:
        for i in range(1, run.rows):
            write_step(format, s, members, out + i * row_bytes)
        if is_shelved:
            memcpy(tile, out, size)
            shelf.rows[run.kind] = run.rows
        return
    cdef uint8_t* pattern = aligned_like(shelf.pattern, out)
    for i in range(row_bytes):
        pattern[i] = out[i] ^ tile[i]
    kernel.flip(out, tile, pattern, repeat_pattern(pattern, row_bytes, size), size, 1)
    s.plan.family.skip(s, run)
    if format.is_subset:
        follow_swap(members, s)
