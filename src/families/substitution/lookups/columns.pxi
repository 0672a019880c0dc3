# Lookups in pools too large for tables: the family's closed form, a position at a time.

cdef enum:
    COLUMNS = 32  # the most positions that are looked up so
    FEWEST_IN_COLUMNS = 256  # rows that repay the set-up


cdef struct Columns:  # the digits follow it
    Scale ranks
    Scale numbers
    Field level[COLUMNS]
    Field place[COLUMNS]  # of the number, by position
    uint64_t fractions[BATCH_ROWS]
    uint32_t* count  # a column per level
    uint32_t* word  # and per position


cdef Columns* new_columns(const Plan* plan, const Radix* packing, size_t rows) noexcept nogil:
    """Return NULL if they cannot serve, or do not pay. The caller frees them."""
    cdef const Place* place
    cdef int i
    if rows < FEWEST_IN_COLUMNS or not roles_of(plan).has_columns or (packing and packing.limbs > 1):
        return NULL
    cdef size_t size = plan.n * BATCH_ROWS
    cdef Columns* columns = <Columns*>calloc(sizeof(Columns) + 2 * size * sizeof(uint32_t), 1)
    if columns == NULL:
        return NULL
    columns.count = <uint32_t*>(columns + 1)
    columns.word = columns.count + size
    columns.ranks = scale_of(plan.counter.top)
    for i in range(plan.counter.count):
        place = &plan.counter.places[i]
        columns.level[i] = field_of(columns.ranks, place.weight, place.size)
    if packing:
        columns.numbers = scale_of(packing.top)
        for i in range(plan.n):
            place = &packing.places[from_fastest(plan, i)]
            if place.size > 1:
                columns.place[i] = field_of(columns.numbers, place.weight, place.size)
    return columns


cdef void split_columns(
    Columns* columns, Scale scale, const Field* fields, int count,
    const uint64_t* numbers, size_t rows, uint32_t* digits,
) noexcept nogil:
    cdef Field field
    cdef size_t row
    cdef int i
    for row in range(rows):
        columns.fractions[row] = fraction_of(scale, numbers[row])
    for i in range(count):
        field = fields[i]
        for row in range(rows):
            digits[i * BATCH_ROWS + row] = read_field(field, columns.fractions[row])


cdef void write_columns(
    const Take* take, uint64_t* ranks, size_t rows, uint8_t* out
) noexcept nogil:
    cdef Columns* columns = <Columns*>take.context
    cdef const Plan* plan = take.plan
    cdef const Format* format = take.format
    cdef size_t row, itemsize = format.itemsize, row_bytes = format.row_bytes
    cdef uint32_t size, shift
    cdef uint32_t* digits
    cdef Cell cell
    cdef int i
    split_columns(
        columns, columns.ranks, columns.level, plan.counter.count, ranks, rows, columns.count
    )
    word_columns_of_shape(plan, columns.count, rows, columns.word)
    memset(ranks, 0, rows * sizeof(uint64_t))
    for i in range(plan.n):
        cell, size, shift = format.cell[i], plan.size[i], plan.shift[i]
        digits = columns.word + i * BATCH_ROWS
        for row in range(rows if shift else 0):
            digits[row] = add_mod(digits[row], shift, size)
        if format.packed:
            for row in range(rows):
                ranks[row] += value_of(&cell, digits[row])
        else:
            for row in range(rows):
                store(out + row * row_bytes + i * itemsize, itemsize, value_of(&cell, digits[row]))
    if format.packed:
        store_numbers(ranks, rows, itemsize, out)


cdef bint read_digits(
    Columns* columns, const Plan* plan, Items items, size_t start, size_t rows
) noexcept nogil:
    """Read rows of digits. False if one is outside its pool."""
    cdef const uint8_t* first
    cdef uint64_t digit, most
    cdef size_t row
    cdef int i
    for i in range(plan.n):
        first, most = item_address(&items, start, i), 0
        for row in range(rows):
            digit = load(first + <Py_ssize_t>row * items.row_stride, items.itemsize)
            columns.word[i * BATCH_ROWS + row], most = digit, max(most, digit)
        if most >= plan.size[i] or most > greatest_digit(&items):
            return False
    return True


cdef bint rank_columns(
    const Find* find, size_t start, size_t rows, uint64_t* ranks, uint8_t* absent
) noexcept nogil:
    cdef Columns* columns = <Columns*>find.context
    cdef const Plan* plan = find.plan
    cdef uint32_t size, shift
    cdef uint32_t* digits
    cdef uint64_t weight
    cdef size_t row
    cdef int i
    if find.packing:
        read_packed(find, start, rows, ranks, absent)
        split_columns(columns, columns.numbers, columns.place, plan.n, ranks, rows, columns.word)
    elif not read_digits(columns, plan, find.words, start, rows):
        return False
    for i in range(plan.n):
        size, shift, digits = plan.size[i], plan.shift[i], columns.word + i * BATCH_ROWS
        for row in range(rows if shift else 0):
            digits[row] = sub_mod(digits[row], shift, size)
    count_columns_of_shape(plan, columns.word, rows, columns.count)
    memset(ranks, 0, rows * sizeof(uint64_t))
    for i in range(plan.counter.count):
        weight, digits = plan.counter.places[i].weight, columns.count + i * BATCH_ROWS
        for row in range(rows):
            ranks[row] += weight * digits[row]
    return True
