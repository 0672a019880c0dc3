# The family of `distinct_permutations`: each arrangement of some letters, which may repeat, once.
# Each step swaps two of them. See docs/families.md.
#
# Offers: the Family ARRANGEMENTS, and the shortcut `distinct_permutations`.
# Needs: the files that it includes, and objects/construct.pxi.
#
# The parameters say how often each letter occurs. The family refuses a mirrored plan.

include "choices.pxi"
include "words.pxi"
include "step.pxi"
include "arrays.pxi"


cdef tuple describe_arrangements(const Plan* plan, tuple _, size):
    cdef size_t i
    return tuple([plan.parameters.values[i] for i in range(plan.parameters.count)]), size


cdef Family ARRANGEMENTS = Family(
    arrangements_plan_bytes, make_arrangements_plan, arrangements_word, arrangements_rank,
    arrangements_state_bytes, prepare_arrangements_state, seek_arrangements, describe_arrangements,
)

cdef Accelerators FOR_ARRANGEMENTS
FOR_ARRANGEMENTS.fill, FOR_ARRANGEMENTS.fill_changes = fill_by_exchanges, fill_changes_by_exchanges
FOR_ARRANGEMENTS.step_iterator, FOR_ARRANGEMENTS.prefers_bytes = swap_iterator, True

from graygen._families.distinct_permutations import read as read_arrangements


@cython.binding(True)
def distinct_permutations(items):
    return _sequence_of(read_arrangements(items))
