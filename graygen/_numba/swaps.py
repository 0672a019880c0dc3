"""`fixed_weight`, `combinations` and `permutations` in compiled code."""

from __future__ import annotations

from typing import Any

import numpy as np
from numba import int64, types, uint64
from numba.extending import overload

from .._arguments import MAX_POSITIONS
from .._codes import FAMILIES
from .._construct import combinations, fixed_weight, permutations
from . import native
from .arguments import end_of, require_integers, require_row, store_row
from .kinds import GENERAL, SequenceType, Window
from .native import INLINED, assemble, inlined, load

_ZERO, _ONE = np.uint64(0), np.uint64(1)
_FIXED_WEIGHT, _PERMUTATIONS = FAMILIES.index("fixed_weight"), FAMILIES.index("permutations")
_ANY_WEIGHT = -1
_MADE = SequenceType(GENERAL, False)


@inlined
def _whole(family: Any, n: Any, weight: Any, is_mirrored: Any, items: Any) -> Any:
    """Return all the words. Their memory begins with the items, unless those are None."""
    if not 0 <= n <= MAX_POSITIONS:
        raise ValueError("n, or the number of items, must be from 0 to 4096")
    owner, memory = native.allocate(
        8 * n + native.swaps_bytes(family, n, weight), native.no_owner()
    )
    numbers = _ZERO
    if items is not None:
        numbers = memory
        fits = store_row(numbers, items)
        if not fits or _has_repeat(numbers, n):
            _refuse_items(fits)
            raise SystemError  # never reached, but Numba now frees `owner` before the refusal
    zero = int64(0)
    window = Window(
        _ZERO, _ZERO, n, int64(2), int64(is_mirrored), _ZERO, _ONE, _ZERO, _ZERO, zero, zero, zero
    )
    window = native.make_swaps(window, memory + uint64(8 * n), family, weight, numbers)[1]
    return assemble(_MADE, (owner, window))


@inlined
def _has_repeat(numbers: Any, n: Any) -> Any:
    greatest, found = int64(0), False
    for i in range(n):
        item = load(numbers, i)
        for j in range(i if item <= greatest else 0):
            found |= load(numbers, j) == item
        greatest = max(greatest, item) if i else item
    return found


@inlined
def _refuse_items(fits: Any) -> None:
    if not fits:
        raise OverflowError("items must fit in int64; range(len(items)) gives indexes into them")
    raise ValueError("items must be distinct; range(len(items)) gives indexes into any list")


@inlined
def _ones(weight: Any) -> Any:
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
        return _whole(_FIXED_WEIGHT, int64(n), _ones(weight), end_of(fastest), None)

    return make


@overload(combinations, **INLINED)
def _combinations(items: Any, r: Any) -> Any:
    _require_items(items)
    require_integers(r=r)
    return lambda items, r: _whole(_FIXED_WEIGHT, int64(len(items)), _ones(r), 1, items)


@overload(permutations, **INLINED)
def _permutations(items: Any) -> Any:
    _require_items(items)
    return lambda items: _whole(_PERMUTATIONS, int64(len(items)), _ANY_WEIGHT, 0, items)
