"""Whole jobs by `scores`, beside other tools and beside the best code written by hand.

Each side's time includes all that it makes from the input matrices, and both must give one result.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import dimod
import numpy as np
from qubolite import qubo as Qubo
from qubolite.solving import brute_force
from threadpoolctl import threadpool_limits

import graygen

from . import by_hand
from .by_hand import Floats
from .harness import Row, race, race_statements, speed_at_least, time_at_most

MIXED = "grid((3, 5, 4, 3, 5, 4, 3, 5, 4, 3, 5))"


def _matrix(n: int, seed: int = 0) -> Floats:
    return np.random.default_rng(seed).normal(size=(n, n))


def _make(call: str) -> Any:
    return eval(call, dict(vars(graygen)))


def _row(
    work: str,
    case: str,
    beside: str,
    sides: tuple[Callable[[], Any], Callable[[], Any]],
    words: int,
    target: float | None,
) -> Row:
    with threadpool_limits(1):  # of NumPy's matrix products
        if not np.isclose(sides[0](), sides[1](), rtol=1e-6):
            raise SystemExit(f"{work}, {case}: {beside} gives another result")
        return Row(work, case, beside, *race(*sides, words), target)


def _least_of_bits(q: Floats) -> Any:
    return graygen.cycle(len(q)).scores(quadratic=q).min()


def qubo() -> Iterator[Row]:
    def by_qubolite(q: Floats) -> Any:
        return brute_force(Qubo(q), max_threads=1)[1]

    def by_dimod(q: Floats) -> Any:
        return dimod.ExactSolver().sample(dimod.BQM(q, "BINARY")).record.energy.min()

    peers: list[tuple[str, Callable[[Floats], Any], int, float, list[int]]] = [
        ("`qubolite`'s `brute_force`", by_qubolite, 26, 80, [20]),
        ("a Gray code in Numba", by_hand.least_by_gray_code, 26, 25, [20]),
        ("NumPy, a product of the halves", by_hand.least_by_halves, 26, 8, [20, 30]),
        ("`dimod.ExactSolver`", by_dimod, 18, 1000, []),
    ]
    for beside, theirs, bits, bound, other_sizes in peers:
        for n in bits, *other_sizes:
            q = np.triu(_matrix(n))
            sides = partial(_least_of_bits, q), partial(theirs, q)
            target = speed_at_least(bound if n == bits else 1)
            yield _row("`min`, quadratic", f"{n} bits", beside, sides, 2**n, target)


def members() -> Iterator[Row]:
    s, q = graygen.cycle(26), _matrix(26)
    names = {"s": s, "q": q, "integers": (100 * q).astype(int), "edges": np.linspace(-99, 99, 101)}
    for work, call, bound in [
        ("`count_between` of integers", "scores(None, integers).count_between(-500, 500)", 2.5),
        ("`histogram`, 100 bins", "scores(None, q).histogram(edges)", None),
    ]:
        statements = f"s.{call}", "s.scores(None, q).count_between(-5, 5)"
        times = race_statements(*statements, repeat=1, items=s.size, names=names)
        target = time_at_most(bound) if bound else None
        yield Row(work, "26 bits", "`count_between` of floats", *times, target)


def arrays() -> Iterator[Row]:
    s, q = graygen.cycle(25), _matrix(25)
    made = s.scores(quadratic=q).to_numpy()
    times = race(lambda: s.scores(quadratic=q).to_numpy(), made.copy, s.size)
    yield Row("`to_numpy`, quadratic", "25 bits", "a copy", *times, time_at_most(1.5))


def _middling(scores: graygen.Scores) -> float:
    """Return about the mean, up to which a count can skip no word."""
    return float(np.mean(scores[:: scores.size // 1000 | 1].to_numpy()))


def _beside_chunks(call: str, bound: float, has_between: bool = False) -> Row:
    s = _make(call)
    q, between = _matrix(s.n), _matrix(max(s.radices), 1) if has_between else None

    most = _middling(s.scores(quadratic=q, between=between))

    def theirs() -> int:
        if between is None:
            return by_hand.count_by_chunks(s, float, partial(by_hand.quadratic_scores, q), most)
        return by_hand.count_by_chunks(s, np.intp, by_hand.between_scores(q, between), most)

    sides = lambda: s.scores(quadratic=q, between=between).count_between(None, most), theirs
    work = "`count_between`, " + ("with `between`" if has_between else "quadratic")
    return _row(work, f"`{call}`", "`chunks` and NumPy", sides, s.size, speed_at_least(bound))


def families() -> Iterator[Row]:
    yield _beside_chunks("fixed_weight(26, 13)", 50)
    yield _beside_chunks("fixed_weight(40, 5)", 5)
    yield _beside_chunks("fixed_sum([4] * 14, 14)", 20)
    yield _beside_chunks(MIXED, 30)
    yield _beside_chunks(MIXED, 30, has_between=True)
    flow, distance = (np.triu(x, 1) + np.triu(x, 1).T for x in (_matrix(11), _matrix(11, 1)))
    s = graygen.permutations(range(11))
    sides = (
        lambda: s.scores(quadratic=flow, between=distance).min(),
        partial(by_hand.least_by_plain_changes, flow, distance),
    )
    case, beside = "`permutations(range(11))`", "plain changes in Numba"
    yield _row("`min`, with `between`", case, beside, sides, s.size, speed_at_least(1))


def orders() -> Iterator[Row]:
    for call in [
        "cycle(22, 3)",
        "cycle(26, 8)[:2**22]",
        "cycle(22, order='balanced')",
        "cycle(40, order='long-run')[:2**21]",
        "cycle(13, 4, 3)",
        "cycle(26)[::-13]",
        "fixed_weight(26, 13)[::3]",
        "cycle(100, 3)[10**20:][:2**19]",
    ]:
        yield _beside_chunks(call, 5)


def small() -> Iterator[Row]:
    statements = (
        "cycle(8).scores(quadratic=q).min()",
        "x = cycle(8).to_numpy(float); einsum('ij,ij->i', x @ q, x).min()",
    )
    names = {"cycle": graygen.cycle, "einsum": np.einsum, "q": _matrix(8)}
    times = race_statements(*statements, repeat=1000, items=1000, names=names)
    yield Row(
        "`min`, quadratic, per call", "8 bits", "`to_numpy` and NumPy", *times, time_at_most(1.5)
    )


def threads() -> Iterator[Row]:
    count = partial(graygen.cycle(32).scores(quadratic=_matrix(32)).count_between, -5, 5)
    sides, target = (partial(count, threads=2), count), speed_at_least(1.7)
    yield _row("`count_between`, `threads=2`", "32 bits", "one thread", sides, 2**32, target)
