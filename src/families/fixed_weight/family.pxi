# Words of bits with a fixed number of ones, in revolving-door order. See docs/families.md.
# The one parameter is the weight, which the plan holds as its `subset_size`.

include "words.pxi"
include "step.pxi"
include "members.pxi"
include "fill.pxi"
include "subsets.pxi"

from graygen._families.fixed_weight import read_weight


cdef tuple describe_weight(const Plan* plan, tuple _, size):
    return plan.n, plan.subset_size, size


cdef Family FIXED_WEIGHT = Family(
    binomials_bytes, make_binomials, word_of_weight, rank_of_weight,
    door_bytes, prepare_door, seek_door, describe_weight,
)

cdef Accelerators FOR_FIXED_WEIGHT
FOR_FIXED_WEIGHT.fill, FOR_FIXED_WEIGHT.step_iterator = fill_by_runs, swap_iterator
FOR_FIXED_WEIGHT.tuple_iterator = combination_iterator


@cython.binding(True)
def fixed_weight(n, weight, *, fastest="last"):
    return whole_sequence(weight_engine(read_n(n), "weight", weight, fastest))


@cython.binding(True)
def combinations(items, r):
    letters = read_items(items)
    return whole_sequence(weight_engine(len(letters), "r", r, "first").as_subsets(letters))


cdef inline Engine weight_engine(int n, str name, weight, fastest):
    """An error about the weight calls it `name`."""
    cdef int64_t ones = 0
    if not (read_int(<PyObject*>weight, &ones) and 0 <= ones <= MAX_POSITIONS):
        ones = read_weight(name, weight)
    cdef PlanOwner owner = new_even_plan(&FIXED_WEIGHT, n, 2, Parameters(&ones, 1))
    return whole_engine(owner, None, 2, AUTO, None, fastest)
