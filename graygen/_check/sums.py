"""Recognises all the words whose digits have one sum, for `Report.complete_for`.

`Checker` feeds its blocks to `Sums`. The letters must be the integers 0, 1, 2, ..., or their text.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from .._arguments import MAX_LETTERS, equal_integer
from .._families.fixed_sum import count_words
from .._words.blocks import Block
from .letters import Positions, indexed


def _as_digit(letter: object) -> int:
    """Return the number that a letter is or spells, or -1 if that is no digit of any pool."""
    if isinstance(letter, (np.datetime64, np.timedelta64)):
        return -1
    if isinstance(letter, str) and letter.isascii() and letter.isdigit() and len(letter) <= 10:
        letter = int(letter) if str(int(letter)) == letter else -1
    number = equal_integer(letter, 0, MAX_LETTERS - 1)
    return -1 if number is None else number


class Sums:
    """Tracks whether the digits of every word so far add up to one total.

    It stops adding at the first word whose digits do not, which in most codes is the second.
    """

    def __init__(self) -> None:
        self._are_equal = True
        self._total: int | None = None

    def add(self, block: Block, are_rearranged: bool) -> None:
        """Take words of one length.

        If all so far are rearrangements of the first word, only one needs adding up.
        """
        for part in block.part(0, 3), block.part(0, 1) if are_rearranged else block:
            self._are_equal = self._are_equal and self._match(part)

    def _match(self, block: Block) -> bool:
        if block.is_bits or not len(block.rows[0]):  # `Arrangements` knows the sums of bits
            return False
        items, indexes = indexed(block.rows)
        letters = map(block.spell, items) if block.spell else items
        digits = np.array(list(map(_as_digit, letters)), np.int64).take(indexes)
        sums = digits.sum(axis=1)
        if self._total is None:
            self._total = int(sums[0])
        return bool(digits.min() >= 0 and (sums == self._total).all())

    def complete_for(self, count: int, positions: Positions) -> str | None:
        """Describe the words of that sum if the `count` distinct words are all of them; else None.

        A position is taken to have every digit up to the greatest that it shows or is given.
        """
        if not self._are_equal or self._total is None or count < 2:
            return None
        sizes = []
        for radix, column in zip(positions.radices(), reversed(positions.columns), strict=True):
            declared = column.pool.letters if column.pool and not column.pool.is_digits else ()
            digits = set(map(_as_digit, column.digit_of))
            if len(digits) < len(column.digit_of):  # such as 2 and "2"
                return None
            if any(not 0 <= _as_digit(letter) < radix for letter in declared):
                return None
            sizes.append(max(radix, max(digits) + 1))
        with suppress(ValueError):  # they are too many to count
            if count == count_words(tuple(sizes), self._total):
                bounds = sizes[0] if len(set(sizes)) == 1 else tuple(sizes)
                return f"words of {len(sizes)} digits below {bounds} with sum {self._total}"
        return None
