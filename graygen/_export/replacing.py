"""Replaces a regular file as the shell's `>` would, but only once the output is complete.

The output goes to a temporary file. That is renamed into place if it can be given the old file's
owner, mode and attributes, and otherwise `inplace` copies it over the old file.
"""

from __future__ import annotations

import os
import stat
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO

from .disk_space import check_space, free_bytes
from .inplace import copy_in

Note = Callable[[str], None]


@contextmanager
def replacing(path: str, size: int, note: Note) -> Iterator[IO[bytes]]:
    """Yield a file for about `size` bytes. They replace `path` if the block raises no error."""
    target = os.path.realpath(path)  # a link stays a link
    try:
        with ExitStack() as stack:
            try:
                old = stack.enter_context(open(path, "wb", 0, opener=_open_existing))
            except FileNotFoundError:
                if os.path.lexists(target):  # `path` goes through a missing folder: "missing/../x"
                    raise
                old = None
            try:
                new = _temporary_file(os.path.dirname(target), stack, is_private=old is not None)
            except OSError:
                if old is None:
                    raise
                new = None
            if new and (old is None or _copy_metadata(old.fileno(), new.fileno())):
                check_space(os.path.dirname(target), size, path)
                yield new
                _rename(new, target, old, note)
            elif old:
                yield from _write_without_rename(path, old, new, size, note, stack)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), path) from error


def _open_existing(path: str, flags: int) -> int:
    """An opener for `open` that neither creates nor truncates the file."""
    return os.open(path, flags & ~(os.O_CREAT | os.O_TRUNC))


def _rename(new: IO[bytes], target: str, old: IO[bytes] | None, note: Note) -> None:
    """Rename the finished file to `target`. If that fails, copy it over the old file."""
    new.flush()
    os.fsync(new.fileno())
    new.close()
    try:
        os.replace(new.name, target)
    except OSError:  # it may be a mount point
        if old is None:
            raise
        _copy_over_old(new, old, note)
    _sync_folder(os.path.dirname(target))


def _write_without_rename(
    path: str, old: IO[bytes], new: IO[bytes] | None, size: int, note: Note, stack: ExitStack
) -> Iterator[IO[bytes]]:
    """Yield a file to write to, and then copy its contents over `old`.

    That file is `new`, beside the old one, if its disk has room, or else one in the temporary
    folder. If neither has room, `old` itself is overwritten directly.
    """
    old_size = os.fstat(old.fileno()).st_size
    check_space(old, size, path, old_size)
    needed = size + max(size - old_size, 0)  # if both files are on one disk
    if new is None or needed > free_bytes(os.path.dirname(new.name)):
        new = _in_temp_folder(old, size, needed, stack)
    if new:
        yield new
        _copy_over_old(new, old, note)
        return
    note(f"there is no room to finish the output aside, so {path} is overwritten as it comes")
    old.truncate(0)
    with open(old.fileno(), "wb", closefd=False) as out:
        yield out
    os.fsync(old.fileno())


def _temporary_file(folder: str, stack: ExitStack, is_private: bool) -> IO[bytes]:
    """Create and open a hidden file in `folder`, which is removed when `stack` closes."""
    name, mode = f".graygen-{os.urandom(6).hex()}.partial", 0o600 if is_private else 0o666
    path = os.path.join(folder, name)
    stack.callback(_remove, path)
    return stack.enter_context(open(path, "xb", opener=lambda x, flags: os.open(x, flags, mode)))


def _remove(path: str) -> None:
    with suppress(OSError):
        os.remove(path)


def _in_temp_folder(old: IO[bytes], size: int, needed: int, stack: ExitStack) -> IO[bytes] | None:
    """Return a new file in the system's temporary folder, or None if that has no room."""
    with suppress(OSError):
        folder = tempfile.gettempdir()
        is_same_disk = os.stat(folder).st_dev == os.fstat(old.fileno()).st_dev
        if (needed if is_same_disk else size) <= free_bytes(folder):
            return _temporary_file(folder, stack, is_private=True)
    return None


def _copy_metadata(old: int, new: int) -> bool:
    """Give file descriptor `new` the owner, mode and extended attributes of `old`.

    Return whether a rename would now lose nothing. It would lose a second hard link, for example.
    """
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


def _copy_over_old(new: IO[bytes], old: IO[bytes], note: Note) -> None:
    """Copy the finished output over `old`. If that damages `old`, keep the output and say where."""
    new.close()

    def keep() -> None:
        os.rename(new.name, kept := new.name.replace(".partial", ".whole"))
        note(f"the old file is damaged, and the whole output is in {kept}")

    with open(new.name, "rb") as whole:
        copy_in(whole, old, keep)


def _sync_folder(folder: str) -> None:
    """Make a rename survive a power cut, where possible. Windows and some file systems cannot."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
