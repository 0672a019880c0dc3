"""The Numba extension. Numba imports it, by an entry point, before it first compiles.

Start with `emit`, in whose notation the others are written, and `kinds`.
"""

from . import caches as caches
from . import comprehensions as comprehensions
from . import constructors as constructors
from . import crossing as crossing
from . import iterators as iterators
from . import keywords as keywords
from . import members as members
from . import numbers as numbers
from . import parts as parts
from . import slices as slices
from . import sums as sums
from . import swaps as swaps
from . import words as words
from . import zips as zips


def init() -> None:
    """Numba's entry point. It is empty, as importing the modules has registered everything."""
