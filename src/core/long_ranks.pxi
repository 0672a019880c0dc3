# Natural: an integer of up to MAX_POSITIONS bits, with the arithmetic that binomials need.
#
# It serves a family whose number of words is no product of small sizes. `count_up_to` gives such a
# plan a plain binary counter, and `load_natural` and `store_natural` convert its ranks.

cdef enum:
    LEVEL_BITS = 16  # in each level of the binary counter
    NATURAL_LIMBS = 130


cdef struct Natural:
    size_t used  # limbs; the highest is not 0
    uint32_t limb[NATURAL_LIMBS]  # the lowest first


cdef inline void trim(Natural* number, size_t used) noexcept nogil:
    """Set `number.used`, given how many limbs are stored, some of which may be leading zeros."""
    while used and not number.limb[used - 1]:
        used -= 1
    number.used = used


cdef inline void set_natural(Natural* number, uint64_t value) noexcept nogil:
    number.limb[0], number.limb[1] = <uint32_t>value, value >> 32
    trim(number, 2)


cdef inline bint is_less(const Natural* a, const Natural* b) noexcept nogil:
    cdef size_t i = a.used
    if i != b.used:
        return i < b.used
    while i and a.limb[i - 1] == b.limb[i - 1]:
        i -= 1
    return i and a.limb[i - 1] < b.limb[i - 1]


cdef inline void subtract(
    Natural* out, const Natural* a, const Natural* b, uint64_t borrow
) noexcept nogil:
    """Store a - b - borrow, which is not negative. `out` may be either."""
    cdef size_t i, used = a.used, shared = b.used
    cdef uint64_t rest
    for i in range(used):
        rest = <uint64_t>a.limb[i] - (b.limb[i] if i < shared else 0) - borrow
        out.limb[i], borrow = <uint32_t>rest, rest >> 63
    trim(out, used)


cdef inline void rescale(
    Natural* out, const Natural* number, uint64_t times, uint64_t divisor
) noexcept nogil:
    """Store number * times // divisor. Both factors are at most MAX_POSITIONS. `out` may be
    `number`."""
    cdef uint64_t quotient, rest = 0, inverse = UINT64_MAX // divisor + 1
    cdef size_t i, used = number.used
    for i in range(used):
        rest = (rest >> 32) + number.limb[i] * times
        out.limb[i] = <uint32_t>rest
    out.limb[used], rest = rest >> 32, 0
    for i in range(used + 1 if inverse else 0):
        rest = rest << 32 | out.limb[used - i]
        quotient = high_product(rest, inverse)
        out.limb[used - i], rest = <uint32_t>quotient, rest - quotient * divisor
    trim(out, used + 1)


cdef inline void add(Natural* out, const Natural* a, const Natural* b) noexcept nogil:
    """Store a + b. `out` may be either."""
    cdef size_t i, used = max(a.used, b.used)
    cdef uint64_t total = 0
    for i in range(used):
        total = (total >> 32) + (a.limb[i] if i < a.used else 0) + (b.limb[i] if i < b.used else 0)
        out.limb[i] = <uint32_t>total
    out.limb[used] = total >> 32
    trim(out, used + 1)


cdef inline void multiply_add(Natural* number, uint32_t times, uint32_t more) noexcept nogil:
    cdef uint64_t total = <uint64_t>more << 32
    cdef size_t i
    for i in range(number.used):
        total = (total >> 32) + <uint64_t>number.limb[i] * times
        number.limb[i] = <uint32_t>total
    number.limb[number.used] = total >> 32
    trim(number, number.used + 1)


cdef inline uint32_t divide(Natural* number, uint32_t divisor) noexcept nogil:
    """Divide in place, and return the remainder."""
    cdef uint64_t rest = 0
    cdef size_t i
    for i in range(number.used, 0, -1):
        rest = rest << 32 | number.limb[i - 1]
        number.limb[i - 1], rest = rest // divisor, rest % divisor
    trim(number, number.used)
    return rest


cdef inline double rough_binomial(size_t t, size_t z, double most) noexcept nogil:
    """Return C(t + z, t), which is exact while it is small. If it exceeds `most`, the result may be
    any number above `most`."""
    cdef double count = 1
    cdef size_t i = 0
    while i < min(t, z) and count <= most:
        i += 1
        count = count * (max(t, z) + i) / i
    return count


cdef void count_up_to(Plan* plan, const Natural* last) noexcept nogil:
    """Give a plan a binary counter that holds the ranks from 0 to `last`, and set Plan.last."""
    cdef size_t levels = 2 * last.used
    if levels and not last.limb[last.used - 1] >> LEVEL_BITS:
        levels -= 1
    for _ in range(levels):
        add_place(&plan.counter, 1 << LEVEL_BITS)
    store_natural(plan, last, plan.last)


cdef inline void store_natural(
    const Plan* plan, const Natural* rank, uint32_t* count
) noexcept nogil:
    """Store a rank as the plan's counter digits."""
    cdef size_t i
    for i in range(<size_t>plan.counter.count):
        count[i] = <uint16_t>(rank.limb[i // 2] >> i % 2 * LEVEL_BITS) if i < 2 * rank.used else 0


cdef inline void load_natural(
    const Plan* plan, const uint32_t* count, Natural* rank
) noexcept nogil:
    """Read a rank from the plan's counter digits."""
    cdef size_t i, levels = plan.counter.count
    for i in range(0, levels, 2):
        rank.limb[i // 2] = count[i] | (count[i + 1] << LEVEL_BITS if i + 1 < levels else 0)
    trim(rank, (levels + 1) // 2)
