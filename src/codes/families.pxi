# The families, in the order of FAMILIES in graygen/_codes.

include "substitution/family.pxi"
include "fixed_weight.pxi"
include "permutations.pxi"

cdef enum Kind:
    OF_SUBSTITUTIONS
    OF_FIXED_WEIGHT
    OF_PERMUTATIONS

cdef const Family* FAMILIES[3]
FAMILIES[:] = [&SUBSTITUTION, &FIXED_WEIGHT, &PERMUTATIONS]
