"""A progress bar for long runs."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

DELAY = 1.0  # seconds before the bar shows


@contextmanager
def progress(total: int | None, unit: str, wanted: bool) -> Iterator[Callable[[int], object]]:
    """Give a function that counts work done. Only a terminal gets a bar."""
    if not (wanted and sys.stderr and sys.stderr.isatty()):
        yield lambda done: None
        return
    from tqdm import tqdm

    if total is not None and total > 1e300:  # tqdm works in floats
        total = None
    with tqdm(total=total, unit=unit, unit_scale=True, delay=DELAY, leave=False) as bar:
        yield bar.update
