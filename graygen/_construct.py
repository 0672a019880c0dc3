"""From a caller's arguments to a sequence."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, SupportsIndex, TypeVar, overload

from ._arguments import MAX_POSITIONS, integer, show
from ._codes.substitution import Order, make_plan
from ._engines import choice, python
from ._engines.interface import Code, Engine
from ._sequence import GraySequence
from ._words.forms import Tuples
from ._words.pools import Pool, alphabet_pool, make_pools

Letter = TypeVar("Letter")


class Constructors:
    """`cycle` and `product` on one engine."""

    def __init__(self, engine: type[Engine]) -> None:
        self._engine = engine

    @overload
    def cycle(
        self,
        n: SupportsIndex,
        k: SupportsIndex = 1,
        alphabet: int = 2,
        *,
        order: Order = "auto",
        first: Iterable[Any] | None = None,
    ) -> GraySequence[tuple[int, ...]]: ...

    @overload
    def cycle(
        self,
        n: SupportsIndex,
        k: SupportsIndex = 1,
        alphabet: Iterable[Letter] = ...,
        *,
        order: Order = "auto",
        first: Iterable[Any] | None = None,
    ) -> GraySequence[tuple[Letter, ...]]: ...

    @overload
    def cycle(
        self,
        n: SupportsIndex,
        k: SupportsIndex = 1,
        alphabet: SupportsIndex = 2,
        *,
        order: Order = "auto",
        first: Iterable[Any] | None = None,
    ) -> GraySequence[tuple[int, ...]]: ...

    def cycle(
        self,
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
        return self._sequence((alphabet_pool(alphabet),) * n, k, order, first)

    def product(
        self,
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
        k, repeat = integer("k", k, 1), integer("repeat", repeat, 0)
        if len(pools) * repeat > MAX_POSITIONS:
            raise ValueError(
                f"words can have at most {MAX_POSITIONS} positions, and {len(pools)} pool(s) "
                f"with repeat={show(repeat)} make {show(len(pools) * repeat)}"
            )
        positions = make_pools(pools) * repeat if pools and repeat else ()
        return self._sequence(positions, k, order, first)

    def _sequence(
        self, pools: tuple[Pool, ...], k: int, order: str, first: Iterable[Any] | None
    ) -> GraySequence[Any]:
        form = Tuples(pools)
        plan = make_plan(form.sizes, k, order, _shift(pools, first))
        code = Code(pools, str(order), plan, self._engine)
        return GraySequence._make(code, form, range(plan.size))


def _shift(pools: tuple[Pool, ...], first: Any) -> tuple[int, ...]:
    """Return the digits of the `first` argument."""
    if first is None:
        return (0,) * len(pools)
    if not (hasattr(first, "__len__") and hasattr(first, "__getitem__")) or hasattr(first, "keys"):
        raise TypeError(
            f"first must be a word, as a tuple of letters or a string, "
            f"not {type(first).__name__} {show(first)}"
        )
    if len(first) != len(pools):
        raise ValueError(f"first={show(first)} has {len(first)} letters, but n is {len(pools)}")
    digits = []
    for position, (pool, letter) in enumerate(zip(pools, first, strict=True)):
        digit = pool.digit(letter)
        if digit is None and isinstance(first, str) and letter in "0123456789":
            digit = pool.digit(int(letter))
        if digit is None:
            raise ValueError(
                f"first={show(first)} has the foreign letter {show(letter)} at position "
                f"{position}; the letters there are {show(pool.letters)}"
            )
        digits.append(digit)
    return tuple(digits)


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
    sizes = (alphabet_pool(alphabet).size,) * n
    return make_plan(sizes, 1 if at_most else k, "auto", (0,) * n).size


_constructors = Constructors(choice.native.Engine if choice.backend == "native" else python.Engine)
cycle = _constructors.cycle
product = _constructors.product
