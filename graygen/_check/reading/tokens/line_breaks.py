"""Puts a record of CSV on one line, if a quoted field in it has a line break.

`tokenise` passes every chunk through `with_whole_records`. Each such break becomes the character
LINE_BREAK, and blank lines follow the record, so that later lines keep their numbers.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..batches import MAX_FIELD
from ..lines import LINE_BREAK, Chunk

# A quoted field without its closing quote. Three quotes alone on a line begin a Python string.
_OPENED = rb'"(?!""\n)[^"]*(?:""[^"]*){0,1024}'
_FIELD = rb'(?:%b"|[^",;\t\n]*)' % _OPENED
_RECORD = re.compile(
    rb"(?m)^(?:%b[,;\t] ?){0,4096}(?:%b$|(?P<unclosed>%b)\Z)" % (_FIELD, _FIELD, _OPENED)
)
_OTHER_BYTES = bytes(set(range(256)) - set(b'"\n'))


def with_whole_records(chunks: Iterator[Chunk]) -> Iterator[Chunk]:
    held = None  # the start of a record whose quoted field may close in the next chunk
    for chunk in chunks:
        if held:
            chunk, held = Chunk(held.number, held.data + chunk.data), None
        if _has_open_quote(chunk.data):
            chunk, held = _joined(chunk)
        if chunk.data:
            yield chunk
    if held:
        yield held


def _has_open_quote(data: bytes) -> bool:
    """Whether any line has an odd number of quotes."""
    marks = data.translate(None, _OTHER_BYTES) if b'"' in data else b""
    return 2 * marks.count(b'""') != marks.count(b'"')


def _joined(chunk: Chunk) -> tuple[Chunk, Chunk | None]:
    """Return the chunk with its records joined, and apart from it any last one that is unclosed."""
    unclosed = b""

    def on_one_line(record: re.Match[bytes]) -> bytes:
        nonlocal unclosed
        if not record["unclosed"]:
            return record[0].replace(b"\n", LINE_BREAK.encode()) + b"\n" * record[0].count(b"\n")
        if len(record["unclosed"]) > MAX_FIELD:
            return record[0]
        unclosed = record[0]
        return b""

    whole = Chunk(chunk.number, _RECORD.sub(on_one_line, chunk.data))
    return whole, Chunk(whole.number + whole.count, unclosed) if unclosed else None
