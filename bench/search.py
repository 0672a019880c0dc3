"""The search, beside an exact solver, beside NumPy on chunks, and beside graygen's own scan.

Each time is for the whole call, as the mean over a few seeds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pytoulbar2
from threadpoolctl import threadpool_limits

import graygen
from graygen import Scores

from . import problems
from .by_hand import Floats
from .harness import LIMIT, Row, race, speed_at_least, time_at_most

SEEDS = range(100, 103)


def _row(
    work: str,
    case: str,
    beside: str,
    make: Callable[[np.random.Generator], Any],
    sides: tuple[Callable[[Any], Any], Callable[[Any], Any]],
    target: float,
    must_agree: bool = True,
    seeds: range = SEEDS,
) -> Row:
    inputs = [make(np.random.default_rng(seed)) for seed in seeds]
    ours, theirs = (partial(lambda side: list(map(side, inputs)), side) for side in sides)
    with threadpool_limits(1):
        if must_agree and ours() != theirs():
            raise SystemExit(f"{work}, {case}: {beside} gives another result")
        return Row(work, case, beside, *race(ours, theirs, len(inputs)), target)


def _by_toulbar2(q: Floats) -> Any:
    network = pytoulbar2.CFN()
    for j in range(len(q)):
        network.AddVariable(f"x{j}", range(2))
        network.AddFunction([j], [0, q[j, j]])
        for i in range(j):
            network.AddFunction([i, j], [0, 0, 0, q[i, j]])
    return network.Solve()[1]


def solvers() -> Iterator[Row]:
    sides = lambda q: graygen.cycle(40).scores(quadratic=q).min(), _by_toulbar2
    make = partial(problems.qubo_matrix, 40)
    yield _row("`min`", "a dense QUBO of 40 bits", "toulbar2", make, sides, speed_at_least(300))


def members() -> Iterator[Row]:
    make = partial(problems.spin_glass, 60)
    for work, call, bound in [
        ("`argmin`", Scores.argmin, 1.5),
        ("`smallest(100)`", lambda scores: scores.smallest(100), 10),
    ]:
        yield _row(work, "60 spins", "`min`", make, (call, Scores.min), time_at_most(bound), False)


def _scan(scores: Scores) -> int:
    """A count in the thick of the scores, where no word can be skipped."""
    return scores.count_between(0, 5)


def scans() -> Iterator[Row]:
    whole = problems.spin_glass(32, np.random.default_rng(0))
    for case, make in [
        ("a portfolio of 10 of 100", partial(problems.portfolio, 100)),
        ("12 charges on 48 sites", partial(problems.charges, 48)),
    ]:
        sides = Scores.min, lambda _: _scan(whole)
        yield _row("`min`", case, "a scan of 2^32 words", make, sides, speed_at_least(1), False)
    case, make = "two groups of 28 numbers, where no bound helps", partial(problems.partition, 28)
    yield _row("`min`", case, "a scan", make, (Scores.min, _scan), time_at_most(2), False)


Budget = tuple[Scores, Scores, float]  # what is to be least, a cost, and the most that that may be


def _budget(rng: np.random.Generator) -> Budget:
    """A budget that just excludes the best 1,000 portfolios."""
    risks = problems.portfolio(30, rng, 15)
    costs = graygen.combinations(range(30), 15).scores(rng.random(30))
    return risks, costs, min(costs[rank] for rank in risks.smallest(1000)[0]) - 1e-9


def _knapsack(rng: np.random.Generator) -> Budget:
    """Values that are nearly the weights, which is hard for a bound by their ratios."""
    weights, loads = rng.integers(480, 1000, 23), graygen.cycle(23)
    return loads.scores(rng.integers(-5, 6, 23) - weights), loads.scores(weights), 10_000


def conditions() -> Iterator[Row]:
    def ours(problem: Budget) -> Any:
        scores, costs, most = problem
        return scores.min(where=costs <= most)

    def theirs(problem: Budget) -> Any:
        scores, costs, most = problem
        chunks = zip(scores.chunks(2**16), costs.chunks(2**16), strict=True)
        return min(chunk[cost <= most].min(initial=2**62) for chunk, cost in chunks)

    for case, make, bound in [
        ("15 of 30 assets, under a budget", _budget, 50),
        ("a knapsack of 23 items", _knapsack, 5),
    ]:
        target = speed_at_least(bound)
        yield _row("`min(where=...)`", case, "`chunks` and NumPy", make, (ours, theirs), target)


def linear() -> Iterator[Row]:
    weights = np.random.default_rng(0).normal(size=1000)
    for call in "cycle(1000)", "fixed_weight(1000, 500)":
        words = eval(call, dict(vars(graygen)))
        work = partial(lambda s: s.scores(weights).smallest(10), words)
        yield Row("`smallest(10)`, linear", f"`{call}`", LIMIT, race(work, int, 1)[0], 0.1, 1)


def threads() -> Iterator[Row]:
    sides, make = (partial(Scores.min, threads=2), Scores.min), partial(problems.spin_glass, 108)
    case, target = "108 spins", speed_at_least(1.7)
    yield _row("`min`, `threads=2`", case, "one thread", make, sides, target, False, SEEDS[:1])
