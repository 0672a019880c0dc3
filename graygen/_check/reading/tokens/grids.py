"""Lines of fields as batches: all at once where they are regular, and else one by one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import compress
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ..batches import MAX_FIELD, Batch, batched, kind
from ..lines import Chunk
from .comments import Text
from .dialect import Dialect

MAX_PADDING = 8  # fields are padded to the longest, if that takes at most so many times the room
LONG_ROW = 2**13  # bytes

_ENDS = list(b",;")  # which a line sheds
_SPACES = [x for x in map(chr, [0x85, 0xA0, 0x1680, *range(0x2000, 0x2060), 0x3000]) if x.isspace()]
_KINDS = bytes(ord(kind(chr(code))) if code < 128 else code for code in range(256))
_OUTLINE = _KINDS.replace(b"A", b"0").replace(b"a", b"0")


def aligned(chunk: Chunk, dialect: Dialect) -> Batch | None:
    """View lines that differ only in letters and digits, in evenly spaced fields of one width."""
    data = chunk.data
    width = data.index(b"\n") + 1
    if len(data) % width or width > MAX_FIELD:
        return None
    outline = data[:width].translate(_OUTLINE)
    places = _places(outline, dialect)
    if places is None:
        return None
    lines = np.frombuffer(data, np.uint8).reshape(-1, width)
    lows, highs = _extreme(np.minimum, lines), _extreme(np.maximum, lines)
    if not lows.translate(_OUTLINE) == highs.translate(_OUTLINE) == outline:
        return None
    kinds = lows.translate(_KINDS)
    if kinds != highs.translate(_KINDS):  # there may be other signs between the two
        if data.translate(_OUTLINE) != outline * len(lines):
            return None
        kinds = data.translate(_KINDS)
    start, size, pitch, count = places
    cells: NDArray[Any] = np.ndarray((len(lines), count), f"S{size}", data, start, (width, pitch))
    chunk.count = len(lines)
    met = frozenset(x for x in "0Aa" if x.encode() in kinds)
    return Batch(cells, range(chunk.number, chunk.number + len(lines)), met)


@lru_cache(1)
def _places(outline: bytes, dialect: Dialect) -> tuple[int, int, int, int] | None:
    """Return the start, the width, the spacing and the number of the fields, if they are even."""
    spans = [run.span() for run in re.finditer(b"0+", outline)]
    if not spans or outline.translate(None, b'0 \t,;"\n'):
        return None
    (start, stop), count = spans[0], len(spans)
    pitch = (spans[-1][0] - start) // max(count - 1, 1)
    is_even = spans == [(start + i * pitch, stop + i * pitch) for i in range(count)]
    fields = dialect.fields(dialect.bare(outline.decode().strip()))
    return (
        (start, stop - start, pitch, count)
        if is_even and fields == ["0" * (stop - start)] * count
        else None
    )


def _extreme(which: np.ufunc, lines: NDArray[np.uint8]) -> bytes:
    """Return the least or the greatest byte of each column. NumPy is fast only on long rows."""
    width = lines.shape[1]
    group = min(LONG_ROW // width + 1, len(lines))
    whole = len(lines) - len(lines) % group
    folded = which.reduce(lines[:whole].reshape(-1, group * width)).reshape(-1, width)
    found: bytes = which.reduce(np.concatenate([folded, lines[whole:]]).T.copy(), 1).tobytes()
    return found


def row_batches(text: Text, dialect: Dialect) -> Iterator[Batch]:
    """Return the records of some lines."""
    for part in text.parts():
        raw = part.text
        if dialect.is_plain and raw.endswith("\n") and not dialect.is_continued:
            numbers = range(part.number, part.number + raw.count("\n"))
            if batch := _regular(raw, numbers, dialect.delimiter):
                yield batch
                continue
        yield from _tidied(*part.stripped(), dialect)


def _tidied(numbers: list[int], lines: list[str], dialect: Dialect) -> Iterator[Batch]:
    lines = list(map(dialect.bare, lines))
    numbers, lines = list(compress(numbers, lines)), list(filter(None, lines))
    if batch := lines and _regular("\n".join([*lines, ""]), numbers, dialect.delimiter):
        yield batch
    else:
        records = zip(numbers, map(dialect.fields, lines), strict=True)
        yield from batched(record for record in records if record[1])


def _regular(text: str, numbers: Sequence[int], delimiter: str) -> Batch | None:
    """Split lines that have equally many fields, none empty, and none quoted in an unusual way."""
    has_quotes, is_ascii = '"' in text, text.isascii()
    if delimiter != " " and not has_quotes and " " in text:
        text = text.replace(f"{delimiter} ", delimiter)
    if has_quotes and delimiter == " " and "\t" in text:
        return None
    if "'" in text or (not is_ascii and any(space in text for space in _SPACES)):
        return None
    data = text.encode("ascii" if is_ascii else "utf-32-le", "surrogatepass")
    codes = np.frombuffer(data, np.uint8 if is_ascii else "<u4")
    is_end = codes == ord("\n")
    if np.count_nonzero(codes < ord(" ")) > np.count_nonzero(is_end | (codes == ord("\t"))):
        return None
    is_gap = codes <= ord(" ") if delimiter == " " else is_end | (codes == ord(delimiter))
    if has_quotes:
        is_gap &= ~np.bitwise_xor.accumulate(codes == ord('"'))
    stops = np.flatnonzero(is_gap)
    starts = np.append(0, stops[:-1] + 1)
    is_filled = starts[: len(stops)] < stops
    if not is_filled.all():
        if delimiter != " ":
            return None
        starts, stops = starts[is_filled], stops[is_filled]
    count, extra = divmod(len(stops), len(numbers))
    if extra or not count or not is_end[stops[count - 1 :: count]].all():
        return None
    firsts, lasts = codes[starts], codes[stops - 1]
    if (
        min(firsts.min(), lasts.min()) <= ord(" ")
        or np.isin(lasts[count - 1 :: count], _ENDS).any()
    ):
        return None
    if has_quotes:
        is_quoted = (firsts == ord('"')) & (lasts == ord('"'))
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
