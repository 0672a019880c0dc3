# The step is Knuth's Algorithm R (TAOCP 7.2.1.3), with its c[1] < ... < c[t] for the ones. They
# rise and fall by turns. R searches past those that lie packed at the bottom; but where that search
# ends moves by two at most in a step, so it is kept, and no loop is left.


cdef struct RevolvingDoorState:  # c[0], which is unused, to c[t + 1], which is n, follow it
    State state
    uint32_t riser  # j of the one that tries to rise, above packed ones; 0 if c[1] falls freely
    uint32_t top  # n - 1


cdef inline uint32_t* ones_of(const State* s) noexcept nogil:
    return <uint32_t*>(<RevolvingDoorState*>s + 1)


cdef size_t door_bytes(const Plan* plan) noexcept nogil:
    return sizeof(RevolvingDoorState) + (plan.subset_size + 2) * sizeof(uint32_t)


cdef Advance prepare_door(State* s) noexcept nogil:
    (<RevolvingDoorState*>s).top = s.plan.n - 1
    return step_mirrored_door if s.plan.is_mirrored else step_door


cdef void seek_door(State* s) noexcept nogil:
    cdef uint32_t* c = ones_of(s)
    cdef uint32_t packed = 0, t = list_ones(s.plan, s.word, c + 1)
    c[t + 1] = s.plan.n
    while packed < t and c[packed + 1] == packed:
        packed += 1
    (<RevolvingDoorState*>s).riser = packed + ((packed ^ t ^ s.backward) & 1)


cdef inline bint move_one(
    State* s, uint32_t low, uint32_t high, bint rises, bint is_mirrored
) noexcept nogil:
    """Take a one from one of these bits to the other."""
    if is_mirrored:
        return swap(s, low, high, rises, not rises)
    return swap(s, (<RevolvingDoorState*>s).top - high, (<RevolvingDoorState*>s).top - low, not rises, rises)


cdef inline bint turn_door(State* s, bint is_mirrored) noexcept nogil:
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef RevolvingDoorState* door = <RevolvingDoorState*>s
    cdef uint32_t* c = ones_of(s)
    cdef size_t j = door.riser
    cdef uint32_t bit
    if j == 0:  # R3, in its two ways
        c[1] = bit = c[1] - 1
        if bit == 0:
            door.riser = 2
        return move_one(s, bit, bit + 1, False, is_mirrored)
    if j == 1 and c[1] + 1 < c[2]:
        c[1] = bit = c[1] + 1
        return move_one(s, bit - 1, bit, True, is_mirrored)
    bit = c[j]
    if bit + 1 == c[j + 1]:  # R4: it is blocked, so the one above it falls
        c[j], c[j + 1] = j - 1, bit
        if bit == j:
            door.riser = j + 2
        return move_one(s, j - 1, bit + 1, False, is_mirrored)
    c[j - 1], c[j], door.riser = bit, bit + 1, j - 2  # R5
    return move_one(s, j - 2, bit + 1, True, is_mirrored)


cdef bint step_door(void* state) noexcept nogil:
    return turn_door(<State*>state, False)


cdef bint step_mirrored_door(void* state) noexcept nogil:
    return turn_door(<State*>state, True)
