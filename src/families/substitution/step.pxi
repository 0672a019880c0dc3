# The loopless step: O(k) work in the worst case, in either direction, whatever n is.
#
# The paper asks, for each lifted position, whether some power of p divides the rank. All of
# those questions have one answer: t, the number of counter digits that wrap in this step.
# Focus pointers (Knuth, TAOCP 7.2.1.1, Algorithm H) give t in constant time.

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
    uint32_t slot  # how many lifted positions come before its own


cdef struct Lift:  # one position outside the base
    uint32_t move[4]  # what a step adds to the letter, by INNER, EDGE, WRAP and SEAM
    uint32_t position
    uint32_t size
    uint32_t level
    uint32_t slot  # its place in the lists of changes


cdef struct SubstitutionState:  # its wheels follow it, one per level and a sentinel, and then its lifts
    State state
    Lift* lift
    Lift* lifts_end
    uint32_t gap  # the slot that the lifts leave to the base; NO_LEVEL if they have no slots
    uint32_t top  # the slowest level of the base
    uint32_t edge  # Wheel.left of level 0 just before an EDGE step
    uint32_t lagged  # for a base read backwards: t of the previous step
    uint32_t sweep  # and what the next move of level 0 adds
    uint32_t moved  # if k > 1, the base position that the last step changed
    uint64_t seam_at  # State.steps_left after the last step that crossed a seam


cdef inline SubstitutionState* machine(State* s) noexcept nogil:
    return <SubstitutionState*>s


cdef inline Wheel* wheels(State* s) noexcept nogil:
    # At a fixed offset, so that a step loads no pointer to find them.
    return <Wheel*>(machine(s) + 1)


# The paper's pi: the 8-cycle of pairs (Q, C) at which the quarters of gamma (Q < 4) and of rho
# begin. PI[Q] is C.
cdef uint32_t[8] PI = [0b00, 0b01, 0b11, 0b10, 0b10, 0b11, 0b01, 0b00]


cdef inline void refocus(Wheel* wheel, uint32_t t) noexcept nogil:
    """Put the wheel of level t to rest at the end of its run."""
    wheel.focus = wheel[1].focus
    wheel[1].focus = t + 1


cdef inline bint tick(State* s, uint32_t t) noexcept nogil:
    """Advance the counter, of which t digits wrap. Return True, so that a step can end here."""
    cdef Wheel* wheel = &wheels(s)[t]
    if t:
        wheels(s)[0].focus = 0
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


cdef inline void aim(Wheel* wheel, uint32_t run, bint backward) noexcept nogil:
    """Set the next move of a wheel that is in this run."""
    cdef uint32_t digit = wheel.left if backward else wheel.size - 1 - wheel.left
    wheel.run = run
    wheel.move = sub_mod(
        run_letter(wheel.size, wheel.period, run, digit - 1 if backward else digit + 1),
        run_letter(wheel.size, wheel.period, run, digit),
        wheel.size,
    )


cdef inline void omega(State* s, const Wheel* wheel, uint32_t move) noexcept nogil:
    """The paper's omega takes the base to its next word: move one base position. The lifted
    ones stay listed from step to step, unless it comes at another place among them."""
    cdef SubstitutionState* m = machine(s)
    cdef uint32_t i, low, high
    if wheel.slot != m.gap:
        low, high = min(wheel.slot, m.gap), max(wheel.slot, m.gap)
        if m.gap == NO_LEVEL:
            low, high = 0, s.changed - 1
        m.gap = wheel.slot
        for i in range(low, high):
            m.lift[i].slot = i + (i >= m.gap)
            s.positions[m.lift[i].slot] = m.lift[i].position
    m.moved = wheel.position
    change(s, wheel.slot, wheel.position, move, wheel.size)


cdef inline size_t phase_of(State* s, uint32_t t) noexcept nogil:
    return WRAP if t else wheels(s)[0].left == machine(s).edge


cdef inline void theta(State* s, size_t phase) noexcept nogil:
    """The paper's theta takes a letter to the next one. Apply it to every lifted position,
    in a step that crosses no seam."""
    cdef const Lift* lift = machine(s).lift
    while lift != machine(s).lifts_end:
        change_listed(s, lift.slot, lift.position, lift.move[phase], lift.size)
        lift += 1


cdef inline void theta_at_seam(State* s, uint32_t t) noexcept nogil:
    """Positions up to level t get another power of theta: for equal pools, its square."""
    cdef const Lift* lift = machine(s).lift
    machine(s).seam_at = s.steps_left
    while lift != machine(s).lifts_end:
        change_listed(s, lift.slot, lift.position, lift.move[WRAP + (t >= lift.level)], lift.size)
        lift += 1


