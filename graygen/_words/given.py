"""Checks the arguments that give letters: `alphabet`, pools, `items`, `sizes` and `first`.

The constructors in `reference` call these functions. The native constructors read the simplest
arguments themselves, and call these for the others.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import Any, SupportsIndex

from .._arguments import MAX_LETTERS, MAX_POSITIONS, integer, length, show, wrong_type
from .pools import Letters, Pool, letter_key, letter_keys, pools_of

MAX_LISTED = 2**20  # letters in a pool that is not a range
MAX_OPAQUE = 2**10  # letters in a pool that can only be compared one by one

USE_INDEXES = "range(len(items)) gives indexes into any list"
_LONGEST = f"words can have at most {MAX_POSITIONS} positions"


def read_letters(name: str, given: Iterable[Any], way_out: str = USE_INDEXES) -> Letters:
    """Check that an iterable's letters are distinct, and return them as a tuple or a range.

    A range stays one, and the integers 0, 1, 2, ... become one. `way_out` is the advice that the
    error for a repeated letter gives.
    """
    if type(given) is range:
        integer(f"the size of {name}", length(given), 0, MAX_LETTERS)
        return given
    letters = list_letters(name, given)
    if all(type(letter) is int and letter == i for i, letter in enumerate(letters)):
        return range(len(letters))
    check_distinct(name, letters, way_out)
    return letters


def is_iterable(given: object) -> bool:
    return hasattr(given, "__iter__") or hasattr(given, "__getitem__")


def list_letters(name: str, given: Iterable[Any]) -> tuple[Any, ...]:
    """Return the items of an iterable as a tuple. Raise ValueError for more than MAX_LISTED."""
    if not is_iterable(given):
        raise wrong_type(name, "an iterable of letters, such as range(3) or 'abc'", given)
    way_out = "pass a range, which is never materialised, and use its numbers as indexes"
    return _at_most(MAX_LISTED, given, f"{name} has more than {MAX_LISTED} letters; {way_out}")


def _at_most(most: int, given: Iterable[Any], too_many: str) -> tuple[Any, ...]:
    """Return the items as a tuple, or raise ValueError(too_many). The iterable may be endless."""
    listed = tuple(islice(given, most + 1))
    if len(listed) > most:
        raise ValueError(too_many)
    return listed


def check_distinct(name: str, letters: tuple[Any, ...], way_out: str = USE_INDEXES) -> None:
    """Raise ValueError if two letters are equal, or both NaN. `way_out` is the error's advice."""
    with suppress(TypeError):
        if len(set(letters)) == len(letters) == len(set(letter_keys(letters))):
            return
    digits: dict[Hashable, int] = {}
    collisions: Counter[int] = Counter()
    for digit, letter in enumerate(letters):
        key = letter_key(letter)
        if key is not letter:
            collisions[hash(key)] += 1
            if collisions[hash(key)] > MAX_OPAQUE:
                raise ValueError(
                    f"{name} has more than {MAX_OPAQUE} unhashable letters that can only be "
                    "compared one by one; make them hashable, or pass a range of indexes"
                )
        earlier = digits.setdefault(key, digit)
        if earlier != digit:
            raise ValueError(
                f"{name} repeats the letter {show(letter)}, at indexes {earlier} and "
                f"{digit}; letters must be distinct; {way_out}"
            )


def check_ordered(name: str, letters: object) -> None:
    """Raise TypeError for a set, whose order may differ from one process to the next."""
    if isinstance(letters, (set, frozenset)):
        raise TypeError(f"{name} must be ordered, and {show(letters)} is a set; sort it first")


def read_alphabet(alphabet: SupportsIndex | Iterable[Any]) -> Letters:
    """Return the letters that an `alphabet` argument describes: a size, or ordered letters."""
    check_ordered("alphabet", alphabet)
    # NumPy arrays have __index__ too, which works only if they have no dimensions.
    if hasattr(type(alphabet), "__index__") and not getattr(alphabet, "ndim", 0):
        return range(integer("alphabet", alphabet, 0, MAX_LETTERS))  # type: ignore[arg-type]
    if isinstance(alphabet, float):
        raise TypeError(
            f"alphabet must be an integer or an iterable of letters, not float {alphabet}"
        )
    return read_letters("alphabet", alphabet)  # type: ignore[arg-type]


def read_pools(iterables: Iterable[Iterable[Any]]) -> tuple[Pool, ...]:
    """Return one pool per iterable. A collection passed twice is read once."""
    if not is_iterable(iterables):
        raise TypeError(
            f"pools must be an iterable with a pool per position, not {show(iterables)}"
        )
    way_out = "for the same letters at every position, pass alphabet"
    listed = _at_most(MAX_POSITIONS, iterables, f"{_LONGEST}, and pools has more; {way_out}")
    known: dict[int, Letters] = {}
    letters = []
    for number, given in enumerate(listed):
        if isinstance(given, Iterator) or id(given) not in known:
            known[id(given)] = read_letters(f"pool {number}", given)
        letters.append(known[id(given)])
    return pools_of(letters)


def read_items(items: Iterable[Any]) -> Letters:
    """Return the `items` argument as distinct letters, at most MAX_POSITIONS of them."""
    way_out = f"{USE_INDEXES}, and distinct_permutations orders a list that has repeats"
    return read_letters("items", list_items(items), way_out)


def list_items(items: Iterable[Any]) -> Letters:
    """`read_items`, for items that may repeat."""
    if not is_iterable(items):
        hint = f"; for numbers, pass range({show(items)})" * isinstance(items, SupportsIndex)
        raise wrong_type("items", "an iterable", items, hint)
    too_many = f"there can be at most {MAX_POSITIONS} items, and more were given"
    listed = _at_most(MAX_POSITIONS, items, too_many)
    return items if type(items) is range else listed


def read_sizes(sizes: Iterable[SupportsIndex]) -> tuple[int, ...]:
    """Return the `sizes` argument of `grid` or `fixed_sum`."""
    is_ordered = not isinstance(sizes, (str, set, frozenset, Mapping))
    if not (is_ordered and is_iterable(sizes) and getattr(sizes, "ndim", 1) == 1):
        raise wrong_type("sizes", "a sequence of integers, such as (3, 5)", sizes)
    listed = _at_most(MAX_POSITIONS, sizes, f"{_LONGEST}, and sizes has more")
    return tuple([integer(f"sizes[{i}]", size, 0, MAX_LETTERS) for i, size in enumerate(listed)])


def read_repeat(repeat: SupportsIndex, pools: int) -> int:
    """Return the `repeat` argument for this many pools, or 0 if there are none."""
    repeat = integer("repeat", repeat, 0)
    if (positions := pools * repeat) > MAX_POSITIONS:
        raise ValueError(
            f"{_LONGEST}, and {pools} pool(s) with repeat={show(repeat)} make {show(positions)}"
        )
    return repeat if pools else 0


def read_first(first: Any, pools: tuple[Pool, ...]) -> tuple[int, ...]:
    """Return the digits of the `first` argument."""
    if first is None:
        return (0,) * len(pools)
    if not (hasattr(first, "__len__") and hasattr(first, "__getitem__")) or hasattr(first, "keys"):
        raise wrong_type("first", "a word, as a tuple of letters or a string", first)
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
