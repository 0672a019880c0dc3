# Permutations by plain changes. See docs/families.md. They have no parameters, and no mirror.

include "words.pxi"
include "step.pxi"
include "fill.pxi"


cdef tuple describe_plain(const Plan* plan, tuple _, size):
    return plan.n, size


cdef Family PERMUTATIONS = Family(
    plain_bytes, make_plain, permutation_at, rank_of_permutation,
    ringer_bytes, prepare_ringer, seek_ringer, describe_plain,
)

cdef Accelerators FOR_PERMUTATIONS
FOR_PERMUTATIONS.fill, FOR_PERMUTATIONS.step_iterator = fill_by_shuffles, swap_iterator


@cython.binding(True)
def permutations(items):
    letters = read_items(items)
    cdef int n = len(letters)
    cdef PlanOwner owner = new_even_plan(&PERMUTATIONS, n, n, NO_PARAMETERS)
    return whole_sequence(whole_engine(owner, (letters,) * n, 2, AUTO, None, "last"))
