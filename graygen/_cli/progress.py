"""Notes and the progress bar, which the commands write to standard error."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any

DELAY = 1.0  # seconds before the bar shows
MAX_TOTAL = 10**14  # more would take days, and the figures would crowd out the bar


def is_terminal(stream: IO[Any]) -> bool:
    """Whether `stream` is a terminal. Windows' NUL claims to be one, but it can seek."""
    return stream.isatty() and not (sys.platform == "win32" and stream.seekable())


def note(text: str) -> None:
    print(f"graygen: note: {text}", file=sys.stderr)


@contextmanager
def progress(total: int | None, unit: str, wanted: bool) -> Iterator[Callable[[int], object]]:
    """Yield a function to call with each amount of work done. Only a terminal shows a bar."""
    if not (wanted and is_terminal(sys.stderr)):
        yield lambda done: None
        return
    from tqdm import tqdm

    total = None if total is None or total > MAX_TOTAL else total
    with tqdm(total=total, unit=unit, unit_scale=True, delay=DELAY, leave=False) as bar:
        yield bar.update
