# Where words lie in a span. They are packed numbers if `packing` is given, and else rows of digits.


cdef inline uint64_t greatest_number(const Radix* packing, const Items* items) noexcept nogil:
    """A negative item would pass for a large one."""
    return min(packing.top if packing.limbs == 1 else UINT64_MAX, greatest_item(8, items.is_signed))


cdef inline bint read_row(
    const Plan* plan, const Radix* packing, const Items* items, size_t row, uint32_t* word
) noexcept nogil:
    """False if it is no word."""
    cdef uint32_t lowest_first[MAX_POSITIONS]
    cdef uint64_t item
    cdef int i
    if packing:
        item = item_at(items, row, 0)
        to_digits(packing, item, lowest_first)
        reorder(plan, lowest_first, word)
        return item <= greatest_number(packing, items)
    if items.is_subset:
        return read_subset(plan, items, row, word)
    for i in range(plan.n):
        item = item_at(items, row, i)
        if item >= plan.size[i]:
            return False
        word[i] = <uint32_t>item
    return True


cdef bint read_subset(
    const Plan* plan, const Items* items, size_t row, uint32_t* word
) noexcept nogil:
    cdef uint64_t position, least = 0
    cdef size_t i
    memset(word, 0, plan.n * sizeof(uint32_t))
    for i in range(items.width):
        position = item_at(items, row, i)
        if not least <= position < <uint64_t>plan.n:
            return False
        word[position], least = 1, position + 1
    return True


cdef void ranks_of_bits(
    const Plan* plan, uint64_t* words, size_t count, uint8_t* absent
) noexcept nogil:
    """In place, for numbers within the packing, and in loops that the compiler vectorises."""
    cdef uint64_t errors[BATCH_ROWS]
    cdef uint64_t rank, any_error = 0
    cdef Bits bits = plan.bits
    cdef size_t i
    if plan.family.ranks:
        for i in range(count):
            words[i] ^= bits.shift
        plan.family.ranks(plan, words, count)
        return
    if not bits.lifted:
        kernel.ungray(<uint8_t*>words, <uint8_t*>words, count, 8, bits.shift)
        return
    for i in range(count):
        rank = lifted_rank(&bits, words[i])
        errors[i], words[i] = lifted_word(&bits, rank) ^ words[i], rank
        any_error |= errors[i]
    for i in range(count if any_error else 0):
        absent[i] |= errors[i] != 0


cdef bint read_bits(
    const Plan* plan, Items items, size_t start, size_t count, uint8_t* room, uint64_t* numbers
) noexcept nogil:
    """Pack rows in which every position is a bit. False if a digit is none."""
    cdef uint16_t keys[BATCH_ROWS]
    cdef Planes planes = read_planes(items, start, count, room)
    cdef const uint8_t* plane
    cdef size_t row
    cdef int i
    if planes.data == NULL:
        return False
    memset(keys, 0, sizeof(keys))
    memset(numbers, 0, count * sizeof(uint64_t))
    for i in range(plan.n - 1, -1, -1):  # a key forgets all but the last 16
        plane = planes.data + by_weight(plan, i) * planes.pitch
        if kernel.fold(keys, 2, plane, count, 1 if items.is_bool else 255, 0) > 1:
            return False
        for row in range(0 if i % 16 else count):
            numbers[row] = numbers[row] << 16 | keys[row]
    return True


cdef void read_ranks(
    RankTables* tables, Columns* columns, uint8_t* planes, const Plan* plan, const Radix* packing,
    const Items* items, size_t start, size_t count, uint64_t* ranks, uint8_t* absent,
) noexcept nogil:
    """Store the ranks of a batch of words, and set `absent` where there is none."""
    cdef uint32_t word[MAX_POSITIONS]
    cdef uint64_t greatest
    cdef size_t i
    if packing and (plan.is_bits or columns or (tables and packing.limbs == 1)):
        greatest = greatest_number(packing, items)
        if read_numbers(items[0], start, count, ranks) > greatest:
            for i in range(count):
                absent[i] = ranks[i] > greatest
                ranks[i] = 0 if absent[i] else ranks[i]
        if plan.is_bits:
            ranks_of_bits(plan, ranks, count, absent)
        elif columns:
            split_columns(
                columns, columns.numbers, columns.place, plan.n, ranks, count, columns.word
            )
            rank_columns(columns, plan, count, ranks)
        else:
            keys_of_numbers(tables, packing, ranks, count)
            ranks_of_keys(tables, count, ranks, absent)
    elif not packing and tables and keys_of_rows(tables, items[0], start, count):
        ranks_of_keys(tables, count, ranks, absent)
    elif planes and read_bits(plan, items[0], start, count, planes, ranks):
        ranks_of_bits(plan, ranks, count, absent)
    elif not packing and columns and read_digits(columns, plan, items[0], start, count):
        rank_columns(columns, plan, count, ranks)
    else:
        for i in range(count):
            ranks[i] = 0
            absent[i] = not (
                read_row(plan, packing, items, start + i, word) and rank_of(plan, word, &ranks[i])
            )


cdef size_t find_rows(
    Demand* demand, const Plan* plan, Span span, const Radix* packing,
    Items items, const uint64_t* missing, uint64_t* out,
) noexcept nogil:
    """For a short plan and a span that is not empty. Return how many rows came before the first
    absent word; or all of them if `missing`, which then stands for such words, is not NULL."""
    cdef uint8_t absent[BATCH_ROWS]
    cdef uint64_t index = 0
    cdef size_t i, count, start = 0, rows = items.rows
    cdef Columns* columns = NULL
    if not (packing and plan.is_bits):
        if has_grown(demand, rows):
            demand.tables = make_rank_tables(plan, demand.entries)
        columns = NULL if demand.tables else new_columns(plan, packing, rows)
    elif is_flat(&items) and is_classic(plan, &span):
        index = kernel.ungray(<uint8_t*>out, items.data, rows, 8, plan.bits.shift)
        if index <= greatest_number(packing, &items):
            return rows
    cdef RankTables* tables = <RankTables*>demand.tables
    cdef uint8_t* planes = NULL
    if plan.family.ranks and not (packing or tables or items.is_subset) and rows >= GG_TURNED:
        planes = <uint8_t*>malloc(planes_bytes(plan.n))
    while start < rows:
        count = min(rows - start, <size_t>BATCH_ROWS)
        memset(absent, 0, count)
        read_ranks(tables, columns, planes, plan, packing, &items, start, count, out, absent)
        if span.step != 1 or span.last != plan.last_rank or memchr(absent, True, count):
            for i in range(count):
                if absent[i] or not index_at(&span, out[i], &index):
                    if not missing:
                        rows = start + i
                        break
                    index = missing[0]
                out[i] = index
        start, out = start + count, out + count
    free(columns)
    free(planes)
    return rows
