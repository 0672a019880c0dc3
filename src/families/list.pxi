# Includes every family, and lists them.
#
# Offers: FAMILIES and `family_id`.
# Needs: core/, generic/ and objects/, on which all the families build.
#
# A family's index in FAMILIES is its id. graygen/_families/__init__.py has the same order.

include "shared/blocks.pxi"
include "shared/patterns.pxi"
include "shared/change_scripts.pxi"
include "shared/members.pxi"
include "shared/subset_tuples.pxi"
include "shared/segments.pxi"
include "shared/segment_rows.pxi"
include "shared/segment_changes.pxi"

include "substitution/family.pxi"
include "spread/family.pxi"
include "cycles.pxi"
include "fixed_weight/family.pxi"
include "permutations/family.pxi"
include "fixed_sum/family.pxi"
include "distinct_permutations/family.pxi"

cdef const Family** FAMILIES = [
    &SUBSTITUTION, &FIXED_WEIGHT, &PERMUTATIONS, &SPREAD, &FIXED_SUM, &ARRANGEMENTS
]


cdef size_t family_id(const Family* family) noexcept nogil:
    """Return the family's index in FAMILIES."""
    cdef size_t index = 0
    while FAMILIES[index] != family:
        index += 1
    return index
