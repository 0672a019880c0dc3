# The functions through which graygen/_check calls follow.pxi and keys.pxi. Each checks the sizes of
# its buffers.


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


def add_keys(table, keys, size_t limbs):
    """Run `insert_keys`. Both buffers hold 64-bit integers, `limbs` to a slot or a key."""
    cdef Buffer slots = engine_buffer(table), source = engine_buffer(keys)
    require(slots.itemsize == source.itemsize == 8 and 0 < limbs <= slots.items // 2)
    cdef size_t room = slots.items // limbs - 1, count = source.items // limbs
    with nogil:
        if limbs == 1:  # with a constant, the compiler drops the loops over limbs
            count = insert_keys(<uint64_t*>slots.data, room, <uint64_t*>source.data, count, 1)
        else:
            count = insert_keys(<uint64_t*>slots.data, room, <uint64_t*>source.data, count, limbs)
    return count
