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

sequence_of = shortcut(reference._sequence_of)  # takes a Code of any family to all its words


def max_length(
    n: SupportsIndex,
    k: SupportsIndex = 1,
    alphabet: SupportsIndex | Iterable[Any] = 2,
    *,
    at_most: bool = False,
) -> int:
    """Return how many words a longest cycle has: the paper's lambda.

    With `at_most`, a step may change fewer than k positions.

    >>> graygen.max_length(6, k=4), graygen.max_length(6, k=4, at_most=True)
    (32, 64)
    """
    n, k = integer("n", n, 0, MAX_POSITIONS), integer("k", k, 1)
    return cycle(n, 1 if at_most else k, alphabet).size
