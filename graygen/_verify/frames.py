"""The frames and series of pandas and Polars."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arguments import show
from .._files.hints import Hints
from .._words.arrays import plain_array, series_of
from .distance import Rules, check_blocks
from .report import Report
from .tables import blocks_of, check_pieces

PIECE_CELLS = 2**18

Columns = list[tuple[str, Any]]  # names and series


def check_frame(frame: Any, hints: Hints, rules: Rules) -> Report:
    """Read it as a table in a file is read. If that is in doubt, judge its values as they are."""
    columns = _columns(frame, hints)
    is_chosen = (bool(hints.columns) or len(frame.shape) == 1) and not hints.says_all
    table_hints = replace(hints, columns=tuple(range(1, len(columns) + 1))) if is_chosen else hints
    try:
        _check_not_missing(columns, hints)
        return check_pieces(_pieces(columns), [name for name, _ in columns], table_hints, rules)
    except ValueError as doubt:
        words = columns[1:] if hints.numbered and not is_chosen else columns
        # A lone column may be the words or one position, and as one position any list passes.
        if (len(words) < 2 and not is_chosen) or _says_how_to_read(hints):
            raise
        try:
            return _check_as_listed(words, rules, str(doubt))
        except (TypeError, ValueError):  # the values are no words
            raise doubt from None


def _says_how_to_read(hints: Hints) -> bool:
    """Whether there is an option that a list cannot obey."""
    has_length = hints.n is not None and hints.pools is None
    return has_length or hints.format is not None or hints.pad or hints.says_all


def _check_as_listed(columns: Columns, rules: Rules, doubt: str) -> Report:
    is_series = len(columns) == 1
    pieces = (piece[:, 0] if is_series else piece for piece in _pieces(columns))
    report = check_blocks(blocks_of(pieces), rules)
    listed = "values" if is_series else "rows"
    note = f"judged as the list of its {listed}, though there is a doubt: {doubt}"
    return replace(report, notes=(*report.notes, note))


def frame_words(frame: Any, hints: Hints) -> Iterator[Any]:
    """Return the values of a lone column, or else the rows as tuples."""
    columns = _columns(frame, hints)
    _check_not_missing(columns, hints)
    rows = (row for piece in _pieces(columns) for row in piece.tolist())
    return (row[0] if len(row) == 1 else tuple(row) for row in rows)


def _columns(frame: Any, hints: Hints) -> Columns:
    """Return the columns that were asked for, or all."""
    labels = [frame.name] if len(frame.shape) == 1 else list(frame.columns)
    series, wanted = series_of(frame), () if hints.says_all else hints.columns
    chosen = [_index(labels, column) for column in wanted] or range(len(labels))
    return [(str(labels[i]), series[i]) for i in chosen]


def _index(labels: list[Any], column: Any) -> int:
    if labels.count(column) == 1:
        return labels.index(column)
    if type(column) is int and 0 < column <= len(labels) and column not in labels:
        return column - 1
    raise ValueError(f"the frame has no one column {show(column)}; it has {show(labels)}")


def _check_not_missing(columns: Columns, hints: Hints) -> None:
    """Refuse a missing value, unless it may be one of the declared letters."""
    for name, series in [] if hints.declared and len(columns) > 1 else columns:
        missing = np.asarray(series.isna() if hasattr(series, "isna") else series.is_null())
        if missing.any():
            raise ValueError(
                f"word {missing.argmax()} has no value in the column {show(name)}; "
                "if that is a letter, give all the letters with alphabet or pools"
            )


def _pieces(columns: Columns) -> Iterator[NDArray[Any]]:
    """Yield the rows as arrays, in which no value is converted to another column's type."""
    by_rank: list[Any] = [getattr(series, "iloc", series) for _, series in columns]
    size = PIECE_CELLS // max(len(columns), 1) + 1
    for start in range(0, len(columns[0][1]) if columns else 0, size):
        parts = [_array(rows[start : start + size]) for rows in by_rank]
        if len({part.dtype for part in parts}) > 1:
            parts = [part.astype(object) for part in parts]
        yield np.stack(parts, 1)


def _array(series: Any) -> NDArray[Any]:
    array = plain_array("words", series)
    if array.ndim == 2:  # each value is a struct or an array, and so a word
        return np.fromiter(map(tuple, array.tolist()), object)
    if array.dtype == object:
        types = set(map(type, array))
        is_text = types == {str} and "\0" not in "".join(array)  # NumPy would drop a last NUL
        if is_text or (types == {int} and 0 <= min(array) <= max(array) < 2**63):
            return np.array(array.tolist())
    return array
