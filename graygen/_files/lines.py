"""A byte stream in any usual encoding as chunks of whole UTF-8 lines."""

from __future__ import annotations

import codecs
import io
from collections.abc import Callable, Iterator
from typing import NamedTuple

Read = Callable[[int], bytes]

CHUNK_BYTES = 2**20
MAX_LINE_BYTES = 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Chunk(NamedTuple):
    """Lines that each end in a line feed."""

    number: int  # of the first, counting from 1
    data: bytes

    def lines(self) -> list[str]:
        # Bytes of an unknown 8-bit encoding stay distinct, which is all that a check needs.
        return self.data.decode(errors="surrogateescape").split("\n")[:-1]

    def line(self, index: int) -> str:
        """Return lines()[index], without the cost of making the others."""
        import numpy as np

        ends = np.flatnonzero(np.frombuffer(self.data, np.uint8) == ord("\n"))
        start = ends[index - 1] + 1 if index else 0
        return self.data[start : ends[index]].decode(errors="surrogateescape")

    def after(self, count: int) -> Chunk:
        """Return the chunk without its first `count` lines."""
        return Chunk(self.number + count, self.data.split(b"\n", count)[-1])


def read_chunks(head: bytes, read: Read) -> Iterator[Chunk]:
    """Read a stream of which `head` was read already."""
    number, rest = 1, b""
    for data in _as_utf8(head, read):
        data = rest + data
        held = b"\r" if data.endswith(b"\r") else b""  # it may be half of a CRLF
        if b"\r" in data:
            data = data.removesuffix(held).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if (nul := data.find(b"\0")) >= 0:
            line = number + data.count(b"\n", 0, nul)
            raise ValueError(
                f"line {line} has a NUL byte, so this is not text; save a workbook as CSV, "
                "and unpack a compressed file"
            )
        if not 0 <= data.find(b"\n") <= MAX_LINE_BYTES and len(data) > MAX_LINE_BYTES:
            raise _too_long(number)
        end = data.rfind(b"\n") + 1
        rest = data[end:] + held
        if end:
            yield Chunk(number, data[:end])
            number += data.count(b"\n")
    if rest:
        yield Chunk(number, rest.removesuffix(b"\r") + b"\n")


def read_lines(stream: io.BufferedReader) -> Iterator[tuple[int, str]]:
    """Yield each line that is not blank, stripped and numbered, as soon as it has arrived."""
    text = io.TextIOWrapper(stream, _encoding_of(stream.peek(4)) or "utf-8-sig", "replace")
    try:
        for number, line in enumerate(iter(lambda: text.readline(MAX_LINE_BYTES + 1), ""), 1):
            if len(line) > MAX_LINE_BYTES:
                raise _too_long(number)
            if line.strip():
                yield number, line.strip()
    finally:
        text.detach()


def _too_long(number: int) -> ValueError:
    return ValueError(
        f"line {number} is longer than {MAX_LINE_BYTES} bytes; put one word on each line"
    )


def _encoding_of(head: bytes) -> str | None:
    """Return the encoding of a stream that starts so, or None for UTF-8."""
    encoding = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    if encoding is None and head[:2].count(0) == 1:  # UTF-16 without its mark
        return "utf-16-le" if head[0] else "utf-16-be"
    return encoding


def _as_utf8(head: bytes, read: Read) -> Iterator[bytes]:
    encoding = _encoding_of(head)
    data = head.removeprefix(codecs.BOM_UTF8) + read(CHUNK_BYTES - len(head))
    decoder = codecs.getincrementaldecoder(encoding)() if encoding else None
    try:
        while data:
            yield decoder.decode(data).encode() if decoder else data
            data = read(CHUNK_BYTES)
        if decoder:
            decoder.decode(b"", final=True)
    except UnicodeError:
        raise ValueError(f"it begins as {encoding} text, but is damaged or cut short") from None
