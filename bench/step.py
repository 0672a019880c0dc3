"""The bare native step: its speed, and that it is loopless."""

from __future__ import annotations

import time
from collections.abc import Iterator

import graygen
from graygen._native import Stepper

from .build import steppers
from .cases import Tuples
from .harness import Row, label, race, time_at_most

CASES = (2, 1), (2, 7), (2, 6), (3, 4), (4, 10)  # p, k


def cython() -> Iterator[Row]:
    for s in graygen.cycle(24), graygen.cycle(15, alphabet=3, order="reflected"):
        yield _beside_algorithm_h(s)


def _beside_algorithm_h(s: Tuples) -> Row:
    module = steppers()
    if module.walk(Stepper(s)) != module.walk_algorithm_h(s.radices):
        raise SystemExit("the two loops do not make the same changes")
    times = race(
        lambda: module.walk(Stepper(s)), lambda: module.walk_algorithm_h(s.radices), s.size
    )
    return Row("`Stepper.step()`", label(s), "Algorithm H in C", *times, time_at_most(1.5))


def loopless() -> Iterator[Row]:
    for p, k in CASES:
        yield _long_beside_short(graygen.cycle(4096, k, p), graygen.cycle(16, k, p))
    for p, k in CASES:
        yield _seam_beside_inner(graygen.cycle(4096, k, p))


def _long_beside_short(long: Tuples, short: Tuples) -> Row:
    """Walk the same number of steps, across the top-level seam. Seeking is not timed."""
    steps, module = 2**14, steppers()
    windows = [s[_seam(s) - steps // 2 :][: steps + 1] for s in (long, short)]
    best = [float("inf")] * 2
    for _ in range(200):
        for side, window in enumerate(windows):
            stepper = Stepper(window)
            start = time.perf_counter()
            module.walk(stepper)
            best[side] = min(best[side], (time.perf_counter() - start) / steps)
    return Row("the step", label(long), "n = 16", best[0], best[1], time_at_most(1.5))


def _seam_beside_inner(s: Tuples) -> Row:
    """One step is too short for the clock, so many steppers each take it once."""
    module = steppers()
    best = [float("inf")] * 2
    for _ in range(15):
        for side, rank in enumerate((_seam(s) - 1, _seam(s))):
            ready = [Stepper(s[rank - 1 :]) for _ in range(64)]
            module.step_each(ready)  # onto the rank, which also warms the cache
            start = time.perf_counter()
            module.step_each(ready)
            best[side] = min(best[side], (time.perf_counter() - start) / len(ready))
    return Row("a step across the top seam", label(s), "the next step", best[0], best[1], None)


def _seam(s: Tuples) -> int:
    """The first rank at which every counter digit but the slowest has wrapped."""
    return s.size // s.radices[0]
