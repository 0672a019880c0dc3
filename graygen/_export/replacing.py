"""Writes a regular file with the outcome of the shell's `>`, but only once the output is whole.

A new file is renamed into place if it can be given all that the old one had. Otherwise the output
is finished aside and copied in.
"""

from __future__ import annotations

import os
import stat
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO

from .disk_space import check_room, free_bytes
from .inplace import copy_in

Note = Callable[[str], None]


@contextmanager
def replacing(path: str, size: int, note: Note) -> Iterator[IO[bytes]]:
    """Give a file for about `size` bytes, which `path` holds once the block has ended well."""
    target = os.path.realpath(path)  # a link stays a link
    try:
        with ExitStack() as stack:
            try:
                old = stack.enter_context(open(path, "wb", 0, opener=_as_it_is))
            except FileNotFoundError:
                if os.path.lexists(target):  # by way of a folder that is missing
                    raise
                old = None
            try:
                new = _partial(os.path.dirname(target), stack, is_private=old is not None)
            except OSError:
                if old is None:
                    raise
                new = None
            if new and (old is None or _adopt(old.fileno(), new.fileno())):
                check_room(os.path.dirname(target), size, path)
                yield new
                _rename(new, target, old, note)
            elif old:
                yield from _in_place(path, old, new, size, note, stack)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), path) from error


def _as_it_is(path: str, flags: int) -> int:
    return os.open(path, flags & ~(os.O_CREAT | os.O_TRUNC))


def _rename(new: IO[bytes], target: str, old: IO[bytes] | None, note: Note) -> None:
    new.flush()
    os.fsync(new.fileno())
    new.close()
    try:
        os.replace(new.name, target)
    except OSError:  # it may be a mount point
        if old is None:
            raise
        _finish(new, old, note)
    _sync_folder(os.path.dirname(target))


def _in_place(
    path: str, old: IO[bytes], new: IO[bytes] | None, size: int, note: Note, stack: ExitStack
) -> Iterator[IO[bytes]]:
    """Give `new`, which lies beside the old file, if it has room; or else the next best."""
    held = os.fstat(old.fileno()).st_size
    check_room(old, size, path, held)
    needed = size + max(size - held, 0)  # if both files are on one disk
    if new is None or needed > free_bytes(os.path.dirname(new.name)):
        new = _elsewhere(old, size, needed, stack)
    if new:
        yield new
        _finish(new, old, note)
        return
    note(f"there is no room to finish the output aside, so {path} is overwritten as it comes")
    old.truncate(0)
    with open(old.fileno(), "wb", closefd=False) as out:
        yield out
    os.fsync(old.fileno())


def _partial(folder: str, stack: ExitStack, is_private: bool) -> IO[bytes]:
    """Make a hidden file, which goes when the stack closes."""
    name, mode = f".graygen-{os.urandom(6).hex()}.partial", 0o600 if is_private else 0o666
    path = os.path.join(folder, name)
    stack.callback(_remove, path)
    return stack.enter_context(open(path, "xb", opener=lambda x, flags: os.open(x, flags, mode)))


def _remove(path: str) -> None:
    with suppress(OSError):
        os.remove(path)


def _elsewhere(old: IO[bytes], size: int, needed: int, stack: ExitStack) -> IO[bytes] | None:
    """Return a partial file in the system's temporary folder, if that has room."""
    with suppress(OSError):
        folder = tempfile.gettempdir()
        is_same_disk = os.stat(folder).st_dev == os.fstat(old.fileno()).st_dev
        if (needed if is_same_disk else size) <= free_bytes(folder):
            return _partial(folder, stack, is_private=True)
    return None


def _adopt(old: int, new: int) -> bool:
    """Give the new file the old one's owner, mode and attributes; say if that was all it had."""
    status = os.fstat(old)
    if status.st_nlink != 1 or status.st_dev != os.fstat(new).st_dev:
        return False
    # The system decides which set-id bits outlive a write, and only Linux shows all attributes.
    if status.st_mode & (stat.S_ISUID | stat.S_ISGID) or not hasattr(os, "listxattr"):
        return False
    try:
        wanted, inherited = _attributes(old), _attributes(new)
        os.fchown(new, status.st_uid, status.st_gid)
        for name in inherited.keys() - wanted.keys():
            os.removexattr(new, name)
        for name, value in wanted.items() - inherited.items():
            os.setxattr(new, name, value)
        os.fchmod(new, stat.S_IMODE(status.st_mode))
    except OSError:
        return False
    return True


def _attributes(file: int) -> dict[str, bytes]:
    """Return the extended attributes, among which are access lists and security labels."""
    try:
        names = os.listxattr(file)
    except OSError:  # the file system has none
        names = []
    return {name: os.getxattr(file, name) for name in names}


def _finish(new: IO[bytes], old: IO[bytes], note: Note) -> None:
    new.close()

    def keep() -> None:
        os.rename(new.name, kept := new.name.replace(".partial", ".whole"))
        note(f"the old file is damaged, and the whole output is in {kept}")

    with open(new.name, "rb") as whole:
        copy_in(whole, old, keep)


def _sync_folder(folder: str) -> None:
    """Make the rename outlast a power cut. Windows, and some file systems, have no way to."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
