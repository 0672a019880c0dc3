"""Lines of fields as batches: all at once where they are regular, and else one by one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ..batches import MAX_FIELD, Batch, batched
from ..lines import Chunk
from .comments import Text
from .dialect import Dialect

MAX_PADDING = 8  # fields are padded to the longest, if that takes at most so many times the room

_RUNS = {"0": (ord("0"), 10), "A": (ord("A"), 26), "a": (ord("a"), 26)}  # by kind


def aligned(chunk: Chunk, dialect: Dialect) -> Batch | None:
    """View lines that differ only in letters and digits, in evenly spaced fields of one width."""
    data = chunk.data
    width = data.index(b"\n") + 1
    first = data[:width]
    if len(data) % width or width > MAX_FIELD or re.search(rb'[^0-9A-Za-z \t,;"\n]', first):
        return None
    runs = list(re.finditer(rb"[0-9A-Za-z]+", first))
    if not runs or dialect.fields(dialect.bare(first.decode().strip())) != [
        run[0].decode() for run in runs
    ]:
        return None
    start, size, pitch = runs[0].start(), len(runs[0][0]), runs[-1].start() - runs[0].start()
    pitch //= max(len(runs) - 1, 1)
    if any(run.span() != (at, at + size) for i, run in enumerate(runs) for at in [start + i * pitch]):
        return None
    codes = np.frombuffer(data, np.uint8)
    rows = len(data) // width
    gaps = [gap.start() for gap in re.finditer(rb"[^0-9A-Za-z]", first)]
    if not (codes.reshape(rows, width)[:, gaps] == codes[gaps]).all():
        return None
    kinds, missing = set(), rows * len(runs) * size
    for kind, (low, count) in _RUNS.items():
        if found := missing and np.count_nonzero(codes - np.uint8(low) < count):
            kinds.add(kind)
            missing -= found
    if missing:
        return None
    cells: NDArray[Any] = np.ndarray((rows, len(runs)), f"S{size}", data, start, (width, pitch))
    return Batch(cells, range(chunk.number, chunk.number + rows), frozenset(kinds))


def row_batches(text: Text, dialect: Dialect) -> Iterator[Batch]:
    """Return the records of some lines."""
    for numbers, lines in text.parts():
        if dialect.is_plain:
            lines = [line.rstrip(" \t,;") for line in lines]
        else:
            lines = list(map(dialect.bare, lines))
        if not all(lines):
            numbers = [number for number, line in zip(numbers, lines, strict=True) if line]
            lines = list(filter(None, lines))
        if batch := lines and _regular("\n".join([*lines, ""]), numbers, dialect.delimiter):
            yield batch
        else:
            records = zip(numbers, map(dialect.fields, lines), strict=True)
            yield from batched(record for record in records if record[1])


def _regular(text: str, numbers: Sequence[int], delimiter: str) -> Batch | None:
    """Split lines that have equally many fields, none empty, and none quoted in an unusual way."""
    has_quotes = '"' in text
    if delimiter != " " and not has_quotes:
        text = text.replace(f"{delimiter} ", delimiter)
    if "'" in text or (not text.isascii() and re.search(r"[^\S \t\n]", text)):
        return None
    is_ascii = text.isascii()
    data = text.encode("ascii" if is_ascii else "utf-32-le", "surrogatepass")
    codes = np.frombuffer(data, np.uint8 if is_ascii else "<u4")
    is_end, is_blank = codes == ord("\n"), codes <= ord(" ")
    is_gap = is_blank if delimiter == " " else is_end | (codes == ord(delimiter))
    if np.count_nonzero(codes < ord(" ")) > len(numbers) + text.count("\t"):
        return None
    if has_quotes:
        is_gap = is_gap & ~np.bitwise_xor.accumulate(codes == ord('"'))
    edges = np.flatnonzero(np.diff(is_gap, prepend=True))
    starts, stops = edges[::2], edges[1::2]
    count = len(starts) // len(numbers)
    if not count or len(stops) != count * len(numbers) or len(starts) != len(stops):
        return None
    if not is_end[stops[count - 1 :: count]].all() or is_blank[starts].any():
        return None
    if is_blank[stops - 1].any() or (delimiter != " " and np.count_nonzero(is_gap) != len(starts)):
        return None
    if has_quotes:
        is_quoted = (codes[starts] == ord('"')) & (codes[stops - 1] == ord('"'))
        if 2 * np.count_nonzero(is_quoted) != text.count('"'):
            return None
        starts, stops = starts + is_quoted, stops - is_quoted
    cells = _gathered(codes, starts, stops - starts)
    return None if cells is None else Batch(cells.reshape(-1, count), numbers)


def _gathered(codes: NDArray[Any], starts: NDArray[Any], lengths: NDArray[Any]) -> Any:
    """Return the strings at these places as an array, or None if it would be too large."""
    width = max(int(lengths.max()), 1)
    if width > MAX_FIELD or width * len(starts) > MAX_PADDING * len(codes):
        return None
    dtype = np.dtype(f"S{width}" if codes.itemsize == 1 else f"<U{width}")
    windows = sliding_window_view(np.pad(codes, (0, width)), width).view(dtype)[:, 0]
    cells = windows[starts]
    if width < 256:
        masks = np.tri(width + 1, width, -1, codes.dtype).view(dtype)[:, 0][lengths]
        cells.view(codes.dtype)[:] *= masks.view(codes.dtype)
    else:
        cells.view(codes.dtype).reshape(-1, width)[np.arange(width) >= lengths[:, None]] = 0
    return cells
