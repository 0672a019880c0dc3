"""The Numba extension. Numba imports it, by an entry point, before it first compiles.

Most functions here are compiled, so their numbers are machine integers. Ranks and indexes are
unsigned, and are never mixed with signed numbers, because Numba would make the result a float.
Loading cached code imports each module that it was compiled from, so none may be renamed.
"""

from . import constructors, crossing, iterators, members, numbers, swaps, words

__all__ = ["constructors", "crossing", "iterators", "members", "numbers", "swaps", "words"]


def init() -> None:
    """Numba's entry point. It is empty, as importing the modules has registered everything."""
