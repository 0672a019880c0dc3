# The words of a plan of bits by way of their numbers, which needs no state.

cdef uint64_t[2][256] BYTE_MASKS  # by Plan.is_mirrored and eight bits: a byte of ones for each one


cdef void tabulate_byte_masks() noexcept nogil:
    cdef int bits, i
    for bits in range(256):
        for i in range(8):
            (<uint8_t*>&BYTE_MASKS[False][bits])[7 - i] = 255 * (bits >> i & 1)
            (<uint8_t*>&BYTE_MASKS[True][bits])[i] = 255 * (bits >> i & 1)


tabulate_byte_masks()


cdef void write_bits(
    const Plan* plan, uint64_t rank, uint64_t step, size_t rows, size_t itemsize, uint8_t* out
) noexcept nogil:
    """Write the numbers of a plan of bits, which needs no state."""
    cdef Bits bits = plan.bits
    cdef size_t row
    if plan.family.numbers:
        write_numbers(plan, rank, step, rows, itemsize, out)
    elif itemsize == 8 and not bits.lifted:  # the compiler vectorises this one
        for row in range(rows):
            store(out + 8 * row, 8, gray(rank) ^ bits.shift)
            rank += step
    elif itemsize == 8:  # and this
        for row in range(rows):
            store(out + 8 * row, 8, bits_word(&bits, rank))
            rank += step
    else:
        for row in range(rows):
            store(out + itemsize * row, itemsize, bits_word(&bits, rank))
            rank += step


cdef void write_numbers(
    const Plan* plan, uint64_t rank, uint64_t step, size_t rows, size_t itemsize, uint8_t* out
) noexcept nogil:
    """The same by the family's functions. They list adjacent words much faster than they find
    others, the more so for long words. So a small stride lists them all, and keeps some."""
    cdef uint64_t numbers[COLUMN_ROWS]
    cdef uint64_t stride = min(step, 0 - step)
    # With two rows, a step of nearly 2**64 forwards would look like a small one backwards.
    cdef bint is_listed = rows > 2 and stride <= <uint64_t>max(plan.n // 4, 1)
    cdef size_t i, count, pitch = stride if is_listed else 1
    if is_listed and stride == 1 and itemsize == 8:
        plan.family.list_numbers(plan, rank, step != 1, rows, out)
        return
    while rows:
        count = min(rows, COLUMN_ROWS // pitch)
        if is_listed:
            plan.family.list_numbers(
                plan, rank, step != stride, (count - 1) * pitch + 1, <uint8_t*>numbers
            )
        else:
            for i in range(count):
                numbers[i] = rank + i * step
            numbers_at(plan, numbers, count)
        for i in range(count):
            store(out + itemsize * i, itemsize, numbers[i * pitch])
        rank, rows, out = rank + count * step, rows - count, out + itemsize * count


cdef inline void numbers_at(const Plan* plan, uint64_t* ranks, size_t count) noexcept nogil:
    """`number_at` in place, for COLUMN_ROWS ranks at most."""
    cdef Bits bits = plan.bits
    cdef size_t i
    if plan.family.numbers:
        plan.family.numbers(plan, ranks, count)
        for i in range(count):
            ranks[i] ^= bits.shift
    else:
        for i in range(count):
            ranks[i] = bits_word(&bits, ranks[i])


cdef void write_bytes(
    const Plan* plan, const Format* format, const uint64_t* numbers, size_t count, uint8_t* out
) noexcept nogil:
    """Write words of at least eight bits as rows of bytes, eight at a time."""
    cdef const uint64_t* masks = BYTE_MASKS[plan.is_mirrored]
    cdef size_t lane, first, lowest, i, n = plan.n
    cdef uint64_t zeros, differences
    cdef const Cell* cell
    for lane in range((n + 7) // 8):
        first = min(8 * lane, n - 8)
        for i in range(8):
            cell = &format.cell[first + i]
            (<uint8_t*>&zeros)[i] = value_of(cell, 0)
            (<uint8_t*>&differences)[i] = value_of(cell, 0) ^ value_of(cell, 1)
        lowest = first if plan.is_mirrored else n - 8 - first
        for i in range(count):
            store(out + i * n + first, 8, zeros ^ differences & masks[numbers[i] >> lowest & 255])


cdef void write_byte_rows(
    const Plan* plan, const Format* format, uint64_t rank, uint64_t step, size_t rows, uint8_t* out
) noexcept nogil:
    cdef uint64_t numbers[COLUMN_ROWS]
    cdef size_t count
    while rows:
        count = min(rows, <size_t>COLUMN_ROWS)
        write_bits(plan, rank, step, count, 8, <uint8_t*>numbers)
        write_bytes(plan, format, numbers, count, out)
        rank, rows, out = rank + count * step, rows - count, out + count * plan.n
