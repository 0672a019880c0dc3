"""Jobs of `Scores` that visit every word, beside NumPy and beside loops in Numba.

Each side's time includes all that it makes from the input matrices.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import graygen
from graygen import Scores

from . import by_hand
from .by_hand import Floats
from .harness import Row, Work, at_most, compare, make, normal

AS_FAST = at_most(1.5)


def _scores(call: str, q: Floats, between: Floats | None = None) -> Scores:
    scores: Scores = make(call).scores(quadratic=q, between=between)
    return scores


def _count(call: str, q: Floats, most: float, between: Floats | None = None) -> int:
    return _scores(call, q, between).count_between(None, most)


def _middling(scores: Scores) -> float:
    """Return about the mean, up to which a count can skip no word."""
    return float(np.mean(scores[:: scores.size // 1000 | 1].to_numpy()))


def _counts() -> Iterator[Row]:
    peers: list[tuple[str, str, Callable[[Floats, float], int], float | None]] = [
        ("cycle(26)", "NumPy, a product of the halves", by_hand.count_by_halves, None),
        ("combinations(range(300), 3)", "nested loops in Numba", by_hand.count_of_three, AS_FAST),
        ("combinations(range(50), 6)", "nested loops in Numba", by_hand.count_of_six, AS_FAST),
    ]
    for call, beside, theirs, target in peers:
        q = normal(make(call).n, make(call).n)
        most = _middling(_scores(call, q))
        sides = partial(_count, call, q, most), partial(theirs, q, most)
        yield compare(f"`count_between` of `{call}`", beside, *sides, target)
    for call, has_between in [
        ("fixed_weight(26, 13)", False),
        ("fixed_sum([4] * 14, 14)", False),
        ("grid([3, 5, 4] * 4)", False),
        ("cycle(22, 3)", False),
        ("cycle(26)[::-13]", False),
        ("permutations(range(9))", True),
    ]:
        s = make(call)
        q, between = normal(s.n, s.n), normal(s.n, s.n).T if has_between else None
        most = _middling(_scores(call, q, between))
        by_rows: tuple[type, Callable[[Floats], Floats]] = (
            (float, partial(by_hand.quadratic_scores, q))
            if between is None
            else (np.intp, by_hand.between_scores(q, between))
        )
        yield compare(
            f"`count_between` of `{call}`" + ", with `between`" * has_between,
            "NumPy on `chunks`",
            partial(_count, call, q, most, between),
            partial(by_hand.count_by_chunks, s, *by_rows, most),
        )
    long, short = (
        partial(_count, f"cycle({n})[10**17:][:2**24]", normal(n, n), 1) for n in (1000, 64)
    )
    yield compare(
        "`count_between` of 2^24 words of `cycle(1000)`", "n = 64", long, short, agree=False
    )
    count = partial(_scores("cycle(32)", normal(32, 32)).count_between, -5, 5)
    yield compare(
        "`count_between(threads=2)` of 32 bits", "one thread", partial(count, threads=2), count, 1.7
    )


def _of_a_grid(q: Floats) -> Any:
    x = np.arange(1000.0)
    return (q[0, 0] * x * x)[:, None] + q[1, 1] * x * x + np.outer((q[0, 1] + q[1, 0]) * x, x)


def _of_three_parts(q: Floats) -> Floats:
    i, j = np.triu_indices(1001)
    return by_hand.quadratic_scores(q, np.stack([i, j - i, 1000 - j], 1, dtype=float))


def _array(call: str, q: Floats) -> Floats:
    return _scores(call, q).to_numpy()


def _arrays() -> Iterator[Row]:
    peers: list[tuple[str, Callable[[Floats], Floats]]] = [
        ("combinations(range(1000), 2)", partial(by_hand.scores_of_pairs, repeats=False)),
        (
            "combinations_with_replacement(range(1000), 2)",
            partial(by_hand.scores_of_pairs, repeats=True),
        ),
        ("grid((1000, 1000))", _of_a_grid),
        ("fixed_sum([1001] * 3, 1000)", _of_three_parts),
        ("fixed_sum([3] * 1000, 1999)", lambda q: by_hand.quadratic_scores(q, 2 - np.eye(1000))),
    ]
    for call, theirs in peers:
        q = np.rint(normal(make(call).n, make(call).n) * 2**20) / 2**20  # so that both are exact
        sides = partial(_array, call, q), partial(theirs, q)
        yield compare(f"`to_numpy` of `{call}`", "NumPy", *sides, AS_FAST)
    q = normal(8, 8)
    yield compare(
        "`min` of 8 bits",
        "NumPy on `to_numpy`",
        lambda: graygen.cycle(8).scores(quadratic=q).min(),
        lambda: by_hand.quadratic_scores(q, graygen.cycle(8).to_numpy(float)).min(),
    )


def _least(scores: Scores, m: int) -> Floats:
    values = scores.to_numpy()
    ranks = np.argpartition(values, m - 1)[:m]
    return values[ranks[np.argsort(values[ranks])]]


def _members() -> Iterator[Row]:
    words, q = graygen.cycle(22), normal(22, 22)
    scores, edges = words.scores(quadratic=q), np.linspace(-80, 80, 10_001)
    ranks = np.random.default_rng(0).integers(0, words.size, 1000)
    jobs: list[tuple[str, Work, Work]] = [
        (
            "`histogram` with 10,000 bins",
            partial(scores.histogram, edges),
            lambda: np.histogram(scores.to_numpy(), edges)[0],
        ),
        ("`smallest(10**6)`", lambda: scores.smallest(10**6)[1], partial(_least, scores, 10**6)),
        (
            "a Python loop over the scores",
            partial(sum, scores),
            lambda: sum(scores.to_numpy().tolist()),
        ),
        ("`x in scores`", lambda: 0.5 in scores, lambda: 0.5 in scores.to_numpy()),
    ]
    for work, ours, theirs in jobs:
        yield compare(f"{work}, 22 bits", "NumPy on `to_numpy`", ours, theirs, AS_FAST)
    yield compare(
        "`take` of 1,000 scores, 22 bits",
        "NumPy on the words",
        partial(scores.take, ranks),
        lambda: by_hand.quadratic_scores(q, words.take(ranks, float)),
        AS_FAST,
    )
    penalised = words.scores(quadratic=q + 1e6 * np.eye(22, k=21))
    work, sides = "`to_numpy` with a penalty of 1e6, 22 bits", (penalised.to_numpy, scores.to_numpy)
    yield compare(work, "no penalty", *sides, at_most(3), agree=False)


def rows() -> Iterator[Row]:
    for some in _counts, _arrays, _members:
        yield from some()
