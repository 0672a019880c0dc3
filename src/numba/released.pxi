# The functions that only Numba code cached by 0.2.0 calls. Newer code calls `make_sequence` and
# `open_batches`.


cdef int64_t source_bytes(int64_t n) noexcept nogil:
    return max(classic_bytes(n), room_for(&SPREAD, n, NO_PARAMETERS))


cdef int64_t make_window(
    Window* window, uint64_t memory, uint64_t numbers, int64_t order
) noexcept nogil:
    """Make a whole cycle in `source_bytes` of memory. The window gives n, k and is_mirrored.
    `numbers` has the n sizes and the n digits of the shift."""
    cdef Row sizes = Row(window.n, 0, 0, numbers)
    cdef Row first = Row(window.n, 0, 0, numbers + 8 * window.n)
    cdef Request request = Request(
        family_id(family_for(<Order>order)), window.n, 0, 0, window.k, order, window.is_mirrored,
        0, 0, <size_t>&sizes, 0, 0, 0,
    )
    cdef int i
    for i in range(window.n):  # a shift of zeros is no `first`, and goes with an empty pool too
        if (<const uint64_t*><size_t>first.table)[i]:
            request.first = <size_t>&first
    return make_sequence(window, memory, <size_t>&request)


cdef int64_t swaps_bytes(int64_t family, int64_t n, int64_t weight) noexcept nogil:
    return room_for(FAMILIES[family], n, Parameters(&weight, weight >= 0))


cdef int64_t make_swaps(
    Window* window, uint64_t memory, int64_t family, int64_t weight, uint64_t items
) noexcept nogil:
    """Make all the words of a weight, or for -1 all permutations, in `swaps_bytes` of memory.
    `items` is 0, or has n numbers to choose or to permute."""
    cdef Row bits = Row(window.n, 2, 0, 0), listed = Row(window.n, 0, 1, items)
    cdef Request request = Request(
        family, window.n, <size_t>&weight, weight >= 0, 2, AUTO, window.is_mirrored,
        <size_t>&listed, weight < 0, <size_t>&bits, <size_t>&listed if items and weight >= 0 else 0,
        0, 0,
    )
    return make_sequence(window, memory, <size_t>&request)


# A walk along a window that is not empty: `walk_bytes` and `open_walk` make one, and `walk_step`
# and `walk_number` move it. It is one block of the caller's memory: a Head, room for k changes, a
# weight for each position, and Batches that list nothing, for their state and wheels.

cdef struct Head:
    uint64_t taken  # calls of `walk_step` or `walk_number`
    uint64_t number  # of the current word, if the window is not wide and `walk_number` moves it
    uint64_t wheels  # if not 0, the caller may step these wheels instead of calling `walk_step`
    uint64_t batches


cdef inline Listed walk_lists(const Window* window) noexcept nogil:
    return LISTS_SINGLE_CHANGES if window.k == 1 else LISTS_CHANGES


cdef inline size_t batches_offset(const Window* window) noexcept nogil:
    return sizeof(Head) + (3 * window.k + window.n) * sizeof(int64_t)


cdef int64_t walk_bytes(const Window* window) noexcept nogil:
    return batches_offset(window) + batches_bytes(window, walk_lists(window))


cdef int64_t open_walk(const Window* window, uint64_t memory) noexcept nogil:
    """Stand on the first word."""
    cdef Head* head = <Head*><size_t>memory
    cdef Batches* b = <Batches*>(<uint8_t*>head + batches_offset(window))
    cdef uint64_t* weights = <uint64_t*>b - window.n
    cdef uint64_t weight = 1
    cdef int i, position
    open_batches(window, <size_t>b, walk_lists(window), False)
    head[0] = Head(0, 0, <size_t>b.wheels, <size_t>b)
    for i in range(window.n):
        position = from_fastest(b.state.plan, i)
        weights[position] = weight
        head.number += weight * b.state.word[position]
        weight *= b.state.plan.size[position]
    return 0


cdef int64_t walk_step(uint64_t memory) noexcept nogil:
    """Take a step that exists, and list its changes after the head."""
    cdef Head* head = <Head*><size_t>memory
    cdef const Batches* b = <const Batches*><size_t>head.batches
    cdef int64_t* triple = <int64_t*>(head + 1)
    cdef const Cell* cells = cells_in(&b.window)
    cdef State* s = b.state
    cdef int i
    s.advance(s)
    head.taken += 1
    for i in range(s.changed):
        triple[0], triple[1] = s.positions[i], letter_at(cells, s.positions[i], s.old[i])
        triple[2] = letter_at(cells, s.positions[i], s.new[i])
        triple += 3
    return 0


cdef int64_t walk_number(uint64_t memory) noexcept nogil:
    """Return the current word's number, and go on to the next word if there is one."""
    cdef Head* head = <Head*><size_t>memory
    cdef const Batches* b = <const Batches*><size_t>head.batches
    cdef const uint64_t* weights = <const uint64_t*>b - b.window.n
    cdef State* s = b.state
    cdef uint64_t current = head.number, number = current
    cdef int i
    if s.plan.accelerators == &FOR_BITS:
        head.taken += 1
        return bits_word(&roles_of(s.plan).bits, b.window.start + b.window.step * (head.taken - 1))
    for i in range(s.changed if s.advance(s) else 0):
        number += (<uint64_t>s.new[i] - s.old[i]) * weights[s.positions[i]]
    head.number = number
    return current
