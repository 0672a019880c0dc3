# The fixed-weight family: words of bits with a given number of ones, in revolving-door order. In
# each step a 1 and a 0 change places. See docs/families.md.
#
# Offers: the Family FIXED_WEIGHT, and the shortcuts `fixed_weight` and `combinations`.
# Needs: the files that it includes, shared/ and objects/construct.pxi.
#
# The one parameter is the weight, which the plan holds as its `subset_size`. words.pxi and step.pxi
# are the whole family, and the other files are accelerators.

include "words.pxi"
include "step.pxi"
include "segments.pxi"
include "blocks.pxi"
include "lookups.pxi"

from graygen._families.fixed_weight import read_weight


cdef tuple describe_fixed_weight(const Plan* plan, tuple _, size):
    return plan.n, plan.subset_size, size


cdef Family FIXED_WEIGHT = Family(
    fixed_weight_plan_bytes, make_fixed_weight_plan, fixed_weight_word, fixed_weight_rank,
    fixed_weight_state_bytes, prepare_fixed_weight_state, seek_fixed_weight, describe_fixed_weight,
)

cdef Accelerators FOR_FIXED_WEIGHT
FOR_FIXED_WEIGHT.next_segment = next_weight_segment
FOR_FIXED_WEIGHT.skip_segment = skip_weight_segment
FOR_FIXED_WEIGHT.fill, FOR_FIXED_WEIGHT.step_iterator = fill_by_segments, swap_iterator
FOR_FIXED_WEIGHT.fill_changes = fill_changes_by_segments
FOR_FIXED_WEIGHT.take, FOR_FIXED_WEIGHT.find = take_subsets, find_subsets
FOR_FIXED_WEIGHT.tuple_iterator = subset_iterator
FOR_FIXED_WEIGHT.fast_position = fixed_weight_fast_position
FOR_FIXED_WEIGHT.block_at = fixed_weight_block_at


@cython.binding(True)
def fixed_weight(n, weight, *, fastest="last"):
    return whole_sequence(weight_engine(read_n(n), "weight", weight, fastest))


@cython.binding(True)
def combinations(items, r):
    letters = read_items(items)
    return whole_sequence(weight_engine(len(letters), "r", r, "first").as_subsets(letters))


cdef inline Engine weight_engine(int n, str name, weight, fastest):
    """Return the engine for n bits of this weight. `name` is what an error calls the weight."""
    cdef int64_t ones = 0
    if not (read_int(<PyObject*>weight, &ones) and 0 <= ones <= MAX_POSITIONS):
        ones = read_weight(name, weight)
    cdef PlanOwner owner = new_even_plan(&FIXED_WEIGHT, n, 2, Parameters(&ones, 1, 0))
    return whole_engine(owner, None, 2, AUTO, None, fastest)
