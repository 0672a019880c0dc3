"""Long jobs, as generators that pause every few milliseconds. That one mechanism gives Ctrl-C, the
progress bar, races between methods, and giving way to the scan."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Mapping
from itertools import islice
from time import perf_counter
from typing import TypeVar

from .._bulk.pieces import share_out
from .._progress import Progress

Item = TypeVar("Item")
Result = TypeVar("Result")
Steps = Generator[float, None, Result]  # a job. It yields the estimated share that it has done

SHORTEST_STEP = 0.02  # seconds; a shorter step of `in_steps` would not repay starting its threads


def finished(job: Steps[Result], progress: Progress) -> Result:
    """Run a job to its end. A result of None means that it has given up."""
    while True:
        try:
            share = next(job)
        except StopIteration as end:
            result: Result = end.value
            if result is not None:
                progress.reach(1)
            return result
        progress.reach(share)


def race(rivals: Mapping[Steps[Result | None], tuple[float, float]]) -> Steps[Result | None]:
    """Run jobs by turns, and return the first result that is not None.

    Each has a clock, which starts at the first of its two numbers, and runs by the second for each
    second that the job takes. The turn goes to the job whose clock is behind.
    """
    clocks, shares = {job: start for job, (start, _) in rivals.items()}, dict.fromkeys(rivals, 0.0)
    while clocks:
        job = min(clocks, key=clocks.__getitem__)
        started = perf_counter()
        try:
            shares[job] = next(job)
        except StopIteration as end:
            result: Result | None = end.value
            if result is not None:
                return result
            del clocks[job], shares[job]
            continue
        clocks[job] += (perf_counter() - started) * rivals[job][1]
        yield max(shares.values())
    return None


def in_steps(work: Callable[[Item], object], items: Iterable[Item], threads: int) -> Steps[None]:
    """Call work(item) for each item, on so many threads. It yields how many have been done."""
    items, size, done = iter(items), threads, 0

    def do(i: int, stop: int) -> int:
        work(batch[i])
        return stop

    while batch := list(islice(items, size)):
        started = perf_counter()
        share_out(range(len(batch)), lambda i: i + 1, do, min(threads, len(batch)))
        size = 2 * size if perf_counter() - started < SHORTEST_STEP else max(size // 2, threads)
        yield (done := done + len(batch))


def unmeasured(steps: Steps[None]) -> Steps[None]:
    """Run a job that only prepares for the main one, and so does no share of it."""
    for _ in steps:
        yield 0
