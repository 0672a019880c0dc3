"""The letters met at one position, numbered in order of appearance."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._words.pools import Pool, letter_key


def is_known(pool: Pool, letter: object) -> bool:
    """Whether the pool has the letter, or the integer that it spells."""
    if pool.digit(letter) is not None:
        return True
    if not isinstance(letter, str) or len(letter) > 100 or not letter.isascii():
        return False
    is_numeral = letter.removeprefix("-").isdigit() and str(int(letter)) == letter
    return is_numeral and pool.digit(int(letter)) is not None


class Column:
    """Turns a position's letters into digits, and notes the first foreign one."""

    def __init__(self, pool: Pool | None) -> None:
        self.pool = pool
        self.digit_of: dict[Hashable, int] = {}
        self.foreign: dict[int, object] = {}  # by digit

    def digit(self, letter: object) -> int:
        """Return the letter's number, giving it the next one if it is new."""
        key = letter_key(letter)
        if isinstance(key, float) and key != key:
            key = np.nan  # one object, so that all NaNs are one letter
        if key not in self.digit_of:
            if self.pool is not None and not is_known(self.pool, letter):
                self.foreign[len(self.digit_of)] = letter
            self.digit_of[key] = len(self.digit_of)
        return self.digit_of[key]

    def read_objects(self, letters: Sequence[Any]) -> NDArray[Any]:
        """Return the digits of a sequence of letters."""
        try:
            digits = list(map(self.digit_of.__getitem__, letters))
        except (KeyError, TypeError):  # a new letter, or an unhashable one
            digits = list(map(self.digit, letters))
        return np.array(digits, np.min_scalar_type(len(self.digit_of)))

    def read_array(self, items: NDArray[Any], spell: Callable[[Any], Any] | None) -> NDArray[Any]:
        """Return the digits of an array of letters, or of items that `spell` takes to them."""
        low, high = (items.min(), items.max()) if items.dtype.kind in "iu" else (-1, -1)
        if 0 <= low <= high < 2**16:  # these can index a table, which saves a sort
            places = items.astype(np.min_scalar_type(high), copy=False)
            values = (
                np.flatnonzero(np.bincount(places)) if high - low > 1 else np.array([low, high])
            )
            slots = values
        else:
            values, places = np.unique(items, return_inverse=True)
            slots = np.arange(len(values))
        letters = values.tolist()
        digits = self.read_objects(list(map(spell, letters)) if spell else letters)
        table = np.zeros(max(int(slots[-1]) + 1, 256), digits.dtype)
        table[slots] = digits
        if places.itemsize == table.itemsize == 1:  # `take` would first widen each index
            return np.frombuffer(places.tobytes().translate(table.tobytes()), np.uint8)
        return table.take(places)
