"""The Numba extension. Numba imports it, by an entry point, before it first compiles.

Most functions in these modules are compiled, so their numbers are machine integers. Ranks and
indexes are unsigned, and are never mixed with signed numbers: Numba would make a float of that.

Loading cached code imports each module that it was compiled from, so none may be renamed.
"""

from . import constructors, crossing, iterators, members, numbers, swaps, words

__all__ = ["constructors", "crossing", "iterators", "members", "numbers", "swaps", "words"]


def init() -> None:
    """Do nothing more: importing the modules has registered all that they define."""
