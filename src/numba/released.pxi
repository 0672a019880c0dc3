# The constructors that Numba code cached by 0.2.0 calls. Newer code calls `make_sequence`.


cdef int64_t source_bytes(int64_t n) noexcept nogil:
    return max(room_for(&SUBSTITUTION, n, NO_PARAMETERS), room_for(&SPREAD, n, NO_PARAMETERS))


cdef int64_t make_window(
    Window* window, uint64_t memory, uint64_t numbers, int64_t order
) noexcept nogil:
    """Make a whole cycle in `source_bytes` of memory."""
    cdef int64_t family = family_id(family_for(<Order>order))
    return make_sequence(window, memory, family, 0, 0, numbers, order, SHOWS_DIGITS)


cdef int64_t swaps_bytes(int64_t family, int64_t n, int64_t weight) noexcept nogil:
    return room_for(FAMILIES[family], n, Parameters(&weight, weight >= 0))


cdef int64_t make_swaps(
    Window* window, uint64_t memory, int64_t family, int64_t weight, uint64_t items
) noexcept nogil:
    """Make all the words of a weight, or for -1 all permutations, in `swaps_bytes` of memory.
    `items` is 0, or has n numbers to choose or to permute."""
    cdef Source* source = <Source*><size_t>memory
    cdef int i, n = window.n
    cdef Plan* plan = place_source(source, FAMILIES[family], n, Parameters(&weight, weight >= 0))
    cdef Shown shown = SHOWS_SUBSETS if weight >= 0 else SHOWS_ITEMS
    for i in range(n):
        plan.size[i] = 2 if weight >= 0 else n
    return show_all(window, source, AUTO, shown if items else 0, <uint64_t*><size_t>items)
