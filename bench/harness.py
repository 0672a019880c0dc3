"""Times two ways to do a job in turn, and states their ratio."""

from __future__ import annotations

import gc
from collections.abc import Callable
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np

import graygen

Work = Callable[[], Any]

MIN_ROUNDS, MIN_SECONDS = 5, 2  # rounds go on until a row has had both
SHORTEST_ROUND = 1e-3  # seconds; a shorter call is repeated within each round


class Row(NamedTuple):
    """One comparison. Times are in seconds for one call, from the best round."""

    work: str
    beside: str
    ours: float
    theirs: float
    target: float | None  # the least speed that we aim for

    @property
    def speed(self) -> float:
        return self.theirs / self.ours


def compare(
    work: str,
    beside: str,
    ours: Work,
    theirs: Work,
    target: float | None = None,
    *,
    agree: bool = True,
    calls: int = 1,
) -> Row:
    """Race two sides, each of which does the work in so many `calls`.

    If they are to `agree`, they must return the same numbers, in any order.
    """
    results = ours(), theirs()  # which also compiles them
    if agree:
        a, b = (np.sort(np.asarray(result, float), None) for result in results)
        if a.shape != b.shape or not np.allclose(a, b, 1e-9, 1e-9):
            raise SystemExit(f"{work}: {beside} gives another result")
    del results
    best, repeats = [float("inf")] * 2, [1, 1]
    rounds, deadline = 0, perf_counter() + MIN_SECONDS
    gc.collect()
    while rounds < MIN_ROUNDS or perf_counter() < deadline:
        for side, function in enumerate((ours, theirs)):
            start = perf_counter()
            for _ in range(repeats[side]):
                result = function()
            best[side] = min(best[side], (perf_counter() - start) / repeats[side])
            repeats[side] = int(SHORTEST_ROUND / best[side]) + 1
            del result  # after the clock has stopped
        rounds += 1
    return Row(work, beside, best[0] / calls, best[1] / calls, target)


def at_most(times: float) -> float:
    """Return the target that graygen takes at most so many times as long."""
    return 1 / times


def make(call: str) -> Any:
    """Return the sequence of a call, which also names it in a row."""
    return eval(call, dict(vars(graygen)))


def normal(*shape: int) -> Any:
    return np.random.default_rng(shape).normal(size=shape)
