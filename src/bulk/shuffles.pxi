# Words in bulk, for a plan whose blocks shuffle their first words, in two ways by turns.
#
# A block is then a sum over the positions of its first word: the letter there, times a plane that
# has a 1 wherever that letter goes. So a tile is brought up to date with a few multiplications.

cdef enum:
    LONGEST_SHUFFLE = 1 << 15  # bytes in a block
    ROWS_PER_SHUFFLED = 32  # rows asked for, for each one in a block


cdef struct Shuffle:  # one of the two, in a Tiler's memory
    uint32_t* first  # the word that the tile is for
    uint8_t* tile  # a plane for each position follows it


cdef bint lay_shuffles(Tiler* tiler, const Plan* plan) noexcept nogil:
    """False if they do not pay."""
    cdef Cut cut = no_cut()
    cdef size_t rows, row_bytes = tiler.format.row_bytes
    cdef size_t most = min(<size_t>LONGEST_SHUFFLE, MAX_TILE_BYTES // <size_t>(plan.n + 1))
    while cut.level < plan.counter.count:
        rows = cut.rows * plan.counter.places[cut.level].size
        if rows * row_bytes > most or ROWS_PER_SHUFFLED * rows > tiler.served:
            break
        cut.level, cut.rows = cut.level + 1, rows
    if cut.level > tiler.shuffled.level:
        free(tiler.memory)
        tiler.pitch = (cut.rows * row_bytes + GG_BLOCK - 1) & ~<size_t>(GG_BLOCK - 1)
        tiler.memory = <uint8_t*>calloc(2, shuffle_bytes(tiler))
        tiler.shuffled = cut if tiler.memory else no_cut()
    return tiler.shuffled.level


cdef inline size_t shuffle_bytes(const Tiler* tiler) noexcept nogil:
    return aligned(4 * tiler.format.n) + GG_BLOCK + (tiler.format.n + 1) * tiler.pitch


cdef void write_shuffles(Tiler* tiler, State* s, size_t rows, uint8_t* out) noexcept nogil:
    """Write `rows` words, from the rank in `s.count` on, and stop on the last."""
    cdef const Plan* plan = s.plan
    cdef Cut cut = tiler.shuffled
    cdef size_t count, row_bytes = tiler.format.row_bytes
    cdef size_t odd = 0, place = place_in_block(s, cut.level, cut.rows)
    cdef uint8_t* memory
    cdef Shuffle shuffle
    cdef bint is_inner
    cdef int i
    for i in range(plan.counter.count - 1, cut.level - 1, -1):
        odd = (odd & plan.counter.places[i].size ^ s.count[i]) & 1
    go_to_end(s, cut.level, s.backward)
    seek(s)
    while True:
        count, memory = min(cut.rows - place, rows), tiler.memory + odd * shuffle_bytes(tiler)
        shuffle = Shuffle(<uint32_t*>memory, aligned_like(memory + 4 * plan.n, NULL))
        if shuffle.first[0] == shuffle.first[1]:
            learn_shuffle(tiler, s, shuffle)
        is_inner = not place and rows * row_bytes >= tiler.pitch
        if not relabel(tiler, s.word, shuffle, out if is_inner else NULL):
            memcpy(out, shuffle.tile + place * row_bytes, count * row_bytes)
        if count == rows:
            stand_in_block(s, cut, place + count - 1)
            return
        rows, out, place, odd = rows - count, out + count * row_bytes, 0, odd ^ 1
        next_block(s, cut.level)
        if cut.level == 1:  # the closed form would take longer than so short a block
            plan.family.skip(s, Run(cut.rows, 0, 0, False))
            s.advance(s)
        else:
            word_of_count(plan, s.count, s.word)


cdef void learn_shuffle(const Tiler* tiler, State* s, Shuffle shuffle) noexcept nogil:
    """Step through the block that begins at `s.count`, and come back."""
    cdef uint8_t* planes[MAX_POSITIONS]  # by digit
    cdef const Format* format = &tiler.format
    cdef size_t i, row, at, n = format.n, itemsize = format.itemsize
    seek(s)
    for i in range(n):
        shuffle.first[i] = s.word[i]
        planes[s.word[i]] = shuffle.tile + (i + 1) * tiler.pitch
    for row in range(tiler.shuffled.rows):
        at = row * format.row_bytes
        if row:
            s.advance(s)
        write_row(format, s.word, shuffle.tile + at)
        for i in range(n):
            if format.packed:
                store(planes[s.word[i]] + at, itemsize, format.cell[i].step)
            else:
                store(planes[s.word[i]] + at + i * itemsize, itemsize, 1)
    seek(s)


cdef inline uint64_t factor_of(const Format* format, uint32_t digit) noexcept nogil:
    """All positions have the same letters."""
    if format.packed:
        return digit
    return value_of(format.cell, digit) & greatest_item(format.itemsize, False)


cdef bint relabel(
    const Tiler* tiler, const uint32_t* word, Shuffle shuffle, uint8_t* out
) noexcept nogil:
    """Make the tile that of this first word. Return whether the whole of its pitch was
    copied to `out` on the way."""
    cdef uint32_t changed[MAX_POSITIONS + 1]
    cdef const Format* format = &tiler.format
    cdef uint64_t[2] gains
    cdef uint64_t most = 0
    cdef uint32_t position
    cdef const uint8_t* planes[3]
    cdef size_t i, j, count = 0, pitch = tiler.pitch
    for i in range(<size_t>format.n):
        changed[count] = i
        count += word[i] != shuffle.first[i]
    if not count:
        return False
    for i in range(count):
        most |= factor_of(format, word[changed[i]])
    cdef size_t lane = format.itemsize if format.packed else unsigned_size(most)
    # The gains add up to nothing, so the first position's needs no multiplication of its own.
    planes[2] = shuffle.tile + (changed[0] + 1) * pitch
    changed[count] = changed[1]
    for i in range(1, count, 2):
        for j in range(2):
            position = changed[i + j]
            planes[j] = shuffle.tile + (position + 1) * pitch
            gains[j] = factor_of(format, word[position])
            gains[j] -= factor_of(format, shuffle.first[position])
            shuffle.first[position] = word[position]
        kernel.blend(out if i + 2 >= count else NULL, shuffle.tile, planes, gains, pitch, lane)
    shuffle.first[changed[0]] = word[changed[0]]
    return out != NULL
