"""Combinations and permutations, beside itertools, more-itertools and Knuth's loops in C."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator
from typing import Any

import more_itertools
import numpy as np

import graygen
from graygen._native import Stepper

from .build import steppers
from .bulk import MIB, changes_beside_copy, fill_row
from .harness import Row, loop, race, race_statements, speed_at_least, time_at_most

CALLS = 1000  # in a round
NAMES = {
    "combinations": graygen.combinations,
    "fixed_weight": graygen.fixed_weight,
    "permutations": graygen.permutations,
    "itertools": itertools,
    "m": more_itertools,
}


def _made(call: str) -> graygen.GraySequence[Any]:
    made: graygen.GraySequence[Any] = eval(call, dict(NAMES))
    return made


def tuples() -> Iterator[Row]:
    for call, bound in (
        ("combinations(range(24), 12)", 0.8),
        ("combinations(range(200), 3)", 1.1),
        ("permutations(range(10))", 0.8),
    ):
        for work, body, target in (
            ("`for w in s`", "pass", time_at_most(bound)),
            ("`for w in s: sum(w)`", "sum(w)", None),
        ):
            loops = (f"for w in {module}{call}: {body}" for module in ("", "itertools."))
            times = race_statements(*loops, repeat=1, items=_made(call).size, names=NAMES)
            yield Row(work, f"`{call}`", "`itertools`", *times, target)
    for call in "combinations(range(5), 2)", "combinations('abcde', 3)", "permutations(range(5))":
        lists = (f"list({module}{call})" for module in ("", "itertools."))
        times = race_statements(*lists, repeat=CALLS, items=CALLS, names=NAMES)
        yield Row("`list(s)`, per call", f"`{call}`", "`itertools`", *times, time_at_most(4))


def changes() -> Iterator[Row]:
    calls = "combinations(range(24), 12)", "combinations(range(200), 3)", "permutations(range(10))"
    return map(_changes, calls)


def _changes(call: str) -> Row:
    s = _made(call)
    times = race(lambda: loop(s.changes()), lambda: loop(range(s.size)), s.size)
    return Row("`for step in s.changes()`", f"`{call}`", "`range`", *times, time_at_most(1.5))


def fill() -> Iterator[Row]:
    for call in (
        "fixed_weight(28, 14)",
        "fixed_weight(30, 15).ints()",
        "combinations(range(30), 15)",
        "combinations(range(200), 5)",
        "permutations(range(11))",
        "permutations(range(20))",
        "permutations(range(12)).ints()",
    ):
        s = _made(call)
        row = s[:1].to_numpy(np.uint8 if isinstance(s[0], tuple) else np.uint64)
        out = np.ones((256 * MIB // row.nbytes, *row.shape[1:]), row.dtype)
        yield fill_row(f"`{row.dtype}`", s, out, 3)._replace(case=f"`{call}`")


def change_arrays() -> Iterator[Row]:
    for call in (
        "combinations(range(26), 13)",
        "combinations(range(100), 4)",
        "permutations(range(11))",
        "permutations(range(60))",
    ):
        yield changes_beside_copy(_made(call)[: 2**22 + 1])._replace(case=f"`{call}`")


def indexing() -> Iterator[Row]:
    for n, r in (24, 12), (200, 3), (200, 71):
        peers = f"nth_combination(items, {r}, i)", "combination_index(w, items)"
        yield from _indexing(f"combinations(range({n}), {r})", n, *peers)
    for n in 10, 40:
        peers = f"nth_permutation(items, {n}, i)", "permutation_index(w, items)"
        yield from _indexing(f"permutations(range({n}))", n, *peers)


def _indexing(call: str, n: int, *peers: str) -> Iterator[Row]:
    s, rng = _made(call), random.Random(0)
    ranks = [rng.randrange(s.size) for _ in range(CALLS)]
    cases = ("i", ranks, "s[i]"), ("w", [s[i] for i in ranks], "s.index(w)")
    for (name, values, ours), theirs in zip(cases, peers, strict=True):
        names = {**NAMES, "s": s, "values": values, "items": tuple(range(n))}
        loops = (f"for {name} in values: {x}" for x in (ours, f"m.{theirs}"))
        times = race_statements(*loops, repeat=1, items=CALLS, names=names)
        beside = f"`{theirs.partition('(')[0]}`"
        yield Row(f"`{ours}`", f"`{call}`", beside, *times, speed_at_least(5))


def cython() -> Iterator[Row]:
    for n, r in (26, 13), (200, 3):
        yield _beside_knuth(f"combinations(range({n}), {r})", "R", n, r)
    yield _beside_knuth("permutations(range(11))", "P", 11)
    s, module = graygen.fixed_weight(26, 13), steppers()
    times = race(
        lambda: module.walk_idly(Stepper(s), s.size),
        lambda: module.walk_algorithm_r(26, 13),
        s.size,
    )
    yield Row("a step that only counts", "`fixed_weight(26, 13)`", "Algorithm R in C", *times, None)


def _beside_knuth(call: str, name: str, *arguments: int) -> Row:
    s, module = _made(call), steppers()
    theirs = getattr(module, f"walk_algorithm_{name.lower()}")
    if module.walk_swaps(Stepper(s)) != theirs(*arguments):
        raise SystemExit("the two loops do not make the same changes")
    times = race(lambda: module.walk_swaps(Stepper(s)), lambda: theirs(*arguments), s.size)
    return Row("`Stepper.step()`", f"`{call}`", f"Algorithm {name} in C", *times, time_at_most(1.5))
