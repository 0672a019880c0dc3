# Indexing and its inverse over arrays of 64-bit items, for a short plan and a span that is not
# empty. Each function returns how many rows it did before the first bad one.


cdef inline bint is_classic(const Plan* plan, const Span* span) noexcept nogil:
    """Whether these are all the words of the classic code, for which there are vector kernels."""
    return not plan.bits.lifted and not span.backward and span.last == plan.bits.base


cdef size_t take_rows(
    const Plan* plan, Span span, const Format* format,
    const uint8_t* indexes, bint is_signed, size_t rows, uint8_t* out,
) noexcept nogil:
    cdef uint32_t word[MAX_POSITIONS]
    cdef uint64_t rank = 0
    cdef size_t row
    if format.is_bits and format.itemsize == 8:
        return take_bits(plan, span, indexes, is_signed, rows, out)
    for row in range(rows):
        if not rank_at(&span, load64(indexes + 8 * row), is_signed, &rank):
            return row
        word_at(plan, rank, word)
        write_row(format, word, out + row * format.row_bytes)
    return rows


cdef size_t take_bits(
    const Plan* plan, Span span, const uint8_t* indexes, bint is_signed, size_t rows, uint8_t* out
) noexcept nogil:
    cdef Bits bits = plan.bits
    cdef uint64_t rank = 0
    cdef size_t row
    cdef uint64_t plain = min(bits.base, <uint64_t>INT64_MAX) if is_signed else bits.base
    if is_classic(plan, &span) and kernel.gray(out, indexes, rows, 8, bits.shift) <= plain:
        return rows
    for row in range(rows):
        if not rank_at(&span, load64(indexes + 8 * row), is_signed, &rank):
            return row
        store(out + 8 * row, 8, bits_word(&bits, rank))
    return rows


cdef inline bint read_row(
    const Plan* plan, const Radix* packing, const uint8_t* items, size_t row, uint32_t* word
) noexcept nogil:
    """Read a word: one packed item if `packing` is given, else n digits. False if it is none."""
    cdef uint32_t lowest_first[MAX_POSITIONS]
    cdef uint64_t item
    cdef int i
    if packing:
        item = load64(items + 8 * row)
        to_digits(packing, item, lowest_first)
        reorder(plan, lowest_first, word)
        return item <= packing.top or packing.limbs > 1
    for i in range(plan.n):
        item = load64(items + 8 * (row * plan.n + i))
        if item >= plan.size[i]:
            return False
        word[i] = <uint32_t>item
    return True


cdef size_t find_rows(
    const Plan* plan, Span span, const Radix* packing,
    const uint8_t* items, size_t rows, const uint64_t* missing, uint8_t* out,
) noexcept nogil:
    """Unless `missing` is NULL, it stands for each absent word, and no row is bad."""
    cdef uint32_t word[MAX_POSITIONS]
    cdef uint64_t rank = 0, index = 0
    cdef size_t row
    if packing and plan.is_bits:
        return find_packed_bits(plan, span, items, rows, missing, out)
    for row in range(rows):
        if not (
            read_row(plan, packing, items, row, word)
            and rank_of(plan, word, &rank)
            and index_at(&span, rank, &index)
        ):
            if not missing:
                return row
            index = missing[0]
        store(out + 8 * row, 8, index)
    return rows


cdef size_t find_packed_bits(
    const Plan* plan, Span span,
    const uint8_t* words, size_t rows, const uint64_t* missing, uint8_t* out,
) noexcept nogil:
    cdef Bits bits = plan.bits
    cdef uint64_t rank = 0, index = 0
    cdef size_t row
    if is_classic(plan, &span) and kernel.ungray(out, words, rows, 8, bits.shift) <= bits.base:
        return rows
    for row in range(rows):
        if not (bits_rank(&bits, load64(words + 8 * row), &rank) and index_at(&span, rank, &index)):
            if not missing:
                return row
            index = missing[0]
        store(out + 8 * row, 8, index)
    return rows
