# Declarations and helpers that every part uses.

cimport cython
from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBUF_FORMAT, PyBUF_WRITABLE
from cpython.buffer cimport PyBuffer_Release, PyObject_GetBuffer
from cpython.long cimport PyLong_AsLongLongAndOverflow, PyLong_AsUnsignedLongLongMask
from cpython.mem cimport PyMem_Calloc, PyMem_Free, PyMem_Malloc
from cpython.object cimport PyObject
from libc.stdint cimport INT64_MAX, UINT32_MAX, UINT64_MAX
from libc.stdint cimport int16_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy, memset

from math import prod

cdef extern from "Python.h":
    const bint PY_LITTLE_ENDIAN

cdef object TWO_TO_64 = <object>1 << 64
cdef object int_from_bytes = int.from_bytes

cdef enum:
    MAX_POSITIONS = 4096
    MAX_LIMBS = 2048  # a 64-bit limb holds two digits or more
    # Room for a sentinel, and enough more that neighbouring arrays use different cache sets.
    CAPACITY = MAX_POSITIONS + 80


cdef void* allocate(size_t count, size_t itemsize) except NULL:
    cdef void* memory = PyMem_Calloc(count + 1, itemsize)
    if memory == NULL:
        raise MemoryError()
    return memory


cdef inline uint32_t add_mod(uint32_t a, uint32_t b, uint32_t size) noexcept nogil:
    # Sizes are at most 2**31, so the sum cannot overflow.
    a += b
    return a - size if a >= size else a


cdef inline uint32_t sub_mod(uint32_t a, uint32_t b, uint32_t size) noexcept nogil:
    return a - b if a >= b else a + size - b


cdef inline uint32_t negate_mod(uint32_t a, uint32_t size) noexcept nogil:
    return size - a if a else 0


cdef inline object new_int(uint64_t value):
    # CPython's signed constructor has the faster path for small values.
    if value <= <uint64_t>INT64_MAX:
        return <int64_t>value
    return value


cdef inline void store(uint8_t* at, size_t itemsize, uint64_t value) noexcept nogil:
    # A caller's buffer may be misaligned, hence memcpy.
    cdef uint16_t two = <uint16_t>value
    cdef uint32_t four = <uint32_t>value
    if itemsize == 1:
        at[0] = <uint8_t>value
    elif itemsize == 8:
        memcpy(at, &value, 8)
    elif itemsize == 2:
        memcpy(at, &two, 2)
    else:
        memcpy(at, &four, 4)


cdef inline uint64_t load64(const uint8_t* at) noexcept nogil:
    cdef uint64_t value
    memcpy(&value, at, 8)
    return value


@cython.final
@cython.internal
@cython.no_gc
cdef class Buffer:
    """Holds a caller's buffer, which therefore cannot be resized or freed."""

    cdef Py_buffer view
    cdef uint8_t* data
    cdef size_t itemsize
    cdef size_t items

    def __cinit__(self, exporter, bint writable):
        cdef int flags = PyBUF_C_CONTIGUOUS | PyBUF_FORMAT | (PyBUF_WRITABLE if writable else 0)
        PyObject_GetBuffer(exporter, &self.view, flags)
        if self.view.itemsize not in (1, 2, 4, 8):
            raise ValueError("a buffer's items must be of 1, 2, 4 or 8 bytes")
        self.data = <uint8_t*>self.view.buf
        self.itemsize = self.view.itemsize
        self.items = self.view.len // self.view.itemsize

    def __dealloc__(self):
        PyBuffer_Release(&self.view)

    cdef int expect(self, items, size_t itemsize=0) except -1:
        if self.items != items or itemsize not in (0, self.itemsize):
            raise ValueError("a buffer does not have the size that the ranks call for")
        return 0
