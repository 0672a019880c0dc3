# The families, and the list of them. A family's index in FAMILIES is its id: it is the same in
# graygen/_families/__init__.py, and cached Numba code holds it, so a new family goes at the end.

include "shared/blocks.pxi"
include "shared/patterns.pxi"
include "shared/swap_steps.pxi"

include "substitution/family.pxi"
include "spread/family.pxi"
include "cycles.pxi"
include "fixed_weight/family.pxi"
include "permutations/family.pxi"

cdef const Family** FAMILIES = [&SUBSTITUTION, &FIXED_WEIGHT, &PERMUTATIONS, &SPREAD]


cdef size_t family_id(const Family* family) noexcept nogil:
    cdef size_t index = 0
    while FAMILIES[index] != family:
        index += 1
    return index
