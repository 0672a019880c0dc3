"""Output that replaces a file only once it is complete."""

from __future__ import annotations

import errno
import os
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

if sys.platform == "linux":
    import fcntl

PIPE_BYTES = 2**20


@contextmanager
def replacing(path: str | None, size: int = 0) -> Iterator[BinaryIO]:
    """Open `path`, or standard output, for about `size` bytes."""
    if path is None or path == "-":
        _check_stream(sys.stdout.buffer, size, "standard output")
        _widen_pipe(sys.stdout.buffer)
        yield sys.stdout.buffer
        return
    if not path or path.endswith(os.sep):
        raise ValueError(f"the output must be a file's name, not {path!r}")
    try:
        old = os.stat(path)
    except FileNotFoundError:
        old = None
    # A pipe, a device or a descriptor that the shell opened cannot be replaced.
    is_descriptor = os.path.abspath(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))
    if old and (is_descriptor or not stat.S_ISREG(old.st_mode)):
        with open(path, "ab") as out:
            _check_stream(out, size, path)
            yield out
        return
    if old and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)

    target = os.path.realpath(path)  # a link stays a link
    folder = os.path.dirname(target)
    partial = os.path.join(folder, f".graygen-{os.urandom(6).hex()}.partial")
    try:
        _check_room(size, shutil.disk_usage(folder).free, path)
        with open(partial, "xb") as out:
            if old:
                os.chmod(partial, stat.S_IMODE(old.st_mode))
            yield out
            out.flush()
            os.fsync(out.fileno())
        os.replace(partial, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), path) from error
    finally:
        with suppress(OSError):
            os.remove(partial)


def _widen_pipe(out: BinaryIO) -> None:
    """Let writer and reader overlap: with the default 64 KiB they mostly wait for each other."""
    if sys.platform == "linux":
        with suppress(OSError):  # it is no pipe, or the system allows no more
            if fcntl.fcntl(out, fcntl.F_GETPIPE_SZ) < PIPE_BYTES:
                fcntl.fcntl(out, fcntl.F_SETPIPE_SZ, PIPE_BYTES)


def _check_stream(out: BinaryIO, size: int, name: str) -> None:
    try:
        disk = os.fstatvfs(out.fileno()) if stat.S_ISREG(os.fstat(out.fileno()).st_mode) else None
    except (AttributeError, OSError):  # Windows cannot tell
        disk = None
    if disk and disk.f_blocks:
        _check_room(size, disk.f_bavail * disk.f_frsize, name)


def _check_room(size: int, free: int, name: str) -> None:
    if size > free:
        raise ValueError(
            f"{name} would take about {_bytes(size)}, and its disk has {_bytes(free)} free; "
            "write a part with --skip and --count, or use a pipe"
        )


def _bytes(count: int) -> str:
    power = len(str(count)) - 1
    if power >= 21:
        return f"{str(count)[0]}.{str(count)[1]}e{power} bytes"
    unit = ("bytes", "kB", "MB", "GB", "TB", "PB", "EB")[power // 3]
    return f"{count / 1000 ** (power // 3):.4g} {unit}"
