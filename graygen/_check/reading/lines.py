"""Decodes a `Stream` in UTF-8, UTF-16 or UTF-32, with any line ending.

`read_chunks` gives chunks of whole UTF-8 lines to `tokens`. `read_lines` gives single lines to
`graygen rank`. `folded` normalises characters that look alike.
"""

from __future__ import annotations

import codecs
import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import cached_property

from .streams import Stream, Unreadable, read_fully

CHUNK_BYTES = 2**21
MAX_LINE_BYTES = 2**26  # large, since a whole list may be on one line
MAX_WORD_BYTES = 2**20  # for a line that is one word
LINE_BREAK = "\u2424"  # Unicode's symbol for a newline. It stands for one inside a quoted field

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LOOKALIKES = {
    **{chr(ord(c) + 0xFEE0): c for c in map(chr, range(128)) if c.isalnum() or c in ",;"},
    **dict.fromkeys("\v\f\x1a\x85\xa0\u2007\u2009\u2028\u202f\u3000", " "),
    **dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", ""),
}
_LOOKALIKE = re.compile(f"[{''.join(_LOOKALIKES)}]")


class Chunk:
    """Consecutive whole lines as bytes. Each ends in a line feed."""

    def __init__(self, number: int, data: bytes) -> None:
        self.number, self.data = number, data  # `number` is the first line's, counting from 1

    @cached_property
    def count(self) -> int:
        """The number of lines. A caller that knows it already may assign it, to save counting."""
        return self.data.count(b"\n")

    def split(self, number: int) -> tuple[Chunk, Chunk]:
        """Return the lines before the one of this number, and the others. Either may be empty."""
        count = min(max(number - self.number, 0), self.count)
        rest = self.data.split(b"\n", count)[-1]
        before = self.data[: len(self.data) - len(rest)]
        return Chunk(self.number, before), Chunk(self.number + count, rest)

    def text(self) -> str:
        # Bytes of an unknown 8-bit encoding stay distinct, which is all that a check needs.
        return self.data.decode(errors="surrogateescape")


def folded(text: str) -> str:
    """Return the text with accents composed, and look-alike characters made plain.

    Full-width digits and letters become ASCII, unusual spaces become " ", and zero-width marks go.
    """
    if text.isascii() and not any(control in text for control in "\v\f\x1a"):
        return text
    for character in {found[0] for found in _LOOKALIKE.finditer(text)}:
        text = text.replace(character, _LOOKALIKES[character])
    return unicodedata.normalize("NFC", text)


def read_chunks(stream: Stream) -> Iterator[Chunk]:
    """Yield the stream as chunks of whole lines, holding little more than one chunk or line."""
    number, size, width = 1, 0, 1
    begun: list[bytes] = []  # the pieces of an unfinished line, `size` bytes in all

    def read_size() -> int:
        """Return how many bytes to read next.

        If the coming lines are as long as the last one, the read ends at the end of a line, which
        saves a copy.
        """
        return CHUNK_BYTES - (CHUNK_BYTES + size) % width if width < CHUNK_BYTES else CHUNK_BYTES

    for data in _with_line_feeds(_as_utf8(stream, read_size)):
        if (nul := data.find(b"\0")) >= 0:
            line = number + data.count(b"\n", 0, nul)
            raise Unreadable(f"line {line} has a NUL byte, so this is not text")
        end = data.rfind(b"\n") + 1
        if size + (data.index(b"\n") if end else len(data)) > MAX_LINE_BYTES:
            raise _too_long(number, MAX_LINE_BYTES)
        if end:
            whole = b"".join([*begun, memoryview(data)[:end]]) if size else data[:end]
            chunk, begun, size = Chunk(number, whole), [], 0
            width = end - 1 - data.rfind(b"\n", 0, end - 1)
            yield chunk
            number += chunk.count
        begun.append(data[end:])
        size += len(data) - end
    if size:
        chunk = Chunk(number, b"".join([*begun, b"\n"]))
        begun.clear()
        yield chunk


def read_lines(stream: io.BufferedReader) -> Iterator[tuple[int, str]]:
    """Yield each line that is not blank, stripped and numbered, as soon as it has arrived."""
    text = io.TextIOWrapper(stream, _encoding_of(stream.peek(4)) or "utf-8-sig", "replace")
    try:
        for number, line in enumerate(iter(lambda: text.readline(MAX_WORD_BYTES + 1), ""), 1):
            if len(line) > MAX_WORD_BYTES:
                raise _too_long(number, MAX_WORD_BYTES)
            if line.strip():
                yield number, line.strip()
    finally:
        text.detach()


def _too_long(number: int, limit: int) -> Unreadable:
    return Unreadable(f"line {number} is longer than {limit} bytes; put one word on each line")


def _encoding_of(head: bytes) -> str | None:
    """Return the encoding of a stream that starts with these bytes, or None for UTF-8."""
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if head.startswith(mark)), None)
    if encoding is None and head[:2].count(0) == 1:  # UTF-16 without a byte order mark
        return "utf-16-le" if head[0] else "utf-16-be"
    return encoding


def _as_utf8(stream: Stream, read_size: Callable[[], int]) -> Iterator[bytes]:
    head, read, encoding = stream.head, stream.read, _encoding_of(stream.head)
    data = head.removeprefix(codecs.BOM_UTF8) + read_fully(read, CHUNK_BYTES - len(head))
    decoder = codecs.getincrementaldecoder(encoding)() if encoding else None
    try:
        while data:
            yield decoder.decode(data).encode() if decoder else data
            data = read_fully(read, read_size())
        if decoder:
            decoder.decode(b"", final=True)
    except UnicodeError:
        raise Unreadable(f"it begins as {encoding} text, but is damaged or cut short") from None


def _with_line_feeds(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Turn CRLF and CR into LF."""
    was_return = False
    for data in filter(None, pieces):
        is_split_crlf, was_return = was_return and data.startswith(b"\n"), data.endswith(b"\r")
        if b"\r" in data:
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        yield data[1:] if is_split_crlf else data
