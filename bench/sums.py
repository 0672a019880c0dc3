"""Counts and weighted sums, beside the best methods that a user could write in NumPy."""

from __future__ import annotations

import runpy
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import logsumexp
from threadpoolctl import threadpool_limits

import graygen

from . import by_hand
from .by_hand import Floats
from .harness import Row, race, speed_at_least, time_at_most

Sides = tuple[Callable[[], Any], Callable[[], Any]]


def _row(work: str, case: str, beside: str, sides: Sides, target: float, agree: bool = True) -> Row:
    with threadpool_limits(1):
        if agree and not np.isclose(float(sides[0]()), float(sides[1]()), 1e-9, 0):
            raise SystemExit(f"{work}, {case}: {beside} gives another result")
        return Row(work, case, beside, *race(*sides, 1), target)


def _sums_by_size(values: Floats) -> list[Floats]:
    """Return the sorted sums of the subsets of each size."""
    lists = [np.zeros(1, values.dtype)]
    for value in values:
        shifted = [x + value for x in lists]
        lists = [lists[0], *map(np.concatenate, zip(lists[1:], shifted, strict=False)), shifted[-1]]
    return [np.sort(x) for x in lists]


def _by_sorting(values: Floats, most: Any) -> int:
    first, second = (_sums_by_size(half) for half in np.split(values, 2))
    pairs = zip(first, reversed(second), strict=True)
    return sum(int(b.searchsorted(most - a[::-1], "right").sum()) for a, b in pairs)


def _by_a_table_of_sizes(values: Floats, most: int) -> Any:
    ways = np.zeros((len(values) // 2 + 1, most + 1))
    ways[0, 0] = 1
    for value in values.tolist():
        ways[1:, value:] += ways[:-1, : most + 1 - value]
    return ways[-1].sum()


def _of_half(values: Floats, most: Any) -> int:
    words = graygen.fixed_weight(len(values), len(values) // 2)
    return words.scores(values).count_between(None, most)


def counts() -> Iterator[Row]:
    rng, sorting = np.random.default_rng(38), "halves in NumPy, by sorting"
    for case, values, beside, theirs in [
        ("20 + 20 integers", rng.integers(0, 2**50, 40), sorting, _by_sorting),
        ("25 + 25 floats", rng.normal(size=50), sorting, _by_sorting),
        (
            "50 + 50 small integers",
            rng.integers(0, 200, 100),
            "a table in NumPy",
            _by_a_table_of_sizes,
        ),
    ]:
        most = values[: len(values) // 2].sum()
        sides = partial(_of_half, values, most), partial(theirs, values, most)
        yield _row("`count_between`", case, beside, sides, speed_at_least(2))


def _coalitions(votes: list[int], most: int, kind: type) -> Any:
    ways: Floats = np.zeros(most + 1, kind)
    ways[0] = 1
    for vote in votes:
        ways[vote:] = ways[vote:] + ways[:-vote]
    return ways.sum()


def _spearman(n: int, most: int) -> Any:
    """Count the orders by the set of ranks that the first positions have, and their products."""
    ways = {0: np.ones(1)}
    for i in range(n):
        width, longer = len(ways[2**i - 1]) + i * (n - 1), {}
        for chosen in combinations(range(n), i + 1):
            used, row = sum(1 << x for x in chosen), np.zeros(width)
            for x in chosen:
                row[i * x : i * x + width - i * (n - 1)] += ways[used - (1 << x)]
            longer[used] = row
        ways = longer
    return ways[2**n - 1][: most + 1].sum()


def programmes() -> Iterator[Row]:
    votes, target = np.random.default_rng(38).integers(1, 101, 200), speed_at_least(1)
    most = int(votes.sum()) // 2
    for kind, numbers in (object, "exact integers"), (float, "floats, so not exact"):
        sides: Sides = (
            lambda: graygen.cycle(200).scores(votes).count_between(None, most),
            partial(_coalitions, votes.tolist(), most, kind),
        )
        yield _row(
            "`count_between`", "200 voters", f"a table in NumPy, of {numbers}", sides, target
        )
    sides = (
        lambda: graygen.permutations(range(14)).scores(np.arange(14)).count_between(None, 600),
        partial(_spearman, 14, 600),
    )
    yield _row("`count_between`", "Spearman's test, 14 items", "tables in NumPy", sides, target)


def tails() -> Iterator[Row]:
    rng = np.random.default_rng(38)
    for case, words, linear, quadratic in [
        ("20 + 20 floats", graygen.fixed_weight(40, 20), rng.normal(size=40), None),
        ("a quadratic score of 28 bits", graygen.cycle(28), None, rng.normal(size=(28, 28))),
    ]:
        scores, rank = words.scores(linear, quadratic), words.size // 7
        sides: Sides = (
            partial(scores.tails, words[rank]),
            partial(scores.count_between, None, scores[rank]),
        )
        yield _row("`tails`", case, "`count_between`", sides, time_at_most(1.3), False)
    example = runpy.run_path(str(Path(__file__).parent.parent / "examples/permutation_test.py"))
    for n in 10, 14:
        a, b = rng.normal(size=(2, n))
        sides = partial(example["p_value"], a, b), partial(by_hand.p_value_by_algorithm_r, a, b)
        case, beside = f"{n} + {n} values", "Algorithm R in Numba"
        yield _row("the permutation test", case, beside, sides, speed_at_least(2))


def _by_a_product(q: Floats) -> Any:
    """Return the logarithm of the partition function of bits. It can underflow."""
    both, parts = q + q.T, np.array_split(np.arange(len(q)), 3)
    bits = [(np.arange(2 ** len(x))[:, None] >> np.arange(len(x)) & 1) * 1.0 for x in parts]
    own = [np.einsum("ij,ij->i", x @ q[i][:, i], x) for x, i in zip(bits, parts, strict=True)]
    x, y, z = (
        np.exp(-bits[i] @ both[parts[i]][:, parts[j]] @ bits[j].T - own[j])
        for i, j in ((0, 1), (1, 2), (2, 0))
    )
    return np.log(np.vdot(x @ y, z.T))


def _by_chunks(scores: graygen.Scores) -> Any:
    return logsumexp([logsumexp(-chunk) for chunk in scores.chunks(2**16)])


def weights() -> Iterator[Row]:
    rng, work = np.random.default_rng(38), "`log_partition`"
    for n in 26, 33:
        q = np.triu(rng.normal(size=(n, n)))
        sides: Sides = graygen.cycle(n).scores(None, q).log_partition, partial(_by_a_product, q)
        yield _row(work, f"{n} bits", "a matrix product in NumPy", sides, speed_at_least(1))
    for call, bound in [
        ("fixed_weight(28, 14)", 10),
        ("permutations(range(11))", 2),
        ("cycle(26)[12345:-777]", 2),
        ("cycle(26)[::5]", 2),
    ]:
        words = eval(call, dict(vars(graygen)))
        scores = words.scores(None, rng.normal(size=(words.n, words.n)) / max(words.radices) ** 2)
        sides = scores.log_partition, partial(_by_chunks, scores)
        yield _row(work, f"`{call}`", "`chunks` and SciPy", sides, speed_at_least(bound))
    scores = graygen.cycle(30).scores(None, np.triu(rng.normal(size=(30, 30))))
    for name, bound, pairs in ("`marginals`", 4, False), ("`marginals(pairs=True)`", 6, True):
        sides = partial(scores.marginals, pairs=pairs), scores.log_partition
        yield _row(name, "30 bits", work, sides, time_at_most(bound), False)
