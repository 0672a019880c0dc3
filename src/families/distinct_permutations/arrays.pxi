# Writes the words and the steps of distinct permutations to arrays, straight from the scripts.
#
# Offers: `fill_by_exchanges` and `fill_changes_by_exchanges`, for the accelerators `fill` and
# `fill_changes`.
# Needs: step.pxi, generic/fill.pxi and generic/changes.pxi.

cdef enum:
    MOST_PIECES = 8  # of eight bytes in a row; a longer row takes more time to copy than to change
    LONGEST_EXCHANGED_ROW = 8 * MOST_PIECES

# Zeros, with a 1 in the middle. Eight of these bytes, read from the right place, are a mask that
# picks one position out of eight in a row.
cdef uint8_t[2 * LONGEST_EXCHANGED_ROW] LONE_ONE
LONE_ONE[LONGEST_EXCHANGED_ROW] = 1


cdef inline const Exchange* take_scripted(State* s, size_t count) noexcept nogil:
    """Count so many moves of the script as made, and return the first. The word is not changed."""
    cdef ArrangementsState* own = <ArrangementsState*>s
    cdef const Exchange* first = own.script + own.next_move
    own.next_move += own.direction * <Py_ssize_t>count
    own.scripted, s.steps_left = own.scripted - count, s.steps_left - count
    return first


cdef bint fill_by_exchanges(
    Writer* writer, State* s, const Span* _, size_t rows, uint8_t* out
) noexcept nogil:
    """Write rows of bytes and return True, or return False for other rows or a large stride."""
    cdef const Format* format = &writer.format
    if format.packed or format.is_subset or format.itemsize != 1:
        return False
    if not 8 <= format.n <= LONGEST_EXCHANGED_ROW:
        return False
    cdef bint is_ready = listing_pays(writer, s.plan, False)
    return is_ready and write_by_listing(writer, s, write_exchanges, rows, out)


cdef void write_exchanges(Writer* writer, State* s, size_t rows, uint8_t* out) noexcept nogil:
    """A ListRows."""
    cdef size_t count
    write_row(&writer.format, s.word, out)
    rows -= 1
    while rows:
        count = min((<ArrangementsState*>s).scripted, rows)
        if count:
            write_scripted_rows(&writer.format, s, count, out)
        else:
            count = 1
            write_step(&writer.format, s, out + writer.format.n)
        out, rows = out + count * writer.format.n, rows - count


cdef void write_scripted_rows(
    const Format* format, State* s, size_t count, uint8_t* row
) noexcept nogil:
    """Take `count` moves of the script, and write their words after the current word's `row`.

    All positions have the same letters, so a row is the one before with two bytes exchanged. That
    is done by xor on pieces of eight bytes, of which the last may overlap the one before it. If the
    two bytes were stored singly, the CPU would wait when it next read their pieces."""
    cdef uint64_t[MOST_PIECES] pieces
    cdef size_t i, piece, at, n = format.n, piece_count = (n + 7) // 8
    cdef Py_ssize_t direction = (<ArrangementsState*>s).direction
    cdef const Exchange* moves = take_scripted(s, count)
    cdef const uint8_t* one = LONE_ONE + LONGEST_EXCHANGED_ROW
    cdef uint32_t* word = s.word
    cdef Cell cell = format.cell[0]
    cdef Exchange move
    cdef uint32_t a, b
    cdef uint64_t difference, mask
    for piece in range(piece_count):
        pieces[piece] = load64(row + min(8 * piece, n - 8))
    for i in range(count):
        move, row = moves[<Py_ssize_t>i * direction], row + n
        a, b = word[move.low], word[move.high]
        word[move.low], word[move.high] = b, a
        difference = <uint8_t>(value_of(&cell, a) ^ value_of(&cell, b))
        for piece in range(piece_count):
            at = min(8 * piece, n - 8)
            mask = load64(one + at - move.low) | load64(one + at - move.high)
            pieces[piece] ^= difference * mask
            store(row + at, 8, pieces[piece])


cdef bint fill_changes_by_exchanges(
    ChangeWriter* _, State* s, size_t steps, Changes out
) noexcept nogil:
    """Write the steps and return True, or return False for a format that has no fast way."""
    if has_wide_digits(out, 8):
        write_scripted_changes(with_wide_digits(out, 8), s, steps)
    elif has_wide_digits(out, 2):
        write_scripted_changes(with_wide_digits(out, 2), s, steps)
    elif not out.digit_size and out.position_size == sizeof(uint16_t):
        copy_scripted_swaps(out, s, steps)
    else:
        return False
    return True


cdef inline void write_scripted_changes(Changes out, State* s, size_t steps) noexcept nogil:
    """Write steps, and make the scripts' moves on the word alone, without a call for each."""
    cdef ArrangementsState* own = <ArrangementsState*>s
    cdef const Exchange* moves
    cdef uint32_t* word = s.word
    cdef Py_ssize_t direction
    cdef Exchange move
    cdef size_t i, count
    cdef uint32_t a, b
    while steps:
        count, direction = min(own.scripted, steps), own.direction
        if count:
            moves = take_scripted(s, count)
            for i in range(count):
                move = moves[<Py_ssize_t>i * direction]
                a, b = word[move.low], word[move.high]
                word[move.low], word[move.high] = b, a
                store_change(out, 2 * i, move.low, a, b)
                store_change(out, 2 * i + 1, move.high, b, a)
        else:
            count = 1
            write_each_change(out, s, 1, 2)
        out, steps = changes_after(out, 2 * count), steps - count


cdef void copy_scripted_swaps(Changes out, State* s, size_t steps) noexcept nogil:
    """Write swaps, which are the scripts' own moves.

    No swap depends on the word, so it is left out of date until a closing step needs it."""
    cdef ArrangementsState* own = <ArrangementsState*>s
    cdef const Exchange* moves
    cdef size_t i, count
    while steps:
        count = min(own.scripted, steps)
        if count:
            moves = take_scripted(s, count)
            if own.direction > 0:
                memcpy(out.positions, moves, count * sizeof(Exchange))
            for i in range(0 if own.direction > 0 else count):
                memcpy(out.positions + i * sizeof(Exchange), moves - i, sizeof(Exchange))
        else:
            count = 1
            write_changes(out, s, 1)
        out, steps = changes_after(out, 2 * count), steps - count
    if s.closing and not s.steps_left:
        catch_up_count(s)
        word_of_count(s.plan, s.count, s.word)
