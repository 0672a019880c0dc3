"""The two families behind `cycle`, `product` and `grid`. The `order` argument chooses one.

They read the same arguments and have the same repr. Their words are defined in `substitution`
(the paper's cycles) and in `spread` (the balanced and long-run orders).
"""

from functools import lru_cache
from typing import SupportsIndex

from .._arguments import integer, show
from .._words.given import read_first
from .._words.pools import Pool, distinct
from . import spread, substitution
from .base import Code, Definition, Family, Integers, Order, Plan, WordSet, read_fastest, read_order


class _Cycles(Family):
    name = "substitution"  # for both: a pickle's `order` tells them apart

    def restore(self, stored: Code) -> Code:
        return stored._replace(family=_family_for(stored.order), parameters=())

    def describe(self, code: Code) -> str:
        pools = code.pools
        k = [f"k={code.k}"] * (code.k != 1)
        if len(distinct(pools)) == 1:
            alphabet = str(pools[0].size) if pools[0].is_digits else pools[0].as_argument()
            name, arguments = "cycle", [str(len(pools)), *k]
            arguments += [f"alphabet={alphabet}"] * (alphabet != "2")
        else:
            name, arguments = "product", [*map(Pool.as_argument, pools), *k]
        if code.order != "auto":
            arguments.append(f"order={code.order!r}")
        if any(code.shift):
            first = tuple(pool.letters[d] for pool, d in zip(pools, code.shift, strict=True))
            arguments.append(f"first={show(first)}")
        if code.fastest != "last":
            arguments.append(f"fastest={code.fastest!r}")
        return f"{name}({', '.join(arguments)})"


class _Substitution(_Cycles):
    takes_any_pools = True

    def plan(self, sizes: Integers, k: int, order: Order, parameters: Integers) -> Plan:
        return substitution.make_plan(sizes, k, order)

    def word_set(self, code: Code) -> WordSet:
        sizes = tuple([pool.size for pool in code.pools])[:: -1 if code.fastest == "first" else 1]
        return WordSet(slowest_first=_base_of(sizes, code.order) if code.k == 1 else None)


@lru_cache(8)
def _base_of(sizes: Integers, order: Order) -> Integers:
    return substitution.make_plan(sizes, 1, order).base


class _Spread(_Cycles):
    def plan(self, sizes: Integers, k: int, order: Order, parameters: Integers) -> Plan:
        return spread.make_plan(sizes, k, order)


SUBSTITUTION, SPREAD = _Substitution(), _Spread()


def _family_for(order: Order) -> Family:
    return SPREAD if order in spread.ORDERS else SUBSTITUTION


def read(pools: tuple[Pool, ...], k: int, order: object, first: object, fastest: object) -> Code:
    """Check the arguments that the three constructors share, and return the code."""
    known_order, shift = read_order(order), read_first(first, pools)
    return Code(_family_for(known_order), pools, k, known_order, shift, read_fastest(fastest))


def check_snake(code: Code) -> None:
    """Raise ValueError if `first` would make a grid jump from one edge to the other.

    It does on any axis of three cells or more that it shifts. The modular order is left alone, as
    it goes round the edges by definition.
    """
    axes = [(pool.size, start) for pool, start in zip(code.pools, code.shift, strict=True)]
    if code.k != 1 or code.order == "modular" or not any(x and size > 2 for size, x in axes):
        return
    corner = tuple(size - 1 if 2 * x >= size else 0 for size, x in axes)
    snake = [
        f"range({x}, -1, -1)" if x else f"range({size})"
        for (size, _), x in zip(axes, corner, strict=True)
    ]
    shifted = [f"range({size})" for size, _ in axes]
    fastest = [f"fastest={code.fastest!r}"] * (code.fastest != "last")
    snake += ["order='reflected'", *fastest]
    shifted += [f"order={code.order!r}", f"first={code.shift}", *fastest]
    start = "that corner" if corner == code.shift else f"the nearest corner, {show(corner)}"
    raise ValueError(
        f"first={show(code.shift)} would make the grid jump from one edge to the other, as it is "
        f"added to every cell, modulo the sizes. For a snake from {start}, call\n"
        f"    graygen.product({', '.join(snake)})\n"
        "For the words that jump, call\n"
        f"    graygen.product({', '.join(shifted)})"
    )


def shortened(code: Code, length: SupportsIndex, has_first: bool) -> tuple[Code, slice]:
    """Apply the `length` argument: return a code, and the slice of it that is the short cycle.

    The slice is the middle of the cycle, or for k = 2 one rank later; docs/algorithm.md shows that
    it closes. If `first` was given, the code is shifted so that the slice begins there.
    """
    length, sizes = integer("length", length), [pool.size for pool in code.pools]
    bits = sizes.count(2)
    if code.family is SPREAD:
        raise ValueError(
            f"length does not go with order={code.order!r}: only the whole cycle closes and keeps "
            "that promise; leave one of them out"
        )
    if not set(sizes) <= {1, 2} or set(sizes) == {1}:
        raise ValueError(
            f"length needs two letters, not sizes {show(sorted(set(sizes)))}; leave it out and "
            "take a slice, which need not close"
        )
    if length < 2:
        raise ValueError(f"length must be at least 2, not {show(length)}: fewer words make no step")
    if length % 2:
        reason = "each step changes the parity of the word, so no odd number of steps leads back"
        if not code.k % 2:
            reason = "one position flips in every step of this cycle, so no odd part of it closes"
        raise ValueError(f"length must be even, not {show(length)}: {reason}; add or drop one word")
    longest = 2 if 1 < code.k == bits else 2 ** (bits - 1 + code.k % 2)
    if length > longest:
        enough = max((length - 1).bit_length() + 1 - code.k % 2, code.k + 1)
        raise ValueError(
            f"length={show(length)} is more than the {show(longest)} words of {bits} bits"
            f"{f' with k={code.k}' * (code.k > 1)}; use {enough} bits"
        )
    start = (longest - length) // 2 + (code.k == 2 and length < longest)
    if has_first:  # the new word at `start` is word + (word + first), which in bits is `first`
        code = code._replace(shift=tuple(Definition(code).digits_at(start)))
    return code, slice(start, start + length)
