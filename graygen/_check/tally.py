"""How often each position changes, and how soon it changes again."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .whole import Sweep

NEVER = 2**61  # steps, more than any input has


class Tally:
    """Step i leads to word i. A change that is noted twice counts once."""

    def __init__(self) -> None:
        self.positions = np.zeros((3, 0), np.int64)  # the changes, and the first and last step
        self.shortest = NEVER

    def lengthen(self, n: int) -> None:
        """Add positions that have not changed, up to n."""
        old, self.positions = self.positions, np.empty((3, n), np.int64)
        self.positions.T[:] = 0, NEVER, -NEVER
        self.positions[:, : old.shape[1]] = old

    def add(self, changes: NDArray[Any], start: int) -> None:
        """Note steps from number `start` on, as rows that are true where a position changes."""
        counts, firsts, lasts = self.positions
        where, steps = np.divmod(changes.T.ravel().nonzero()[0], len(changes))
        steps += start
        if not (is_new := steps > lasts[where]).all():
            where, steps = where[is_new], steps[is_new]
        if not len(steps):
            return
        added = np.bincount(where, minlength=len(counts))
        moved = added.nonzero()[0]
        ends = added.cumsum()[moved]
        starts = ends - added[moved]
        before = np.empty_like(steps)
        before[1:], before[starts] = steps[:-1], lasts[moved]
        self.shortest = min(self.shortest, int((steps - before).min()))
        counts += added
        firsts[moved], lasts[moved] = np.minimum(firsts[moved], steps[starts]), steps[ends - 1]

    def take_sweep(
        self,
        swept: Sweep,
        varying: NDArray[Any],
        head: NDArray[Any],
        tail: NDArray[Any],
        count: int,
    ) -> None:
        """Note all the steps between `count` words, given the positions that the sweep's figures
        are for, and the first and the last few words."""
        counts, firsts, lasts = self.positions
        head, tail = head[1:] != head[0], tail[-2::-1] != tail[-1]
        counts[varying], self.shortest = swept.transitions, swept.shortest_run
        np.copyto(firsts, 1 + head.argmax(0), where=head.any(0))
        np.copyto(lasts, count - 1 - tail.argmax(0), where=tail.any(0))

    def result(self, closing: list[bool] | None, count: int) -> tuple[tuple[int, ...], int | None]:
        """Return the changes by position and the shortest run, with the closing step if given."""
        counts, firsts, lasts = self.positions.tolist()
        runs = [self.shortest]
        for i, closes in enumerate(closing or ()):
            counts[i] += closes
            runs.append(
                min(count - lasts[i], firsts[i]) if closes else count - lasts[i] + firsts[i]
            )
        return tuple(counts), min(runs) if min(runs) < NEVER else None
