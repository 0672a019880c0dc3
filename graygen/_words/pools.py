"""A pool: the ordered letters that one position can hold."""

from __future__ import annotations

import operator
import sys
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import Any, SupportsIndex

from .._arguments import MAX_LETTERS, equal_integer, integer, length, show

MAX_LISTED = 2**20  # letters in a pool that is not a range
MAX_OPAQUE = 2**10  # letters in a pool that can only be compared one by one


class _Opaque:
    """Stands in for an unhashable letter of unknown type. All of them collide."""

    def __init__(self, letter: object) -> None:
        self.letter = letter

    def __hash__(self) -> int:
        return 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Opaque) and (
            self.letter is other.letter or bool(self.letter == other.letter)
        )


def letter_key(letter: Any) -> Hashable:
    """Return a dictionary key that is equal for equal letters, hashable or not."""
    try:
        hash(letter)
    except TypeError:
        pass
    else:
        return letter  # type: ignore[no-any-return]
    kind = type(letter)
    if kind is tuple or kind is list:
        return _Opaque, kind is list, tuple(map(letter_key, letter))
    if kind is dict:
        return _Opaque, dict, frozenset((k, letter_key(v)) for k, v in letter.items())
    if kind is set:
        return frozenset(letter)
    if kind is bytearray:
        return bytes(letter)
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(letter, (numpy.ndarray, numpy.void)):
        return letter_key(letter.tolist())
    return _Opaque(letter)


class Pool:
    """Letters in order. A letter's index is its digit."""

    def __init__(self, name: str, letters: Iterable[Any]) -> None:
        self.letters: range | tuple[Any, ...]
        self.digits: dict[Hashable, int] = {}  # by letter_key; a range needs none
        if type(letters) is range:
            self.size = integer(f"the size of {name}", length(letters), 0, MAX_LETTERS)
            self.letters = letters
            return
        if not (hasattr(letters, "__iter__") or hasattr(letters, "__getitem__")):
            raise TypeError(
                f"{name} must be an iterable of letters, such as range(3) or 'abc', "
                f"not {type(letters).__name__} {show(letters)}"
            )
        self.letters = tuple(islice(letters, MAX_LISTED + 1))
        self.size = len(self.letters)
        if self.size > MAX_LISTED:
            raise ValueError(
                f"{name} has more than {MAX_LISTED} letters; pass a range, which is never "
                "materialised, and use its numbers as indexes"
            )
        if all(type(letter) is int and letter == i for i, letter in enumerate(self.letters)):
            self.letters = range(self.size)
        else:
            self._index_letters(name)

    def _index_letters(self, name: str) -> None:
        collisions: Counter[int] = Counter()
        for digit, letter in enumerate(self.letters):
            key = letter_key(letter)
            if key is not letter:
                collisions[hash(key)] += 1
                if collisions[hash(key)] > MAX_OPAQUE:
                    raise ValueError(
                        f"{name} has more than {MAX_OPAQUE} unhashable letters that can only be "
                        "compared one by one; make them hashable, or pass a range of indexes"
                    )
            earlier = self.digits.setdefault(key, digit)
            if earlier != digit:
                raise ValueError(
                    f"{name} repeats the letter {show(letter)}, at indexes {earlier} and "
                    f"{digit}; letters must be distinct"
                )

    def digit(self, letter: object) -> int | None:
        """Return the index of `letter`, or None if it is foreign."""
        letters = self.letters
        if not isinstance(letters, range):
            return self.digits.get(letter_key(letter))
        number = equal_integer(letter, *self.bounds) if self.bounds else None
        return letters.index(number) if number is not None and number in letters else None

    @cached_property
    def integers(self) -> range | tuple[int, ...] | None:
        """The letters as plain ints, or None if one is not an integer."""
        if isinstance(self.letters, range):
            return self.letters
        try:
            return tuple(map(operator.index, self.letters))
        except TypeError:
            return None

    @cached_property
    def bounds(self) -> tuple[int, int] | None:
        """The least and the greatest letter, if there are letters and all are integers."""
        numbers = self.integers
        if not numbers:
            return None
        if isinstance(numbers, range):
            numbers = numbers[0], numbers[-1]
        return min(numbers), max(numbers)

    @property
    def is_digits(self) -> bool:
        """Whether every letter is its own digit."""
        return self.letters == range(self.size)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Pool) or self.size != other.size:
            return False
        if isinstance(self.letters, range) and isinstance(other.letters, range):
            return self.letters == other.letters
        return all(other.digit(letter) == i for i, letter in enumerate(self.letters))

    def __hash__(self) -> int:
        return self.size


def alphabet_pool(alphabet: SupportsIndex | Iterable[Any]) -> Pool:
    """Return the pool that an `alphabet` argument describes: a size, or ordered letters."""
    if isinstance(alphabet, (set, frozenset)):
        raise TypeError(f"alphabet must be ordered, and {show(alphabet)} is a set; sort it first")
    # NumPy arrays have __index__ too, which works only if they have no dimensions.
    if hasattr(type(alphabet), "__index__") and not getattr(alphabet, "ndim", 0):
        size = integer("alphabet", alphabet, 0, MAX_LETTERS)  # type: ignore[arg-type]
        return Pool("alphabet", range(size))
    if isinstance(alphabet, float):
        raise TypeError(
            f"alphabet must be an integer or an iterable of letters, not float {alphabet}"
        )
    return Pool("alphabet", alphabet)  # type: ignore[arg-type]


def make_pools(iterables: Iterable[Iterable[Any]]) -> tuple[Pool, ...]:
    """Return one pool per iterable. A collection passed twice is read once."""
    known: dict[int, Pool] = {}
    pools = []
    for number, letters in enumerate(tuple(iterables)):
        if isinstance(letters, Iterator) or id(letters) not in known:
            known[id(letters)] = Pool(f"pool {number}", letters)
        pools.append(known[id(letters)])
    return tuple(pools)


def distinct(pools: Iterable[Pool]) -> list[Pool]:
    """Return each pool object once, without comparing any letters."""
    return list({id(pool): pool for pool in pools}.values())
