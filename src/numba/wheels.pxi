# For a substitution cycle with k = 1, compiled code takes the steps itself, which is faster than
# reading them. `copy_wheels` gives it the wheels, and graygen/_numba/steps.py turns them.


cdef struct PlainWheel:  # a level of Knuth's Algorithm H
    int64_t focus
    int64_t left  # moves left in the current sweep
    int64_t move  # what the next one adds to the digit, modulo `size`
    int64_t move_sum  # after a sweep, the new move is this less the old one
    int64_t size
    int64_t position
    int64_t digit
    int64_t unused


cdef bint copy_wheels(State* s, PlainWheel* plain) noexcept nogil:
    """Store a wheel for each level, and a sentinel. False if they cannot take this walk's steps."""
    cdef const Wheel* wheel
    cdef int i, levels = s.plan.counter.count
    if s.leaps or s.plan.family != &SUBSTITUTION:
        return False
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
