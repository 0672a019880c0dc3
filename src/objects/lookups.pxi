# Engine.take and Engine.find, for ranks of any size.


cdef object take_words(Engine engine, ranks, indexes, cells, Buffer out):
    cdef uint32_t count[MAX_POSITIONS]
    cdef uint32_t word[MAX_POSITIONS]
    cdef Span span
    cdef size_t row = 0
    engine.read_ranks(ranks, &span)
    cdef const Plan* plan = engine.c_plan
    cdef Rows rows = rows_of_cells(plan, cells, out.itemsize)
    cdef const Format* format = &rows.tiler.format
    cdef Buffer source
    if span.is_empty:
        return 0
    if type(indexes) is memoryview and is_short(plan):
        source = engine_buffer(indexes, False)
        source.expect(source.items, 8)
        rows.expect(out, <object>source.items)
        return take_from(plan, &span, format, source, out.data)

    listed, length = tuple(indexes), length_of(&span, ranks)
    rows.expect(out, len(listed))
    for index in listed:
        if not -length <= index < length:
            break
        engine.layout.split_rank(ranks[index], count)
        word_of_count(plan, count, word)
        write_row(format, word, out.data + row * format.row_bytes)
        row += 1
    return row


cdef size_t take_from(
    const Plan* plan, const Span* span, const Format* format, Buffer source, uint8_t* out
) noexcept:
    cdef PyThreadState* thread = release_gil(source.items * plan.n)
    cdef size_t done = take_rows(
        plan, span[0], format, source.data, source.is_signed, source.items, out
    )
    regain_gil(thread)
    return done


cdef object find_words(Engine engine, ranks, Buffer items, bint packed, out, missing):
    cdef uint32_t count[MAX_POSITIONS]
    cdef uint32_t word[MAX_POSITIONS]
    cdef Span span
    cdef size_t row, rows = len(out)
    engine.read_ranks(ranks, &span)
    require(not packed or engine.shown == INTS)
    cdef const Plan* plan = engine.c_plan
    cdef const Radix* packing = &engine.number if packed else NULL
    cdef Buffer target
    items.expect(<object>rows * (1 if packed else plan.n), 8)
    cdef uint64_t mark = 0
    if type(out) is not list and is_short(plan) and not span.is_empty:
        target = engine_buffer(out, True)
        target.expect(rows, 8)
        if missing is None:
            return find_in(plan, &span, packing, items, rows, NULL, target.data)
        mark = missing
        return find_in(plan, &span, packing, items, rows, &mark, target.data)

    for row in range(rows):
        index = missing
        if read_row(plan, packing, items.data, row, word) and count_of_word(plan, word, count):
            rank = engine.layout.join_rank(count)
            index = ranks.index(rank) if rank in ranks else missing
        if index is None:
            return row
        (<object>out)[<object>row] = index
    return rows


cdef size_t find_in(
    const Plan* plan, const Span* span, const Radix* packing,
    Buffer items, size_t rows, const uint64_t* missing, uint8_t* out,
) noexcept:
    cdef PyThreadState* thread = release_gil(rows * plan.n)
    cdef size_t done = find_rows(plan, span[0], packing, items.data, rows, missing, out)
    regain_gil(thread)
    return done
