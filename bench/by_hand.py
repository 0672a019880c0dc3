"""What a user would write for the jobs of `scores` without it, in NumPy and in Numba."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba import uint64
from numpy.typing import NDArray

import graygen

Floats = NDArray[Any]

CHUNK_BYTES = 2**18  # of the arrays that NumPy works on, so that they stay in the cache


def count_by_chunks(
    s: graygen.GraySequence[Any], dtype: Any, score: Callable[[NDArray[Any]], Floats], most: float
) -> int:
    chunks = s.chunks(CHUNK_BYTES // (8 * s.n), dtype)
    return sum(int(np.count_nonzero(score(words) <= most)) for words in chunks)


def quadratic_scores(q: Floats, x: Floats) -> Floats:
    scores: Floats = np.einsum("ij,ij->i", x @ q, x)  # faster than (x @ q * x).sum(1)
    return scores


def between_scores(q: Floats, between: Floats) -> Callable[[NDArray[Any]], Floats]:
    """Return a function that scores rows of digits by one matrix product of their indicators.

    That is faster than indexing `between` by every pair of positions.
    """
    matrix, indicators = np.kron(q, between), np.eye(len(between))
    return lambda d: quadratic_scores(matrix, indicators.take(d, 0).reshape(len(d), -1))


def count_by_halves(q: Floats, most: float) -> int:
    """Count by x @ q @ x over bits, with one matrix product of the two halves' words.

    Each half's own scores are a further column, so the product is the whole score.
    """
    m = len(q) // 2
    high, low = (np.arange(2**n)[:, None] >> np.arange(n) & 1 for n in (m, len(q) - m))
    own_high, own_low = quadratic_scores(q[:m, :m], high), quadratic_scores(q[m:, m:], low)
    left = np.column_stack([high @ (q[:m, m:] + q[m:, :m].T), own_high, np.ones(len(high))])
    right = np.vstack([low.T, np.ones(len(low)), own_low])
    rows, columns = min(128, len(high)), min(256, len(low))
    out, count = np.empty((rows, columns)), 0
    for j in range(0, len(low), columns):
        piece = np.ascontiguousarray(right[:, j : j + columns])
        for i in range(0, len(high), rows):
            count += int(np.count_nonzero(np.matmul(left[i : i + rows], piece, out=out) <= most))
    return count


def scores_of_pairs(q: Floats, repeats: bool) -> Floats:
    i, j = np.triu_indices(len(q), not repeats)
    scores: Floats = q.diagonal()[i] + q.diagonal()[j] + q[i, j] + q[j, i]
    return scores


@numba.njit()
def count_of_three(q: Floats, most: float) -> int:
    """The compiler vectorises the inner loop, here and in the next."""
    both, own, count = q + q.T, np.diag(q).copy(), 0
    for a in range(len(q)):
        for b in range(a):
            two = own[a] + own[b] + both[a, b]
            for c in range(b):
                count += two + own[c] + both[a, c] + both[b, c] <= most
    return count


@numba.njit()
def count_of_six(q: Floats, most: float) -> int:
    both, own, count = q + q.T, np.diag(q).copy(), 0
    for a in range(len(q)):
        for b in range(a):
            two = own[a] + own[b] + both[a, b]
            for c in range(b):
                three = two + own[c] + both[a, c] + both[b, c]
                for d in range(c):
                    four = three + own[d] + both[a, d] + both[b, d] + both[c, d]
                    for e in range(d):
                        five = four + own[e] + both[a, e] + both[b, e] + both[c, e] + both[d, e]
                        for f in range(e):
                            last = both[a, f] + both[b, f] + both[c, f] + both[d, f] + both[e, f]
                            count += five + own[f] + last <= most
    return count


@numba.njit()
def p_value_by_algorithm_r(a: Floats, b: Floats) -> float:
    """Return the two-sided p-value of a permutation test, by Knuth's Algorithm R (TAOCP 7.2.1.3).

    Its step is written out, as in `jitted_loops`. In a shared function, even an inlined one, Numba
    counted references to the array in each step, which took longer than the step.
    """
    values, r = np.concatenate((a, b)), len(a)
    c = np.arange(-1, r + 1)  # c[1] < ... < c[r] are chosen
    c[r + 1] = len(values)
    total = observed = a.sum()
    below = above = count = 1
    tolerance = 1e-11 * np.abs(values).sum()
    while True:
        leaves = enters = c[1]
        if r % 2 and c[1] + 1 < c[2]:
            c[1] = enters = leaves + 1
        elif not r % 2 and c[1] > 0:
            c[1] = enters = leaves - 1
        else:
            j, may_fall = 2, r % 2 == 1
            while j <= r:
                if may_fall:
                    if c[uint64(j)] >= j:
                        leaves, enters = c[uint64(j)], j - 2
                        c[uint64(j)], c[uint64(j - 1)] = c[uint64(j - 1)], enters
                        break
                    j += 1
                if j <= r and c[uint64(j)] + 1 < c[uint64(j + 1)]:
                    leaves, enters = c[uint64(j - 1)], c[uint64(j)] + 1
                    c[uint64(j - 1)], c[uint64(j)] = c[uint64(j)], enters
                    break
                j, may_fall = j + 1, True
            if j > r:
                break
        total += values[uint64(enters)] - values[uint64(leaves)]
        below += total <= observed + tolerance
        above += total >= observed - tolerance
        count += 1
    return min(2 * min(below, above) / count, 1.0)
