# The families, in the order of FAMILIES in graygen/_codes.

include "substitution/family.pxi"
include "fixed_weight.pxi"
include "permutations.pxi"
include "spread/family.pxi"

cdef enum Kind:
    OF_SUBSTITUTIONS
    OF_FIXED_WEIGHT
    OF_PERMUTATIONS

cdef const Family* FAMILIES[3]
FAMILIES[:] = [&SUBSTITUTION, &FIXED_WEIGHT, &PERMUTATIONS]


cdef inline const Family* family_in(Order order) noexcept nogil:
    """The family that makes substitutions in this order."""
    return &SPREAD if order >= BALANCED_ORDER else &SUBSTITUTION
