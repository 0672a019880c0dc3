"""Checks a column or a field that numbers the words, as one called "index" or "address" does.

`tokens.pairs` and `readings` call it on the start of a file.
"""

from __future__ import annotations

from itertools import pairwise

from .numerals import number

INDEX_NAMES = "addr", "address", "i", "idx", "index", "no", "position", "rank", "step"


def check_numbering(name: str, values: list[tuple[int, str]]) -> None:
    """Raise a ValueError if these texts, each with its line, are numbers that are out of order.

    They may rise or fall, and may start part-way round, as 2 3 0 1 does. If any recurs, they do not
    number the words, and nothing is checked.
    """
    numbers = [x for _, text in values if (x := number(text, 16)) is not None]
    rises = [before < after for before, after in pairwise(numbers + numbers[:1])]
    if len(set(numbers)) == len(values) and 1 < sum(rises) < len(rises) - 1:
        i = rises.index(not rises[0])
        (_, previous), (line, text) = values[i : i + 2]
        raise ValueError(
            f"line {line} gives the {name} {text} after {previous}; list them in order"
        )
