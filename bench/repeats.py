"""Fixed sums and repeated items, beside itertools, more-itertools and NumPy."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator
from typing import Any

import more_itertools
import numba
import numpy as np

import graygen

from .bulk import MIB, fill_row
from .harness import Row, race, race_statements, speed_at_least, time_at_most

CALLS = 1000  # in a round
NAMES = {"graygen": graygen, "itertools": itertools, "more_itertools": more_itertools}
ANAGRAMS = "distinct_permutations('abc' * 4)", "distinct_permutations('abcd' * 3)"


def _made(call: str) -> graygen.GraySequence[Any]:
    made: graygen.GraySequence[Any] = eval(f"graygen.{call}", dict(NAMES))
    return made


def _peer(call: str) -> str:
    return "more_itertools" if call.startswith("distinct") else "itertools"


def tuples() -> Iterator[Row]:
    for call, target in (
        *((call, speed_at_least(20)) for call in ANAGRAMS),
        ("combinations_with_replacement(range(12), 12)", time_at_most(1)),
        ("combinations_with_replacement(range(200), 3)", None),
    ):
        loops = (f"for w in {module}.{call}: pass" for module in ("graygen", _peer(call)))
        times = race_statements(*loops, repeat=1, items=_made(call).size, names=NAMES)
        yield Row("`for w in s`", f"`{call}`", f"`{_peer(call)}`", *times, target)
    for call in "distinct_permutations('aabc')", "combinations_with_replacement('abc', 3)":
        lists = (f"list({module}.{call})" for module in ("graygen", _peer(call)))
        times = race_statements(*lists, repeat=CALLS, items=CALLS, names=NAMES)
        yield Row("`list(s)`, per call", f"`{call}`", f"`{_peer(call)}`", *times, time_at_most(4))


@numba.njit()
def _follow_swaps(s: Any, weights: Any) -> int:
    total = top = 0
    for a, b in s.swaps():
        total += weights[b] - weights[a]
        top = max(top, total)
    return top


def swaps() -> Iterator[Row]:
    for call in (
        "fixed_sum([4] * 14, 14)",
        "combinations_with_replacement(range(12), 12)",
        "distinct_permutations([0, 1, 2, 3] * 3)",
        "distinct_permutations([0, 1] * 12)",
    ):
        yield _beside_permutations(call)


def _beside_permutations(call: str) -> Row:
    s, peer, weights = _made(call), graygen.permutations(range(11)), np.arange(24) % 7
    sides = (lambda: _follow_swaps(s, weights)), (lambda: _follow_swaps(peer, weights))
    times = race(*sides, s.size, peer.size)
    return Row(
        "jitted `swaps()`", f"`{call}`", "`permutations(range(11))`", *times, time_at_most(3)
    )


def fill() -> Iterator[Row]:
    for call, bound in (
        ("fixed_sum([4] * 16, 24)", 4),
        ("combinations_with_replacement(range(16), 14)", 4),
        ("distinct_permutations([0, 1, 2, 3] * 4)", 12),
        ("distinct_permutations([0, 1] * 14)", 12),
    ):
        s = _made(call)
        row = s[:1].to_numpy(np.uint8)
        out = np.ones((256 * MIB // row.nbytes, *row.shape[1:]), row.dtype)
        yield fill_row(f"`{row.dtype}`", s, out, bound)._replace(case=f"`{call}`")


def indexing() -> Iterator[Row]:
    for n, r in (12, 12), (200, 3), (100, 100):
        call, rng = f"combinations_with_replacement(range({n}), {r})", random.Random(0)
        s = _made(call)
        ranks = [rng.randrange(s.size) for _ in range(CALLS)]
        for name, values, ours, theirs in (
            ("i", ranks, "s[i]", f"nth_combination_with_replacement(items, {r}, i)"),
            (
                "w",
                [s[i] for i in ranks],
                "s.index(w)",
                "combination_with_replacement_index(w, items)",
            ),
        ):
            names = {**NAMES, "s": s, "values": values, "items": tuple(range(n))}
            loops = (f"for {name} in values: {x}" for x in (ours, f"more_itertools.{theirs}"))
            times = race_statements(*loops, repeat=1, items=CALLS, names=names)
            beside = f"`{theirs.partition('(')[0]}`"
            yield Row(f"`{ours}`", f"`{call}`", beside, *times, speed_at_least(5))
