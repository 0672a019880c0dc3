"""A pool: the ordered letters that one position can hold."""

from __future__ import annotations

import operator
import sys
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

from .._arguments import equal_integer, length

Letters = range | tuple[Any, ...]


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
    """Letters in order, as `read_letters` returns them. A letter's index is its digit."""

    def __init__(self, letters: Letters) -> None:
        self.letters = letters
        self.size = length(letters) if isinstance(letters, range) else len(letters)
        try:
            hash(letters)
        except TypeError:  # such letters can change later, and are found as they were at the call
            self.digits = {letter_key(letter): digit for digit, letter in enumerate(letters)}

    @cached_property
    def digits(self) -> dict[Hashable, int]:
        """The digits by `letter_key`. A range needs none."""
        return {letter: digit for digit, letter in enumerate(self.letters)}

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


def pools_of(letters: Iterable[Letters]) -> tuple[Pool, ...]:
    """Return a pool per position. Positions that share their letters share the pool."""
    listed = tuple(letters)
    pools = {key: Pool(x) for key, x in {id(x): x for x in listed}.items()}
    return tuple([pools[id(x)] for x in listed])


def distinct(pools: Iterable[Pool]) -> list[Pool]:
    """Return each pool object once, without comparing any letters."""
    return list({id(pool): pool for pool in pools}.values())
