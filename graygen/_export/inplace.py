"""Copies finished output over a file's old contents, and leaves no mixture of the two."""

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
    """Make `old`, which is unbuffered, equal to `new`; or call `rescue` if it ends as neither."""
    size, held = new.seek(0, os.SEEK_END), old.seek(0, os.SEEK_END)
    with _signals_put_off():
        try:  # what needs more room goes first, as it can be taken back
            _copy(new, old, held, size)
            os.fsync(old.fileno())
        except OSError:
            old.truncate(held)
            raise
        try:
            _copy(new, old, 0, min(held, size))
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
def _signals_put_off() -> Iterator[None]:
    # A mask would not do: it holds for one thread, and any other could take the signal.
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
