"""The overloads that let compiled code call `fixed_weight`, `combinations` and `permutations`.

In these families every step swaps two letters, so k is 2. They build on `building`.
"""

from __future__ import annotations

from typing import Any

from numba import int64, types, uint64
from numba.extending import overload

from .._arguments import MAX_POSITIONS
from .._construct import combinations, fixed_weight, permutations
from .._families import FAMILIES
from .._families.fixed_weight import FIXED_WEIGHT
from .._families.permutations import PERMUTATIONS
from . import building, native
from .arguments import end_index, require_integers, require_row, store_row
from .building import DIGITS, ITEMS, SUBSETS
from .kinds import GENERAL, SequenceType
from .native import INLINED, assemble, inlined, load, store

_FIXED_WEIGHT, _PERMUTATIONS = FAMILIES.index(FIXED_WEIGHT), FAMILIES.index(PERMUTATIONS)
_SEQUENCE_TYPE = SequenceType(GENERAL, False)


@inlined
def _build(
    family: Any, n: Any, size: Any, parameters: Any, is_mirrored: Any, shown: Any, items: Any
) -> Any:
    """Return all the words of n positions with `size` letters each, in a family with k = 2."""
    if not 0 <= n <= MAX_POSITIONS:
        raise ValueError("n, or the number of items, must be from 0 to 4096")
    owner, memory = building.allocate(family, int64(n), parameters)
    for i in range(n):
        store(memory, i, size)
    if items is not None:
        stored = memory + uint64(16 * n)
        # Numba frees `owner` before an error only if the `raise` is in this function.
        if not store_row(stored, items):
            raise OverflowError(
                "items must fit in int64; range(len(items)) gives indexes into them"
            )
        if _has_repeat(stored, n):
            raise ValueError(
                "items must be distinct; range(len(items)) gives indexes into any list"
            )
    window = building.make(memory, family, int64(n), parameters, 2, 0, is_mirrored, shown)[1]
    return assemble(_SEQUENCE_TYPE, (owner, window))


@inlined
def _has_repeat(numbers: Any, n: Any) -> Any:
    """Whether two of the n integers at address `numbers` are equal. O(n) if they ascend."""
    greatest, found = int64(0), False
    for i in range(n):
        item = load(numbers, i)
        for j in range(i if item <= greatest else 0):
            found |= load(numbers, j) == item
        greatest = max(greatest, item) if i else item
    return found


@inlined
def _weight(weight: Any) -> Any:
    """Check a weight, and return it, capped as `fixed_weight.read_weight` caps it."""
    if weight < 0:
        raise ValueError("weight, or r, must be at least 0")
    return int64(MAX_POSITIONS + 1) if weight > MAX_POSITIONS else int64(weight)


def _require_items(items: Any) -> None:
    native.require_native()
    if not isinstance(items, types.RangeType):
        require_row("items", items)


@overload(fixed_weight, prefer_literal=True, **INLINED)
def _fixed_weight(n: Any, weight: Any, fastest: Any = "last") -> Any:
    native.require_native()
    require_integers(n=n, weight=weight)

    def make(n: Any, weight: Any, fastest: Any = "last") -> Any:
        return _build(
            _FIXED_WEIGHT, int64(n), 2, (_weight(weight),), end_index(fastest), DIGITS, None
        )

    return make


@overload(combinations, **INLINED)
def _combinations(items: Any, r: Any) -> Any:
    _require_items(items)
    require_integers(r=r)
    return lambda items, r: _build(_FIXED_WEIGHT, len(items), 2, (_weight(r),), 1, SUBSETS, items)


@overload(permutations, **INLINED)
def _permutations(items: Any) -> Any:
    _require_items(items)
    return lambda items: _build(_PERMUTATIONS, len(items), len(items), (), 0, ITEMS, items)
