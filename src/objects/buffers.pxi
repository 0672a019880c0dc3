# Callers' memory.


@cython.final
@cython.internal
@cython.no_gc
cdef class Buffer:
    """Holds a caller's buffer, which therefore cannot be resized or freed."""

    cdef Py_buffer view
    cdef uint8_t* data
    cdef size_t itemsize
    cdef size_t items
    cdef bint is_signed
    cdef void* copy  # if `data` is not the caller's

    def __dealloc__(self):
        PyBuffer_Release(&self.view)
        PyMem_Free(self.copy)

    cdef bint hold(self, exporter) except -1:
        """False unless it is C-contiguous, and holds integers in this machine's byte order."""
        PyObject_GetBuffer(exporter, &self.view, PyBUF_RECORDS_RO)
        cdef const char* format = self.view.format
        if format == NULL or not format[0] or format[1] or format[0] not in b"bBhHiIlLqQ":
            return False
        if self.view.itemsize not in (1, 2, 4, 8) or not PyBuffer_IsContiguous(&self.view, b"C"):
            return False
        self.data, self.is_signed = <uint8_t*>self.view.buf, format[0] >= c"a"
        self.itemsize = self.view.itemsize
        self.items = self.view.len // self.view.itemsize
        return True

    cdef int expect(self, items, size_t itemsize=0) except -1:
        if self.items != items or itemsize not in (0, self.itemsize):
            raise ValueError("a buffer does not have the size that the ranks call for")
        return 0

    cdef int widen(self) except -1:
        """Make the items 64 bits wide."""
        cdef size_t i
        cdef uint64_t sign = <uint64_t>self.is_signed << (8 * self.itemsize - 1)
        if self.itemsize == 8:
            return 0
        cdef uint64_t* wide = <uint64_t*>allocate(8 * self.items)
        for i in range(self.items):
            wide[i] = (load(self.data + i * self.itemsize, self.itemsize) ^ sign) - sign
        self.copy, self.data, self.itemsize = wide, <uint8_t*>wide, 8
        return 0


cdef Buffer engine_buffer(exporter, bint writable):
    """Hold a buffer that the Python layer has prepared."""
    cdef Buffer buffer = Buffer.__new__(Buffer)
    if not buffer.hold(exporter) or (writable and buffer.view.readonly):
        raise ValueError("a buffer must be contiguous, hold native integers, and take any output")
    return buffer


cdef Buffer plain_buffer(exporter):
    """Hold a caller's integers, or return None and leave it to the Python layer to say why not."""
    cdef Buffer buffer = Buffer.__new__(Buffer)
    try:
        return buffer if buffer.hold(exporter) else None
    except (TypeError, ValueError, BufferError):
        return None


cdef Buffer listed_integers(tuple numbers):
    """Return plain ints as a buffer of one dimension, or None if one is not, or is too long."""
    cdef Buffer buffer = Buffer.__new__(Buffer)
    cdef Py_ssize_t i
    buffer.copy = allocate(8 * len(numbers))
    buffer.data, buffer.is_signed = <uint8_t*>buffer.copy, True
    buffer.itemsize, buffer.items, buffer.view.ndim = 8, len(numbers), 1
    for i in range(len(numbers)):
        if not read_int(items_of(<void*>numbers)[i], <int64_t*>buffer.copy + i):
            return None
    return buffer
