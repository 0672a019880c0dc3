# The inner loop of `verify` on a stream, whose letters come to light as it goes.
#
# It looks only at the bytes that change, so a step costs little more than k. It finds no fault:
# it stops before any word that is not plainly right.


cdef struct Trail:
    const int32_t* table  # the digit for each position and byte; negative if there is none yet
    const uint64_t* weights  # by position: a word's key is the sum of its digits times these
    uint32_t* digits  # of the word before the first; spoilt on return
    size_t least  # changes in a step
    size_t most
    uint8_t* marks  # a bit for each key met, or NULL
    uint64_t space  # how many bits that has
    uint64_t* keys  # takes each word's key, or is NULL. With neither, a word may also rest


cdef struct Stride:  # one step, as far as it has been read
    uint64_t key
    size_t changes
    int32_t signs  # negative after an unknown letter


cdef inline void read_letter(
    const Trail* trail, Stride* step, size_t i, uint8_t byte
) noexcept nogil:
    cdef int32_t digit = trail.table[256 * i + byte]
    step.key += (<uint64_t>digit - trail.digits[i]) * trail.weights[i]
    step.changes += <uint32_t>digit != trail.digits[i]
    step.signs |= digit
    trail.digits[i] = digit


cdef inline void read_changes(
    const Trail* trail, Stride* step, const uint8_t* word, size_t start, uint64_t differences
) noexcept nogil:
    """Read those of the eight letters from `start` on whose bytes in `differences` are not 0."""
    cdef size_t i
    while differences:
        i = first_byte(differences)
        differences &= ~(<uint64_t>0xFF << 8 * i)
        read_letter(trail, step, start + i, word[start + i])


cdef size_t follow_words(Trail trail, Items items) noexcept nogil:
    """Return how many of the words, which are rows of bytes, passed and were marked."""
    cdef const uint8_t* word
    cdef const uint8_t* last
    cdef Stride step = Stride(0, 0, 0)
    cdef size_t row, i, start, width = items.width
    cdef bint may_rest = trail.marks == NULL and trail.keys == NULL
    cdef bint is_packed = items.item_stride == 1 and width >= 8
    for i in range(width):
        step.key += trail.digits[i] * trail.weights[i]
    for row in range(items.rows):
        word, step.changes = item_address(&items, row, 0), 0
        if row and is_packed:
            last = word - items.row_stride
            for i in range((width + 7) // 8):
                start = min(8 * i, width - 8)  # a letter that is read twice changes once
                read_changes(
                    &trail, &step, word, start,
                    load_little(word + start) ^ load_little(last + start),
                )
        else:
            for i in range(width):
                read_letter(&trail, &step, i, word[<Py_ssize_t>i * items.item_stride])
        if step.signs < 0 or step.changes > trail.most:
            return row
        if step.changes < trail.least and (step.changes or not may_rest):
            return row
        if trail.marks and (
            step.key >= trail.space or mark(trail.marks + (step.key >> 3), step.key & 7)
        ):
            return row
        if trail.keys:
            trail.keys[row] = step.key
    return items.rows
