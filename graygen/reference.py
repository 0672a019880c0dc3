"""`cycle` and `product` on the pure-Python engine, whichever backend is in use.

That engine follows the recursive definitions and not the step rules, so it is a second
opinion on the native one.

>>> list(graygen.reference.cycle(7, k=3)) == list(graygen.cycle(7, k=3))
True
"""

from . import _construct
from ._engines import python

__all__ = ["cycle", "product"]

_constructors = _construct.Constructors(python.Engine)
cycle = _constructors.cycle
product = _constructors.product
