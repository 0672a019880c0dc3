"""The constructors on the pure-Python engine, whichever backend is in use.

That engine follows the recursive definitions and not the step rules, so it is an independent
check on the native one.

>>> list(graygen.reference.cycle(7, k=3)) == list(graygen.cycle(7, k=3))
True
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, SupportsIndex, TypeVar, overload

from ._arguments import MAX_POSITIONS, integer
from ._engines.python import Engine
from ._families import cycles as _cycles
from ._families import distinct_permutations as _distinct_permutations
from ._families import fixed_sum as _fixed_sum
from ._families import fixed_weight as _fixed_weight
from ._families import permutations as _permutations
from ._families.base import Code, Order
from ._sequence import GraySequence
from ._words.forms import Fastest, digit_pools
from ._words.given import read_alphabet, read_items, read_pools, read_repeat, read_sizes
from ._words.pools import Pool

__all__ = [
    "combinations",
    "combinations_with_replacement",
    "cycle",
    "distinct_permutations",
    "fixed_sum",
    "fixed_weight",
    "grid",
    "permutations",
    "product",
]

Letter = TypeVar("Letter")


@overload
def cycle(
    n: SupportsIndex,
    k: SupportsIndex = 1,
    alphabet: int = 2,
    *,
    order: Order = "auto",
    first: Iterable[Any] | None = None,
    fastest: Fastest = "last",
    length: SupportsIndex | None = None,
) -> GraySequence[tuple[int, ...]]: ...


@overload
def cycle(
    n: SupportsIndex,
    k: SupportsIndex = 1,
    alphabet: Iterable[Letter] = ...,
    *,
    order: Order = "auto",
    first: Iterable[Any] | None = None,
    fastest: Fastest = "last",
    length: SupportsIndex | None = None,
) -> GraySequence[tuple[Letter, ...]]: ...


@overload
def cycle(
    n: SupportsIndex,
    k: SupportsIndex = 1,
    alphabet: SupportsIndex = 2,
    *,
    order: Order = "auto",
    first: Iterable[Any] | None = None,
    fastest: Fastest = "last",
    length: SupportsIndex | None = None,
) -> GraySequence[tuple[int, ...]]: ...


def cycle(
    n: SupportsIndex,
    k: SupportsIndex = 1,
    alphabet: SupportsIndex | Iterable[Any] = 2,
    *,
    order: Order = "auto",
    first: Iterable[Any] | None = None,
    fastest: Fastest = "last",
    length: SupportsIndex | None = None,
) -> GraySequence[tuple[Any, ...]]:
    """Return a longest cycle of n-letter words in which each step changes k positions.

    `alphabet` is a size p, for the letters 0 to p - 1, or the letters in order. `first`
    is added to every word, position by position, so that the cycle begins there.
    `fastest="first"` gives the mirror image. `length` asks for a shorter cycle of bits.
    For bits, `order="balanced"` changes all positions about equally often, and
    `order="long-run"` lets each rest long between its changes.

    >>> list(graygen.cycle(2))
    [(0, 0), (0, 1), (1, 1), (1, 0)]
    >>> list(graygen.cycle(3, k=2, alphabet="ACGT").strings()[:4])
    ['AAA', 'CAC', 'GAG', 'TAT']
    >>> list(graygen.cycle(3, fastest="first", length=6).strings())
    ['100', '110', '010', '011', '111', '101']
    """
    n, k = integer("n", n, 0, MAX_POSITIONS), integer("k", k, 1)
    code = _cycles.read((Pool(read_alphabet(alphabet)),) * n, k, order, first, fastest)
    whole = _sequence_of(code)
    if length is None:
        return whole
    code, part = _cycles.shortened(code, length, first is not None)
    return _sequence_of(code)[part]


def product(
    *pools: Iterable[Letter],
    k: SupportsIndex = 1,
    repeat: SupportsIndex = 1,
    order: Order = "auto",
    first: Iterable[Any] | None = None,
    fastest: Fastest = "last",
) -> GraySequence[tuple[Letter, ...]]:
    """Return a longest cycle of words with one letter from each pool, k changes apart.

    Pools and `repeat` are as in `itertools.product`, and the rest as in `cycle`.

    >>> list(graygen.product("ab", range(3)))
    [('a', 0), ('a', 1), ('a', 2), ('b', 2), ('b', 1), ('b', 0)]
    """
    k, repeat = integer("k", k, 1), read_repeat(repeat, len(pools))
    repeated = read_pools(pools) * repeat if repeat else ()
    return _sequence_of(_cycles.read(repeated, k, order, first, fastest))


def grid(
    sizes: Iterable[SupportsIndex],
    k: SupportsIndex = 1,
    *,
    order: Order = "reflected",
    first: Iterable[Any] | None = None,
    fastest: Fastest = "last",
) -> GraySequence[tuple[int, ...]]:
    """Return the cells of a grid, by default in a snake scan: each next to the one before.

    It is `product` over `range(size)` for each of `sizes`.

    >>> list(graygen.grid((2, 3)))
    [(0, 0), (0, 1), (0, 2), (1, 2), (1, 1), (1, 0)]
    """
    pools = digit_pools(read_sizes(sizes))
    return _sequence_of(_cycles.read(pools, integer("k", k, 1), order, first, fastest))


def fixed_weight(
    n: SupportsIndex, weight: SupportsIndex, *, fastest: Fastest = "last"
) -> GraySequence[tuple[int, ...]]:
    """Return all words of n bits with `weight` ones, in revolving-door order: each step moves one.

    It is `cycle(n, fastest=fastest)` without the words of other weights.

    >>> list(graygen.fixed_weight(4, 2).strings())
    ['0011', '0110', '0101', '1100', '1010', '1001']
    """
    return _sequence_of(_fixed_weight.read(n, weight, fastest))


def combinations(items: Iterable[Letter], r: SupportsIndex) -> GraySequence[tuple[Letter, ...]]:
    """Return the tuples of `itertools.combinations`, with one item out and one in at each step.

    It is `fixed_weight(len(items), r, fastest="first").subsets(items)`.

    >>> ["".join(pair) for pair in graygen.combinations("abcd", 2)]
    ['ab', 'bc', 'ac', 'cd', 'bd', 'ad']
    """
    letters = read_items(items)
    bits = _sequence_of(_fixed_weight.read(len(letters), r, "first", name="r"))
    return bits._viewed("subsets", items=letters)


def permutations(items: Iterable[Letter]) -> GraySequence[tuple[Letter, ...]]:
    """Return all orderings of the items by plain changes: each step swaps two neighbours.

    >>> list(graygen.permutations("abc").strings())
    ['abc', 'acb', 'cab', 'cba', 'bca', 'bac']
    """
    return _sequence_of(_permutations.read(items))


def fixed_sum(
    sizes: Iterable[SupportsIndex], total: SupportsIndex, *, fastest: Fastest = "last"
) -> GraySequence[tuple[int, ...]]:
    """Return the words of `grid(sizes)` whose digits add up to `total`, in that order.

    Each step moves one unit from one position to another. An impossible total gives no words.

    >>> list(graygen.fixed_sum((2, 3, 4), 3).strings())
    ['003', '012', '021', '120', '111', '102']
    """
    return _sequence_of(_fixed_sum.read(sizes, total, fastest))


def combinations_with_replacement(
    items: Iterable[Letter], r: SupportsIndex
) -> GraySequence[tuple[Letter, ...]]:
    """Return the tuples that `itertools` gives by this name. In each step one item is replaced.

    It is `fixed_sum([r + 1] * len(items), r, fastest="first").subsets(items)`.

    >>> ["".join(pair) for pair in graygen.combinations_with_replacement("abc", 2)]
    ['aa', 'ab', 'bb', 'bc', 'ac', 'cc']
    """
    letters = read_items(items)
    total = _fixed_sum.read_repeats(len(letters), r)
    counts = _sequence_of(_fixed_sum.read([total + 1] * len(letters), total, "first"))
    return counts._viewed("subsets", items=letters)


def distinct_permutations(items: Iterable[Letter]) -> GraySequence[tuple[Letter, ...]]:
    """Return each ordering of a list that may have repeats, once. Each step swaps two items.

    The letters are the distinct items, in order of first appearance. Without repeats, the words are
    those of `permutations(items)`.

    >>> list(graygen.distinct_permutations("abab").strings())
    ['aabb', 'abab', 'baab', 'baba', 'abba', 'bbaa']
    """
    return _sequence_of(_distinct_permutations.read(items))


def _sequence_of(code: Code) -> GraySequence[Any]:
    """Return all the words of a code, as tuples of its letters."""
    engine = Engine(code)
    made: GraySequence[Any] = GraySequence._make(engine, range(engine.size))
    return made
