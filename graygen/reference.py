"""`cycle` and `product` on the pure-Python engine, whichever backend is in use.

That engine follows the recursive definitions and not the step rules, so it is a second
opinion on the native one.

>>> list(graygen.reference.cycle(7, k=3)) == list(graygen.cycle(7, k=3))
True
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, SupportsIndex, TypeVar, overload

from ._arguments import MAX_POSITIONS, integer
from ._codes import Code, Order, read_order
from ._engines.python import Engine
from ._sequence import GraySequence
from ._words.given import read_alphabet, read_first, read_pools, read_repeat
from ._words.pools import Pool

__all__ = ["cycle", "product"]

Letter = TypeVar("Letter")


@overload
def cycle(
    n: SupportsIndex,
    k: SupportsIndex = 1,
    alphabet: int = 2,
    *,
    order: Order = "auto",
    first: Iterable[Any] | None = None,
) -> GraySequence[tuple[int, ...]]: ...


@overload
def cycle(
    n: SupportsIndex,
    k: SupportsIndex = 1,
    alphabet: Iterable[Letter] = ...,
    *,
    order: Order = "auto",
    first: Iterable[Any] | None = None,
) -> GraySequence[tuple[Letter, ...]]: ...


@overload
def cycle(
    n: SupportsIndex,
    k: SupportsIndex = 1,
    alphabet: SupportsIndex = 2,
    *,
    order: Order = "auto",
    first: Iterable[Any] | None = None,
) -> GraySequence[tuple[int, ...]]: ...


def cycle(
    n: SupportsIndex,
    k: SupportsIndex = 1,
    alphabet: SupportsIndex | Iterable[Any] = 2,
    *,
    order: Order = "auto",
    first: Iterable[Any] | None = None,
) -> GraySequence[tuple[Any, ...]]:
    """Return a longest cycle of n-letter words in which each step changes k positions.

    `alphabet` is a size p, for the letters 0 to p - 1, or the letters in order. `first`
    is added to every word, position by position, so that the cycle begins there.

    >>> list(graygen.cycle(2))
    [(0, 0), (0, 1), (1, 1), (1, 0)]
    >>> list(graygen.cycle(3, k=2, alphabet="ACGT").strings()[:4])
    ['AAA', 'CAC', 'GAG', 'TAT']
    """
    n, k = integer("n", n, 0, MAX_POSITIONS), integer("k", k, 1)
    return _sequence((Pool(read_alphabet(alphabet)),) * n, k, order, first)


def product(
    *pools: Iterable[Letter],
    k: SupportsIndex = 1,
    repeat: SupportsIndex = 1,
    order: Order = "auto",
    first: Iterable[Any] | None = None,
) -> GraySequence[tuple[Letter, ...]]:
    """Return a longest cycle of words with one letter from each pool, k changes apart.

    Pools and `repeat` are as in `itertools.product`, and the rest as in `cycle`.

    >>> list(graygen.product("ab", range(3)))
    [('a', 0), ('a', 1), ('a', 2), ('b', 2), ('b', 1), ('b', 0)]
    """
    k, repeat = integer("k", k, 1), read_repeat(repeat, len(pools))
    return _sequence(read_pools(pools) * repeat if repeat else (), k, order, first)


def _sequence(
    pools: tuple[Pool, ...], k: int, order: Order, first: Iterable[Any] | None
) -> GraySequence[Any]:
    shift = read_first(first, pools)
    engine = Engine(Code(pools, k, read_order(order), shift))
    made: GraySequence[Any] = GraySequence._make(engine, range(engine.size))
    return made
