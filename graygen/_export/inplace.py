"""Copies finished output over a file's old contents, for when `replacing` cannot rename it.

Signals are delayed during the copy, so that they cannot leave a mixture of old and new.
"""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

COPY_BYTES = 2**20
ENDING_SIGNALS = [
    signal.Signals[name]
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")
    if hasattr(signal, name)
]


def copy_in(new: IO[bytes], old: IO[bytes], rescue: Callable[[], None]) -> None:
    """Overwrite `old`, which must be unbuffered, with the contents of `new`.

    If an error comes after old contents have been overwritten, call `rescue` before raising it.
    """
    size, old_size = new.seek(0, os.SEEK_END), old.seek(0, os.SEEK_END)
    with _signals_delayed():
        try:  # append first: if the disk fills up, truncating restores the old file
            _copy(new, old, old_size, size)
            os.fsync(old.fileno())
        except OSError:
            old.truncate(old_size)
            raise
        try:
            _copy(new, old, 0, min(old_size, size))
            old.truncate(size)
            os.fsync(old.fileno())
        except OSError:
            new.close()
            rescue()
            raise


def _copy(source: IO[bytes], target: IO[bytes], start: int, stop: int) -> None:
    target.seek(start)
    while start < stop:
        source.seek(start)
        start += target.write(source.read(min(COPY_BYTES, stop - start)))


@contextmanager
def _signals_delayed() -> Iterator[None]:
    """Record the ENDING_SIGNALS that arrive within the `with` block, and raise them after it."""
    # A signal mask would not do: it applies to one thread, and another could receive the signal.
    caught: list[int] = []
    handlers = {number: signal.getsignal(number) for number in ENDING_SIGNALS}
    for number in handlers:
        signal.signal(number, lambda number, _: caught.append(number))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for ending in caught:
            signal.raise_signal(ending)
