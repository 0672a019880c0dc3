"""The public constructors and `max_length`, on the backend in use.

The constructors are written in `reference`. The native backend puts a shortcut in front of each.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, SupportsIndex

from . import reference
from ._arguments import MAX_POSITIONS, integer
from ._engines.choice import shortcut

combinations = shortcut(reference.combinations)
combinations_with_replacement = shortcut(reference.combinations_with_replacement)
cycle = shortcut(reference.cycle)
distinct_permutations = shortcut(reference.distinct_permutations)
fixed_sum = shortcut(reference.fixed_sum)
fixed_weight = shortcut(reference.fixed_weight)
grid = shortcut(reference.grid)
permutations = shortcut(reference.permutations)
product = shortcut(reference.product)
CONSTRUCTORS = (
    *(combinations, combinations_with_replacement, cycle, distinct_permutations, fixed_sum),
    *(fixed_weight, grid, permutations, product),
)

sequence_of = shortcut(reference._sequence_of)  # takes a Code of any family to all its words


def max_length(
    n: SupportsIndex,
    k: SupportsIndex = 1,
    alphabet: SupportsIndex | Iterable[Any] = 2,
    *,
    at_most: bool = False,
) -> int:
    """Return the number of words in a longest cycle. Néraud's paper calls it lambda.

    Parameters
    ----------
    n : int
        The number of positions in a word.
    k : int, default 1
        The number of positions that each step changes.
    alphabet : int or iterable, default 2
        The number of letters, or the letters themselves.
    at_most : bool, default False
        Whether a step may also change fewer than k positions.

    Returns
    -------
    int
        The number of words. Without `at_most`, it is `cycle(n, k, alphabet).size`.

    Raises
    ------
    ValueError
        If k is greater than n and `at_most` is false, or if a letter is repeated.

    Examples
    --------
    >>> graygen.max_length(6, k=4), graygen.max_length(6, k=4, at_most=True)
    (32, 64)
    """
    n, k = integer("n", n, 0, MAX_POSITIONS), integer("k", k, 1)
    return cycle(n, 1 if at_most else k, alphabet).size
