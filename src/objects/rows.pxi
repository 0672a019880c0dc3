# A format of rows, with its tiles and tables, as an object.

cdef enum:
    FEW_ROWS = 1 << 14  # for these, a formula takes less time than making tiles
    LONGEST_STRIDE = 1 << 24  # more than any that tiles, a buffer or stepping could serve


cdef inline bint tiles_beat_bits(const Plan* plan, const Span* span, uint64_t rows) noexcept:
    """Whether they are faster than `write_bits`."""
    return has_formula(plan) and not span.leaps and rows > FEW_ROWS


cdef inline size_t stride_of(const Plan* plan, const Span* span, ranks) except 0:
    """Return how many ranks apart its words are, or LONGEST_STRIDE if that is more."""
    if span.leaps and not is_short(plan):
        return min(abs(ranks.step), LONGEST_STRIDE)
    return min(0 - span.step if span.backward else span.step, <uint64_t>LONGEST_STRIDE)


@cython.final
@cython.internal
@cython.no_gc
cdef class Rows:
    """Owns a Tiler, and the cells and tables of its Format."""

    cdef Tiler tiler
    cdef Demand demand
    cdef bint is_strided  # the current call goes through `write_strided`
    cdef object cells  # the graygen._words.forms.Cells that it follows; None for a view's own
    cdef dict tables  # the bytearrays that the cells point into, by their values' address

    def __dealloc__(self):
        free(self.tiler.memory)
        free(self.tiler.buffer)
        free(self.demand.tables)
        PyMem_Free(self.tiler.format.cell)

    cdef Cell tabulated(self, PyObject** values, uint32_t size) except *:
        """Return a cell for these values, which are ints."""
        cdef bytearray table
        cdef uint32_t i
        if self.tables is None:
            self.tables = {}
        key = <size_t>values
        if key not in self.tables:
            # A bytearray's storage comes straight from the allocator, so it is aligned.
            table = self.tables[key] = bytearray(8 * <size_t>size + 8)
            for i in range(size):
                (<uint64_t*><char*>table)[i] = PyLong_AsUnsignedLongLongMask(<object>values[i])
        table = self.tables[key]
        return Cell(0, 0, <const uint64_t*><const char*>table)

    cdef Rows classified(self, const Plan* plan):
        """Note which faster ways of writing the cells allow, once all are set."""
        cdef Format* format = &self.tiler.format
        cdef uint64_t weight = 1
        cdef const Cell* cell
        cdef int i
        format.is_digits, format.is_bits = True, plan.is_bits and format.packed
        if format.is_subset:
            for i in range(format.n):
                format.is_digits &= format.cell[i].start == 0 and format.cell[i].step == 1
            return self
        for i in range(plan.n):
            cell = &format.cell[by_weight(plan, i)]
            format.is_digits &= cell.start == 0 and cell.step == 1
            format.is_bits &= cell.start == 0 and cell.step == weight
            weight *= plan.size[by_weight(plan, i)]
        if plan.family.numbers and not format.packed:
            format.is_bits = format.itemsize == 1 and plan.n >= 8
        return self

    cdef bint needs_walk(self, const Plan* plan, Span* span, ranks, size_t count) except -1:
        """Get ready to write. If the walk need not leap, the span is changed to say so."""
        if self.tiler.format.is_bits and not tiles_beat_bits(plan, span, count):
            return False
        cdef size_t stride = stride_of(plan, span, ranks)
        if span.leaps and plan.swaps:
            self.is_strided = lay_buffer(&self.tiler, plan, stride, count)
            span.leaps = not self.is_strided
        else:
            self.is_strided = False
            if lay_tiles(&self.tiler, plan, stride, count):
                span.leaps = False
        return not (span.leaps and is_short(plan))

    cdef void write(
        self, const Plan* plan, State* s, const Span* span,
        uint64_t index, size_t count, uint8_t* out,
    ) noexcept nogil:
        """Write words from this index on, where the walk, if one is needed, stands."""
        cdef const Format* format = &self.tiler.format
        cdef uint64_t rank = span.start + span.step * index
        if self.is_strided:
            write_strided(&self.tiler, s, count, out)
        elif s:
            fill_rows(&self.tiler, s, count, out)
        elif format.is_bits and format.packed:
            write_bits(plan, rank, span.step, count, format.itemsize, out)
        elif format.is_bits:
            write_byte_rows(plan, format, rank, span.step, count, out)
        else:
            write_leaps(&self.demand, plan, format, rank, span.step, count, out)

    cdef int expect(self, Buffer out, rows) except -1:
        return out.expect(rows if self.tiler.format.packed else rows * self.tiler.format.n)


cdef Rows blank_rows(const Plan* plan, bint packed, size_t itemsize, bint is_subset=False):
    cdef Rows rows = Rows.__new__(Rows)
    cdef Format* format = &rows.tiler.format
    format.n = plan.weight if is_subset else plan.n
    format.cell = <Cell*>allocate(format.n * sizeof(Cell))
    format.positions, format.is_subset = plan.n, is_subset
    format.packed, format.itemsize = packed, itemsize
    format.row_bytes = itemsize if packed else itemsize * format.n
    return rows


cdef Rows rows_of_cells(const Plan* plan, cells, size_t itemsize, bint is_subset):
    cdef tuple values = tuple(cells.values)
    cdef bint packed = cells.packed
    require(len(values) == (plan.weight if is_subset else plan.n) and not (packed and is_subset))
    cdef Rows rows = blank_rows(plan, packed, itemsize, is_subset)
    cdef Cell* cell = rows.tiler.format.cell
    cdef uint32_t size
    cdef int i
    for i in range(len(values)):
        source, size = values[i], plan.n if is_subset else plan.size[i]
        if i and source is values[i - 1] and (is_subset or size == plan.size[i - 1]):
            cell[i] = cell[i - 1]
        elif type(source) is range:
            start, step = source.start, source.step
            cell[i] = Cell(
                PyLong_AsUnsignedLongLongMask(start), PyLong_AsUnsignedLongLongMask(step), NULL
            )
        else:
            require(type(source) is tuple and len(source) == size)
            cell[i] = rows.tabulated(items_of(<void*>source), size)
    rows.cells = cells
    return rows.classified(plan)


cdef Rows rows_of_letters(const Plan* plan, const Column* column, size_t itemsize):
    """For letters that are plain ints."""
    cdef Rows rows = blank_rows(plan, False, itemsize)
    cdef int i
    for i in range(plan.n):
        if column[i].step:
            rows.tiler.format.cell[i] = Cell(column[i].start, column[i].step, NULL)
        elif i and column[i].table == column[i - 1].table:
            rows.tiler.format.cell[i] = rows.tiler.format.cell[i - 1]
        else:
            rows.tiler.format.cell[i] = rows.tabulated(column[i].table, column[i].size)
    return rows.classified(plan)


cdef Rows rows_of_numbers(const Plan* plan, const Radix* number, size_t itemsize):
    """For words that pack into one limb."""
    cdef Rows rows = blank_rows(plan, True, itemsize)
    cdef int i
    for i in range(plan.n):
        rows.tiler.format.cell[i] = Cell(0, number.places[by_weight(plan, i)].weight, NULL)
    return rows.classified(plan)
