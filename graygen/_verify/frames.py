"""The frames and series of pandas and Polars."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arguments import show
from .._words.arrays import plain_array, series_of

PIECE_CELLS = 2**18


def frame_columns(frame: Any, wanted: tuple[Any, ...]) -> list[tuple[str, Any]]:
    """Return the names and the series of these columns, or of all."""
    labels, series = (
        [frame.name] if len(frame.shape) == 1 else list(frame.columns),
        series_of(frame),
    )
    chosen = [_index(labels, column) for column in wanted] or range(len(labels))
    return [(str(labels[i]), series[i]) for i in chosen]


def _index(labels: list[Any], column: Any) -> int:
    if labels.count(column) == 1:
        return labels.index(column)
    if type(column) is int and 0 < column <= len(labels) and column not in labels:
        return column - 1
    raise ValueError(f"the frame has no one column {show(column)}; it has {show(labels)}")


def frame_pieces(columns: list[tuple[str, Any]], may_lack: bool) -> Iterator[NDArray[Any]]:
    """Yield the rows as arrays, in which no value is converted to another column's type."""
    for name, series in [] if may_lack else columns:
        missing = np.asarray(series.isna() if hasattr(series, "isna") else series.is_null())
        if missing.any():
            raise ValueError(
                f"word {missing.argmax()} has no value in the column {show(name)}; "
                "if that is a letter, give all the letters with alphabet or pools"
            )
    size = PIECE_CELLS // max(len(columns), 1) + 1
    for start in range(0, len(columns[0][1]) if columns else 0, size):
        parts = [_array(getattr(x, "iloc", x)[start : start + size]) for _, x in columns]
        if len({part.dtype for part in parts}) > 1:
            parts = [part.astype(object) for part in parts]
        yield np.stack(parts, 1)


def _array(series: Any) -> NDArray[Any]:
    array = plain_array("words", series)
    if array.ndim == 2:  # each value is a struct or an array, and so a word
        return np.fromiter(map(tuple, array.tolist()), object)
    if array.dtype == object:
        types = set(map(type, array))
        if types == {str} or (types == {int} and 0 <= min(array) <= max(array) < 2**63):
            return np.array(array.tolist())
    return array
