"""Times `min` on each kind of problem, and writes the table of docs/scores.md.

Run `python -m bench.reach`.
"""

from __future__ import annotations

from collections.abc import Callable
from statistics import median
from time import perf_counter

from numpy.random import Generator, default_rng
from threadpoolctl import threadpool_limits

from graygen import Scores

from . import problems
from .report import DOCS, duration, replace_marked, table

SEEDS = range(100, 105)

KINDS: list[tuple[str, Callable[[int, Generator], Scores], tuple[int, int]]] = [
    ("a dense QUBO of n bits", problems.qubo, (90, 120)),
    ("n spins, with normal couplings between all", problems.spin_glass, (70, 100)),
    ("a maximum cut of n vertices", problems.cut, (80, 100)),
    ("n spins on a square torus", problems.lattice, (100, 121)),
    ("a portfolio of a tenth of n assets", problems.portfolio, (100, 300)),
    ("charges on a quarter of n sites", problems.charges, (48, 64)),
    ("a Potts model of n positions and 3 letters", problems.potts, (30, 40)),
    ("a quadratic assignment of n items", problems.assignment, (13, 16)),
    ("a tour of n cities", problems.tour, (13, 16)),
    ("a linear score of half of n items", problems.linear_choice, (100, 1000)),
    ("a linear assignment of n items", problems.linear_assignment, (20, 30)),
    ("two groups of n numbers, with sums as near as can be", problems.partition, (26, 32)),
]


def _times(make: Callable[[int, Generator], Scores], n: int) -> list[str]:
    times = []
    for seed in SEEDS:
        scores, start = make(n, default_rng(seed)), perf_counter()
        scores.min()
        times.append(perf_counter() - start)
    return [str(n), duration(median(times)), duration(max(times))]


def main() -> None:
    rows = []
    with threadpool_limits(1):
        for kind, make, sizes in KINDS:
            rows.append([kind, *(cell for n in sizes for cell in _times(make, n))])
            print(*rows[-1], flush=True)
    replace_marked(DOCS / "scores.md", table(["problem", *["n", "median", "worst"] * 2], rows))


if __name__ == "__main__":
    main()
