# The step of a fixed sum, which takes constant time on average.
#
# Offers: FixedSumState, Spreading, `spreadings`, `fixed_sum_state_bytes`, `prepare_fixed_sum_state`
# and `seek_fixed_sum`.
# Needs: core/state.pxi and words.pxi.
#
# The state is the recursion of words.pxi as a stack. Each entry spreads some units over the lowest
# columns, and knows the highest column that has any. The next entry spreads the rest below that.
# A list of one word has no entry, so each entry takes a step, which pays for its push and pop.
#
# A list begins with its units packed into the lowest columns. It ends with the highest columns
# full, down to the first whose digit is odd, and any other units packed into the lowest.


cdef struct Spreading:
    uint64_t units
    uint32_t digit  # of column `top`; not 0
    uint16_t columns
    uint16_t top
    bint forward


cdef struct FixedSumState:  # followed in memory by the stack
    State state
    size_t depth
    size_t fresh  # the entries from this one on have yet to take a step


cdef inline Spreading* spreadings(const State* s) noexcept nogil:
    return <Spreading*>(<FixedSumState*>s + 1)


cdef size_t fixed_sum_state_bytes(const Plan* plan) noexcept nogil:
    return sizeof(FixedSumState) + plan.n * sizeof(Spreading)


cdef Advance prepare_fixed_sum_state(State* _) noexcept nogil:
    return step_fixed_sum


cdef inline bint has_choice(const FixedSumPlan* own, size_t columns, uint64_t units) noexcept nogil:
    """Whether there are several ways to spread these units."""
    return columns > 1 and 0 < units < own.column[columns].room


cdef void seek_fixed_sum(State* s) noexcept nogil:
    """Set the stack from the current word."""
    cdef const FixedSumPlan* own = sum_plan(s.plan)
    cdef size_t depth = 0, columns = own.columns, top = columns
    cdef uint64_t units = own.total
    cdef bint forward = not s.backward
    cdef uint32_t digit
    while has_choice(own, columns, units):
        top -= 1
        if digit := s.word[own.column[top].position]:
            spreadings(s)[depth] = Spreading(units, digit, columns, top, forward)
            depth, columns, units, forward = depth + 1, top, units - digit, forward ^ digit & 1
    (<FixedSumState*>s).depth = (<FixedSumState*>s).fresh = depth


cdef inline void go_to_end_of_list(
    const FixedSumPlan* own, Spreading* entry, bint is_last
) noexcept nogil:
    """Set an entry as at the last word of its list, or the first."""
    entry.top = entry.columns - 1 if is_last else packed_top(own, entry.units)
    cdef const SumColumn* top = &own.column[entry.top]
    entry.digit = min(top.most, entry.units) if is_last else entry.units - top.room


cdef inline size_t partner_of(
    const FixedSumPlan* own, size_t column, uint32_t digit, uint64_t units
) noexcept nogil:
    """Return the column that loses a unit when `column` goes up from `digit`, with so many units
    below it. Those are at the end of their list if the digit is even, and else at its start."""
    while not digit & 1:
        column -= 1
        digit = own.column[column].most
        if units <= digit:
            return column
        units -= digit
    return packed_top(own, units)


cdef bint step_fixed_sum(void* state) noexcept nogil:
    cdef State* s = <State*>state
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef const FixedSumPlan* own = sum_plan(s.plan)
    cdef Spreading* entry = spreadings(s) + (<FixedSumState*>s).depth - 1
    cdef const SumColumn* column = own.column
    cdef size_t top, lower_digit
    while True:  # pop the lists that have ended
        top = entry.top
        if not entry.forward:
            if entry.units - entry.digit < column[top].room:
                lower_digit = entry.digit = entry.digit - 1
                if not lower_digit:
                    entry.top, entry.digit = top - 1, min(column[top - 1].most, entry.units)
                break
        elif entry.digit < min(column[top].most, entry.units):
            lower_digit, entry.digit = entry.digit, entry.digit + 1
            break
        elif top + 1 < entry.columns:
            top, lower_digit = top + 1, 0
            entry.top, entry.digit = top, 1
            break
        entry -= 1
    cdef size_t partner = partner_of(own, top, lower_digit, entry.units - lower_digit)
    move_unit(s, column[partner].position, column[top].position, way_of(entry))
    (<FixedSumState*>s).fresh = entry + 1 - spreadings(s)
    while has_choice(own, entry.top, entry.units - entry.digit):  # begin the lists below
        entry[1].units, entry[1].columns = entry.units - entry.digit, entry.top
        entry[1].forward = entry.forward ^ entry.digit & 1
        entry += 1
        go_to_end_of_list(own, entry, not entry.forward)
    (<FixedSumState*>s).depth = entry + 1 - spreadings(s)
    return True


cdef inline int way_of(const Spreading* entry) noexcept nogil:
    return 1 if entry.forward else -1


cdef inline void move_unit(State* s, uint32_t source, uint32_t target, int units) noexcept nogil:
    """Move 1 or -1 units from one position to another, and list the two changes."""
    cdef size_t slot = source > target
    cdef uint32_t lost = s.word[source], gained = s.word[target]
    s.word[source], s.word[target] = lost - units, gained + units
    s.near_positions[slot], s.near_positions[1 - slot] = source, target
    s.near_old[slot], s.near_old[1 - slot] = lost, gained
    s.near_new[slot], s.near_new[1 - slot] = lost - units, gained + units
