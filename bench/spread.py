"""The balanced and long-run orders."""

from __future__ import annotations

import itertools
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Literal

import numpy as np

import graygen

from .bulk import MIB, fill_row
from .cases import Tuples
from .harness import MIN_ROUNDS, Row, label, loop, race, sum_each, time_at_most
from .lookups import CAMERA, camera_images
from .tuples import beside_product

Case = tuple[Literal["balanced", "long-run"], int, int]  # with n and k

WORDS = 2**20
SMALL: list[Case] = [("balanced", 20, 1), ("balanced", 20, 3), ("long-run", 20, 1)]
LARGE: list[Case] = [
    ("balanced", 32, 1),
    ("balanced", 64, 7),
    ("long-run", 32, 1),
    ("long-run", 64, 1),
]


def _cases(cases: list[Case]) -> Iterator[tuple[str, Tuples]]:
    for order, n, k in cases:
        s = graygen.cycle(n, k, order=order)
        yield f"{label(s)}, {order}", s


def tuples() -> Iterator[Row]:
    for case, s in _cases([*SMALL, ("balanced", 20, 19), *LARGE]):
        yield _first_tuples("`for w in s`", loop, case, s)
    for case, s in _cases(SMALL):
        yield _first_tuples("`for w in s: sum(w)`", sum_each, case, s)._replace(target=None)
    for case, s in _cases(SMALL):
        yield _first_tuples("`deque(s, maxlen=0)`", lambda x: deque(x, maxlen=0), case, s)
    for case, s in _cases(SMALL):
        yield _first_tuples("`list(s)`", list, case, s)


def _first_tuples(
    work: str, drain: Callable[[Iterable[object]], object], case: str, s: Tuples
) -> Row:
    pools = [pool[:1] for pool in s.pools[:-20]] + list(s.pools[-20:])
    return beside_product(work, drain, s[:WORDS], 1, pools)._replace(case=case)


def ints() -> Iterator[Row]:
    return itertools.starmap(_beside_range, _cases(SMALL + LARGE))


def _beside_range(case: str, s: Tuples) -> Row:
    times = race(lambda: loop(s.ints()[:WORDS]), lambda: loop(range(WORDS)), WORDS)
    return Row("`for x in s.ints()`", case, "`range`", *times, time_at_most(1.5))


def changes() -> Iterator[Row]:
    for case, s in _cases(SMALL[:2]):
        yield _beside_default("`for step in s.changes()`", lambda x: loop(x.changes()), case, s)
        yield _beside_default("`change_arrays`", lambda x: x.change_arrays(), case, s)
    for case, s in _cases(LARGE[::3]):
        work = "`ints()[::3].to_numpy()`"
        yield _beside_default(work, lambda x: x.ints()[: 3 * WORDS : 3].to_numpy(), case, s)


def _beside_default(work: str, run: Callable[[Tuples], object], case: str, s: Tuples) -> Row:
    default = graygen.cycle(s.n, s.k)
    return Row(
        work, case, "the default order", *race(lambda: run(s), lambda: run(default), WORDS), None
    )


def fill() -> Iterator[Row]:
    for mib, cases in (256, LARGE), (8, SMALL), (1, SMALL + LARGE):
        out = np.ones(mib * MIB // 8, np.uint64)
        for case, s in _cases(cases):
            yield fill_row("`uint64`", s.ints(), out, 4)._replace(case=case)


def planes() -> Iterator[Row]:
    cases: list[Case] = [("balanced", 10, 1), ("balanced", 10, 3), ("long-run", 10, 1)]
    return itertools.starmap(_beside_reflected, _cases(cases))


def _beside_reflected(case: str, s: Tuples) -> Row:
    classic = graygen.cycle(s.n)
    ours, theirs = (np.moveaxis(camera_images(x), 0, -1) for x in (s, classic))
    times = race(lambda: s.indices(ours), lambda: classic.indices(theirs), CAMERA[0] * CAMERA[1])
    return Row("`indices`, planes", case, "the reflected order", *times, time_at_most(2))


def tables() -> Iterator[Row]:
    for order in "balanced", "long-run":
        works = f"graygen.cycle(20, order={order!r})[1]", "list(range(2**20))"
        rounds = [[_in_new_process(work) for work in works] for _ in range(2 * MIN_ROUNDS)]
        ours, theirs = map(min, zip(*rounds, strict=True))
        case = f"(2, 20, 1), {order}"
        yield Row("the first word", case, "`list(range(2**20))`", ours, theirs, time_at_most(1))


def _in_new_process(work: str) -> float:
    code = f"import graygen; from time import perf_counter as now; t = now(); x = {work}"
    code += "; print(now() - t)"
    return float(subprocess.check_output([sys.executable, "-c", code]))