cdef inline void phi(State* s, uint32_t t) noexcept nogil:
    """The paper's phi takes (Q, C) from the end of a quarter to the start of the next. Do so
    for each pair at a seam, and leave the bits to flip in their lifts."""
    cdef Wheel* low
    cdef uint32_t period, q, flips
    cdef const SubstitutionPlan* shape = <const SubstitutionPlan*>s.plan
    cdef int level = shape.base
    while level < shape.paired and <uint32_t>level <= t:
        low = &wheels(s)[level]
        level += 2
        # The top pair has only gamma's quarters: it goes from Q = 3 to 0, not on to rho.
        period = 4 if level == shape.paired else 8
        q = add_mod(low.run, unit(period, s.backward), period)
        flips = PI[low.run] ^ 0b11 ^ PI[q]
        low.run = q
        machine(s).lift[low.slot].move[SEAM] = flips & 1
        machine(s).lift[low[1].slot].move[SEAM] = flips >> 1


cdef bint step_base(void* state) noexcept nogil:
    """Step when k is 1."""
    cdef State* s = <State*>state
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef uint32_t t = wheels(s)[0].focus
    # Most steps have t = 0. Given a branch to predict, the CPU need not wait to learn t.
    return move_base(s, t) if t else move_base(s, 0)


cdef inline bint move_base(State* s, uint32_t t) noexcept nogil:
    cdef const Wheel* wheel = &wheels(s)[t]
    change_only(s, wheel.position, wheel.move, wheel.size)
    return tick(s, t)


cdef bint step_bits(void* state) noexcept nogil:
    """The same for the classic Gray code, in which every move flips a bit and ends a run."""
    cdef State* s = <State*>state
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef uint32_t t = wheels(s)[0].focus
    cdef Wheel* wheel = &wheels(s)[t]
    cdef uint32_t position = wheel.position, old = s.word[position]
    wheels(s)[0].focus = 0
    refocus(wheel, t)
    s.word[position] = old ^ 1
    s.near_positions[0], s.near_old[0], s.near_new[0] = position, old, old ^ 1
    return True


cdef bint step_lifts(void* state) noexcept nogil:
    """Step the paper's h: single positions lifted over a base that goes round and round."""
    cdef State* s = <State*>state
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef uint32_t t = wheels(s)[0].focus
    return move_lifts(s, t) if t else move_lifts(s, 0)


cdef inline bint move_lifts(State* s, uint32_t t) noexcept nogil:
    cdef const Wheel* wheel = &wheels(s)[min(t, machine(s).top)]
    omega(s, wheel, wheel.move)
    if t > machine(s).top:
        theta_at_seam(s, t)
    else:
        theta(s, phase_of(s, t))
    return tick(s, t)


cdef bint step_pairs(void* state) noexcept nogil:
    """Step the paper's gamma. Its base is the reflected code read backwards from word 0,
    which makes the reflected code's moves one step late."""
    cdef State* s = <State*>state
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef SubstitutionState* m = machine(s)
    cdef uint32_t t = wheels(s)[0].focus
    cdef size_t phase = phase_of(s, t)
    tick(s, t)
    cdef uint32_t level = min(wheels(s)[0].focus if s.backward else m.lagged, m.top)
    m.lagged = t
    cdef uint32_t move = 1 if level else m.sweep
    if level:
        m.sweep = wheels(s)[0].size - m.sweep
    if t > m.top:
        return cross_pairs(s, t, &wheels(s)[level], move)
    omega(s, &wheels(s)[level], move)
    theta(s, phase)
    return True


cdef bint cross_pairs(State* s, uint32_t t, const Wheel* wheel, uint32_t move) noexcept nogil:
    """Go from gamma to rho or back. They differ in the slowest bit of the base, which changes
    in place of one bit of a pair. So the changes are listed anew."""
    cdef const Lift* lift = machine(s).lift
    cdef size_t slot = 0
    cdef uint32_t turn
    phi(s, t)
    while lift != machine(s).lifts_end:
        turn = lift.move[WRAP + (t >= lift.level)]
        if turn:
            change(s, slot, lift.position, turn, lift.size)
            slot += 1
        lift += 1
    insert(s, slot, &wheels(s)[machine(s).top], 1)
    insert(s, slot + 1, wheel, move)
    machine(s).moved, machine(s).seam_at, machine(s).gap = wheel.position, s.steps_left, NO_LEVEL
    return True


cdef inline void insert(State* s, size_t slot, const Wheel* wheel, uint32_t move) noexcept nogil:
    """Move a base position, and list it in order among the `slot` changes made so far."""
    while slot and s.positions[slot - 1] > wheel.position:
        s.positions[slot] = s.positions[slot - 1]
        s.old[slot], s.new[slot] = s.old[slot - 1], s.new[slot - 1]
        slot -= 1
    change(s, slot, wheel.position, move, wheel.size)
