# Writes the words and the swaps of distinct permutations to arrays, straight from the scripts.
#
# Offers: `fill_by_exchanges` and `copy_scripted_swaps`, for the accelerators `fill` and
# `fill_changes`.
# Needs: step.pxi, generic/fill.pxi and generic/changes.pxi.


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
    if format.packed or format.is_subset or format.itemsize != 1 or format.n < 8:
        return False
    cdef bint is_ready = listing_pays(writer, s.plan, False)
    return is_ready and write_by_listing(writer, s, write_exchanges, rows, out)


cdef void write_exchanges(Writer* writer, State* s, size_t rows, uint8_t* out) noexcept nogil:
    """A ListRows. All positions have the same letters, so a row is the last with two exchanged."""
    cdef ArrangementsState* own = <ArrangementsState*>s
    cdef size_t i, count, at, n = writer.format.n
    cdef Py_ssize_t direction
    cdef const Exchange* moves
    cdef uint32_t* word = s.word
    cdef Exchange move
    write_row(&writer.format, word, out)
    rows -= 1
    while rows:
        count, direction = min(own.scripted, rows), own.direction
        if not count:
            out, rows = out + n, rows - 1
            write_step(&writer.format, s, out)
            continue
        moves, rows = take_scripted(s, count), rows - count
        for i in range(count):
            move = moves[<Py_ssize_t>i * direction]
            for at in range(0, n - 8, 8):  # the last eight bytes overlap these
                store(out + n + at, 8, load64(out + at))
            store(out + 2 * n - 8, 8, load64(out + n - 8))
            out[n + move.low], out[n + move.high] = out[move.high], out[move.low]
            word[move.low], word[move.high] = word[move.high], word[move.low]
            out += n


cdef bint copy_scripted_swaps(ChangeWriter* _, State* s, size_t steps, Changes out) noexcept nogil:
    """Write swaps, which are the scripts' own moves; or return False for any other format.

    No swap depends on the word, so it is left out of date until a closing step needs it."""
    cdef ArrangementsState* own = <ArrangementsState*>s
    cdef const Exchange* moves
    cdef size_t i, count
    if out.digit_size or out.position_size != sizeof(uint16_t):
        return False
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
    return True
