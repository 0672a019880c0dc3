"""The families of sequences, each defined in pure Python, and FAMILIES, the list of them.

`base` says what a family must supply. The reference engine gets its words from here, and both
engines get their argument checks, reprs and error messages.
"""

from .base import Family
from .cycles import SPREAD, SUBSTITUTION
from .distinct_permutations import DISTINCT_PERMUTATIONS
from .fixed_sum import FIXED_SUM
from .fixed_weight import FIXED_WEIGHT
from .permutations import PERMUTATIONS

# A family's index here is its id. src/families/list.pxi has the same order.
FAMILIES: tuple[Family, ...] = (
    SUBSTITUTION,
    FIXED_WEIGHT,
    PERMUTATIONS,
    SPREAD,
    FIXED_SUM,
    DISTINCT_PERMUTATIONS,
)
