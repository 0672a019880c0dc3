# Walks along a window that is not empty, for compiled loops: `walk_bytes` and `open_walk` make one,
# and `walk_step` and `walk_number` move it. For a substitution cycle with k = 1, compiled code gets
# a copy of the wheels, and takes the steps itself.
#
# A walk is one block of the caller's memory: a Head, room for k changes, room for the wheels, and
# then the parts that compiled code does not see.


cdef struct Head:
    uint64_t taken  # calls of `walk_step`
    uint64_t number  # of the current word, if the window is not wide and `walk_number` moves it
    uint64_t wheels  # if not 0, the caller may step these wheels instead of calling `walk_step`
    uint64_t walker


cdef struct PlainWheel:  # a level of Knuth's Algorithm H, for compiled callers to turn themselves
    int64_t focus
    int64_t left  # moves left in the current sweep
    int64_t move  # what the next one adds to the digit, modulo `size`
    int64_t move_sum  # after a sweep, the new move is this less the old one
    int64_t size
    int64_t position
    int64_t digit
    int64_t unused


cdef struct Walker:
    State* state
    uint64_t cells
    uint64_t* weights  # by position
    uint64_t rank  # these two serve a cycle of bits, whose formula is faster than its step
    uint64_t step


cdef inline Span span_of(const Window* window) noexcept nogil:
    cdef const Source* source = source_of(window)
    return Span(window.start, window.step, window.last, False, source.backward, source.leaps)


cdef inline size_t walker_offset(const Window* window) noexcept nogil:
    cdef size_t wheels = window.n + 1 if window.k == 1 else 0
    return sizeof(Head) + 3 * window.k * sizeof(int64_t) + wheels * sizeof(PlainWheel)


cdef int64_t walk_bytes(const Window* window) noexcept nogil:
    cdef size_t size = walker_offset(window) + sizeof(Walker) + window.n * sizeof(uint64_t)
    cdef Plan bits
    cdef Span span
    if window.source:
        span = span_of(window)
        return size + state_bytes(source_of(window).plan, &span)
    bits.family, bits.n, bits.k = &SUBSTITUTION, window.n, 1
    bits.counter.count, span.leaps = window.n, False
    return size + source_bytes(window.n) + state_bytes(&bits, &span)


cdef void plan_bits(Window* window, Source* source) noexcept nogil:
    """Give the classic code a source, for compiled code that did not know it to be that."""
    cdef Window whole = window[0]
    cdef Plan* plan = place_source(source, &SUBSTITUTION, window.n, NO_PARAMETERS)
    cdef int i
    for i in range(plan.n):
        plan.size[i] = 2
    show_all(&whole, source, AUTO, SHOWS_DIGITS, NULL)
    window.source = whole.source


cdef bint copy_wheels(State* s, PlainWheel* plain) noexcept nogil:
    """Store a wheel for each level, and a sentinel. False if they cannot take this walk's steps."""
    cdef const Wheel* wheel
    cdef int i, levels = s.plan.counter.count
    for i in range(levels):
        wheel = &wheels(s)[i]
        if wheel.period > 2:
            return False
        plain[i] = PlainWheel(
            wheel.focus, wheel.left, wheel.move,
            wheel.size if wheel.period == 2 else 2 * <int64_t>wheel.move,
            wheel.size, wheel.position, s.word[wheel.position], 0,
        )
    plain[levels].focus = levels
    return True


cdef int64_t open_walk(Window* window, uint64_t memory) noexcept nogil:
    """Stand on the first word. The window is the caller's spare copy."""
    cdef Head* head = <Head*><size_t>memory
    cdef Walker* walker = <Walker*>(<uint8_t*>head + walker_offset(window))
    cdef uint64_t weight = 1
    cdef int i, position
    head[0] = Head(0, 0, 0, <size_t>walker)
    walker.cells, walker.weights = window.cells, <uint64_t*>(walker + 1)
    cdef uint8_t* room = <uint8_t*>(walker.weights + window.n)
    if not window.source:
        plan_bits(window, <Source*>room)
        room += source_bytes(window.n)
    cdef const Plan* plan = source_of(window).plan
    cdef Span span = span_of(window)
    cdef State* s = place_state(room, plan, &span)
    walker.state, walker.rank, walker.step = s, window.start, window.step
    count_in(window, 0, s.count)
    if span.leaps:
        memcpy(s.stride, source_of(window).stride, plan.counter.count * sizeof(uint32_t))
    begin(s)
    for i in range(plan.n):
        position = from_fastest(plan, i)
        walker.weights[position] = weight
        head.number += weight * s.word[position]
        weight *= plan.size[position]
    cdef PlainWheel* plain = <PlainWheel*>(<int64_t*>(head + 1) + 3)
    if plan.k == 1 and not span.leaps and plan.family == &SUBSTITUTION:
        head.wheels = <size_t>plain if copy_wheels(s, plain) else 0
    return 0


cdef int64_t walk_step(uint64_t memory) noexcept nogil:
    """Take a step that exists, and list its changes after the head."""
    cdef Head* head = <Head*><size_t>memory
    cdef const Walker* walker = <const Walker*><size_t>head.walker
    cdef int64_t* triple = <int64_t*>(head + 1)
    cdef uint64_t cells = walker.cells
    cdef State* s = walker.state
    cdef int i
    s.advance(s)
    head.taken += 1
    for i in range(s.changed):
        triple[0], triple[1] = s.positions[i], letter_in(cells, s.positions[i], s.old[i])
        triple[2] = letter_in(cells, s.positions[i], s.new[i])
        triple += 3
    return 0


cdef int64_t walk_number(uint64_t memory) noexcept nogil:
    """Return the current word's number, and go on to the next word if there is one."""
    cdef Head* head = <Head*><size_t>memory
    cdef Walker* walker = <Walker*><size_t>head.walker
    cdef State* s = walker.state
    cdef uint64_t current = head.number, number = current
    cdef int i
    if s.plan.accelerators == &FOR_BITS:
        walker.rank += walker.step
        return bits_word(&roles_of(s.plan).bits, walker.rank - walker.step)
    for i in range(s.changed if s.advance(s) else 0):
        number += (<uint64_t>s.new[i] - s.old[i]) * walker.weights[s.positions[i]]
    head.number = number
    return current
