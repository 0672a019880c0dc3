"""Matches the labels of a series or a frame to what its axes index: positions, or letters.

A match is a list of *picks* for each of some pools. A pool's picks say, for each of its letters in
turn, where that letter is along the axis. The positions count as one pool, of their numbers or
their items. For example, the labels c, a, b give the pool "abc" the picks [1, 2, 0].
"""

from __future__ import annotations

from typing import Any, NamedTuple

from .._arguments import show
from .._words.arrays import is_frame
from .._words.pools import Pool, letter_keys

Picks = list[list[int]]


class Axis(NamedTuple):
    """One axis of an argument. That of an array or a list has no labels."""

    name: str  # for messages
    labels: list[Any] | None = None
    is_default: bool = True  # it has no labels, or only pandas' own numbers from 0


def axes_of(name: str, given: Any) -> tuple[Axis, Axis]:
    """Return the two axes of an argument. A vector's second axis has no labels."""
    if not is_frame(given):
        return Axis(name), Axis(name)
    indexes = [getattr(given, x, None) for x in ("index", "columns")[: len(given.shape)]]
    rows, columns = [*indexes, None][:2]
    return _axis(f"the index of {name}", rows), _axis(f"the columns of {name}", columns)


def _axis(name: str, index: Any) -> Axis:
    if index is None:  # as in Polars, whose rows have no labels
        return Axis(name)
    labels = list(index)
    is_default = type(index).__name__ == "RangeIndex" and labels == list(range(len(labels)))
    return Axis(name, labels, is_default)


def reordering(axis: Axis, like: Axis) -> list[int] | None:
    """If two axes have the same distinct labels, return where each of `like` is along `axis`."""
    if axis.labels is None or like.labels is None or len(axis.labels) != len(like.labels):
        return None
    places = {key: i for i, key in enumerate(letter_keys(tuple(axis.labels)))}
    order = [places.pop(key, -1) for key in letter_keys(tuple(like.labels))]
    return None if -1 in order else order


def match_positions(axis: Axis, n: int, items: Pool | None) -> Picks | None:
    """Return the picks if the labels are the items or the positions' numbers, or else None."""
    if axis.labels is None:
        return None
    by_number = _find(axis.labels, [Pool(range(n))]) if len(axis.labels) == n else None
    if items is None or (items.is_digits and (by_number or axis.is_default)):
        return by_number
    by_item = _find(axis.labels, [items])
    # Labels that are the items in their own order leave no doubt, whatever else they could be.
    if by_item and by_number and by_item != [list(range(n))]:
        raise ValueError(
            f"{axis.name} could name the items {show(items.letters)}, or the positions, and the "
            "two differ. For items, select them in that order with .loc. For the entries as they "
            "stand, pass .to_numpy()"
        )
    # Rows that are numbered from 1 name no items, though most of the numbers may be items too.
    if not (by_item or by_number or (items.is_digits and axis.labels == list(range(1, n + 1)))):
        _check_foreign(axis, [items], "item")
    return by_item or by_number


def match_letters(axis: Axis, pools: list[Pool], by: str | None) -> Picks | None:
    """Return the picks if the labels are the letters, or with by="digit" the digits; else None."""
    if axis.labels is None or axis.is_default:
        return None
    digits = [Pool(range(pool.size)) for pool in pools]
    picks = (by == "digit" and _find(axis.labels, digits)) or _find(axis.labels, pools)
    if not picks and by is None and not all(pool.is_digits for pool in pools):
        _check_foreign(axis, pools, "letter")
    return picks


def _find(labels: list[Any], pools: list[Pool]) -> Picks | None:
    """Return the picks if each letter of the pools is among the labels once, or else None."""
    picks = []
    for pool in pools:
        found = sorted((d, i) for i, x in enumerate(labels) if (d := pool.digit(x)) is not None)
        if len(found) != pool.size or any(d != i for i, (d, _) in enumerate(found)):
            return None
        picks.append([i for _, i in found])
    return picks


def _check_foreign(axis: Axis, pools: list[Pool], noun: str) -> None:
    """Raise ValueError if labels that are to be ignored would put an entry on the wrong name."""
    for pool in pools:
        for i, label in enumerate(axis.labels or ()):
            if pool.digit(label) not in (None, i):
                raise ValueError(
                    f"the {noun} {show(label)} is in {axis.name}, but not every {noun} of "
                    f"{show(pool.letters)} is there just once. Give each one entry; or, for the "
                    "entries as they stand, pass .to_numpy()"
                )


def check_same_order(a: Axis, b: Axis) -> None:
    """Raise ValueError if two axes whose labels are ignored have them in different orders."""
    if (order := reordering(a, b)) and order != sorted(order):
        raise ValueError(
            f"{a.name} and {b.name} have the same labels in different orders, and nothing says "
            "which is the order of the words. Put both in that order, with .reindex or .loc"
        )
