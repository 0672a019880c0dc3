"""The first step in reading a file: `open_stream` unpacks gzip and refuses unreadable formats.

It needs only a `read` function, so pipes work too. `lines` or `npy` reads the resulting `Stream`.
"""

from __future__ import annotations

import gzip
import os
import stat
import zlib
from collections.abc import Callable
from typing import NamedTuple

Read = Callable[[int], bytes]

HEAD_BYTES = 6
_REFUSALS = {  # the error for each signature at the start of a file
    b"PK\x03\x04": "it is a workbook or a zip archive, not text; export the sheet as CSV, or unzip",
    b"\xd0\xcf\x11\xe0": "it is a workbook or a document, not text; export the sheet as CSV",
    b"%PDF-": "it is a PDF file, not text; copy the table into a text file",
    b"PAR1\x15": "it is a Parquet file, not text; export it as CSV",
    b"\xfd7zXZ": "it is compressed with xz, and only gzip is read; unpack it",
    b"\x28\xb5\x2f\xfd": "it is compressed with Zstandard, and only gzip is read; unpack it",
    b"BZh91A": "it is compressed with bzip2, and only gzip is read; unpack it",
    b"\x1f\x8b": "it is compressed twice; unpack it once",
}


class Unreadable(ValueError):
    """An error that does not concern the layout, so that pointing at the words cannot help."""


class Stream(NamedTuple):
    head: bytes  # the first bytes; `read` continues after them
    read: Read
    is_compressed: bool


class _Rewound:
    """A file object for `gzip` that gives the bytes already read, and then the rest."""

    def __init__(self, head: bytes, read: Read) -> None:
        self.head, self.rest = head, read

    def read(self, size: int) -> bytes:
        data, self.head = self.head[:size], self.head[size:]
        return data or self.rest(size)


def open_stream(read: Read) -> Stream:
    """Return the stream, unpacked if it is gzip. Raise for a known format that cannot be read."""
    head = read_fully(read, HEAD_BYTES)
    is_compressed = head.startswith(b"\x1f\x8b")
    if is_compressed:
        read = _unpacking(_Rewound(head, read))
        head = read_fully(read, HEAD_BYTES)
    for mark, refusal in _REFUSALS.items():
        if head.startswith(mark):
            raise Unreadable(refusal)
    return Stream(head, read, is_compressed)


def regular_size(descriptor: int) -> int:
    """Return the size of a regular file, and 0 for a pipe or a device."""
    status = os.fstat(descriptor)
    return status.st_size if stat.S_ISREG(status.st_mode) else 0


def read_fully(read: Read, size: int) -> bytes:
    """Return `size` bytes, or all that are left, even if `read` gives fewer at a time."""
    pieces = []
    while size > 0 and (data := read(min(size, 2**24))):
        pieces.append(data)
        size -= len(data)
    return b"".join(pieces)


def _unpacking(packed: _Rewound) -> Read:
    file = gzip.GzipFile(mode="rb", fileobj=packed)  # type: ignore[call-overload]

    def read(size: int) -> bytes:
        try:
            data: bytes = file.read(size)
        except (EOFError, gzip.BadGzipFile, zlib.error) as error:
            raise Unreadable(f"it begins as gzip, but is damaged or cut short: {error}") from None
        return data

    return read
