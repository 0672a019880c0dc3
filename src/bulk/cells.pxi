# Words as rows of integers in a buffer.


cdef struct Cell:  # the value of a digit at one position
    uint64_t start
    uint64_t step  # 0 with a table
    const uint64_t* table  # NULL if the value is start + step * digit


cdef struct Format:
    const Cell* cell  # by position
    int n
    bint packed  # a row is one item, the sum of the values
    bint is_digits  # each value is its digit
    size_t itemsize
    size_t row_bytes


@cython.final
@cython.internal
@cython.no_gc
cdef class RowFormat:
    """Owns the Format for a graygen._words.forms.Cells."""

    cdef Format format
    cdef Cell* cell
    cdef list tables  # the bytearrays that `cell` points into
    cdef bint is_bits  # rows are the packed bits of a binary plan

    def __cinit__(self, Layout layout not None, cells, size_t itemsize):
        cdef const Shape* shape = &layout.shape
        cdef Cell* cell
        cdef dict known = {}
        cdef uint64_t weight = 1
        cdef int i
        values = tuple(cells.values)
        require(len(values) == shape.n)
        self.cell = <Cell*>allocate(shape.n, sizeof(Cell))
        self.tables = []
        self.format = Format(self.cell, shape.n, cells.packed, True, itemsize, itemsize)
        if not self.format.packed:
            self.format.row_bytes *= shape.n
        self.is_bits = layout.is_bits and self.format.packed and itemsize == 8
        for i in range(shape.n - 1, -1, -1):
            cell, source = &self.cell[i], values[i]
            if i + 1 < shape.n and source is values[i + 1] and shape.size[i] == shape.size[i + 1]:
                cell[0] = cell[1]
            elif type(source) is range:
                cell.start = PyLong_AsUnsignedLongLongMask(source.start)
                cell.step = PyLong_AsUnsignedLongLongMask(source.step)
            else:
                require(type(source) is tuple and len(source) == shape.size[i])
                if id(source) not in known:
                    known[id(source)] = len(self.tables)
                    self.tables.append(table_of(source))
                cell.table = <const uint64_t*><const char*>self.tables[known[id(source)]]
            self.format.is_digits &= cell.start == 0 and cell.step == 1
            self.is_bits &= cell.start == 0 and cell.step == weight
            weight *= shape.size[i]

    def __dealloc__(self):
        PyMem_Free(self.cell)

    cdef int expect(self, Buffer out, rows) except -1:
        return out.expect(rows if self.format.packed else rows * self.format.n)


cdef bytearray table_of(tuple values):
    # A bytearray's storage comes straight from the allocator, so it is aligned.
    cdef bytearray table = bytearray(8 * len(values) + 8)
    cdef uint64_t* entries = <uint64_t*><char*>table
    cdef Py_ssize_t i
    for i in range(len(values)):
        entries[i] = PyLong_AsUnsignedLongLongMask(values[i])
    return table


cdef inline uint64_t value_of(const Cell* cell, uint32_t digit) noexcept nogil:
    return cell.table[digit] if cell.table else cell.start + cell.step * digit


cdef void write_row(const Format* format, const uint32_t* word, uint8_t* row) noexcept nogil:
    cdef const Cell* cell = format.cell
    cdef size_t i, n = format.n, itemsize = format.itemsize
    cdef uint64_t total = 0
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
    const Format* format, State* s, Advance advance,
    uint32_t low, uint32_t high, size_t rows, uint8_t* out,
) noexcept nogil:
    """Write the current word and the next rows - 1, showing only the positions whose levels
    are in [low, high) and zero elsewhere. Stop on the last of them."""
    cdef const uint32_t* level_of = s.shape.level_of
    cdef const Cell* cell = format.cell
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
    if high <= NO_LEVEL:
        for i in range(format.n):
            if level_of[i] >= high:
                store(out + i * itemsize, itemsize, 0)
    for i in range(<int>low):
        store(out + s.shape.level[i].position * itemsize, itemsize, 0)
    for _ in range(rows - 1):
        advance(s)
        memcpy(out + row_bytes, out, row_bytes)
        out += row_bytes
        for i in range(s.changed):
            position = s.positions[i]
            if level_of[position] - low < span:
                store(out + position * itemsize, itemsize, value_of(&cell[position], s.new[i]))
