# The functions through which graygen/_check calls follow.pxi, and reads a list of integers.
# Each checks the sizes of its buffers.


def follow(
    words, table, weights, digits, size_t least, size_t most, bint may_rest, keys, marks,
    noted, int64_t start, int64_t shortest,
):
    """Return how many words passed `follow_words`, and `mark_keys` unless `marks` is None; and the
    shortest run."""
    cdef Items items
    cdef Buffer source = engine_rows(words, &items), letters = engine_buffer(table)
    cdef Buffer places = engine_buffer(weights), word = engine_buffer(digits)
    cdef Buffer out = engine_buffer(keys), seen = None if marks is None else engine_buffer(marks)
    cdef Buffer notes = engine_buffer(noted)
    cdef Trail trail = Trail(
        <int32_t*>letters.data, <uint64_t*>places.data, <uint32_t*>word.data, least, most, may_rest,
        <Notes*>notes.data, start, &shortest,
    )
    cdef size_t passed
    require(source.itemsize == 1 and items.item_stride == 1 and items.rows > 0)
    require(0 < <Py_ssize_t>items.width <= items.row_stride <= STRETCH)
    letters.expect(256 * items.width, 4)
    places.expect(items.width, 8)
    word.expect(items.width, 4)
    out.expect(items.rows, 8)
    notes.expect(3 * items.width, 8)
    with nogil:
        passed = follow_words(trail, items, <uint64_t*>out.data)
        if seen is not None:
            passed = mark_keys(<uint64_t*>out.data, passed, seen.data, 8 * <uint64_t>seen.items)
    return passed, shortest


def read_naturals(numbers, out):
    """Store a list or tuple in an array of `uint64`. False unless all its items are integers of
    Python or NumPy that fit."""
    cdef Buffer target = engine_buffer(out)
    need_numpy()
    require(type(numbers) is list or type(numbers) is tuple)
    # No Python code runs from here on, so under the GIL the list cannot change.
    numbers = tuple(numbers) if FREE_THREADED else numbers
    if target.items != <size_t>len(numbers):  # another thread has changed the list
        return False
    target.expect(len(numbers), 8)
    cdef PyObject** items = PySequence_Fast_ITEMS(numbers)
    cdef uint8_t* data = target.data
    cdef int64_t value = 0
    cdef size_t i
    for i in range(target.items):
        if not (read_int(items[i], &value) and value >= 0):
            kind = type(<object>items[i])
            if kind is not int and not (type(kind) is type and kind in SCALAR_TYPES):
                return False
            try:
                value = PyLong_AsUnsignedLongLong(PyNumber_Index(<object>items[i]))
            except OverflowError:
                return False
        store(data + 8 * i, 8, value)
    return True
