# The loopless step of the revolving-door order.
#
# Offers: RevolvingDoorState, `fixed_weight_state_bytes`, `prepare_fixed_weight_state` and
# `seek_fixed_weight`; and `ones_of` and `move_one`, for segments.pxi.
# Needs: core/state.pxi and words.pxi.
#
# This is Knuth's Algorithm R (TAOCP 7.2.1.3). As there, c[1] < ... < c[t] are the bit numbers of
# the ones, and of two neighbouring ones, one is rising and the other falling. The lowest ones are
# "packed" if they fill bits 0, 1, ... with no gap, so that none of them can fall. Algorithm R
# searches upwards past the packed ones in each step. But the end of that search moves by at most
# two from step to step, so it is kept as `riser`, and no loop is left.


# In memory, this is followed by c[0] to c[t + 1]. c[0] is unused, and c[t + 1] is n.
cdef struct RevolvingDoorState:
    State state
    # The j for which c[j] next tries to rise, with all lower ones packed; 0 if c[1] is falling and
    # has room to.
    uint32_t riser
    uint32_t top  # n - 1


cdef inline uint32_t* ones_of(const State* s) noexcept nogil:
    """Return the array c."""
    return <uint32_t*>(<RevolvingDoorState*>s + 1)


cdef size_t fixed_weight_state_bytes(const Plan* plan) noexcept nogil:
    return sizeof(RevolvingDoorState) + (plan.subset_size + 2) * sizeof(uint32_t)


cdef Advance prepare_fixed_weight_state(State* s) noexcept nogil:
    (<RevolvingDoorState*>s).top = s.plan.n - 1
    return step_mirrored_fixed_weight if s.plan.is_mirrored else step_fixed_weight


cdef void seek_fixed_weight(State* s) noexcept nogil:
    """Set c and `riser` from the current word."""
    cdef uint32_t* c = ones_of(s)
    cdef uint32_t packed = 0, t = list_ones(s.plan, s.word, c + 1)
    c[t + 1] = s.plan.n
    while packed < t and c[packed + 1] == packed:
        packed += 1
    (<RevolvingDoorState*>s).riser = packed + ((packed ^ t ^ s.backward) & 1)


cdef inline bint move_one(
    State* s, uint32_t low, uint32_t high, bint rises, bint is_mirrored
) noexcept nogil:
    """Move a 1 from bit `low` to bit `high` if it `rises`, or else from `high` to `low`. List the
    two changes, and return True."""
    if is_mirrored:
        return swap(s, low, high, rises, not rises)
    cdef uint32_t top = (<RevolvingDoorState*>s).top
    return swap(s, top - high, top - low, not rises, rises)


cdef inline bint revolving_door_step(State* s, bint is_mirrored) noexcept nogil:
    """Take a step, or return False at the end. It is inlined once for each `is_mirrored`."""
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef RevolvingDoorState* own = <RevolvingDoorState*>s
    cdef uint32_t* c = ones_of(s)
    cdef size_t j = own.riser
    cdef uint32_t bit
    if j == 0:  # R3, the easy cases: c[1] falls here, or rises in the next branch
        c[1] = bit = c[1] - 1
        if bit == 0:
            own.riser = 2
        return move_one(s, bit, bit + 1, False, is_mirrored)
    if j == 1 and c[1] + 1 < c[2]:
        c[1] = bit = c[1] + 1
        return move_one(s, bit - 1, bit, True, is_mirrored)
    bit = c[j]
    if bit + 1 == c[j + 1]:  # R4: c[j] cannot rise, so the 1 above it falls
        c[j], c[j + 1] = j - 1, bit
        if bit == j:
            own.riser = j + 2
        return move_one(s, j - 1, bit + 1, False, is_mirrored)
    c[j - 1], c[j], own.riser = bit, bit + 1, j - 2  # R5: c[j] rises
    return move_one(s, j - 2, bit + 1, True, is_mirrored)


cdef bint step_fixed_weight(void* state) noexcept nogil:
    return revolving_door_step(<State*>state, False)


cdef bint step_mirrored_fixed_weight(void* state) noexcept nogil:
    return revolving_door_step(<State*>state, True)
