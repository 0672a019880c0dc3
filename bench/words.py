"""One Python object at a time: numbers, strings and the change stream."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

from sympy.combinatorics import GrayCode

import graygen

from .cases import Tuples, mixed, uniform
from .harness import (
    SLOW_WORDS,
    Row,
    label,
    loop,
    race,
    race_statements,
    speed_at_least,
    time_at_most,
)


def views() -> Iterator[Row]:
    yield from map(_ints_beside_range, uniform())
    s = graygen.cycle(20).strings()

    def theirs() -> None:
        loop(itertools.islice(GrayCode(20).generate_gray(), SLOW_WORDS))

    times = race(lambda: loop(s), theirs, s.size, SLOW_WORDS)
    yield Row("`for t in s.strings()`", label(s), "SymPy", *times, speed_at_least(12))

    loops = (
        "for t in s: t.count('1')",
        "for i in range(2**20): format(i ^ i >> 1, '020b').count('1')",
    )
    times = race_statements(*loops, repeat=1, items=s.size, names={"s": s})
    yield Row("`for t in s.strings(): t.count('1')`", label(s), "`format`", *times, None)


def _ints_beside_range(s: Tuples) -> Row:
    times = race(lambda: loop(s.ints()), lambda: loop(range(s.size)), s.size)
    target = time_at_most(1.3 if s.radices[0] == 2 else 2)
    return Row("`for x in s.ints()`", label(s), "`range`", *times, target)


def changes() -> Iterator[Row]:
    for s in graygen.cycle(20), graygen.cycle(13, alphabet=3):
        yield _changes_beside_range(s)
        yield _changes_beside_algorithm_h(s)
    lifted = [graygen.cycle(n, k, p) for p, n in ((2, 20), (3, 13)) for k in (2, 5)]
    yield from map(_changes_beside_range, [*lifted, *mixed()[1::2], graygen.cycle(12, 5)])


def _changes_beside_range(s: Tuples) -> Row:
    times = race(lambda: loop(s.changes()), lambda: loop(range(s.size)), s.size)
    return Row("`for step in s.changes()`", label(s), "`range`", *times, time_at_most(1.5))


def _changes_beside_algorithm_h(s: Tuples) -> Row:
    times = race(lambda: loop(s.changes()), lambda: loop(_algorithm_h(s.radices)), s.size)
    beside = "Algorithm H in Python"
    return Row("`for step in s.changes()`", label(s), beside, *times, speed_at_least(5))


def _algorithm_h(sizes: Sequence[int]) -> Iterator[tuple[int, int, int]]:
    """Yield (position, old, new) for the reflected code (Knuth, TAOCP 7.2.1.1)."""
    n = len(sizes)
    word, direction, focus = [0] * n, [1] * n, list(range(n + 1))
    while (j := focus[0]) < n:
        focus[0] = 0
        old = word[j]
        new = word[j] = old + direction[j]
        if new == 0 or new == sizes[j] - 1:
            direction[j] = -direction[j]
            focus[j] = focus[j + 1]
            focus[j + 1] = j + 1
        yield j, old, new
