# Digits as Python objects, and back, without running any Python code.

cdef extern from "Python.h":
    """
    /* Reusing a tuple that nobody else holds is sound only under the GIL, and only while
       tuples cache nothing: from 3.14 they cache their hash. */
    #if PY_VERSION_HEX < 0x030E0000 && !defined(Py_GIL_DISABLED) && !defined(PYPY_VERSION)
    #define GG_RECYCLE_TUPLES 1
    #else
    #define GG_RECYCLE_TUPLES 0
    #endif
    /* Py_DECREF for an object that has another owner: without the call that it never makes. */
    #if GG_RECYCLE_TUPLES && !defined(Py_REF_DEBUG)
    #define gg_release_shared(object) Py_SET_REFCNT(object, Py_REFCNT(object) - 1)
    #else
    #define gg_release_shared(object) Py_DECREF(object)
    #endif
    #define gg_items(tuple) (((PyTupleObject *)(tuple))->ob_item)
    #define gg_list_items(list) (((PyListObject *)(list))->ob_item)
    """
    const bint GG_RECYCLE_TUPLES
    PyObject** items_of "gg_items"(void*)
    PyObject** list_items "gg_list_items"(void*)
    Py_ssize_t refcount "Py_REFCNT"(PyObject*)
    void incref "Py_INCREF"(PyObject*)
    void decref "Py_DECREF"(PyObject*)
    void release_shared "gg_release_shared"(PyObject*)
    bint PyObject_IS_GC(object)
    bint PyObject_GC_IsTracked(object)
    void PyObject_GC_Track(void*)
    void PyObject_GC_UnTrack(void*)
    int PyGC_Disable()
    int PyGC_Enable()
    object PyTuple_New(Py_ssize_t)
    object PyUnicode_New(Py_ssize_t, Py_UCS4)
    uint8_t* PyUnicode_1BYTE_DATA(void*)

cdef tuple SMALL_INTS = tuple(range(257))


cdef struct Column:  # the letters of one position
    PyObject** table  # borrowed; NULL if the letter is start + step * digit
    int64_t start
    int64_t step
    bint is_digits


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class Alphabet:
    """Owns the Columns for a form's letters.

    Where a letter takes Python code to make, `is_direct` is false and the Columns hold digits.
    """

    cdef Column* column
    cdef tuple letters
    cdef bint is_direct
    cdef bint is_atomic  # no letter can be part of a reference cycle
    cdef bint is_ascii  # every letter is one ASCII character

    def __cinit__(self, Layout layout not None, tuple letters not None, bint as_text):
        cdef const Shape* shape = &layout.shape
        cdef set checked = set()
        cdef Column* column
        cdef int i
        require(len(letters) == shape.n and type(letters) is tuple)
        self.letters = letters
        self.column = <Column*>allocate(shape.n, sizeof(Column))
        self.is_direct = self.is_atomic = self.is_ascii = True
        for i in range(shape.n):
            column, pool = &self.column[i], letters[i]
            if i and pool is letters[i - 1] and shape.size[i] == shape.size[i - 1]:
                column[0] = column[-1]
            elif type(pool) is range:
                self.is_ascii = False
                if as_text or max(abs(pool.start), abs(pool.stop), abs(pool.step)) >> 61:
                    self.is_direct = False
                else:
                    count_from(column, pool.start, pool.step, shape.size[i])
            else:
                require(type(pool) is tuple and len(pool) == shape.size[i])
                column.table = items_of(<void*>pool)
                if id(pool) not in checked:
                    checked.add(id(pool))
                    self.inspect(pool)
        if not self.is_direct:
            for i in range(shape.n):
                count_from(&self.column[i], 0, 1, shape.size[i])

    def __dealloc__(self):
        PyMem_Free(self.column)

    cdef int inspect(self, tuple pool) except -1:
        for letter in pool:
            if PyObject_IS_GC(letter):
                self.is_atomic = False
            if not (type(letter) is str and len(letter) == 1 and ord(letter) < 128):
                self.is_ascii = False
        return 0

    cdef object new_tuple(self, Py_ssize_t size):
        """Return a tuple whose items are yet to be set. This may run the garbage collector."""
        made = PyTuple_New(size)
        if size and self.is_atomic:
            PyObject_GC_UnTrack(<void*>made)
        return made

    cdef int spell(self, const uint32_t* word, made) except -1:
        cdef PyObject** items = items_of(<void*>made)
        cdef Py_ssize_t i
        for i in range(len(self.letters)):
            items[i] = new_letter(&self.column[i], word[i])
        return 0


cdef void count_from(Column* column, int64_t start, int64_t step, uint32_t size) noexcept:
    column.start, column.step, column.is_digits = start, step, start == 0 and step == 1
    column.table = items_of(<void*>SMALL_INTS) if column.is_digits and size <= 257 else NULL


cdef inline PyObject* new_letter(const Column* column, uint32_t digit) except NULL:
    """Return a new reference."""
    if column.table:
        incref(column.table[digit])
        return column.table[digit]
    number = <object><int64_t>(<uint64_t>column.start + <uint64_t>column.step * digit)
    incref(<PyObject*>number)
    return <PyObject*>number


cdef inline bint recognise(
    const Column* column, uint32_t size, PyObject* letter, uint32_t* digit
) except -1:
    """Find the digit of a letter that is a plain int, or the pool's very object. False says
    only that the caller must ask the form."""
    cdef int overflow
    cdef uint64_t number
    cdef uint32_t i
    if column.is_digits:
        if type(<object>letter) is not int:
            return False
        number = PyLong_AsLongLongAndOverflow(<object>letter, &overflow)
        digit[0] = <uint32_t>number
        return number < size
    if column.table and size <= 64:
        for i in range(size):
            if column.table[i] == letter:
                digit[0] = i
                return True
    return False
