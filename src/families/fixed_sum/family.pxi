# The fixed-sum family: the words of a grid whose digits add up to a total, in the grid's order. In
# each step a unit moves from one position to another. See docs/families.md.
#
# Offers: the Family FIXED_SUM, and the shortcuts `fixed_sum` and `combinations_with_replacement`.
# Needs: the files that it includes, shared/ and objects/construct.pxi.
#
# The one parameter is the total. words.pxi and step.pxi are the whole family, and the other files
# are accelerators.

include "words.pxi"
include "step.pxi"
include "pours.pxi"
include "segments.pxi"


cdef tuple describe_fixed_sum(const Plan* plan, tuple sizes, size):
    return sizes[::-1] if plan.is_mirrored else sizes, plan.parameters.values[0], size


cdef Family FIXED_SUM = Family(
    fixed_sum_plan_bytes, make_fixed_sum_plan, fixed_sum_word, fixed_sum_rank,
    fixed_sum_state_bytes, prepare_fixed_sum_state, seek_fixed_sum, describe_fixed_sum,
)

cdef Accelerators FOR_FIXED_SUM
FOR_FIXED_SUM.next_segment, FOR_FIXED_SUM.skip_segment = next_sum_segment, skip_sum_segment
FOR_FIXED_SUM.fill, FOR_FIXED_SUM.fill_changes = fill_fixed_sum, fill_sum_changes
FOR_FIXED_SUM.tuple_iterator = subset_iterator
FOR_FIXED_SUM.fast_position, FOR_FIXED_SUM.block_at = fixed_sum_fast_position, fixed_sum_block_at

from graygen._families.fixed_sum import read_repeats, read_total


@cython.binding(True)
def fixed_sum(sizes, total, *, fastest="last"):
    cdef tuple listed = read_sizes(sizes)
    cdef int64_t units = 0
    if not (read_int(<PyObject*>total, &units) and 0 <= units < MOST_COUNTS):
        units = read_total(total)
    cdef uint64_t capacity = 0
    cdef Py_ssize_t i
    for i in range(len(listed)):
        capacity += <uint64_t>listed[i] - 1
    cdef PlanOwner owner = new_plan(&FIXED_SUM, len(listed), Parameters(&units, 1, capacity))
    for i in range(len(listed)):
        owner.plan.size[i] = listed[i]
    return whole_sequence(whole_engine(owner, None, 2, AUTO, None, fastest))


@cython.binding(True)
def combinations_with_replacement(items, r):
    letters = read_items(items)
    cdef int64_t units = 0
    if not (read_int(<PyObject*>r, &units) and 0 <= units <= MAX_POSITIONS):
        units = read_repeats(len(letters), r)
    cdef Parameters parameters = Parameters(&units, 1, units * len(letters))
    cdef PlanOwner owner = new_even_plan(&FIXED_SUM, len(letters), units + 1, parameters)
    return whole_sequence(whole_engine(owner, None, 2, AUTO, None, "first").as_subsets(letters))
