"""Where output goes, and what its name says about it."""

from __future__ import annotations

import gzip
import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import IO, cast

from .disk_space import check_room
from .replacing import Note, replacing

if sys.platform == "linux":
    import fcntl

PIPE_BYTES = 2**20
MAX_LINKS = 40
MAX_PACKING = 1032  # no data shrinks more under gzip

_OURS = ("csv", "hex", "npy")
_FOREIGN = re.compile(
    "7z|arrow|avro|bin|bmp|br|bz2|coe|db|docx?|feather|gif|gzip|h5|hdf5?|html?|jpe?g|jsonl?|lz4|"
    "lzma|mat|mif|ndjson|np[yz]|ods|orc|parquet|pdf|pickle|pkl|png|pq|rar|sqlite3?|svg|tar|tgz|"
    "toml|tsv|vcd|xls[bmx]?|xml|xz|ya?ml|zip|zstd?"
)
_DESCRIPTORS = re.compile(r"/dev/fd|/proc/\d+(/task/\d+)?/fd")


def format_for(path: str, format: str | None, note: Note) -> tuple[str, bool]:
    """Return the format to write and whether to compress it, and note a name that belies it."""
    name = os.path.basename(path).lower()
    suffix = os.path.splitext(name.removesuffix(".gz"))[1][1:]
    format = format or (suffix if suffix in _OURS else "text")
    promises = _FOREIGN.fullmatch(suffix) or (format == "npy" and suffix in (*_OURS, "txt"))
    if promises and suffix != format:
        written = {"npy": "an npy array", "csv": "CSV"}.get(
            format, "plain text, a word on each line"
        )
        note(f"{path} will hold {written}, not {suffix}; see --format")
    return format, name.endswith(".gz")


@contextmanager
def writing(
    path: str | None, size: int, note: Note, is_packed: bool = False
) -> Iterator[IO[bytes]]:
    """Open `path`, or standard output, for about `size` bytes, which gzip may pack."""
    with (
        _opened(path, size // MAX_PACKING if is_packed else size, note) as out,
        # With no name and no time in it, the same words give the same bytes.
        gzip.GzipFile("", "wb", 6, out, mtime=0) if is_packed else nullcontext(out) as packed,
    ):
        yield cast("IO[bytes]", packed)


@contextmanager
def _opened(path: str | None, size: int, note: Note) -> Iterator[IO[bytes]]:
    if path is None or path == "-":
        check_room(sys.stdout.buffer, size, "standard output")
        _widen_pipe(sys.stdout.buffer)
        yield sys.stdout.buffer
    elif path.replace(os.altsep or os.sep, os.sep).rpartition(os.sep)[2] in ("", ".", ".."):
        raise ValueError(f"the output must be a file's name, not {path!r}")
    elif _is_stream(path):
        with open(path, "ab") as out:
            check_room(out, size, path)
            yield out
    else:
        with replacing(path, size, note) as out:
            yield out


def _is_stream(path: str) -> bool:
    """Whether it is, or links to, a pipe, a device, or a file that the shell has opened for us."""
    try:
        if not stat.S_ISREG(os.stat(path).st_mode):
            return True
    except FileNotFoundError:
        return False
    for _ in range(MAX_LINKS):
        folder = os.path.realpath(os.path.dirname(path))
        if _DESCRIPTORS.fullmatch(folder) or not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return bool(_DESCRIPTORS.fullmatch(folder))


def _widen_pipe(out: IO[bytes]) -> None:
    """Let writer and reader overlap: with the default 64 KiB they mostly wait for each other."""
    if sys.platform == "linux":
        with suppress(OSError):  # it is no pipe, or the system allows no more
            if fcntl.fcntl(out, fcntl.F_GETPIPE_SZ) < PIPE_BYTES:
                fcntl.fcntl(out, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
