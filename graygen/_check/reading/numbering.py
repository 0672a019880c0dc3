"""Checks the numbers that say where words belong: labels, and columns such as "index".

`tokens` gives each label of a file to an `Order`. `tokens.pairs` and `readings` check the fields
and columns at the start of a file.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from .numerals import number

# Names of a column that holds either each word's index or its value, such as 3 beside 011.
_INDEX_OR_VALUE_NAMES = "n", "pos"
_INDEX_ONLY_NAMES = "addr", "address", "i", "idx", "index", "no", "position", "rank", "row", "step"
INDEX_NAMES = _INDEX_ONLY_NAMES + _INDEX_OR_VALUE_NAMES

_NUMERAL = re.compile(r"(?<![\w'])\d[\w']*")


class Order:
    """Follows numbers that must always rise, always fall or never change.

    Those of a cycle may start part-way round, as 2 3 0 1 does, since that makes the same steps.
    """

    def __init__(self, cyclic: bool) -> None:
        self.cyclic = cyclic
        self._first: tuple[int, ...] = ()
        self._last: tuple[int, ...] = ()
        self._steps: Counter[int] = Counter()  # by their direction

    def accepts(self, numbers: tuple[int, ...]) -> bool:
        """Take the numbers of the next label, and return whether all so far are in order."""
        steps = self._steps
        if self._first:
            steps[_direction(self._last, numbers)] += 1
        self._first, self._last = self._first or numbers, numbers
        if len(steps) < 2:
            return True
        closing = _direction(numbers, self._first)
        against = min(steps[way] + (closing == way) for way in (1, -1))
        return self.cyclic and closing != 0 and 0 not in steps and against == 1


def _direction(before: tuple[int, ...], after: tuple[int, ...]) -> int:
    return (after > before) - (after < before)


def plain_name(name: str) -> str:
    """Return a column's name as INDEX_NAMES would have it: "no" for "No.", "n" for "n (dec)"."""
    return re.sub(r"\(.*\)|\W", "", name.lower())


def check_numbering(
    name: str,
    values: list[tuple[int, str]],
    words: Sequence[Sequence[str]],
    cyclic: bool,
    unit: str = "line",
) -> None:
    """Raise a ValueError if these texts, each with its line, are numbers that are out of order.

    Nothing is checked if they do not number the words beside them. That is so if any recurs, or if
    they are called n or pos and are the words' values.
    """
    numbers = [x for _, text in values if (x := number(text, 16)) is not None]
    if len(set(numbers)) < len(values):
        return
    if plain_name(name) in _INDEX_OR_VALUE_NAMES and are_values_of(
        [text for _, text in values], words
    ):
        return
    order = Order(cyclic)
    for i, (line, text) in enumerate(values):
        if not order.accepts((numbers[i],)):
            raise ValueError(
                f"{unit} {line} gives the {name} {text} after {values[i - 1][1]}; "
                "list them in order"
            )


def are_values_of(numerals: list[str], words: Sequence[Sequence[str]]) -> bool:
    """Whether the numerals sort as the words do. Each word is given as its fields."""
    # Reading them as hexadecimal keeps their order, whatever base they were written in.
    numbers = [number(text, 16) or 0 for text in numerals]
    keys = [[(len(field), field) for field in word] for word in words]
    return [key for _, key in sorted(zip(numbers, keys, strict=False))] == sorted(keys)


def consecutive_numerals(cells: list[str]) -> list[str]:
    """Return the last numeral of each cell, such as the 3 of "put(3", if they may number the rows.

    That is so if, once sorted, they go up by one. Otherwise return an empty list.
    """
    numerals = [found[-1] for cell in cells if (found := _NUMERAL.findall(cell))]
    for base in 10, 16:
        numbers = {x for text in numerals if (x := number(text, base)) is not None}
        if len(numbers) == len(cells) == max(numbers) - min(numbers) + 1:
            return numerals
    return []
