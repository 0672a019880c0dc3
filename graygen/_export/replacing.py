"""Replaces a regular file, but only once the output is complete.

The output goes to a temporary file beside it, which gets its owner and mode and is then renamed.
"""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from .disk_space import check_space


@contextmanager
def replacing(path: str, size: int) -> Iterator[IO[bytes]]:
    """Yield a file for about `size` bytes. They replace `path` if the block raises no error."""
    old = _old_status(path)
    target = os.path.realpath(path)  # a link stays a link
    folder = os.path.dirname(target)
    check_space(folder, size, path)
    temporary = os.path.join(folder, f".graygen-{os.urandom(6).hex()}.partial")
    advice = "; to write into the old file, use the shell's >" if old else ""

    def create(name: str, flags: int) -> int:
        return os.open(name, flags, 0o600 if old else 0o666)  # private, until it has the old mode

    try:
        with _naming(path, advice):
            new = open(temporary, "xb", opener=create)  # noqa: SIM115
        with _naming(path), new:
            if old:
                with _naming(path, advice):
                    _copy_owner_and_mode(old, temporary)
            yield new
            new.flush()
            os.fsync(new.fileno())
        with _naming(path, advice):
            os.replace(temporary, target)
    finally:
        with suppress(OSError):
            os.remove(temporary)


def _old_status(path: str) -> os.stat_result | None:
    """Return None for a new file. Raise OSError if the shell could not write the file either."""
    try:
        os.close(os.open(path, os.O_WRONLY))
    except FileNotFoundError:
        if os.path.lexists(os.path.realpath(path)):  # it goes through a missing folder: "no/../x"
            raise
        return None
    return os.stat(path)


def _copy_owner_and_mode(old: os.stat_result, path: str) -> None:
    new = os.stat(path)
    if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):  # never so on Windows
        os.chown(path, old.st_uid, old.st_gid)
    os.chmod(path, stat.S_IMODE(old.st_mode))


@contextmanager
def _naming(path: str, advice: str = "") -> Iterator[None]:
    """Make an error name the caller's file, and not the temporary one."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, f"{error.strerror or error}{advice}", path) from error
