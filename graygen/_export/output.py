"""Opens the destination of a command's output, and infers the format from its name.

Standard output, pipes and devices are written directly. A regular file goes through `replacing`.
"""

from __future__ import annotations

import gzip
import os
import re
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, cast

from .disk_space import check_space
from .replacing import replacing

if sys.platform == "linux":
    import fcntl

PIPE_BYTES = 2**20
MAX_LINKS = 40
MAX_GZIP_RATIO = 1032  # no data shrinks more under gzip

_OUR_SUFFIXES = ("csv", "hex", "npy")
_OTHER_SUFFIXES = re.compile(
    "7z|arrow|avro|bin|bmp|br|bz2|coe|db|docx?|feather|gif|gzip|h5|hdf5?|html?|jpe?g|jsonl?|lz4|"
    "lzma|mat|mif|ndjson|np[yz]|ods|orc|parquet|pdf|pickle|pkl|png|pq|rar|sqlite3?|svg|tar|tgz|"
    "toml|tsv|vcd|xls[bmx]?|xml|xz|ya?ml|zip|zstd?"
)
_DESCRIPTOR_FOLDER = re.compile(r"/dev/fd|/proc/\d+(/task/\d+)?/fd")


def format_for(path: str, format: str | None, note: Callable[[str], None]) -> tuple[str, bool]:
    """Return the format to write, and whether to gzip it.

    If the file's suffix suggests another format, as in "words.json", warn through `note`.
    """
    name = os.path.basename(path).lower()
    suffix = os.path.splitext(name.removesuffix(".gz"))[1][1:]
    format = format or (suffix if suffix in _OUR_SUFFIXES else "text")
    contradicts_npy = format == "npy" and suffix in (*_OUR_SUFFIXES, "txt")
    if (_OTHER_SUFFIXES.fullmatch(suffix) or contradicts_npy) and suffix != format:
        written = {"npy": "an npy array", "csv": "CSV"}.get(
            format, "plain text, a word on each line"
        )
        note(f"{path} will hold {written}, not {suffix}; see --format")
    return format, name.endswith(".gz")


@contextmanager
def writing(path: str | None, size: int, is_gzip: bool = False) -> Iterator[IO[bytes]]:
    """Open `path`, or standard output, for about `size` bytes before any compression."""
    if is_gzip:
        size //= MAX_GZIP_RATIO
    with ExitStack() as stack:
        out: IO[bytes]
        if path is None or path == "-":
            out = sys.stdout.buffer
            check_space(out, size, "standard output")
            _widen_pipe(out)
        elif path.replace(os.altsep or os.sep, os.sep).rpartition(os.sep)[2] in ("", ".", ".."):
            raise ValueError(f"the output must be a file's name, not {path!r}")
        elif _is_stream(path):
            out = stack.enter_context(open(path, "ab"))
            check_space(out, size, path)
        else:
            out = stack.enter_context(replacing(path, size))
        if is_gzip:  # with no name and no time in its header, the same words give the same bytes
            out = cast("IO[bytes]", stack.enter_context(gzip.GzipFile("", "wb", 6, out, mtime=0)))
        yield out


def _is_stream(path: str) -> bool:
    """Whether `path` is, or links to, a pipe, a device, or a descriptor such as /dev/fd/3."""
    try:
        if not stat.S_ISREG(os.stat(path).st_mode):
            return True
    except FileNotFoundError:
        return False
    for _ in range(MAX_LINKS):
        folder = os.path.realpath(os.path.dirname(path))
        if _DESCRIPTOR_FOLDER.fullmatch(folder) or not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return bool(_DESCRIPTOR_FOLDER.fullmatch(folder))


def _widen_pipe(out: IO[bytes]) -> None:
    """Enlarge a pipe's buffer. With the default 64 KiB, writer and reader mostly wait in turn."""
    if sys.platform == "linux":
        with suppress(OSError):  # it is not a pipe, or the system allows no more
            if fcntl.fcntl(out, fcntl.F_GETPIPE_SZ) < PIPE_BYTES:
                fcntl.fcntl(out, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
