# The paper's cycles of k-character substitutions, as a Family. See docs/algorithm.md.

include "roles.pxi"
include "words.pxi"
include "columns.pxi"
include "step.pxi"
include "seek.pxi"


cdef size_t count_shape_tiles(const Plan* plan, int cut) noexcept nogil:
    cdef const Shape* shape = <const Shape*>plan
    cdef uint32_t period = shape.level[cut - 1].period
    if cut >= shape.base:
        return 2 if cut < shape.paired else 1
    return shape.level[cut].size if period == 1 else 2 if period == 2 else 4


cdef size_t tile_in_shape(const Plan* plan, int cut, const uint32_t* count) noexcept nogil:
    cdef const Shape* shape = <const Shape*>plan
    cdef uint32_t odd = 0, period = shape.level[cut - 1].period
    cdef int i
    if cut >= shape.base:
        return count[cut] if cut < shape.paired else 0
    if period == 1:
        return count[cut]
    if period > 2:  # up, down, or one of the last two runs
        return count[cut] & 1 if count[cut] < period - 2 else count[cut] - (period - 2) + 2
    for i in range(cut, shape.base):
        odd ^= count[i] & 1
        if shape.level[i].size % 2 == 0:
            break
    return odd


cdef uint32_t runs_in_shape(const Plan* plan, int cut) noexcept nogil:
    cdef const Shape* shape = <const Shape*>plan
    if cut < shape.base:
        return 2 if shape.level[cut - 1].period == 2 else shape.level[cut].size
    if cut < shape.paired:  # the phase cancels out of a whole pair
        return 0 if (cut - shape.base) & 1 else 2
    return 1


cdef bint copy_machine(State* s, PlainWheel* plain) noexcept nogil:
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


cdef tuple describe_shape(const Plan* plan, tuple sizes, size):
    cdef const Shape* shape = <const Shape*>plan
    cdef int i, last = plan.n - 1
    driven = [shape.level[i].position for i in range(shape.levels)]
    positions = tuple([last - by_weight(plan, i) for i in driven])
    periods = [shape.level[i].period for i in range(shape.base)]
    lifted = [shape.lifted[i] for i in range(plan.k - 1 if shape.levels else 0)]
    # The rules are 0 for reflected, as the slowest counts, 1 for modular and 2 for mended.
    rules = [0] * (shape.base > 0) + [{1: 1, 2: 0}.get(period, 2) for period in periods[-2::-1]]
    return (
        sizes[::-1] if plan.is_mirrored else sizes, plan.k, size,
        positions[:shape.base][::-1], tuple(rules), shape.backwards,
        positions[shape.base:shape.paired][::-1], positions[shape.paired:][::-1],
        tuple(sorted([last - by_weight(plan, i) for i in lifted if plan.level_of[i] == NO_LEVEL])),
    )


cdef Family SUBSTITUTION
SUBSTITUTION.plan_bytes, SUBSTITUTION.make = shape_bytes, make_shape
SUBSTITUTION.word, SUBSTITUTION.rank = word_of_shape, rank_in_shape
SUBSTITUTION.state_bytes = machine_bytes
SUBSTITUTION.prepare, SUBSTITUTION.seek = prepare_machine, seek_machine
SUBSTITUTION.count_tiles, SUBSTITUTION.tile_of = count_shape_tiles, tile_in_shape
SUBSTITUTION.runs_at = runs_in_shape
SUBSTITUTION.word_columns = word_columns_of_shape
SUBSTITUTION.count_columns = count_columns_of_shape
SUBSTITUTION.copy_wheels, SUBSTITUTION.describe = copy_machine, describe_shape
