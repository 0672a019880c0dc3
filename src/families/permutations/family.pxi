# The family of permutations, by plain changes: each step swaps two neighbouring items. See
# docs/families.md.
#
# Offers: the Family PERMUTATIONS, and the shortcut `permutations`.
# Needs: the files that it includes, shared/ and objects/construct.pxi.
#
# The items are the digits 0 to n - 1. The family has no parameters, and refuses a mirrored plan.
# words.pxi and step.pxi are the whole family, and the other files are accelerators.

include "words.pxi"
include "step.pxi"
include "fill.pxi"
include "fill_changes.pxi"


cdef tuple describe_permutations(const Plan* plan, tuple _, size):
    return plan.n, size


cdef Family PERMUTATIONS = Family(
    permutations_plan_bytes, make_permutations_plan, permutations_word, permutations_rank,
    permutations_state_bytes, prepare_permutations_state, seek_permutations, describe_permutations,
)

cdef Accelerators FOR_PERMUTATIONS
FOR_PERMUTATIONS.fill, FOR_PERMUTATIONS.step_iterator = fill_by_shuffles, swap_iterator
FOR_PERMUTATIONS.fill_changes, FOR_PERMUTATIONS.prefers_bytes = fill_changes_by_shuffles, True


@cython.binding(True)
def permutations(items):
    letters = read_items(items)
    cdef int n = len(letters)
    cdef PlanOwner owner = new_even_plan(&PERMUTATIONS, n, n, NO_PARAMETERS)
    return whole_sequence(whole_engine(owner, (letters,) * n, 2, AUTO, None, "last"))
