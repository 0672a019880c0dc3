# Python integers of any size as mixed-radix digits, by way of 64-bit limbs.


cdef struct Place:
    uint64_t weight  # of this digit within its limb
    uint32_t size
    uint16_t limb  # which limb holds the digit; limb 0 is the lowest
    int16_t bits  # log2(size), or -1 if that is not a whole number


cdef inline void split_limb(
    uint64_t value, const Place* places, int count, uint32_t* digits
) noexcept nogil:
    cdef int i
    cdef uint32_t size
    for i in range(count):
        size = places[i].size
        if places[i].bits >= 0:
            digits[i] = <uint32_t>value & (size - 1)
            value >>= places[i].bits
        elif value <= UINT32_MAX:  # many CPUs divide 32 bits several times faster
            digits[i] = <uint32_t>value % size
            value = <uint32_t>value // size
        else:
            digits[i] = <uint32_t>(value % size)
            value //= size


cdef inline uint64_t join_limb(
    const Place* places, int count, const uint32_t* digits
) noexcept nogil:
    cdef uint64_t value = 0
    cdef int i
    for i in range(count):
        value += digits[i] * places[i].weight
    return value


@cython.final
@cython.internal
@cython.no_gc
cdef class Radix:
    """A number system with these digit sizes, lowest digit first."""

    cdef Place* places
    cdef int count
    cdef int limbs
    cdef int* ends  # limb i holds the digits before ends[i]
    cdef tuple bases  # for each limb, the product of its sizes
    cdef bint is_binary  # the limbs, side by side, are the number's bytes
    cdef object total  # the product of all sizes

    def __cinit__(self, list sizes not None):
        cdef int i
        cdef uint32_t size
        cdef list bases = [1]
        if len(sizes) > MAX_POSITIONS:
            raise ValueError("too many digits")
        frozen = tuple(sizes)
        self.count = len(frozen)
        self.places = <Place*>allocate(self.count, sizeof(Place))
        self.ends = <int*>allocate(self.count, sizeof(int))
        for i in range(self.count):
            size = max(<uint32_t>frozen[i], 1)
            if size > 1 and bases[-1] * size > TWO_TO_64:
                bases.append(1)
            self.places[i].size = size
            self.places[i].weight = PyLong_AsUnsignedLongLongMask(bases[-1])
            self.places[i].limb = len(bases) - 1
            self.places[i].bits = -1 if size & (size - 1) else (<object>size).bit_length() - 1
            self.ends[len(bases) - 1] = i + 1
            bases[-1] *= size
        self.limbs = len(bases)
        self.bases = tuple(bases)
        self.is_binary = bases[:-1].count(TWO_TO_64) == self.limbs - 1
        self.total = prod(bases)

    def __dealloc__(self):
        PyMem_Free(self.places)
        PyMem_Free(self.ends)

    cdef int split(self, number, uint32_t* digits) except -1:
        """Store the digits of `number`, an int in range(total)."""
        cdef int i, start = 0
        for i in range(self.limbs):
            if i < self.limbs - 1:
                number, limb = divmod(number, self.bases[i])
            else:
                limb = number
            split_limb(
                PyLong_AsUnsignedLongLongMask(limb),
                self.places + start, self.ends[i] - start, digits + start,
            )
            start = self.ends[i]
        return 0

    cdef void to_limbs(self, const uint32_t* digits, uint64_t* limbs) noexcept nogil:
        cdef int i, start = 0
        for i in range(self.limbs):
            limbs[i] = join_limb(self.places + start, self.ends[i] - start, digits + start)
            start = self.ends[i]

    cdef object from_limbs(self, const uint64_t* shared):
        # Long arithmetic can run signal handlers, and so other threads: work on a copy.
        cdef uint64_t limbs[MAX_LIMBS]
        cdef int i
        if self.limbs == 1:
            return new_int(shared[0])
        if self.is_binary and PY_LITTLE_ENDIAN:
            return int_from_bytes((<const char*>shared)[:8 * self.limbs], "little")
        memcpy(limbs, shared, 8 * self.limbs)
        number = 0
        for i in range(self.limbs - 1, -1, -1):
            number = number * self.bases[i] + new_int(limbs[i])
        return number

    cdef object join(self, const uint32_t* digits):
        cdef uint64_t limbs[MAX_LIMBS]
        self.to_limbs(digits, limbs)
        return self.from_limbs(limbs)
