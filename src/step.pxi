# The loopless step: O(k) work in the worst case, in either direction, whatever n is.
#
# The paper asks, for each lifted position, whether some power of p divides the rank. All of
# those questions have one answer: t, the number of counter digits that wrap in this step.
# Focus pointers (Knuth, TAOCP 7.2.1.1, Algorithm H) give t in constant time.
#
# A letter always moves by addition modulo its pool's size, so the step needs no knowledge
# of the `first` word that was added to it.

cdef enum:  # what a step does to counter digit 0, as a lifted position sees it
    INNER = 0  # moves it
    EDGE = 1  # moves it to or from its last value
    WRAP = 2  # wraps it
    SEAM = 3  # wraps it, and every other digit below the position's own level


cdef struct Wheel:  # one level of the counter
    uint32_t focus  # the next level to move, if this is the lowest of a group at rest
    uint32_t left  # moves left in the current run
    uint32_t move  # what the next one adds to the letter; 0 if that varies within the run
    uint32_t run  # which run it is, modulo `period`. For a pair, the paper's Q
    uint32_t size  # these three repeat the Level, to keep a step in one cache line
    uint32_t position
    uint32_t period
    uint32_t slot  # for a bit of a pair, its index in State.lift


cdef struct Lift:  # one position outside the base
    uint32_t position
    uint32_t size
    uint32_t level
    uint32_t move[4]  # what a step adds to the letter, by INNER, EDGE, WRAP and SEAM


cdef struct State:
    const Shape* shape
    uint64_t steps_left
    bint backward  # ranks go down
    bint closing  # one more step, to the rank in `stride`, follows the last
    int changed  # entries in the three lists below: k, unless the walk leaps
    uint32_t moved  # the base position that omega moved last
    uint32_t edge  # Wheel.left of level 0 just before an EDGE step
    uint32_t lagged  # for a base read backwards: t of the previous step
    uint32_t sweep  # and what the next move of level 0 adds
    uint32_t positions[CAPACITY]
    uint32_t old[CAPACITY]
    uint32_t new[CAPACITY]
    uint32_t word[CAPACITY]
    Wheel wheel[CAPACITY]
    Lift lift[CAPACITY]
    uint32_t count[CAPACITY]  # the counter digits at the last seek or leap; steps ignore them
    uint32_t stride[CAPACITY]  # the counter digits of a leap


# The paper's pi: the 8-cycle of pairs (Q, C) at which the quarters of gamma (Q < 4) and of rho
# begin. PI[Q] is C.
cdef uint32_t[8] PI = [0b00, 0b01, 0b11, 0b10, 0b10, 0b11, 0b01, 0b00]


cdef inline uint32_t tick(State* s) noexcept nogil:
    """Advance the counter and return t."""
    cdef uint32_t t = s.wheel[0].focus
    cdef Wheel* wheel = &s.wheel[t]
    s.wheel[0].focus = 0
    wheel.left -= 1
    if wheel.left == 0:
        wheel.left = wheel.size - 1
        wheel.focus = wheel[1].focus
        wheel[1].focus = t + 1
        if wheel.period == 2:
            wheel.move = wheel.size - wheel.move
        elif wheel.period > 2:
            start_run(wheel, add_mod(wheel.run, unit(wheel.period, s.backward), wheel.period), s)
    return t


cdef inline uint32_t unit(uint32_t size, bint down) noexcept nogil:
    return size - 1 if down else 1


cdef inline void start_run(Wheel* wheel, uint32_t run, const State* s) noexcept nogil:
    wheel.run = run
    if wheel.period > 2 and run == wheel.period - 2:
        wheel.move = 0
    else:
        wheel.move = unit(wheel.size, (run & 1) != <uint32_t>s.backward)


cdef uint32_t mended_move(const Wheel* wheel, bint backward) noexcept nogil:
    """The next move in the run whose letters 0 and 1 are swapped."""
    cdef uint32_t before = wheel.left if backward else wheel.size - 1 - wheel.left
    cdef uint32_t after = before - 1 if backward else before + 1
    return sub_mod(
        run_letter(wheel.size, wheel.period, wheel.run, after),
        run_letter(wheel.size, wheel.period, wheel.run, before),
        wheel.size,
    )


cdef inline void change(
    State* s, size_t slot, uint32_t position, uint32_t move, uint32_t size
) noexcept nogil:
    cdef uint32_t old = s.word[position]
    cdef uint32_t new = add_mod(old, move, size)
    s.word[position] = new
    s.positions[slot], s.old[slot], s.new[slot] = position, old, new


cdef inline void omega(State* s, size_t slot, const Wheel* wheel, uint32_t move) noexcept nogil:
    """The paper's omega takes the base to its next word: move one base position, and list
    it in order among the `slot` changes made so far."""
    while slot and s.positions[slot - 1] > wheel.position:
        s.positions[slot] = s.positions[slot - 1]
        s.old[slot], s.new[slot] = s.old[slot - 1], s.new[slot - 1]
        slot -= 1
    s.moved = wheel.position
    change(s, slot, wheel.position, move, wheel.size)


