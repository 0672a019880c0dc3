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
    uint32_t move  # what the next one adds to the letter
    uint32_t run  # if mended, which run it is, modulo `period`. For a pair, the paper's Q
    uint32_t size  # these three repeat the Level, to keep a step in one cache line
    uint32_t position
    uint32_t period
    uint32_t slot  # for a bit of a pair, its index in State.lift


cdef struct Lift:  # one position outside the base
    uint32_t move[4]  # what a step adds to the letter, by INNER, EDGE, WRAP and SEAM
    uint32_t position
    uint32_t size
    uint32_t level


cdef struct State:
    uint32_t word[CAPACITY]
    const Shape* shape
    uint64_t steps_left
    uint64_t seam_at  # steps_left after the last step that crossed a seam
    size_t lifted  # k - 1
    uint32_t top  # the slowest level of the base
    bint backward  # ranks go down
    bint closing  # one more step, to the rank in `stride`, follows the last
    int changed  # entries in the three lists below: k, unless the walk leaps
    uint32_t moved  # if k > 1, the base position that omega moved last
    uint32_t edge  # Wheel.left of level 0 just before an EDGE step
    uint32_t lagged  # for a base read backwards: t of the previous step
    uint32_t sweep  # and what the next move of level 0 adds
    uint32_t positions[CAPACITY]
    uint32_t old[CAPACITY]
    uint32_t new[CAPACITY]
    Wheel wheel[CAPACITY]
    Lift lift[CAPACITY]
    uint32_t count[CAPACITY]  # the counter digits at the last seek or leap; steps ignore them
    uint32_t stride[CAPACITY]  # the counter digits of a leap


# The paper's pi: the 8-cycle of pairs (Q, C) at which the quarters of gamma (Q < 4) and of rho
# begin. PI[Q] is C.
cdef uint32_t[8] PI = [0b00, 0b01, 0b11, 0b10, 0b10, 0b11, 0b01, 0b00]


cdef inline void refocus(Wheel* wheel, uint32_t t) noexcept nogil:
    """Put the wheel of level t to rest at the end of its run."""
    wheel.focus = wheel[1].focus
    wheel[1].focus = t + 1


cdef inline bint tick(State* s, uint32_t t) noexcept nogil:
    """Advance the counter, of which t digits wrap. Return True, so that a step can end here."""
    cdef Wheel* wheel = &s.wheel[t]
    s.wheel[0].focus = 0
    wheel.left -= 1
    if wheel.left == 0:
        wheel.left = wheel.size - 1
        refocus(wheel, t)
        if wheel.period == 2:
            wheel.move = wheel.size - wheel.move
            return True
    return True if wheel.period <= 2 else tick_mended(wheel, s.backward)


cdef bint tick_mended(Wheel* wheel, bint backward) noexcept nogil:
    if wheel.left == wheel.size - 1:
        aim(wheel, add_mod(wheel.run, unit(wheel.period, backward), wheel.period), backward)
    elif wheel.run == wheel.period - 2:
        aim(wheel, wheel.run, backward)
    return True


cdef inline uint32_t unit(uint32_t size, bint down) noexcept nogil:
    return size - 1 if down else 1


cdef inline void aim(Wheel* wheel, uint32_t run, bint backward) noexcept nogil:
    """Set the next move of a wheel that is in this run."""
    cdef uint32_t digit = wheel.left if backward else wheel.size - 1 - wheel.left
    wheel.run = run
    wheel.move = sub_mod(
        run_letter(wheel.size, wheel.period, run, digit - 1 if backward else digit + 1),
        run_letter(wheel.size, wheel.period, run, digit),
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
    cdef uint32_t position = wheel.position
    while slot and s.positions[slot - 1] > position:
        s.positions[slot] = s.positions[slot - 1]
        s.old[slot], s.new[slot] = s.old[slot - 1], s.new[slot - 1]
        slot -= 1
    s.moved = position
    change(s, slot, position, move, wheel.size)


cdef inline void theta(State* s, uint32_t t) noexcept nogil:
    """The paper's theta takes a letter to the next one. Apply it to every lifted position,
    in a step that crosses no seam."""
    cdef size_t slot, phase = WRAP if t else s.wheel[0].left == s.edge
    cdef const Lift* lift = s.lift
    for slot in range(s.lifted):
        change(s, slot, lift.position, lift.move[phase], lift.size)
        lift += 1


cdef inline size_t theta_at_seam(State* s, uint32_t t) noexcept nogil:
    """Positions up to level t get another power of theta: for equal pools, its square. A bit
    may then stay as it is, so return how many changed."""
    cdef size_t slot = 0
    cdef const Lift* lift = s.lift
    cdef uint32_t move
    s.seam_at = s.steps_left
    for _ in range(s.lifted):
        move = lift.move[WRAP + (t >= lift.level)]
        change(s, slot, lift.position, move, lift.size)
        slot += move != 0
        lift += 1
    return slot


cdef inline void phi(State* s, uint32_t t) noexcept nogil:
    """The paper's phi takes (Q, C) from the end of a quarter to the start of the next. Do so
    for each pair at a seam, and leave the bits to flip for `theta_at_seam`."""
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
    cdef uint32_t t = s.wheel[0].focus
    # Most steps have t = 0. Given a branch to predict, the CPU need not wait to learn t.
    return move_base(s, t) if t else move_base(s, 0)


cdef inline bint move_base(State* s, uint32_t t) noexcept nogil:
    cdef const Wheel* wheel = &s.wheel[t]
    change(s, 0, wheel.position, wheel.move, wheel.size)
    return tick(s, t)


cdef bint step_bits(void* state) noexcept nogil:
    """The same for the classic Gray code, in which every move flips a bit and ends a run."""
    cdef State* s = <State*>state
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef uint32_t t = s.wheel[0].focus
    cdef Wheel* wheel = &s.wheel[t]
    cdef uint32_t position = wheel.position, old = s.word[position]
    s.wheel[0].focus = 0
    refocus(wheel, t)
    s.word[position] = old ^ 1
    s.positions[0], s.old[0], s.new[0] = position, old, old ^ 1
    return True


cdef bint step_lifts(void* state) noexcept nogil:
    """Step the paper's h: single positions lifted over a base that goes round and round."""
    cdef State* s = <State*>state
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef uint32_t t = s.wheel[0].focus
    return move_lifts(s, t) if t else move_lifts(s, 0)


cdef inline bint move_lifts(State* s, uint32_t t) noexcept nogil:
    if t > s.top:
        theta_at_seam(s, t)
    else:
        theta(s, t)
    cdef const Wheel* wheel = &s.wheel[min(t, s.top)]
    omega(s, s.lifted, wheel, wheel.move)
    return tick(s, t)


cdef bint step_pairs(void* state) noexcept nogil:
    """Step the paper's gamma. Its base is the reflected code read backwards from word 0,
    which makes the reflected code's moves one step late."""
    cdef State* s = <State*>state
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef uint32_t t = s.wheel[0].focus
    if t > s.top:  # from gamma to rho or back, which differ in the slowest bit
        phi(s, t)
        omega(s, theta_at_seam(s, t), &s.wheel[s.top], 1)
    else:
        theta(s, t)
    tick(s, t)
    cdef uint32_t level = min(s.wheel[0].focus if s.backward else s.lagged, s.top)
    s.lagged = t
    omega(s, s.lifted, &s.wheel[level], 1 if level else s.sweep)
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
