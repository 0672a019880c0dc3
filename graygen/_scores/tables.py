"""Brings a table, which is a matrix `linear` or `between`, from letters to digits.

The engines index tables by digit. `labels` says what picks are.
"""

from __future__ import annotations

import numpy as np

from .._arguments import equal_integer, show
from .._bulk.dtypes import Array
from .._words.pools import Pool, distinct
from .labels import Picks

BY = (None, "digit", "letter")


def picks_by(by: str | None, name: str, size: int, pools: list[Pool]) -> Picks | None:
    """Apply `by` to an axis of `size` entries without labels. Return None to index it by digit."""
    if by == "digit" or (by is None and all(pool.is_digits for pool in pools)):
        return None
    picks: Picks = []
    for pool in pools:
        picks.append([])
        for letter in pool.letters:  # they are distinct, so at most `size` of them pass
            if (number := equal_integer(letter, 0, size - 1)) is not None:
                picks[-1].append(number)
            elif by is None:
                return None
            else:
                raise ValueError(
                    f"by='letter' needs letters that can index {name}, which are the integers in "
                    f"range({size}), not {show(letter)}"
                )
    if by == "letter":
        return picks
    for digit, letter in (pair for listed in picks for pair in enumerate(listed)):
        if digit != letter:
            raise ValueError(
                f"{name} could be indexed by letter or by digit, and the two differ: the letter "
                f"{letter} is the digit {digit}, which is its index in its pool. Pass by='letter' "
                "or by='digit'"
            )
    return None


def _by_position(picks: Picks, pools: tuple[Pool, ...]) -> Array:
    """Return an array with each position's picks in a row, padded with zeros.

    `picks` has those of each distinct pool.
    """
    rows = np.zeros((len(picks), max(map(len, picks), default=0)), np.int64)
    for row, listed in zip(rows, picks, strict=True):
        row[: len(listed)] = listed
    row_of = {id(pool): i for i, pool in enumerate(distinct(pools))}
    return rows[[row_of[id(pool)] for pool in pools]]


def linear_by_digit(linear: Array, picks: Picks, pools: tuple[Pool, ...]) -> Array:
    """Return the table with an entry for each position and digit, padded with zeros."""
    table = np.take_along_axis(linear, _by_position(picks, pools), 1)
    table[np.arange(table.shape[1]) >= np.array([pool.size for pool in pools])[:, None]] = 0
    return table


def between_by_digit(
    between: Array, rows: Picks, columns: Picks, pools: tuple[Pool, ...]
) -> tuple[Array, Array | None]:
    """Return the part of `between` that the letters use, and `Formula.between_index`."""
    numbers: dict[tuple[int, int], int] = {}  # by a letter's row and column, in order of first use
    picks = [
        [numbers.setdefault(pair, len(numbers)) for pair in zip(*both, strict=True)]
        for both in zip(rows, columns, strict=True)
    ]
    used = between[np.ix_([row for row, _ in numbers], [column for _, column in numbers])]
    are_digits = all(listed == list(range(len(listed))) for listed in picks)
    return used, None if are_digits else _by_position(picks, pools)
