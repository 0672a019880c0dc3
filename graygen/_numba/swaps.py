"""Lets compiled code call the constructors of combinations, fixed sums and permutations.

In these families every step is a swap, so k is 2. They build on `building`.
"""

from __future__ import annotations

from typing import Any

from numba.core.errors import TypingError

from .._arguments import MAX_POSITIONS
from .._construct import (
    combinations,
    combinations_with_replacement,
    distinct_permutations,
    fixed_sum,
    fixed_weight,
    permutations,
)
from .._families import FAMILIES
from .._families.distinct_permutations import DISTINCT_PERMUTATIONS
from .._families.fixed_sum import FIXED_SUM
from .._families.fixed_weight import FIXED_WEIGHT
from .._families.permutations import PERMUTATIONS
from .._words.subsets import TOO_LONG
from . import native
from .arguments import (
    FASTEST,
    Row,
    constant,
    does_not_fit,
    each_integer,
    read_integer,
    read_row,
    require_integers,
    require_row,
    store_row,
)
from .batches import own_word
from .building import Construction, Request, constructor, make
from .emit import Code, Int, Typed
from .kinds import GENERAL, WORD, SequenceType, Window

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
    parameters = code.on_stack(ones), 1
    return Request(
        FAMILIES.index(FIXED_WEIGHT), _checked_n(code, n), parameters, sizes=Row(n, 2, 0)
    )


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
def _permutations(items: Any, r: Any = False) -> Construction:
    require_row("items", items)
    if constant(r) is not False:
        raise TypingError(
            "permutations takes no r; loop over permutations(chosen) for each chosen in "
            "combinations(items, r)"
        )

    def emit(code: Code) -> tuple[Any, Window]:
        row = read_row(code, items, "items")
        n = _checked_n(code, row.count)
        return make(code, Request(FAMILIES.index(PERMUTATIONS), n, pools=(row,)))

    return _SEQUENCE_TYPE, emit


def _sum_request(code: Code, sizes: Row, total: Int) -> Request:
    code.refuse(total < 0, ValueError, "total, or r, must be at least 0")
    n, parameters = _checked_n(code, sizes.count), (code.on_stack(total), 1)
    capacity = code.variable(0)
    each_integer(code, sizes, lambda size: capacity.set(capacity.get() + size - 1))
    return Request(FAMILIES.index(FIXED_SUM), n, parameters, capacity.get(), sizes=sizes)


@constructor(fixed_sum)
def _fixed_sum(sizes: Any, total: Any, fastest: Any = "last") -> Construction:
    require_row("sizes", sizes)
    require_integers(total=total)
    FASTEST.require(fastest)

    def emit(code: Code) -> tuple[Any, Window]:
        request = _sum_request(code, read_row(code, sizes, "sizes"), read_integer(code, total))
        return make(code, request._replace(is_mirrored=FASTEST.read(code, fastest)))

    return _SEQUENCE_TYPE, emit


@constructor(combinations_with_replacement)
def _combinations_with_replacement(items: Any, r: Any) -> Construction:
    require_row("items", items)
    require_integers(r=r)

    def emit(code: Code) -> tuple[Any, Window]:
        row, total = read_row(code, items, "items"), read_integer(code, r)
        code.refuse((total > MAX_POSITIONS) & (row.count > 0), ValueError, TOO_LONG)
        request = _sum_request(code, Row(row.count, total + 1, 0), total)
        return make(code, request._replace(is_mirrored=1, items=row))

    return _SEQUENCE_TYPE, emit


def _count_letters(code: Code, letters: Int, n: Int, counts: Int) -> Int:
    """Keep only the first of any equal integers among the n at `letters`. Store how often each
    occurs at `counts`, and return how many are left."""
    kinds = code.variable(0)
    with code.counting(n) as i:
        item, known = letters.load(i), kinds.get()
        digit = code.variable(known)
        with code.counting(known) as j:
            digit.set((letters.load(j) == item).choose(j, digit.get()))
        with code.when(digit.get() == known):
            letters.store(known, item)
            counts.store(known, 0)
            kinds.set(known + 1)
        counts.store(digit.get(), counts.load(digit.get()) + 1)
    return kinds.get()


@constructor(distinct_permutations)
def _distinct_permutations(items: Any) -> Construction:
    require_row("items", items)

    def emit(code: Code) -> tuple[Any, Window]:
        row = read_row(code, items, "items")
        n = _checked_n(code, row.count)
        owner, letters = native.allocate(code, n * 16)
        with code.when(store_row(code, row, letters), likely=False):
            native.release(code, owner)
            code.refuse(code.int(1), OverflowError, does_not_fit("items"))
        counts = letters + n * 8
        kinds = _count_letters(code, letters, n, counts)
        pool = Row(kinds, 0, 0, Typed(WORD, own_word(code, owner, letters, kinds)))
        family = FAMILIES.index(DISTINCT_PERMUTATIONS)
        made = make(code, Request(family, n, (counts, kinds), pools=(pool,)))
        native.release(code, owner)
        return made

    return _SEQUENCE_TYPE, emit
