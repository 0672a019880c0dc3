# Digits without division. A number below some whole becomes a 64-bit fraction of that whole, once.
# After that, any run of its digits costs two multiplications.


cdef struct Scale:
    uint64_t top  # the whole, less one
    uint64_t high  # 2**128 / whole, rounded up
    uint64_t low
    uint64_t rounding  # 0 if the whole is a power of two, and 1 otherwise
    bint is_tight  # a fraction may come out one too great


cdef struct Field:  # number // weight % count, where weight * count divides the whole
    uint64_t times
    uint64_t count


cdef Scale scale_of(uint64_t top) noexcept nogil:
    """For a whole of 2 or more."""
    if top == UINT64_MAX:
        return Scale(top, 1, 0, 0, False)
    cdef uint64_t bit, whole = top + 1, rest = UINT64_MAX % whole, low = 0
    for _ in range(64):  # long division of 2**128 - 1
        bit = rest >> 63 or 2 * rest + 1 >= whole
        rest, low = 2 * rest + 1 - bit * whole, 2 * low + bit
    cdef uint64_t high = UINT64_MAX // whole + (low == UINT64_MAX)
    return Scale(top, high, low + 1, whole & top != 0, whole & top and top >> 63)


cdef inline uint64_t fraction_of(Scale scale, uint64_t number) noexcept nogil:
    """Return an f with number <= f * whole / 2**64 < number + 1."""
    cdef uint64_t fraction = number * scale.high + high_product(number, scale.low) + scale.rounding
    if scale.is_tight:
        fraction -= high_product(fraction, scale.top + 1) != number
    return fraction


cdef inline Field field_of(Scale scale, uint64_t weight, uint64_t count) noexcept nogil:
    return Field(scale.top // weight // count + 1, count)


cdef inline uint64_t read_field(Field field, uint64_t fraction) noexcept nogil:
    return high_product(fraction * field.times, field.count)
