# Python integers of any size as the digits of a Radix.

cdef object int_from_bytes = int.from_bytes


cdef inline int end_of_limb(const Radix* radix, int start) noexcept nogil:
    cdef int end = start
    while end < radix.count and radix.places[end].limb == radix.places[start].limb:
        end += 1
    return end


cdef tuple limb_bases(const Radix* radix):
    """Return what the others here need: for each limb but the highest, its sizes' product."""
    cdef const Place* place
    cdef int i
    if radix.limbs == 1:
        return ()
    bases = []
    for i in range(1, radix.count):
        place = &radix.places[i - 1]
        if place[1].limb != place.limb:  # the weight is taken modulo 2**64
            bases.append((<object>(place.weight - 1) + 1) * place.size)
    return tuple(bases)


cdef int split_number(const Radix* radix, tuple bases, number, uint32_t* digits) except -1:
    """Store the digits of `number`, an int that the radix can hold."""
    cdef int end, start = 0
    for base in bases:
        number, limb = divmod(number, base)
        end = end_of_limb(radix, start)
        split_limb(
            PyLong_AsUnsignedLongLongMask(limb), radix.places + start, end - start, digits + start
        )
        start = end
    split_limb(
        PyLong_AsUnsignedLongLongMask(number),
        radix.places + start, radix.count - start, digits + start,
    )
    return 0


cdef void to_limbs(const Radix* radix, const uint32_t* digits, uint64_t* limbs) noexcept nogil:
    cdef int i, end, start = 0
    for i in range(radix.limbs):
        end = end_of_limb(radix, start) if i + 1 < radix.limbs else radix.count
        limbs[i] = join_limb(radix.places + start, end - start, digits + start)
        start = end


cdef object from_limbs(const Radix* radix, tuple bases, const uint64_t* shared):
    # Long arithmetic can run signal handlers, and so other threads: work on a copy.
    cdef uint64_t limbs[MAX_LIMBS]
    cdef int i
    if radix.is_binary and PY_LITTLE_ENDIAN:
        return int_from_bytes((<const char*>shared)[:8 * radix.limbs], "little")
    memcpy(limbs, shared, 8 * radix.limbs)
    number = new_int(limbs[radix.limbs - 1])
    for i in range(radix.limbs - 2, -1, -1):
        number = number * bases[i] + new_int(limbs[i])
    return number


cdef object join_number(const Radix* radix, tuple bases, const uint32_t* digits):
    cdef uint64_t limbs[MAX_LIMBS]
    if radix.limbs == 1:
        return new_int(from_digits(radix, digits))
    to_limbs(radix, digits, limbs)
    return from_limbs(radix, bases, limbs)


cdef object capacity_of(const Radix* radix, tuple bases):
    """Return how many numbers the radix can hold."""
    total = new_int(radix.top) + 1
    for base in bases:
        total *= base
    return total