cdef inline size_t theta(State* s, uint32_t t) noexcept nogil:
    """The paper's theta takes a letter to the next one. Apply it to every lifted position,
    or its power for a seam (for equal pools, theta squared). Return how many changed."""
    cdef const Lift* lift = s.lift
    cdef const Lift* end = lift + (s.shape.k - 1)
    cdef size_t slot = 0
    cdef size_t phase = WRAP if t else (EDGE if s.wheel[0].left == s.edge else INNER)
    cdef uint32_t move
    if t < <uint32_t>s.shape.base:  # no seam: the common case
        while lift != end:
            change(s, slot, lift.position, lift.move[phase], lift.size)
            slot += 1
            lift += 1
        return slot
    while lift != end:
        move = lift.move[SEAM] if t >= lift.level else lift.move[WRAP]
        change(s, slot, lift.position, move, lift.size)
        slot += move != 0
        lift += 1
    return slot


cdef void phi(State* s, uint32_t t) noexcept nogil:
    """The paper's phi takes (Q, C) from the end of a quarter to the start of the next. Do so
    for each pair at a seam, and leave the bits to flip for `theta`."""
    cdef Wheel* low
    cdef uint32_t period, q, flips
    cdef int level = s.shape.base
    while level < s.shape.paired and <uint32_t>level <= t:
        low = &s.wheel[level]
        level += 2
        # The top pair has only gamma's quarters: it goes from Q = 3 to 0, not on to rho.
        period = 4 if level == s.shape.paired else 8
        q = add_mod(low.run, unit(period, s.backward), period)
        flips = PI[low.run] ^ 0b11 ^ PI[q]
        low.run = q
        s.lift[low.slot].move[SEAM] = flips & 1
        s.lift[low[1].slot].move[SEAM] = flips >> 1


cdef bint step_base(void* state) noexcept nogil:
    """Step when k is 1."""
    cdef State* s = <State*>state
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef const Wheel* wheel = &s.wheel[s.wheel[0].focus]
    omega(s, 0, wheel, wheel.move or mended_move(wheel, s.backward))
    tick(s)
    return True


cdef bint step_lifts(void* state) noexcept nogil:
    """Step the paper's h: single positions lifted over a base that goes round and round."""
    cdef State* s = <State*>state
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef uint32_t t = s.wheel[0].focus
    cdef const Wheel* wheel = &s.wheel[min(t, <uint32_t>s.shape.base - 1)]
    omega(s, theta(s, t), wheel, wheel.move or mended_move(wheel, s.backward))
    tick(s)
    return True


cdef bint step_pairs(void* state) noexcept nogil:
    """Step the paper's gamma. Its base is the reflected code read backwards from word 0,
    which makes the reflected code's moves one step late."""
    cdef State* s = <State*>state
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef uint32_t top = s.shape.base - 1
    cdef uint32_t t = s.wheel[0].focus
    cdef bint is_seam = t > top and s.shape.paired > s.shape.base
    if is_seam:
        phi(s, t)
    cdef size_t slot = theta(s, t)
    if is_seam:  # from gamma to rho or back, which differ in the slowest bit
        omega(s, slot, &s.wheel[top], 1)
        slot += 1
    tick(s)
    cdef uint32_t level = min(s.wheel[0].focus if s.backward else s.lagged, top)
    s.lagged = t
    omega(s, slot, &s.wheel[level], 1 if level else s.sweep)
    if level:
        s.sweep = s.wheel[0].size - s.sweep
    return True


cdef bint leap(void* state) noexcept nogil:
    """Move by `stride` ranks, in O(n)."""
    cdef State* s = <State*>state
    cdef uint32_t size, carry = 0
    cdef int i
    if s.steps_left == 0:
        return False
    s.steps_left -= 1
    for i in range(s.shape.levels):
        size = s.shape.level[i].size
        s.count[i] += s.stride[i] + carry
        carry = s.count[i] >= size
        s.count[i] -= size * carry
    jump(s, s.count)
    return True


cdef bint close_walk(State* s) noexcept nogil:
    """Take the closing step, if one is due. It joins the ends of any slice that has one."""
    if not s.closing:
        return False
    s.closing = False
    jump(s, s.stride)
    return True


cdef void jump(State* s, const uint32_t* count) noexcept nogil:
    cdef int i, slot = 0
    decode(s.shape, count, s.new)
    for i in range(s.shape.n):
        if s.new[i] != s.word[i]:
            s.positions[slot], s.old[slot], s.new[slot] = i, s.word[i], s.new[i]
            s.word[i] = s.new[slot]
            slot += 1
    s.changed = slot
