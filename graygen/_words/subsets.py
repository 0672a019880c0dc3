"""Subsets: the form in which a word of bits is the tuple of the items at its ones.

With the items "abc", the bits (0, 1, 1) are ("b", "c"). It builds on `forms.Tuples`.
"""

from collections.abc import Sequence
from itertools import compress, pairwise
from typing import Any

from .._arguments import show
from .forms import Digits, Tuples
from .pools import Letters, Pool


class Subsets(Tuples):
    """The form of `subsets(items)`. `weight` is the size of every subset, or None if it varies.

    Here `pools` describes the columns of an array, not the bits: there are `weight` columns, and
    each has the items as its pool.
    """

    def __init__(self, items: Letters, weight: int | None) -> None:
        self.items, self._weight = Pool(items), weight
        super().__init__((self.items,) * (weight or 0))

    def word(self, digits: Sequence[int]) -> tuple[Any, ...]:
        return tuple(compress(self.items.letters, digits))

    def digits(self, word: object) -> Digits | None:
        if not isinstance(word, tuple) or len(word) > self.items.size:
            return None
        row = [-1 if position is None else position for position in map(self.items.digit, word)]
        return self.from_row(row)

    def letter(self, position: int, digit: int) -> int:
        return digit

    def row(self, digits: Sequence[int]) -> Sequence[int]:
        return [position for position, digit in enumerate(digits) if digit]

    def from_row(self, row: Sequence[int]) -> Digits | None:
        if any(a >= b for a, b in pairwise([-1, *row, self.items.size])):
            return None
        members = set(row)
        return tuple([int(position in members) for position in range(self.items.size)])

    def check_rows(self) -> None:
        if self._weight is None:
            raise ValueError(
                "unless they come from fixed_weight, subsets may differ in size, so they are no "
                "rows of an array; use .digits(), which has a column for each item"
            )

    def _why_malformed(self, word: object) -> str:
        if isinstance(word, tuple):
            places = list(map(self.items.digit, word))
            if None in places:
                return f"{show(word[places.index(None)])} is none of the items"
            if len(set(places)) < len(places):
                return "it repeats an item"
        return "a subset is a tuple of items, in the order in which they were given"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Subsets) and self.items == other.items

    def __hash__(self) -> int:
        return hash(self.items)
