"""Lets compiled code call `fixed_weight`, `combinations` and `permutations`.

In these families every step swaps two letters, so k is 2. They build on `building`.
"""

from __future__ import annotations

from typing import Any

from numba.core.errors import TypingError

from .._arguments import MAX_POSITIONS
from .._construct import combinations, fixed_weight, permutations
from .._families import FAMILIES
from .._families.fixed_weight import FIXED_WEIGHT
from .._families.permutations import PERMUTATIONS
from .arguments import FASTEST, Row, constant, read_integer, read_row, require_integers, require_row
from .building import Construction, Request, constructor, make
from .emit import Code, Int, Typed
from .kinds import GENERAL, SequenceType, Window

_SEQUENCE_TYPE = SequenceType(GENERAL, False)


def _checked_n(code: Code, n: Int) -> Int:
    message = "n, or the number of items, must be from 0 to 4096"
    code.refuse(n.is_below(MAX_POSITIONS + 1) == 0, ValueError, message)
    return n


def _weight_request(code: Code, n: Int, weight: Typed) -> Request:
    """Check n and a weight, which is capped as `fixed_weight.read_weight` caps it."""
    ones = read_integer(code, weight)
    code.refuse(ones < 0, ValueError, "weight, or r, must be at least 0")
    ones = (ones > MAX_POSITIONS).choose(MAX_POSITIONS + 1, ones)
    return Request(FAMILIES.index(FIXED_WEIGHT), _checked_n(code, n), (ones,), sizes=Row(n, 2, 0))


@constructor(fixed_weight)
def _fixed_weight(n: Any, weight: Any, fastest: Any = "last") -> Construction:
    require_integers(n=n, weight=weight)
    FASTEST.require(fastest)

    def emit(code: Code) -> tuple[Any, Window]:
        request = _weight_request(code, read_integer(code, n), weight)
        return make(code, request._replace(is_mirrored=FASTEST.read(code, fastest)))

    return _SEQUENCE_TYPE, emit


@constructor(combinations)
def _combinations(items: Any, r: Any) -> Construction:
    require_row("items", items)
    require_integers(r=r)

    def emit(code: Code) -> tuple[Any, Window]:
        row = read_row(code, items, "items")
        return make(code, _weight_request(code, row.count, r)._replace(is_mirrored=1, items=row))

    return _SEQUENCE_TYPE, emit


@constructor(permutations)
def _permutations(items: Any, r: Any = None) -> Construction:
    require_row("items", items)
    if constant(r) is not None:
        raise TypingError(
            "permutations takes no r; loop over permutations(chosen) for each chosen in "
            "combinations(items, r)"
        )

    def emit(code: Code) -> tuple[Any, Window]:
        row = read_row(code, items, "items")
        n = _checked_n(code, row.count)
        return make(code, Request(FAMILIES.index(PERMUTATIONS), n, pools=(row,)))

    return _SEQUENCE_TYPE, emit
