# ItemTable: the Python object that owns a table of generic/numbering.pxi.


@cython.final
@cython.no_gc
cdef class ItemTable:
    """Owns a table for `number_items`."""

    cdef Numbering* table
    cdef size_t itemsize
    cdef bint is_busy

    def __cinit__(self, size_t itemsize=1):
        require(0 < itemsize <= 1 << 20)
        self.itemsize = itemsize
        self.table = <Numbering*>calloc(1, sizeof(Numbering) + MOST_NUMBERED * itemsize)
        if self.table == NULL:
            raise MemoryError()

    def __dealloc__(self):
        free(self.table)

    def number(self, rows, numbers):
        """Store the numbers of a buffer's items, in any format. False if the table is full."""
        cdef Buffer source = Buffer.__new__(Buffer), target = engine_buffer(numbers)
        cdef const Py_buffer* view = &source.view
        PyObject_GetBuffer(rows, &source.view, PyBUF_RECORDS_RO)
        require(view.ndim == 2 and <size_t>view.itemsize == self.itemsize and not self.is_busy)
        cdef Items items = Items(
            <uint8_t*>view.buf, view.shape[0], view.shape[1], view.strides[0], view.strides[1],
            view.itemsize, False, False, False,
        )
        target.expect(items.rows * items.width, 1)
        cdef bint has_room
        self.is_busy = True
        with nogil:
            has_room = number_items(self.table, items, target.data)
        self.is_busy = False
        return has_room

    def items(self):
        """Return the bytes of the items, by number."""
        cdef size_t size = self.table.count * self.itemsize
        return (<char*>numbered_item(self.table, 0, self.itemsize))[:size]
