"""One Python object at a time: iteration, indexing and the change stream."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from math import prod

from sympy.combinatorics import GrayCode

import graygen

from .cases import Tuples, mixed, uniform
from .harness import SLOW_WORDS, Row, label, loop, race, speed_at_least, time_at_most


def tuples() -> Iterator[Row]:
    for s in uniform():
        yield _beside_product(s, 0.5 if 3 * s.k <= s.n else 1.1)
    for s in mixed():
        yield _beside_product(s, 1)
    yield from map(_list_beside_product, uniform())


def _beside_product(s: Tuples, bound: float) -> Row:
    times = race(
        lambda: loop(s), lambda: loop(itertools.product(*s.pools)), s.size, prod(s.radices)
    )
    return Row("`for w in s`", label(s), "`itertools.product`", *times, time_at_most(bound))


def _list_beside_product(s: Tuples) -> Row:
    times = race(
        lambda: list(s), lambda: list(itertools.product(*s.pools)), s.size, prod(s.radices)
    )
    return Row("`list(s)`", label(s), "`itertools.product`", *times, time_at_most(1.1))


def views() -> Iterator[Row]:
    yield from map(_ints_beside_range, uniform())
    s = graygen.cycle(20).strings()

    def theirs() -> None:
        loop(itertools.islice(GrayCode(20).generate_gray(), SLOW_WORDS))

    times = race(lambda: loop(s), theirs, s.size, SLOW_WORDS)
    yield Row("`for t in s.strings()`", label(s), "SymPy", *times, speed_at_least(12))


def _ints_beside_range(s: Tuples) -> Row:
    times = race(lambda: loop(s.ints()), lambda: loop(range(s.size)), s.size)
    target = time_at_most(1.3 if s.radices[0] == 2 else 2)
    return Row("`for x in s.ints()`", label(s), "`range`", *times, target)


def changes() -> Iterator[Row]:
    for s in graygen.cycle(20), graygen.cycle(13, alphabet=3):
        yield from _changes(s)


def _changes(s: Tuples) -> Iterator[Row]:
    work = "`for step in s.changes()`"
    times = race(lambda: loop(s.changes()), lambda: loop(range(s.size)), s.size)
    yield Row(work, label(s), "`range`", *times, time_at_most(1.5))
    times = race(lambda: loop(s.changes()), lambda: loop(_algorithm_h(s.radices)), s.size)
    yield Row(work, label(s), "Algorithm H in Python", *times, speed_at_least(5))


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
