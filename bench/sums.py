"""Counts and weighted sums, beside the best methods that a user could write in NumPy."""

from __future__ import annotations

import runpy
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import logsumexp

import graygen

from . import by_hand
from .by_hand import Floats
from .harness import Row, at_most, compare, make, normal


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


def _by_sizes(values: Floats, most: int) -> Any:
    ways = np.zeros((len(values) // 2 + 1, most + 1))
    ways[0, 0] = 1
    for value in values.tolist():
        ways[1:, value:] += ways[:-1, : most + 1 - value]
    return ways[-1].sum()


def _of_half(values: Floats, most: Any) -> int:
    words = graygen.fixed_weight(len(values), len(values) // 2)
    return words.scores(values).count_between(None, most)


def _counts() -> Iterator[Row]:
    rng, sorting = np.random.default_rng(38), ("halves in NumPy, by sorting", _by_sorting)
    for case, values, (beside, theirs) in [
        ("20 + 20 integers", rng.integers(0, 2**50, 40), sorting),
        ("25 + 25 floats", rng.normal(size=50), sorting),
        ("50 + 50 small integers", rng.integers(0, 200, 100), ("a table in NumPy", _by_sizes)),
    ]:
        most = values[: len(values) // 2].sum()
        sides = partial(_of_half, values, most), partial(theirs, values, most)
        yield compare(f"`count_between` of {case}", beside, *sides, 2)


def _coalitions(votes: list[int], most: int) -> Any:
    ways = np.zeros(most + 1)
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


def _programmes() -> Iterator[Row]:
    votes = np.random.default_rng(38).integers(1, 101, 200)
    most = int(votes.sum()) // 2
    yield compare(
        "`count_between` of 200 voters",
        "a table of floats in NumPy, which is not exact",
        lambda: graygen.cycle(200).scores(votes).count_between(None, most),
        partial(_coalitions, votes.tolist(), most),
        1,
    )
    yield compare(
        "Spearman's test of 14 items",
        "tables in NumPy",
        lambda: graygen.permutations(range(14)).scores(np.arange(14)).count_between(None, 600),
        partial(_spearman, 14, 600),
        1,
    )


def _tails() -> Iterator[Row]:
    words = graygen.fixed_weight(40, 20)
    scores, rank = words.scores(normal(40)), words.size // 7
    sides = partial(scores.tails, words[rank]), partial(scores.count_between, None, scores[rank])
    yield compare("`tails` of 20 + 20 floats", "`count_between`", *sides, at_most(1.3), agree=False)
    example = runpy.run_path(str(Path(__file__).parent.parent / "examples/permutation_test.py"))
    for n in 10, 14:
        a, b = normal(2, n)
        ours, theirs = example["p_value"], by_hand.p_value_by_algorithm_r
        work, beside = f"a permutation test of {n} + {n} values", "Algorithm R in Numba"
        yield compare(work, beside, partial(ours, a, b), partial(theirs, a, b), 2)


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


def _marginals_of_pairs(q: Floats) -> Any:
    i, j = np.triu_indices(len(q), 1)
    weights = np.exp(-(q.diagonal()[i] + q.diagonal()[j] + q[i, j] + q[j, i]))
    return (np.bincount(i, weights, len(q)) + np.bincount(j, weights, len(q))) / weights.sum()


def _weights() -> Iterator[Row]:
    q = np.triu(normal(30, 30))
    scores = graygen.cycle(30).scores(None, q)
    work, beside = "`log_partition` of 30 bits", "a matrix product in NumPy, which can underflow"
    yield compare(work, beside, scores.log_partition, partial(_by_a_product, q), 1)
    for call, bound, pairs in ("`marginals`", 4, False), ("`marginals(pairs=True)`", 6, True):
        sides = partial(scores.marginals, pairs=pairs), scores.log_partition
        yield compare(f"{call} of 30 bits", "`log_partition`", *sides, at_most(bound), agree=False)
    for call, target in [
        ("fixed_weight(28, 14)", 10),
        ("permutations(range(11))", 2),
        ("cycle(26)[12345:-777]", 2),
        ("cycle(26)[::5]", 2),
    ]:
        words = make(call)
        scores = words.scores(None, normal(words.n, words.n) / max(words.radices) ** 2)
        work, theirs = f"`log_partition` of `{call}`", partial(_by_chunks, scores)
        yield compare(work, "SciPy on `chunks`", scores.log_partition, theirs, target)
    q = normal(1000, 1000)
    yield compare(
        "`marginals` of 2 of 1,000",
        "NumPy",
        lambda: graygen.combinations(range(1000), 2).scores(None, q).marginals()[:, 1],
        partial(_marginals_of_pairs, q),
        at_most(1.5),
    )


def rows() -> Iterator[Row]:
    for some in _counts, _programmes, _tails, _weights:
        yield from some()
