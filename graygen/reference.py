"""This module has the constructors in pure Python, whichever backend is in use.

They take the same arguments as `graygen.cycle` and the others. They work from the definitions of
the orders, and share no step with the native backend, so they are an independent check on it.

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
    """Return a longest cycle of words of n letters, in which each step changes k positions.

    With three or more letters, it has all the words. With two, an even k reaches only half of them,
    and k = n only two.

    Parameters
    ----------
    n : int
        The number of positions in a word, at most 4,096. With 0, there is one empty word.
    k : int, default 1
        The number of positions that each step changes, from 1 to n.
    alphabet : int or iterable, default 2
        A size p, for the letters 0 to p - 1; or the letters themselves, in order. Letters must be
        distinct, but need not be hashable. All NaNs count as one letter.
    order : {"auto", "reflected", "modular", "balanced", "long-run"}, default "auto"
        The construction. For two letters, the first three give the same words.

        - "auto" always gives a longest cycle. It is "reflected" for an even number of letters,
          and "modular" for an odd number.
        - "reflected" is built on the reflected code, in which each position runs up through its
          letters and then down again. For an odd number of letters it may not close.
        - "modular" is built on the modular code, in which a position always moves on to its next
          letter, and from the last letter back to the first.
        - "balanced" changes all positions about equally often. It needs two letters, n <= 64, and
          either k = 1 or an odd k below n. See :doc:`/orders`.
        - "long-run" lets a position rest for many steps after it has changed. It needs two
          letters, n <= 64 and k = 1.
    first : tuple or str, optional
        The word to begin at. Its digits are added to those of every word, modulo the number of
        letters. That makes another cycle; to start part-way along the same one, slice from
        `s.index(word)`. `first` may be a string, such as "100", if each
        letter is written as one character.
    fastest : {"last", "first"}, default "last"
        For k = 1, the end of the word that changes most often. For any k, "first" gives the
        mirror image of each word. `GraySequence.ints` then reads the first position as the lowest,
        so that position j is bit j.
    length : int, optional
        The number of words, for a shorter cycle that still closes. It must be even, and at most
        `max_length`. It needs two letters, and an order other than "balanced" and "long-run".
        It is taken from the middle of the longest cycle; to begin at zero, pass `first` too.

    Returns
    -------
    GraySequence
        The words, as tuples of letters. No word is made until it is asked for.

    Raises
    ------
    ValueError
        If a letter is repeated, k is greater than n, or `order`, `first` or `length` does not fit
        the other arguments. With k > 1, also if "reflected" cannot close.
    TypeError
        If an argument has the wrong type. A set is refused as `alphabet`, as it has no order.

    See Also
    --------
    product : The same, with different letters at each position.

    Examples
    --------
    >>> list(graygen.cycle(2))
    [(0, 0), (0, 1), (1, 1), (1, 0)]
    >>> list(graygen.cycle(3, k=2, alphabet="ACGT").strings()[:4])
    ['AAA', 'CAC', 'GAG', 'TAT']
    >>> list(graygen.cycle(3, k=2, first="100").strings())
    ['100', '010', '111', '001']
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
    """Return a longest cycle of words that have one letter from each pool, k changes apart.

    With k = 1 these are the tuples of `itertools.product`, in another order. Equal pools give the
    same sequence as `cycle`. :doc:`/mixed-alphabets` says how long the cycle is for any k, and
    which position changes fastest.

    Parameters
    ----------
    *pools : iterable
        The letters of each position, which must be distinct within the pool. A pool of one letter
        is a position that never changes, and an empty pool gives no words.
    k : int, default 1
        The number of positions that each step changes.
    repeat : int, default 1
        How many times to repeat the list of pools, as in `itertools.product`.
    order : str, default "auto"
        As for `cycle`. "modular" needs pools of one size. With k = 1 and no `first`, "reflected"
        always moves a letter to its neighbour in the pool, but may not close.
    first : tuple or str, optional
        The word to begin at, as for `cycle`.
    fastest : {"last", "first"}, default "last"
        As for `cycle`. The pools and `first` keep the positions that you gave them.

    Returns
    -------
    GraySequence
        The words, as tuples of letters.

    Raises
    ------
    ValueError
        If a pool repeats a letter, if fewer than k pools have two or more letters, or if `order`
        or `first` does not fit the pools.

    Examples
    --------
    >>> list(graygen.product("ab", range(3)))
    [('a', 0), ('a', 1), ('a', 2), ('b', 2), ('b', 1), ('b', 0)]
    >>> list(graygen.product([0.1, 0.5], ["adam", "sgd", "lion"], k=2)[:3])
    [(0.1, 'adam'), (0.5, 'sgd'), (0.1, 'lion')]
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
    """Return the cells of a grid in a snake scan, in which each cell is next to the one before.

    It is `product` with a `range` for each size, and with "reflected" as the default order. The
    scan need not close; `GraySequence.is_cycle` says whether it does.

    Parameters
    ----------
    sizes : sequence or array of int
        The number of cells along each axis.
    k : int, default 1
        The number of coordinates that each step changes.
    order : str, default "reflected"
        As for `product`. Every step is sure to reach a neighbouring cell only with "reflected"
        and k = 1.
    first : tuple, optional
        A cell that is added to every cell, modulo the sizes. To start a snake at another corner,
        reverse a pool of `product` instead, as in the last example.
    fastest : {"last", "first"}, default "last"
        In two dimensions, "last" scans along the rows, and "first" down the columns.

    Returns
    -------
    GraySequence
        The cells, as tuples of coordinates.

    Raises
    ------
    ValueError
        If a size is negative, and where `product` raises it. With k = 1, also if `first` would make
        the scan jump from one edge to the other, unless the order is "modular". The message gives
        the call for a snake.

    Examples
    --------
    >>> list(graygen.grid((2, 3)))
    [(0, 0), (0, 1), (0, 2), (1, 2), (1, 1), (1, 0)]
    >>> list(graygen.product(range(2), range(3)[::-1], order="reflected"))
    [(0, 2), (0, 1), (0, 0), (1, 0), (1, 1), (1, 2)]
    """
    pools = digit_pools(read_sizes(sizes))
    code = _cycles.read(pools, integer("k", k, 1), order, first, fastest)
    whole = _sequence_of(code)
    _cycles.check_snake(code)
    return whole


def fixed_weight(
    n: SupportsIndex, weight: SupportsIndex, *, fastest: Fastest = "last"
) -> GraySequence[tuple[int, ...]]:
    """Return all words of n bits that have `weight` ones. Each step moves a one.

    This is the revolving-door order: `cycle(n)` without the words of other weights. It is a cycle.

    Parameters
    ----------
    n : int
        The number of bits, at most 4,096.
    weight : int
        The number of ones. A weight above n gives no words.
    fastest : {"last", "first"}, default "last"
        "first" gives the mirror image of each word.

    Returns
    -------
    GraySequence
        The words, as tuples of 0 and 1.

    Raises
    ------
    ValueError
        If n or the weight is negative.

    Examples
    --------
    >>> list(graygen.fixed_weight(4, 2).strings())
    ['0011', '0110', '0101', '1100', '1010', '1001']
    """
    return _sequence_of(_fixed_weight.read(n, weight, fastest))


def combinations(items: Iterable[Letter], r: SupportsIndex) -> GraySequence[tuple[Letter, ...]]:
    """Return all choices of r items. In each step, one item leaves and another enters.

    These are the tuples of `itertools.combinations`, in another order, and they form a cycle. It is
    `fixed_weight(len(items), r, fastest="first").subsets(items)`. So its changes and scores have a
    position for each item, which holds 1 if the item is chosen.

    Parameters
    ----------
    items : iterable
        At most 4,096 distinct items, which need not be hashable.
    r : int
        How many to choose. An r of 0 gives one empty tuple, and an r above the number of items
        gives an empty sequence.

    Returns
    -------
    GraySequence
        Tuples of r items, each in the order of `items`.

    Raises
    ------
    ValueError
        If an item is repeated, or r is negative. For a list with repeats, choose among its
        indexes: `combinations(range(len(items)), r)`.

    Examples
    --------
    >>> ["".join(pair) for pair in graygen.combinations("abcd", 2)]
    ['ab', 'bc', 'ac', 'cd', 'bd', 'ad']
    """
    letters = read_items(items)
    bits = _sequence_of(_fixed_weight.read(len(letters), r, "first", name="r"))
    return bits._viewed("subsets", items=letters)


def permutations(items: Iterable[Letter]) -> GraySequence[tuple[Letter, ...]]:
    """Return all orderings of the items. Each step swaps two neighbours.

    This order is known as plain changes, or Steinhaus-Johnson-Trotter. It is a cycle. Unlike
    `itertools.permutations`, it takes no r.

    Parameters
    ----------
    items : iterable
        At most 4,096 distinct items, which need not be hashable. No items give one empty tuple.

    Returns
    -------
    GraySequence
        The orderings, as tuples.

    Raises
    ------
    ValueError
        If an item is repeated; use `distinct_permutations` then.

    Examples
    --------
    >>> list(graygen.permutations("abc").strings())
    ['abc', 'acb', 'cab', 'cba', 'bca', 'bac']
    """
    return _sequence_of(_permutations.read(items))


def fixed_sum(
    sizes: Iterable[SupportsIndex], total: SupportsIndex, *, fastest: Fastest = "last"
) -> GraySequence[tuple[int, ...]]:
    """Return all words whose digits add up to `total`. Each step moves one unit between two digits.

    The order is that of `grid(sizes)`, without the words of other sums. It need not close;
    `GraySequence.is_cycle` says whether it does.

    Parameters
    ----------
    sizes : sequence or array of int
        For each position, the number of digits that it can hold. A size of 3 allows 0, 1 and 2.
    total : int
        The sum of a word's digits. A total that the sizes cannot reach gives no words.
    fastest : {"last", "first"}, default "last"
        "first" gives the mirror image of the order. The sizes keep their positions.

    Returns
    -------
    GraySequence
        The words, as tuples of digits.

    Raises
    ------
    ValueError
        If a size or the total is negative, or if the table in the notes would be too large.

    Notes
    -----
    The sequence keeps a table of n * (m + 2) counts, where m is the total, or what that lacks of
    the greatest possible sum if that is less. It may have at most 2**22 counts, and take at most
    256 MiB, even if the sizes leave few words. Each count takes about as many bits as the binomial
    coefficient C(m + n - 1, n - 1). For example, a total of 100 in 100 large positions
    takes 330 kB. A total of 1,000 in 1,000 positions just fits, as does a million in 3.

    Examples
    --------
    >>> list(graygen.fixed_sum((2, 3, 4), 3).strings())
    ['003', '012', '021', '120', '111', '102']
    """
    return _sequence_of(_fixed_sum.read(sizes, total, fastest))


def combinations_with_replacement(
    items: Iterable[Letter], r: SupportsIndex
) -> GraySequence[tuple[Letter, ...]]:
    """Return all choices of r items that may repeat. In each step, one item replaces another.

    These are the tuples of `itertools.combinations_with_replacement`, in another order, which need
    not close. It is `fixed_sum([r + 1] * len(items), r, fastest="first").subsets(items)`. So its
    changes and scores have a position for each item, which says how often the item is chosen.

    Parameters
    ----------
    items : iterable
        At most 4,096 distinct items, which need not be hashable.
    r : int
        How many to choose, at most 4,096.

    Returns
    -------
    GraySequence
        Tuples of r items, each in the order of `items`.

    Raises
    ------
    ValueError
        If `items` repeats an item, if r is negative, or if the table of `fixed_sum` would be too
        large for a total of r.

    Examples
    --------
    >>> ["".join(pair) for pair in graygen.combinations_with_replacement("abc", 2)]
    ['aa', 'ab', 'bb', 'bc', 'ac', 'cc']
    """
    letters = read_items(items)
    total = _fixed_sum.read_repeats(len(letters), r)
    counts = _sequence_of(_fixed_sum.read([total + 1] * len(letters), total, "first"))
    return counts._viewed("subsets", items=letters)


def distinct_permutations(items: Iterable[Letter]) -> GraySequence[tuple[Letter, ...]]:
    """Return each ordering of a list that may have repeats, once. Each step swaps two items.

    The swapped items need not be neighbours, and the order need not close. Without repeats, the
    words and their order are those of `permutations`.

    Parameters
    ----------
    items : iterable
        At most 4,096 items, which need not be hashable. Items that compare equal are one letter,
        and the first of them stands for all. The letters are in order of first appearance.

    Returns
    -------
    GraySequence
        The orderings, as tuples.

    Raises
    ------
    ValueError
        If there are too many items.

    Examples
    --------
    >>> list(graygen.distinct_permutations("abab").strings())
    ['aabb', 'abab', 'baab', 'baba', 'abba', 'bbaa']
    """
    return _sequence_of(_distinct_permutations.read(items))


def _sequence_of(code: Code) -> GraySequence[Any]:
    """Return all the words of a code, as tuples of its letters."""
    engine = Engine(code)
    made: GraySequence[Any] = GraySequence._make(engine, range(engine.size))
    return made
