# Making a sequence of any family in memory that compiled code provides: `sequence_bytes` says how
# much, and `make_sequence` fills it. graygen/_numba/building.py is the other side.
#
# The memory holds a Source, a plan, the Source's three arrays of digits, and n + 1 cells.

cdef enum Shown:  # what a word shows
    SHOWS_DIGITS
    SHOWS_ITEMS  # digit d at any position is item d
    SHOWS_SUBSETS  # the items whose positions hold a one


cdef inline size_t room_for(const Family* family, int n, Parameters parameters) noexcept nogil:
    cdef size_t digits = aligned(3 * n * sizeof(uint32_t))
    return sizeof(Source) + plan_bytes(family, n, parameters) + digits + (n + 1) * sizeof(Cell)


cdef Plan* place_source(
    Source* source, const Family* family, int n, Parameters parameters
) noexcept nogil:
    """Lay out a source in its room. Then store the plan's sizes, and call `show_all`."""
    cdef Plan* plan = place_plan(source + 1, family, n, parameters)
    cdef int i
    source.plan, source.items = plan, NULL
    source.count = <uint32_t*>(<uint8_t*>plan + plan_bytes(family, n, parameters))
    source.stride, source.rest = source.count + n, source.count + 2 * n
    for i in range(n):
        source.count[i], source.stride[i] = 0, i == 0
    return plan


cdef Fault show_all(
    Window* window, Source* source, Order order, int64_t shown, const uint64_t* items
) noexcept nogil:
    """Make the plan for the window's k and is_mirrored, and set the window to all its words."""
    cdef Plan* plan = <Plan*>source.plan
    cdef Fault fault = make_plan(plan, min(window.k, MAX_POSITIONS + 1), order, window.is_mirrored)
    if fault:
        return fault
    cdef Span span = whole_span(plan)
    cdef int i, n = plan.n
    for i in range(plan.counter.count):
        source.rest[i] = plan.counter.places[i].size - 1 - plan.last[i]
    show_span(window, source, &span, not is_short(plan))
    cdef Cell* cells = <Cell*>(<uint8_t*>source.count + aligned(3 * n * sizeof(uint32_t)))
    if shown != SHOWS_DIGITS:
        cells[n] = Cell(0, 0, items)
        for i in range(n):
            cells[i] = Cell(0, 1, NULL) if shown == SHOWS_SUBSETS else cells[n]
        window.cells, source.items = <size_t>cells, &cells[n] if shown == SHOWS_SUBSETS else NULL
    return NO_FAULT


cdef int64_t sequence_bytes(
    int64_t family, int64_t n, uint64_t parameters, int64_t count
) noexcept nogil:
    """`family` is an index into FAMILIES, and `parameters` the address of `count` of them."""
    return room_for(FAMILIES[family], n, Parameters(<const int64_t*><size_t>parameters, count))


cdef int64_t make_sequence(
    Window* window, uint64_t memory, int64_t family, uint64_t parameters, int64_t count,
    uint64_t numbers, int64_t order, int64_t shown,
) noexcept nogil:
    """Return a Fault. The window gives n, k and is_mirrored. `numbers` has the n sizes and the n
    digits of the shift, as `make_plan` needs them, and then any items, which must stay there."""
    cdef const uint64_t* given = <const uint64_t*><size_t>numbers
    cdef Parameters values = Parameters(<const int64_t*><size_t>parameters, count)
    cdef Plan* plan = place_source(<Source*><size_t>memory, FAMILIES[family], window.n, values)
    cdef int i
    for i in range(plan.n):
        plan.size[i], plan.shift[i] = given[i], given[plan.n + i]
    return show_all(window, <Source*><size_t>memory, <Order>order, shown, given + 2 * plan.n)
