"""Iteration over tuples. It needs no peer but `itertools`, so it runs on any interpreter."""

from __future__ import annotations

import itertools
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import prod

import graygen

from .cases import Tuples, mixed, uniform, varied
from .harness import Row, label, loop, race, time_at_most


def loops() -> Iterator[Row]:
    for s in uniform() + mixed():
        yield beside_product("`for w in s`", loop, s, 0.5 if 3 * s.k <= s.n else 1.1)
    for s in graygen.cycle(2, 1, 1000), graygen.cycle(2, 1, 1001), graygen.cycle(2, 2, 1000):
        yield beside_product("`for w in s`", loop, s, 1)


def drains() -> Iterator[Row]:
    for s in graygen.cycle(20), *varied(), graygen.cycle(10, 10, 4):
        yield beside_product("`deque(s, maxlen=0)`", lambda words: deque(words, maxlen=0), s, 1)
    for s in uniform():
        yield beside_product("`list(s)`", list, s, 1.1)


def beside_product(
    work: str,
    drain: Callable[[Iterable[object]], object],
    s: Tuples,
    bound: float,
    pools: Iterable[Sequence[object]] = (),
) -> Row:
    """The peer goes through all of `pools`, by default those of the sequence."""
    theirs = tuple(pools) or s.pools
    times = race(
        lambda: drain(s), lambda: drain(itertools.product(*theirs)), s.size, prod(map(len, theirs))
    )
    return Row(work, label(s), "`itertools.product`", *times, time_at_most(bound))
