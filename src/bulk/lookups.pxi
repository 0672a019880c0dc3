# Indexing and its inverse over arrays.


cdef struct Ranks:  # a range in a plan of at most 2**64 words
    uint64_t start
    uint64_t step  # modulo 2**64
    uint64_t last  # the last index
    bint backward


cdef Ranks ranks_of(ranks, length) except *:
    step = ranks.step if length > 1 else 1
    return Ranks(ranks.start, PyLong_AsUnsignedLongLongMask(step), length - 1, step < 0)


cdef inline bint rank_at(
    Ranks ranks, uint64_t index, bint is_signed, uint64_t* rank
) noexcept nogil:
    if is_signed and index >> 63:
        if ~index > ranks.last:
            return False
        index += ranks.last + 1
    rank[0] = ranks.start + ranks.step * index
    return index <= ranks.last


cdef inline bint index_at(Ranks ranks, uint64_t rank, uint64_t* index) noexcept nogil:
    cdef uint64_t step = 0 - ranks.step if ranks.backward else ranks.step
    if rank != ranks.start and (rank < ranks.start) != ranks.backward:
        return False
    index[0] = ranks.start - rank if ranks.backward else rank - ranks.start
    if step != 1:
        if index[0] % step:
            return False
        index[0] //= step
    return index[0] <= ranks.last


cdef inline void reverse_digits(const uint32_t* source, uint32_t* target, int n) noexcept nogil:
    cdef int i
    for i in range(n):
        target[n - 1 - i] = source[i]


cdef inline bint is_classic(Bits bits, Ranks ranks) noexcept nogil:
    """Whether this is a whole cycle with k = 1, for which there are vector kernels."""
    return not bits.lifted and ranks.step == 1 and ranks.last == bits.base


cdef size_t take_bits(
    Bits bits, Ranks ranks, const uint8_t* indexes, bint is_signed, size_t rows, uint8_t* out
) noexcept nogil:
    cdef uint64_t rank = 0
    cdef size_t row
    cdef uint64_t plain = min(bits.base, <uint64_t>INT64_MAX) if is_signed else bits.base
    if is_classic(bits, ranks) and kernel.gray(out, indexes, rows, bits.shift) <= plain:
        return rows
    for row in range(rows):
        if not rank_at(ranks, load64(indexes + 8 * row), is_signed, &rank):
            return row
        store(out + 8 * row, 8, bits_word(&bits, rank))
    return rows


cdef size_t find_bits(
    Bits bits, Ranks ranks, const uint8_t* words, size_t rows, uint8_t* out
) noexcept nogil:
    cdef uint64_t rank = 0, index = 0
    cdef size_t row
    if is_classic(bits, ranks) and kernel.ungray(out, words, rows, bits.shift) <= bits.base:
        return rows
    for row in range(rows):
        if not bits_rank(&bits, load64(words + 8 * row), &rank):
            return row
        if not index_at(ranks, rank, &index):
            return row
        store(out + 8 * row, 8, index)
    return rows


cdef object take_words(Layout layout, ranks, indexes, RowFormat rows, Buffer out):
    cdef uint32_t count[MAX_POSITIONS]
    cdef uint32_t word[MAX_POSITIONS]
    cdef const Shape* shape = &layout.shape
    cdef const Format* format = &rows.format
    cdef size_t row = 0
    cdef uint64_t rank = 0
    length = layout.count_ranks(ranks)
    if not length:
        return 0

    if type(indexes) is not memoryview or layout.counter.limbs > 1:
        listed = tuple(indexes)
        rows.expect(out, len(listed))
        for index in listed:
            if not -length <= index < length:
                break
            layout.split_rank(ranks[index], count)
            decode(shape, count, word)
            write_row(format, word, out.data + row * format.row_bytes)
            row += 1
        return row

    cdef Buffer source = Buffer(indexes, False)
    cdef bint is_signed = indexes.format.islower()
    cdef Ranks span = ranks_of(ranks, length)
    source.expect(source.items, 8)
    rows.expect(out, <object>source.items)
    with nogil:
        if rows.is_bits:
            row = take_bits(layout.bits, span, source.data, is_signed, source.items, out.data)
        else:
            while row < source.items:
                if not rank_at(span, load64(source.data + 8 * row), is_signed, &rank):
                    break
                split_limb(rank, layout.counter.places, shape.levels, count)
                decode(shape, count, word)
                write_row(format, word, out.data + row * format.row_bytes)
                row += 1
    return row


cdef bint read_count(
    const Shape* shape, const Place* places, const uint8_t* items, size_t row, uint32_t* count
) noexcept nogil:
    """Find the counter digits of a word: one packed item if `places` is given, else n digits."""
    cdef uint32_t word[MAX_POSITIONS]
    cdef uint64_t item
    cdef int i
    if places:
        item = load64(items + 8 * row)
        for i in range(shape.n):
            word[shape.n - 1 - i] = <uint32_t>(item % places[i].size)
            item //= places[i].size
        return item == 0 and encode(shape, word, count)
    for i in range(shape.n):
        item = load64(items + 8 * (row * shape.n + i))
        word[i] = <uint32_t>min(item, UINT32_MAX)
    return encode(shape, word, count)


cdef object find_words(Layout layout, Radix packing, ranks, Buffer items, out):
    cdef uint32_t count[MAX_POSITIONS]
    cdef const Shape* shape = &layout.shape
    cdef const Place* places = NULL if packing is None else packing.places
    cdef size_t row = 0, rows = len(out)
    cdef uint64_t index = 0
    length = layout.count_ranks(ranks)
    items.expect(<object>rows * (1 if places else shape.n), 8)
    if not length:
        return 0

    if type(out) is list or layout.counter.limbs > 1:
        while row < rows and read_count(shape, places, items.data, row, count):
            rank = layout.counter.join(count)
            if rank not in ranks:
                break
            (<object>out)[<object>row] = ranks.index(rank)
            row += 1
        return row

    cdef Buffer target = Buffer(out, True)
    cdef Ranks span = ranks_of(ranks, length)
    target.expect(rows, 8)
    with nogil:
        if places and layout.is_bits:
            row = find_bits(layout.bits, span, items.data, rows, target.data)
        else:
            while row < rows and read_count(shape, places, items.data, row, count):
                index = join_limb(layout.counter.places, shape.levels, count)
                if not index_at(span, index, &index):
                    break
                store(target.data + 8 * row, 8, index)
                row += 1
    return row
