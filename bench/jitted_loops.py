"""The loops that `compiled` compares: each one with graygen, and as a user would write it by hand.

Each runs its loop `calls` times. A loop over steps follows a weighted sum of the word, and finds
its greatest value. A loop over words adds up the weighted sums of all the words. The bodies are
short, so that they hide little of the enumeration. An index that is a `uint64` spares Numba's test
for a negative one. Nothing here is compiled yet.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numba import uint64
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

import graygen

Numbers = NDArray[Any]


def bit_changes(weights: Numbers, calls: int) -> Any:
    found = 0
    for call in range(calls):
        total = top = call
        for ((position, old, new),) in graygen.cycle(len(weights), fastest="first").changes():
            total += weights[position] * (new - old)
            top = max(top, total)
        found += top
    return found


def trailing_zeros_of_ranks(weights: Numbers, calls: int) -> Any:
    found = 0
    for call in range(calls):
        total = top = call
        for i in range(1, 1 << len(weights)):
            position = trailing_zeros(i)
            total += weights[position] * (2 * ((i ^ (i >> 1)) >> position & 1) - 1)
            top = max(top, total)
        found += top
    return found


def grid_changes(weights: Numbers, calls: int, sizes: Numbers) -> int:
    found = 0
    for call in range(calls):
        total = top = call
        for ((position, old, new),) in graygen.grid(sizes, fastest="first").changes():
            total += weights[position] * (new - old)
            top = max(top, total)
        found += top
    return found


def algorithm_h(weights: Numbers, calls: int, sizes: Numbers) -> int:
    """Knuth, TAOCP 7.2.1.1, Algorithm H."""
    found, n = 0, len(sizes)
    for call in range(calls):
        total = top = call
        word, direction, focus = np.zeros(n, np.int64), np.ones(n, np.int64), np.arange(n + 1)
        while True:
            j, focus[0] = focus[0], 0
            if j == n:
                break
            word[j] += direction[j]
            total += weights[j] * direction[j]
            top = max(top, total)
            if word[j] == 0 or word[j] == sizes[j] - 1:
                direction[j] = -direction[j]
                focus[j] = focus[j + 1]
                focus[j + 1] = j + 1
        found += top
    return found


def combination_swaps(weights: Numbers, calls: int, r: int) -> Any:
    found = 0
    for call in range(calls):
        total = top = call
        for leaves, enters in graygen.combinations(range(len(weights)), r).swaps():
            total += weights[enters] - weights[leaves]
            top = max(top, total)
        found += top
    return found


def algorithm_r(weights: Numbers, calls: int, r: int) -> Any:
    """Knuth, TAOCP 7.2.1.3."""
    found = 0
    for call in range(calls):
        total = top = call
        c = np.arange(-1, r + 1)  # c[1] < ... < c[r] are chosen
        c[r + 1] = len(weights)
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
            total += weights[uint64(enters)] - weights[uint64(leaves)]
            top = max(top, total)
        found += top
    return found


def permutation_swaps(weights: Numbers, calls: int) -> Any:
    found = 0
    for call in range(calls):
        total = top = call
        order = np.arange(len(weights))
        for i, j in graygen.permutations(range(len(weights))).swaps():
            a, b = order[i], order[j]
            order[i], order[j] = b, a
            total += (weights[i] - weights[j]) * (b - a)
            top = max(top, total)
        found += top
    return found


def algorithm_p(weights: Numbers, calls: int) -> Any:
    """Knuth, TAOCP 7.2.1.2. Most steps move the largest item, so its sweep is kept in variables."""
    found, n = 0, len(weights)
    for call in range(calls):
        total = top = call
        order, inversions, direction = np.arange(n), np.zeros(n, np.int64), np.ones(n, np.int64)
        at, end, move = n - 1, 0, -1
        while True:
            if at != end:
                i, j = uint64(at), uint64(at + move)
                at += move
            else:
                item, passed, end, move = n - 2, int(at == 0), n - 1 - end, -move
                while item and not 0 <= inversions[item] + direction[item] <= item:
                    passed += direction[item] > 0
                    direction[item] = -direction[item]
                    item -= 1
                if not item:
                    break
                i = uint64(item - inversions[item] + passed)
                inversions[item] += direction[item]
                j = uint64(item - inversions[item] + passed)
            a, b = order[i], order[j]
            order[i], order[j] = b, a
            total += (weights[i] - weights[j]) * (b - a)
            top = max(top, total)
        found += top
    return found


def changes_of_three(weights: Numbers, calls: int) -> Any:
    found = 0
    for call in range(calls):
        total = top = call
        for step in graygen.cycle(len(weights), 3).changes():
            for position, old, new in step:
                total += weights[position] * (new - old)
            top = max(top, total)
        found += top
    return found


def over_arrays(
    weights: Numbers, calls: int, positions: Numbers, old: Numbers, new: Numbers
) -> Any:
    found = 0
    for call in range(calls):
        total = top = call
        for i in range(len(positions)):
            for j in range(3):
                total += weights[positions[i, j]] * (np.int64(new[i, j]) - np.int64(old[i, j]))
            top = max(top, total)
        found += top
    return found


def combination_words(weights: Numbers, calls: int) -> Any:
    total = 0
    for _ in range(calls):
        for i, j, k in graygen.combinations(range(len(weights)), 3):
            total += weights[i] + weights[j] + weights[k]
    return total


def nested_combinations(weights: Numbers, calls: int) -> Any:
    total, n = 0, len(weights)
    for _ in range(calls):
        for i in range(n):
            for j in range(i + 1, n):
                for k in range(j + 1, n):
                    total += weights[i] + weights[j] + weights[k]
    return total


def pair_words(weights: Numbers, calls: int) -> Any:
    total = 0
    for _ in range(calls):
        for i, j in graygen.combinations_with_replacement(range(len(weights)), 2):
            total += weights[i] * weights[j]
    return total


def nested_pairs(weights: Numbers, calls: int) -> Any:
    total, n = 0, len(weights)
    for _ in range(calls):
        for i in range(n):
            for j in range(i, n):
                total += weights[i] * weights[j]
    return total


def sum_words(weights: Numbers, calls: int) -> Any:
    total, n = 0, len(weights)
    for _ in range(calls):
        for i, j, k in graygen.fixed_sum((n, n, n), n - 1):
            total += weights[i] * weights[j] + weights[k]
    return total


def nested_sums(weights: Numbers, calls: int) -> Any:
    total, n = 0, len(weights)
    for _ in range(calls):
        for i in range(n):
            for j in range(n - i):
                total += weights[i] * weights[j] + weights[n - 1 - i - j]
    return total


def product_words(weights: Numbers, calls: int) -> Any:
    total, n = 0, len(weights)
    for _ in range(calls):
        for a, b, c, d in graygen.product(range(n), range(n), range(n), range(n)):
            total += weights[a] + weights[b] + weights[c] + weights[d]
    return total


def nested_product(weights: Numbers, calls: int) -> Any:
    total, n = 0, len(weights)
    for _ in range(calls):
        for a in range(n):
            for b in range(n):
                for c in range(n):
                    for d in range(n):
                        total += weights[a] + weights[b] + weights[c] + weights[d]
    return total


def permutation_words(weights: Numbers, calls: int) -> Any:
    total, n = 0, len(weights)
    for _ in range(calls):
        for order in graygen.permutations(range(n)):
            score = 0
            for i in range(n):
                score += weights[i] * order[i]
            total += score
    return total


def heaps_algorithm(weights: Numbers, calls: int) -> Any:
    total, n = 0, len(weights)
    for _ in range(calls):
        order, counts = np.arange(n), np.zeros(n, np.int64)
        while True:
            score = 0
            for i in range(n):
                score += weights[i] * order[i]
            total += score
            j = 1
            while j < n and counts[j] == j:
                counts[j] = 0
                j += 1
            if j == n:
                break
            other = uint64(counts[j] if j % 2 else 0)
            order[j], order[other] = order[other], order[j]
            counts[j] += 1
    return total
