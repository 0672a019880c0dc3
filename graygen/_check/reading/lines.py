"""Decodes a stream into chunks of whole lines."""

from __future__ import annotations

import io
import json
import unicodedata
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ..._arguments import plural, show

CHUNK_CHARACTERS = 2**21
PIECE_CHARACTERS = 2**16  # decoded at a time. Larger strings cost several times more to allocate
MAX_LINE = 2**24  # characters; large, since a whole list may be on one line
MAX_QUOTED = 2**16  # characters in a quoted field that has line breaks

LineRange = tuple[int, int | None]  # the first and the last, from 1; None for the end of the file

_FULL_WIDTH_DIGITS = {0xFF10 + digit: ord("0") + digit for digit in range(10)}


class Chunk(NamedTuple):
    """Consecutive lines in UTF-8, each with its line feed."""

    number: int  # of the first line, counted from 1
    data: bytes

    def count_lines(self) -> int:
        return int(np.count_nonzero(np.frombuffer(self.data, np.uint8) == ord("\n")))

    def split(self, number: int) -> tuple[Chunk, Chunk]:
        """Return the lines before the one of this number, and the others. Either may be empty."""
        count = min(max(number - self.number, 0), self.count_lines())
        rest = self.data.split(b"\n", count)[-1]
        before = self.data[: len(self.data) - len(rest)]
        return Chunk(self.number, before), Chunk(self.number + count, rest)

    def text(self) -> str:
        # Bytes of an unknown 8-bit encoding stay distinct, which is all that a check needs.
        return composed(self.data.decode(errors="surrogateescape"))


def composed(text: str) -> str:
    """Return the text with accents composed, and with plain digits for full-width ones."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", text).translate(_FULL_WIDTH_DIGITS)


def decoded(stream: io.BufferedReader[Any], errors: str) -> io.TextIOWrapper:
    """Return the stream as text, in UTF-8 or UTF-16 and with any line ending."""
    return io.TextIOWrapper(stream, json.detect_encoding(stream.peek(4)[:4]), errors)


def read_chunks(stream: io.BufferedReader[Any], lines: LineRange | None) -> Iterator[Chunk]:
    """Return these lines of the stream, or all. Little more than one chunk or line is held."""
    return within_lines(_chunks(stream), *lines) if lines else _chunks(stream)


def first_chunks(chunks: Iterator[Chunk], size: int) -> tuple[list[Chunk], bool]:
    """Return chunks of at least `size` bytes in all; or fewer and True, if there are no more."""
    held: list[Chunk] = []
    while size > 0 and (chunk := next(chunks, None)):
        held.append(chunk)
        size -= len(chunk.data)
    return held, size > 0


def _chunks(stream: io.BufferedReader[Any]) -> Iterator[Chunk]:
    text, number = decoded(stream, "surrogateescape"), 1
    size = min(CHUNK_CHARACTERS, PIECE_CHARACTERS)
    while True:
        try:
            pieces = [text.read(size) for _ in range(CHUNK_CHARACTERS // size)]
            pieces.append(rest := text.readline(MAX_LINE))
            is_open = sum(piece.count('"') for piece in pieces if '"' in piece) % 2
            room = MAX_QUOTED  # a quoted field may go on in further lines
            while is_open and room > 0 and (rest := text.readline(MAX_LINE)):
                pieces.append(rest)
                is_open, room = rest.count('"') % 2 == 0, room - len(rest)
        except UnicodeError:
            raise ValueError(f"it begins as {text.encoding}, but is damaged or cut short") from None
        if not (data := b"".join([piece.encode(errors="surrogateescape") for piece in pieces])):
            return
        chunk = Chunk(number, data if data.endswith(b"\n") else data + b"\n")
        if b"\0" in data:
            line = number + data.count(b"\n", 0, data.index(b"\0"))
            raise ValueError(
                f"line {line} has a NUL byte, so this is not text. If it is a workbook, export the "
                "sheet as CSV; if it is compressed with anything but one gzip, unpack it"
            )
        number += chunk.count_lines()
        if len(rest) == MAX_LINE:
            raise ValueError(f"line {number - 1} is longer than {MAX_LINE} characters")
        yield chunk


def within_lines(chunks: Iterable[Chunk], first: int, last: int | None) -> Iterator[Chunk]:
    """Yield the lines from `first` to `last`, or to the end. Nothing after them is read."""
    end = 0
    for chunk in chunks:
        end = chunk.number + chunk.count_lines() - 1
        if last is not None and last <= end:
            yield chunk.split(last + 1)[0].split(first)[1]
            return
        if first <= end:
            yield chunk.split(first)[1]
    if end < (last or first):
        raise ValueError(f"it has {plural(end, 'line')}, so there is no line {show(last or first)}")
