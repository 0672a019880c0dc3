"""Runs walks through a bound's tree: in short steps, and on several threads."""

from __future__ import annotations

from collections.abc import Callable
from time import perf_counter
from typing import NamedTuple

import numpy as np

from ..._bulk.dtypes import Array
from ..._bulk.pieces import share_out
from ..jobs import Steps

NEXT, STOP, COUNT, TAKEN = range(4)  # the columns of `Walk.levels`, as in src/search/_search.pyx

# Seconds in a step. The first is short, so that a rival or a scan soon gets its turn. A long one
# repays starting threads, and the longest still leaves Ctrl-C prompt.
FIRST_STEP, LONG_STEP, LONGEST_STEP = 5e-4, 8e-3, 6.4e-2
PARTS_OF_A_STEP = 32  # between which threads see whether another has stopped


class Walk(NamedTuple):
    """The state of a walk. It goes on from the deepest level that has nodes to visit."""

    levels: Array
    state: tuple[Array, ...]  # the bound's own arrays

    @classmethod
    def start(cls, n: int, top: int, count: int, *state: Array) -> Walk:
        """Return a walk through n positions, with one node to visit at the level `top`."""
        levels = np.zeros((n + 1, 4), np.int64)
        levels[top] = 0, 1, count, 0
        return cls(levels, state)

    def share_left(self) -> float:
        """Return the share of the tree that it has yet to visit, if all subtrees were alike."""
        share, left = 1.0, 0.0
        for start, stop, count, taken in self.levels.tolist():
            if count:
                left, share = left + share * (stop - start) / count, share * taken / count
        return left

    def is_over(self) -> bool:
        return not (self.levels[:, NEXT] < self.levels[:, STOP]).any()

    def split(self) -> Walk | None:
        """Hand half of the nodes that are nearest to the root to a new walk, if there are two."""
        top, *deeper = np.flatnonzero(self.levels[:, NEXT] < self.levels[:, STOP])
        middle = (self.levels[top, NEXT] + self.levels[top, STOP]) // 2
        if middle == self.levels[top, NEXT] and not deeper:
            return None
        other = Walk(self.levels.copy(), tuple(map(np.copy, self.state)))
        other.levels[top + 1 :] = 0
        self.levels[top, STOP] = other.levels[top, NEXT] = middle
        return other


class Found(NamedTuple):
    """What a walk has done in one call."""

    work: int
    rows: Array  # one for each word. A walk stops at the first few, as they may lower the limit


Advance = Callable[[Walk, float], Found]  # takes a walk on, for at most about so many seconds


def explore(
    walk: Walk, advance: Advance, use: Callable[[Found], object], threads: int
) -> Steps[None]:
    """Take a walk to its end. `advance` runs on any thread, and `use` on the caller's."""
    walks, seconds = [walk], FIRST_STEP
    while True:
        while len(walks) < threads and seconds >= LONG_STEP:
            if (other := max(walks, key=Walk.share_left).split()) is None:
                break
            walks.append(other)
        for result in _advanced(walks, advance, seconds):
            use(result)
        if not (walks := [x for x in walks if not x.is_over()]):
            return
        yield max(1 - sum(map(Walk.share_left, walks)), 0) if seconds >= LONG_STEP else 0
        seconds = min(2 * seconds, LONGEST_STEP)


def _advanced(walks: list[Walk], advance: Advance, seconds: float) -> list[Found]:
    """Advance each walk on a thread of its own. Once one has to stop, so do all, and none waits."""
    if len(walks) == 1:
        return [advance(walks[0], seconds)]
    results: list[Found] = []
    deadline = perf_counter() + seconds

    def work(i: int, stop: int) -> int:
        nonlocal deadline
        results.append(found := advance(walks[i], seconds / PARTS_OF_A_STEP))
        if len(found.rows) or walks[i].is_over():
            deadline = 0
        return i if perf_counter() < deadline else stop

    share_out(range(len(walks)), lambda i: i + 1, work, len(walks))
    return results
