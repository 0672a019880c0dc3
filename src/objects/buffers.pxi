# Buffer: holds a caller's memory while C code uses it. `engine_buffer` and `engine_rows` take what
# the Python layer has prepared, and raise if it is unfit. `strided_buffer`, `plain_buffer` and
# `listed_integers` serve the shortcuts, and return None instead.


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

    cdef bint hold(self, exporter, const char* kinds) except -1:
        """False unless its items are of one of these kinds, in this machine's byte order."""
        PyObject_GetBuffer(exporter, &self.view, PyBUF_RECORDS_RO)
        cdef const char* format = self.view.format
        if format == NULL or not format[0] or format[1] or not strchr(kinds, format[0]):
            return False
        if self.view.itemsize not in (1, 2, 4, 8):
            return False
        self.data, self.is_signed = <uint8_t*>self.view.buf, format[0] >= c"a"
        self.itemsize = self.view.itemsize
        self.items = self.view.len // self.view.itemsize
        return True

    cdef inline bint is_contiguous(self) noexcept:
        return self.copy or PyBuffer_IsContiguous(&self.view, b"C")

    cdef int expect(self, items, size_t itemsize=0) except -1:
        """Raise unless it has this many items, and this item size if one is given."""
        if self.items != items or itemsize not in (0, self.itemsize):
            raise ValueError("a buffer does not have the size that the ranks call for")
        return 0

    cdef bint as_rows(self, bint has_width, Items* items) noexcept:
        """Describe the buffer as Items. If it `has_width`, its last dimension is a row; otherwise
        each item is one. Return False if no single stride leads from row to row."""
        cdef int dimensions = self.view.ndim - has_width
        cdef size_t width = self.view.shape[dimensions] if has_width and dimensions >= 0 else 1
        cdef size_t rows = self.items // width if width else self.view.shape[0]
        cdef bint is_bool = not self.copy and self.view.format[0] == c"?"
        items[0] = Items(
            self.data, rows, width, width * self.itemsize, self.itemsize,
            self.itemsize, self.is_signed, is_bool, False,
        )
        if self.is_contiguous():
            return dimensions >= 0
        items.row_stride = self.view.strides[0]
        items.item_stride = self.view.strides[self.view.ndim - 1]
        return dimensions == 1


cdef const char* INTEGERS = b"bBhHiIlLqQ"
cdef const char* DIGIT_KINDS = b"bBhHiIlLqQ?"


cdef Buffer engine_buffer(exporter):
    """Hold a buffer that the Python layer has prepared for output."""
    cdef Buffer buffer = plain_buffer(exporter)
    if buffer is None or buffer.view.readonly:
        raise ValueError("a buffer must be contiguous, hold native integers, and take any output")
    return buffer


cdef Buffer engine_rows(exporter, Items* items):
    """Hold the numbers, or the rows of digits, that the Python layer has prepared as input."""
    cdef Buffer buffer = strided_buffer(exporter, DIGIT_KINDS)
    if buffer is None or buffer.view.ndim not in (1, 2):
        raise ValueError("a buffer must have one or two dimensions, and hold native integers")
    buffer.as_rows(buffer.view.ndim == 2, items)
    return buffer


cdef Buffer strided_buffer(exporter, const char* kinds):
    """Hold a caller's items, or return None and leave it to the Python layer to say why not."""
    cdef Buffer buffer = Buffer.__new__(Buffer)
    try:
        return buffer if buffer.hold(exporter, kinds) else None
    except (TypeError, ValueError, BufferError):
        return None


cdef inline Buffer plain_buffer(exporter):
    """`strided_buffer` for C-contiguous integers."""
    cdef Buffer buffer = strided_buffer(exporter, INTEGERS)
    return buffer if buffer is not None and buffer.is_contiguous() else None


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
