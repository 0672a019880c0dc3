# `fill_by_shuffles`: each block of permutations shuffles its first word, in two ways by turns.
#
# A block is then a sum over the positions of its first word: the letter there, times a plane that
# has a 1 wherever that letter goes. So a tile is brought up to date with a few multiplications.

cdef enum:
    LONGEST_SHUFFLE = 1 << 15  # bytes in a block
    ROWS_PER_SHUFFLED = 32  # rows asked for, for each one in a block


cdef struct Shuffler:  # the start of a Writer's fill_cache. The two shuffles follow it
    int cut
    size_t rows  # in a block
    size_t pitch  # from a tile or a plane to the next
    size_t shuffle_bytes


cdef struct Shuffle:  # it points into one of the two
    uint32_t* first  # the word that the tile is for
    uint8_t* tile  # a plane for each position follows it


cdef bint lay_shuffles(Writer* writer, const Plan* plan) noexcept nogil:
    """False if they do not pay."""
    cdef Cache* cache = &writer.fill_cache
    cdef Shuffler made = Shuffler(0, 1, 0, 0)
    cdef size_t rows, row_bytes = writer.format.row_bytes
    cdef size_t most = min(<size_t>LONGEST_SHUFFLE, MAX_TILE_BYTES // <size_t>(plan.n + 1))
    while made.cut < plan.counter.count:
        rows = made.rows * plan.counter.places[made.cut].size
        if rows * row_bytes > most or ROWS_PER_SHUFFLED * rows > rows_listed(writer):
            break
        made.cut, made.rows = made.cut + 1, rows
    if made.cut > ((<Shuffler*>cache.memory).cut if cache.memory else 0):
        made.pitch = (made.rows * row_bytes + GG_BLOCK - 1) & ~<size_t>(GG_BLOCK - 1)
        made.shuffle_bytes = aligned(4 * plan.n) + GG_BLOCK + (plan.n + 1) * made.pitch
        free(cache.memory)
        cache.memory = calloc(sizeof(Shuffler) + 2 * made.shuffle_bytes, 1)
        if cache.memory:
            (<Shuffler*>cache.memory)[0] = made
    return cache.memory != NULL


cdef bint fill_by_shuffles(
    Writer* writer, State* s, const Span* _, size_t rows, uint8_t* out
) noexcept nogil:
    if not (listing_pays(writer, s.plan, True) and lay_shuffles(writer, s.plan)):
        return False
    write_by_listing(writer, s, write_shuffles, rows, out)
    return True


cdef void skip_sweep(State* s) noexcept nogil:
    """Go from the first word of a sweep of the largest item to its last."""
    cdef PlainChangesState* ringer = <PlainChangesState*>s
    cdef bint leftward = ringer.end == 0
    memmove(s.word + leftward, s.word + 1 - leftward, ringer.largest * sizeof(uint32_t))
    s.word[ringer.end], ringer.at = ringer.largest, ringer.end


cdef void write_shuffles(Writer* writer, State* s, size_t rows, uint8_t* out) noexcept nogil:
    """Write `rows` words, from the rank in `s.count` on, and seek to the last."""
    cdef const Plan* plan = s.plan
    cdef const Format* format = &writer.format
    cdef const Shuffler* block = <const Shuffler*>writer.fill_cache.memory
    cdef size_t count, row_bytes = format.row_bytes
    cdef size_t odd = 0, place = place_in_block(s, block.cut, block.rows)
    cdef uint8_t* memory
    cdef Shuffle shuffle
    cdef bint is_inner
    cdef int i
    for i in range(plan.counter.count - 1, block.cut - 1, -1):
        odd = (odd & plan.counter.places[i].size ^ s.count[i]) & 1
    go_to_end(s, block.cut, s.backward)
    seek(s)
    while True:
        count = min(block.rows - place, rows)
        memory = <uint8_t*>(block + 1) + odd * block.shuffle_bytes
        shuffle = Shuffle(<uint32_t*>memory, aligned_like(memory + 4 * plan.n, NULL))
        if shuffle.first[0] == shuffle.first[1]:
            learn_shuffle(format, block, s, shuffle)
        is_inner = not place and rows * row_bytes >= block.pitch
        if not relabel(format, block.pitch, s.word, shuffle, out if is_inner else NULL):
            memcpy(out, shuffle.tile + place * row_bytes, count * row_bytes)
        if count == rows:
            stand_in_block(s, block.cut, block.rows, place + count - 1)
            return
        rows, out, place, odd = rows - count, out + count * row_bytes, 0, odd ^ 1
        next_block(s, block.cut)
        if block.cut == 1:  # the closed form would take longer than so short a block
            skip_sweep(s)
            s.advance(s)
        else:
            word_of_count(plan, s.count, s.word)


cdef void learn_shuffle(
    const Format* format, const Shuffler* block, State* s, Shuffle shuffle
) noexcept nogil:
    """Step through the block that begins at `s.count`, and come back."""
    cdef uint8_t* planes[MAX_POSITIONS]  # by digit
    cdef size_t i, row, at, n = format.n, itemsize = format.itemsize
    seek(s)
    for i in range(n):
        shuffle.first[i] = s.word[i]
        planes[s.word[i]] = shuffle.tile + (i + 1) * block.pitch
    for row in range(block.rows):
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
    const Format* format, size_t pitch, const uint32_t* word, Shuffle shuffle, uint8_t* out
) noexcept nogil:
    """Make the tile that of this first word. Return whether the whole of its pitch was
    copied to `out` on the way."""
    cdef uint32_t changed[MAX_POSITIONS + 1]
    cdef uint64_t[2] gains
    cdef uint64_t most = 0
    cdef uint32_t position
    cdef const uint8_t* planes[3]
    cdef size_t i, j, count = 0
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
