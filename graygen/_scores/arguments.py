"""Turns the arguments of `GraySequence.scores` into plain arrays, indexed by position and digit.

An argument may be indexed otherwise: by the keys of a mapping, by the labels of a frame, or by
letter. `mappings`, `labels` and `tables` have the rules for those.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from operator import length_hint
from typing import Any

import numpy as np

from .._arguments import show
from .._bulk.dtypes import Array
from .._engines.interface import Engine
from .._words.arrays import is_array
from .._words.pools import Pool, distinct
from .inputs import is_sparse, read_array
from .labels import (
    Axis,
    Picks,
    axes_of,
    check_same_order,
    match_letters,
    match_positions,
    reordering,
)
from .letters import pools_shown
from .mappings import read_mappings
from .tables import BY, between_by_digit, linear_by_digit, picks_by

_PLAIN = type(None), np.ndarray


def read_arguments(
    engine: Engine, linear: Any, quadratic: Any, between: Any, by: Any
) -> tuple[dict[str, Array], Array | None]:
    """Return the arrays that were given, by name, and `Formula.between_index`."""
    if quadratic is None and between is not None:
        raise ValueError(
            "between needs quadratic, whose entries it multiplies; pass quadratic too, or give "
            "linear the shape (n, p) for a score of each digit at each position"
        )
    if linear is None and quadratic is None:
        raise ValueError("scores needs linear or quadratic, or both; without them all would be 0")
    if not (by is None or (isinstance(by, str) and by in BY)):
        raise ValueError(f"by must be 'digit' or 'letter', not {show(by)}")
    reader, between_index = _Reader(engine, by), None
    given = {"linear": linear, "quadratic": quadratic}
    if not (type(linear) in _PLAIN and type(quadratic) in _PLAIN):  # a shortcut for small calls
        mappings = {
            name: x for name, x in given.items() if isinstance(x, Mapping) and not is_sparse(x)
        }
        given |= read_mappings(mappings, reader.n, reader.items) if mappings else {}
    arrays = {}
    if linear is not None:
        arrays["linear"] = reader.linear(given["linear"])
    if quadratic is not None:
        arrays["quadratic"] = reader.quadratic(given["quadratic"])
    if between is not None:
        arrays["between"], between_index = reader.between(between)
    return arrays, between_index


def _width(given: Any) -> int | None:
    """Return the number of columns of a matrix, before it is checked; or None for anything else."""
    if is_array(given):
        shape = given.shape if hasattr(given, "shape") else np.shape(given)
        return int(shape[1]) if len(shape) == 2 else None
    width = length_hint(given[0], -1) if isinstance(given, Sequence) and given else -1
    return None if width < 0 or isinstance(given[0], (str, bytes)) else width


class _Reader:
    """Reads the arguments of one call."""

    def __init__(self, engine: Engine, by: str | None) -> None:
        self._engine, self._by = engine, by
        self.n = len(engine.sizes)
        self.items: Pool | None = getattr(engine.form, "items", None)  # of a view of subsets
        self._ignored: dict[str, Axis] = {}  # an axis with foreign labels, by what it indexes

    @property
    def _p(self) -> int:
        return max(self._engine.sizes, default=0)

    @cached_property
    def _pools(self) -> tuple[Pool, ...]:
        return pools_shown(self._engine)

    def linear(self, given: Any) -> Array:
        if type(given) is np.ndarray and given.shape == (self.n,):  # a shortcut for small calls
            return read_array("linear", given, {"(n,)": given.shape})
        rows, columns = axes_of("linear", given)
        width, n = _width(given), self.n
        positions = self._positions(rows)
        order = None if columns.is_default else reordering(columns, rows)
        if order and not match_letters(columns, distinct(self._pools), self._by):
            given = given.iloc[:, [order[i] for i in positions[0]] if positions else order]
            columns = axes_of("linear", given)[1]
        letters = None if width is None else self._letters(columns, "linear", width)
        length = len(given) if positions else n
        shapes = {"(n,)": (length,), "(n, p)": (length, width if letters and width else self._p)}
        array = read_array("linear", given, shapes)
        array = array[positions[0]] if positions else array
        return linear_by_digit(array, letters, self._pools) if letters else array

    def quadratic(self, given: Any) -> Array:
        if type(given) is np.ndarray:  # it has no labels
            return read_array("quadratic", given, {"(n, n)": (self.n, self.n)})
        given, rows, columns = _with_columns_like_index(given, *axes_of("quadratic", given))
        n, picks = self.n, (self._positions(rows), self._positions(columns))
        if picks == (None, None):
            return read_array("quadratic", given, {"(n, n)": (n, n)})
        (row_picks,), (column_picks,) = _both_picks(rows, columns, picks, [n])
        array = read_array("quadratic", given, {"(n, n)": _shape(given, picks, n)})
        return array[np.ix_(row_picks, column_picks)]

    def between(self, given: Any) -> tuple[Array, Array | None]:
        given, rows, columns = _with_columns_like_index(given, *axes_of("between", given))
        p, width = self._p, _width(given)
        if width is None:
            return read_array("between", given, {"(p, p)": (p, p)}), None
        picks = self._letters(rows, "between", width), self._letters(columns, "between", width)
        if picks == (None, None):
            return read_array("between", given, {"(p, p)": (p, p)}), None
        sizes = [pool.size for pool in distinct(self._pools)]
        row_picks, column_picks = _both_picks(rows, columns, picks, sizes)
        shape = (width, width) if rows.is_default else _shape(given, picks, p)
        array = read_array("between", given, {"(p, p)": shape})
        return between_by_digit(array, row_picks, column_picks, self._pools)

    def _positions(self, axis: Axis) -> Picks | None:
        picks = match_positions(axis, self.n, self.items)
        if not (picks or axis.is_default):
            check_same_order(self._ignored.setdefault("positions", axis), axis)
        return picks

    def _letters(self, axis: Axis, name: str, width: int) -> Picks | None:
        pools = distinct(self._pools)
        picks = match_letters(axis, pools, self._by)
        if not (picks or axis.is_default):
            check_same_order(self._ignored.setdefault("letters", axis), axis)
        size = width if axis.labels is None else len(axis.labels)
        return picks or picks_by(self._by, name, size, pools) or None


def _with_columns_like_index(given: Any, rows: Axis, columns: Axis) -> tuple[Any, Axis, Axis]:
    """If a frame's columns are its index in any order, put them in the order of the index."""
    order = reordering(columns, rows)
    return (given, rows, columns) if order is None else (given.iloc[:, order], rows, rows)


def _shape(frame: Any, picks: tuple[Picks | None, ...], size: int) -> tuple[int, ...]:
    """Return the shape that a frame must have: an axis that is matched may have any length."""
    return tuple(x if matched else size for x, matched in zip(frame.shape, picks, strict=False))


def _both_picks(
    rows: Axis, columns: Axis, picks: tuple[Picks | None, ...], sizes: list[int]
) -> tuple[Picks, Picks]:
    """Return the picks of both axes of a square argument, one of which may have no names.

    Raise ValueError if the other is then out of order: the first may or may not follow it.
    """
    row_picks, column_picks = (x or [list(range(size)) for size in sizes] for x in picks)
    are_named = bool(picks[0] and not rows.is_default), bool(picks[1] and not columns.is_default)
    if row_picks != column_picks and not all(are_named):
        named, other = (rows, columns) if are_named[0] else (columns, rows)
        raise ValueError(
            f"{named.name} must be reordered to match, and {other.name} may or may not be in the "
            "same order; give both the same labels in pandas, with .set_axis; or, for the entries "
            "as they stand, pass .to_numpy()"
        )
    return row_picks, column_picks
