# Accelerators for words of bits. A word's number is then a few xors of its rank, and the rank is
# as easy to get back, so neither needs a walk or a table.


cdef struct Bits:
    uint64_t base  # the bits that run through the reflected code
    uint64_t top  # the slowest of them
    uint64_t pairs
    uint64_t lifted  # the pairs, and the bits that flip in every step
    uint64_t shift  # the first word


cdef inline uint64_t lifted_word(const Bits* bits, uint64_t rank) noexcept nogil:
    return (
        ((gray(rank) ^ (0 - (rank & 1))) & bits.lifted)
        ^ gray((0 - rank) & bits.base) ^ ((rank >> 1) & bits.top) ^ bits.shift
    )


cdef inline uint64_t lifted_rank(const Bits* bits, uint64_t word) noexcept nogil:
    """If the word has one."""
    cdef uint64_t plain = word ^ bits.shift
    cdef uint64_t rho = 0 - (ungray(plain & bits.pairs) & 1)
    cdef uint64_t low = (0 - ungray((plain & bits.base) ^ (rho & bits.top))) & bits.base
    return low | (ungray((plain ^ (0 - (low & 1))) & bits.pairs) & bits.pairs)


cdef inline uint64_t bits_word(const Bits* bits, uint64_t rank) noexcept nogil:
    return lifted_word(bits, rank) if bits.lifted else gray(rank) ^ bits.shift


cdef bint rank_of_bits(const Plan* plan, uint64_t word, uint64_t* rank) noexcept nogil:
    cdef const Bits* bits = &roles_of(plan).bits
    if not bits.lifted:
        rank[0] = ungray(word ^ bits.shift)
        return word <= bits.base
    rank[0] = lifted_rank(bits, word)
    return lifted_word(bits, rank[0]) == word


cdef void write_bits(
    const Plan* plan, uint64_t rank, uint64_t step, size_t rows, size_t itemsize, uint8_t* out
) noexcept nogil:
    cdef Bits bits = roles_of(plan).bits
    cdef size_t row
    if itemsize == 8 and not bits.lifted:  # the compiler vectorises this loop and the next
        for row in range(rows):
            store(out + 8 * row, 8, gray(rank) ^ bits.shift)
            rank += step
    elif itemsize == 8:
        for row in range(rows):
            store(out + 8 * row, 8, bits_word(&bits, rank))
            rank += step
    else:
        for row in range(rows):
            store(out + itemsize * row, itemsize, bits_word(&bits, rank))
            rank += step


cdef bint fill_bits(
    Writer* writer, State* s, const Span* span, size_t rows, uint8_t* out
) noexcept nogil:
    if not (writer.format.is_number and (span.leaps or rows <= FEW_ROWS)):
        return fill_by_tiles(writer, s, span, rows, out)
    write_bits(s.plan, span.start, span.step, rows, writer.format.itemsize, out)
    return True


cdef inline bint is_classic(const Bits* bits, const Span* span) noexcept nogil:
    """Whether these are all the words of the classic code, for which there are vector kernels."""
    return not (span.backward or bits.lifted) and span.last == bits.base


cdef bint take_bits(Take* take) noexcept nogil:
    cdef const Bits* bits = &roles_of(take.plan).bits
    cdef const Items* indexes = &take.indexes
    if not take.format.is_number:
        return take_by_tables(take)
    if take.format.itemsize == 8 and is_flat(indexes) and is_classic(bits, &take.span):
        if kernel.gray(take.out, indexes.data, indexes.rows, 8, bits.shift) <= greatest_index(take):
            return True
    return take_in_batches(take, write_bits_at)


cdef void write_bits_at(
    const Take* take, uint64_t* ranks, size_t count, uint8_t* out
) noexcept nogil:
    cdef Bits bits = roles_of(take.plan).bits
    cdef size_t i
    for i in range(count):
        ranks[i] = bits_word(&bits, ranks[i])
    store_numbers(ranks, count, take.format.itemsize, out)


cdef bint find_bits(Find* find) noexcept nogil:
    cdef const Bits* bits = &roles_of(find.plan).bits
    cdef const Items* words = &find.words
    cdef uint64_t seen
    if not find.packing:
        return find_by_tables(find)
    if is_flat(words) and is_classic(bits, &find.span):
        seen = kernel.ungray(<uint8_t*>find.out, words.data, words.rows, 8, bits.shift)
        if seen <= greatest_number(find.packing, words):
            return True
    return find_in_batches(find, ranks_of_bits)


cdef bint ranks_of_bits(
    const Find* find, size_t start, size_t count, uint64_t* ranks, uint8_t* absent
) noexcept nogil:
    """Its loops are such that the compiler vectorises them."""
    cdef uint64_t errors[BATCH_ROWS]
    cdef uint64_t rank, any_error = 0
    cdef Bits bits = roles_of(find.plan).bits
    cdef size_t i
    read_packed(find, start, count, ranks, absent)
    if not bits.lifted:
        kernel.ungray(<uint8_t*>ranks, <uint8_t*>ranks, count, 8, bits.shift)
        return True
    for i in range(count):
        rank = lifted_rank(&bits, ranks[i])
        errors[i], ranks[i] = lifted_word(&bits, rank) ^ ranks[i], rank
        any_error |= errors[i]
    for i in range(count if any_error else 0):
        absent[i] |= errors[i] != 0
    return True


cdef object long_bits_at(Engine engine, rank):
    """`bits_word` on Python's integers. Negating the base is taking one off it, and then
    flipping all its bits; and of the bits of its code, that flips the top one alone."""
    cdef const Plan* plan = engine.c_plan
    cdef int base_bits = roles_of(plan).base
    engine.owner.check_rank(rank)
    if engine.kept is None:
        base, even = (ONE << base_bits) - 1, engine.number_of(plan.shift)
        even ^= base ^ base >> 1 if plan.k > 1 else 0
        engine.kept = base, even, even ^ base ^ (ONE << base_bits + plan.k - 1) - 1
    base, even, odd = <tuple>engine.kept
    is_odd = plan.k > 1 and rank & ONE
    if plan.k > 1:
        rank = rank - ONE if is_odd or rank & base else rank + base
    number, mask = rank ^ rank >> ONE, odd if is_odd else even
    return number ^ mask if mask else number
