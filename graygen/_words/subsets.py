"""Subsets: the form in which a word is the tuple of some items, each as often as its digit says.

With the items "abc", the digits (0, 1, 1) are ("b", "c"), and (2, 0, 1) are ("a", "a", "c"). It
builds on `forms.Tuples`.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from .._arguments import MAX_POSITIONS, plural, show
from .forms import Digits, Tuples
from .pools import Letters, Pool

TOO_LONG = f"a tuple can have at most {MAX_POSITIONS} items"


class Subsets(Tuples):
    """The form of `subsets(items)`. `weight` is the size of every subset, or None if it varies.

    Here `pools` and `sizes` describe the columns of an array: there are `weight` columns, and each
    has the items as its pool. `radices` are the sizes of the word's own positions.
    """

    def __init__(self, items: Letters, weight: int | None, radices: Sequence[int]) -> None:
        self.items, self._weight, self._radices = Pool(items), weight, radices
        super().__init__((self.items,) * (weight or 0))

    def word(self, digits: Sequence[int]) -> tuple[Any, ...]:
        return tuple([self.items.letters[position] for position in self.row(digits)])

    def digits(self, word: object) -> Digits | None:
        if not isinstance(word, tuple) or len(word) > MAX_POSITIONS:
            return None
        row = [-1 if position is None else position for position in map(self.items.digit, word)]
        return self.from_row(row)

    def letter(self, position: int, digit: int) -> int:
        return digit

    def row(self, digits: Sequence[int]) -> Sequence[int]:
        return [position for position, digit in enumerate(digits) for _ in range(digit)]

    def from_row(self, row: Sequence[int]) -> Digits | None:
        if any(a > b for a, b in pairwise([0, *row, self.items.size - 1])) and len(row):
            return None
        times = Counter(row)
        digits = tuple([times[position] for position in range(self.items.size)])
        return digits if all(map(int.__lt__, digits, self._radices)) else None

    def check_rows(self) -> None:
        if self._weight is None:
            raise ValueError(
                "unless they come from fixed_weight or fixed_sum, subsets may differ in size, so "
                "they are no rows of an array; use .digits(), which has a column for each item"
            )

    def _why_malformed(self, word: object) -> str:
        if isinstance(word, tuple):
            places = list(map(self.items.digit, word))
            if None in places:
                return f"{show(word[places.index(None)])} is none of the items"
            for place, times in Counter(places).items():
                if place is not None and times >= self._radices[place] > 0:
                    item, most = show(word[places.index(place)]), self._radices[place] - 1
                    limit = f"{item} may come at most {plural(most, 'time')}"
                    return f"it repeats an item: {limit}" if times > 1 else limit
        return "a subset is a tuple of items, in the order in which they were given"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Subsets) and self.items == other.items

    def __hash__(self) -> int:
        return hash(self.items)
