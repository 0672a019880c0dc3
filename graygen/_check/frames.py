"""Judges the frames and series of pandas and Polars, for `verify`.

It turns their columns into pieces of an array for `tables`. The rules are under "Frames and series"
in docs/reading.md.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arguments import show
from .._words.arrays import plain_array, series_of
from .distance import Rules, check_blocks
from .reading.hints import Hints
from .relation import Relation, check_relation
from .report import Report
from .tables import blocks_of, check_pieces

PIECE_CELLS = 2**18

Columns = list[tuple[str, Any]]  # each column's name and series


def check_frame(frame: Any, hints: Hints, rules: Rules) -> Report:
    """Return the report on a frame or a series, read like a table in a file.

    If that reading is refused, judge the plain list of its values or rows where possible, and give
    the reason for the refusal in a note.
    """
    columns = _columns(frame, hints)
    # The caller has said which columns make the words: with `column`, or by passing a series.
    is_chosen = (bool(hints.columns) or len(frame.shape) == 1) and not hints.says_all
    table_hints = replace(hints, columns=tuple(range(1, len(columns) + 1))) if is_chosen else hints
    try:
        if missing := _missing_value(columns, hints):
            raise ValueError(missing)
        return check_pieces(_pieces(columns), [name for name, _ in columns], table_hints, rules)
    except ValueError as doubt:
        if _says_how_to_read(hints):
            raise
        chosen = columns[1:] if hints.numbered and not is_chosen else columns
        if len(chosen) < 2 and not is_chosen:
            # A lone column may hold whole words, or it may be the one position of each word.
            way_out = "To judge the list of its values, pass the column itself"
            raise ValueError(f"{doubt}. {way_out}") from None
        pieces = (piece[:, 0] if len(chosen) == 1 else piece for piece in _pieces(chosen))
        try:
            report = check_blocks(blocks_of(pieces), rules)
        except (TypeError, ValueError):  # the values are no words
            raise doubt from None
        return _with_doubt(report, chosen, str(doubt))


def check_frame_relation(frame: Any, hints: Hints, rules: Rules, relation: Relation) -> Report:
    """Return the report by `relation`. Words are a lone column's values, or else row tuples."""
    columns = _columns(frame, hints)
    rows = (row for piece in _pieces(columns) for row in piece.tolist())
    report = check_relation((x[0] if len(x) == 1 else tuple(x) for x in rows), relation, rules)
    missing = _missing_value(columns, hints)
    return _with_doubt(report, columns, missing) if missing else report


def _says_how_to_read(hints: Hints) -> bool:
    """Whether an option was given that the plain list of values or rows would ignore."""
    has_length = hints.n is not None and hints.pools is None
    return has_length or hints.format is not None or hints.pad or hints.says_all


def _with_doubt(report: Report, columns: Columns, doubt: str) -> Report:
    listed = "values" if len(columns) == 1 else "rows"
    note = f"judged as the list of its {listed}, though there is a doubt: {doubt}"
    return replace(report, notes=(*report.notes, note))


def _columns(frame: Any, hints: Hints) -> Columns:
    """Return the columns that were asked for, or all."""
    labels = [frame.name] if len(frame.shape) == 1 else list(frame.columns)
    series, wanted = series_of(frame), () if hints.says_all else hints.columns
    chosen = [_index(labels, column) for column in wanted] or range(len(labels))
    return [(str(labels[i]), series[i]) for i in chosen]


def _index(labels: list[Any], column: Any) -> int:
    """Return the index of a column, given its label or else its number from 1."""
    if labels.count(column) == 1:
        return labels.index(column)
    if type(column) is int and 0 < column <= len(labels) and column not in labels:
        return column - 1
    raise ValueError(f"the frame has no one column {show(column)}; it has {show(labels)}")


def _missing_value(columns: Columns, hints: Hints) -> str | None:
    """Return a message about a missing value, or None if there is none.

    With several columns and declared letters, missing values are allowed: they may be letters.
    """
    for name, series in [] if hints.declared and len(columns) > 1 else columns:
        missing = np.asarray(series.isna() if hasattr(series, "isna") else series.is_null())
        if missing.any():
            return (
                f"word {missing.argmax()} has no value in the column {show(name)}; "
                "if that is a letter, give all the letters with alphabet or pools"
            )
    return None


def _pieces(columns: Columns) -> Iterator[NDArray[Any]]:
    """Yield the rows as arrays, in which no value is converted to another column's type."""
    by_rank: list[Any] = [getattr(series, "iloc", series) for _, series in columns]
    size = PIECE_CELLS // max(len(columns), 1) + 1
    for start in range(0, len(columns[0][1]) if columns else 0, size):
        slices = [rows[start : start + size] for rows in by_rank]
        parts = list(map(_array, slices))
        if len({part.dtype for part in parts}) > 1:
            # `astype` would turn times in nanoseconds into integers.
            parts = [
                np.fromiter(x.to_list(), object) if part.dtype.kind in "mM" else part.astype(object)
                for x, part in zip(slices, parts, strict=True)
            ]
        yield np.stack(parts, 1)


def _array(series: Any) -> NDArray[Any]:
    """Return a series as a flat array, with a string or integer dtype if its objects allow that."""
    array = plain_array("words", series)
    if array.ndim == 2:  # each value is a struct or an array, and so a word
        return np.fromiter(map(tuple, array.tolist()), object)
    if array.dtype == object:
        types = set(map(type, array))
        is_text = types == {str} and "\0" not in "".join(array)  # NumPy would drop a last NUL
        if is_text or (types == {int} and 0 <= min(array) <= max(array) < 2**63):
            return np.array(array.tolist())
    return array
