# Words as rows of integers in a buffer.


cdef struct Cell:  # the value of a digit at one position
    uint64_t start
    uint64_t step  # 0 with a table
    const uint64_t* table  # NULL if the value is start + step * digit


cdef struct Format:
    Cell* cell  # by position
    int n
    int positions  # in a word, which is n but for a subset
    bint is_subset  # a row's "digits" are the positions of the word's ones
    bint packed  # a row is one item, the sum of the values
    bint is_digits  # each value is its digit
    bint is_bits  # rows come from the numbers of a plan of bits: they are those, or else bytes
    size_t itemsize
    size_t row_bytes


cdef inline uint64_t value_of(const Cell* cell, uint32_t digit) noexcept nogil:
    return cell.table[digit] if cell.table else cell.start + cell.step * digit


cdef inline void write_item(
    const Format* format, size_t position, uint32_t digit, uint8_t* row
) noexcept nogil:
    cdef size_t itemsize = format.itemsize
    store(row + position * itemsize, itemsize, value_of(&format.cell[position], digit))


cdef void write_row(const Format* format, const uint32_t* word, uint8_t* row) noexcept nogil:
    cdef uint32_t members[MAX_POSITIONS]
    cdef const Cell* cell = format.cell
    cdef size_t i, n = format.n, itemsize = format.itemsize
    cdef uint64_t total = 0
    if format.is_subset:
        list_members(word, format.positions, members)
        word = members
    if format.packed:
        for i in range(n):
            total += value_of(&cell[i], word[i])
        store(row, itemsize, total)
    elif format.is_digits and itemsize == 1:
        for i in range(n):
            row[i] = <uint8_t>word[i]
    else:
        for i in range(n):
            store(row + i * itemsize, itemsize, value_of(&cell[i], word[i]))


cdef void write_rows(
    const Format* format, State* s, uint32_t low, uint32_t high, size_t rows, uint8_t* out
) noexcept nogil:
    """Write the current word and the next rows - 1, showing only the positions whose levels
    are in [low, high), which may wrap round, and zero elsewhere. Stop on the last of them."""
    cdef const uint32_t* level_of = s.plan.level_of
    cdef const Cell* cell = format.cell
    cdef Advance advance = s.advance
    cdef size_t itemsize = format.itemsize, row_bytes = format.row_bytes
    cdef uint32_t position, span = high - low
    cdef uint64_t total = 0
    cdef int i

    if format.packed:
        for i in range(format.n):
            if level_of[i] - low < span:
                total += value_of(&cell[i], s.word[i])
        store(out, itemsize, total)
        for _ in range(rows - 1):
            advance(s)
            for i in range(s.changed):
                position = s.positions[i]
                if level_of[position] - low < span:
                    total += value_of(&cell[position], s.new[i])
                    total -= value_of(&cell[position], s.old[i])
            out += itemsize
            store(out, itemsize, total)
        return

    write_row(format, s.word, out)
    for i in range(format.n):
        if level_of[i] - low >= span:
            store(out + i * itemsize, itemsize, 0)
    for _ in range(rows - 1):
        advance(s)
        memcpy(out + row_bytes, out, row_bytes)
        out += row_bytes
        for i in range(s.changed):
            position = s.positions[i]
            if level_of[position] - low < span:
                store(out + position * itemsize, itemsize, value_of(&cell[position], s.new[i]))
