"""The loops that `compiled` compares: each one with graygen, and as a user would write it by hand.

Each runs its loop `calls` times. A loop over steps follows a weighted sum of the word, and finds
its greatest value. A loop over words adds up the weighted sums of all the words. The bodies are
short, so that they hide little of the enumeration. Nothing here is compiled yet.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

import graygen

Numbers = NDArray[Any]


def combination_swaps(weights: Numbers, calls: int, r: int) -> Any:
    found = 0
    for call in range(calls):
        total = top = call
        for leaves, enters in graygen.combinations(range(len(weights)), r).swaps():
            total += weights[enters] - weights[leaves]
            top = max(top, total)
        found += top
    return found


def combination_changes(weights: Numbers, calls: int, r: int) -> Any:
    found = 0
    for call in range(calls):
        total = top = call
        for step in graygen.combinations(range(len(weights)), r).changes():
            for position, old, new in step:
                total += weights[position] * (new - old)
            top = max(top, total)
        found += top
    return found


def algorithm_r(weights: Numbers, calls: int, r: int) -> Any:
    """Knuth, TAOCP 7.2.1.3."""
    found = 0
    for call in range(calls):
        total = top = call
        c = np.empty(r + 2, np.int64)  # c[1] < ... < c[r] are chosen
        for j in range(r + 1):
            c[j] = j - 1
        c[r + 1] = len(weights)
        while True:
            if r % 2 and c[1] + 1 < c[2]:
                leaves, enters = c[1], c[1] + 1
                c[1] = enters
            elif not r % 2 and c[1] > 0:
                leaves, enters = c[1], c[1] - 1
                c[1] = enters
            else:
                j, falls = 2, r % 2 == 1
                while j <= r and not (c[j] >= j if falls else c[j] + 1 < c[j + 1]):
                    j, falls = j + 1, not falls
                if j > r:
                    break
                if falls:
                    leaves, enters = c[j], j - 2
                    c[j], c[j - 1] = c[j - 1], enters
                else:
                    leaves, enters = c[j - 1], c[j] + 1
                    c[j - 1], c[j] = c[j], enters
            total += weights[enters] - weights[leaves]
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


def permutation_changes(weights: Numbers, calls: int) -> Any:
    found = 0
    for call in range(calls):
        total = top = call
        for step in graygen.permutations(range(len(weights))).changes():
            for position, old, new in step:
                total += weights[position] * (new - old)
            top = max(top, total)
        found += top
    return found


def algorithm_p(weights: Numbers, calls: int) -> Any:
    """Knuth, TAOCP 7.2.1.2."""
    found, n = 0, len(weights)
    for call in range(calls):
        total = top = call
        order, inversions, direction = np.arange(n), np.zeros(n, np.int64), np.ones(n, np.int64)
        while True:
            item, passed = n - 1, 0
            while item and not 0 <= inversions[item] + direction[item] <= item:
                passed += direction[item] > 0
                direction[item] = -direction[item]
                item -= 1
            if not item:
                break
            i = item - inversions[item] + passed
            inversions[item] += direction[item]
            j = item - inversions[item] + passed
            a, b = order[i], order[j]
            order[i], order[j] = b, a
            total += (weights[i] - weights[j]) * (b - a)
            top = max(top, total)
        found += top
    return found


def passed_changes(weights: Numbers, calls: int, s: Any) -> Any:
    found = 0
    for call in range(calls):
        total = top = call
        for step in s.changes():
            for position, old, new in step:
                total += weights[position] * (new - old)
            top = max(top, total)
        found += top
    return found


def changes_of_three(weights: Numbers, calls: int, p: int) -> Any:
    found = 0
    for call in range(calls):
        total = top = call
        for step in graygen.cycle(len(weights), 3, p).changes():
            for position, old, new in step:
                total += weights[position] * (new - old)
            top = max(top, total)
        found += top
    return found


def balanced_changes(weights: Numbers, calls: int) -> Any:
    found = 0
    for call in range(calls):
        total = top = call
        for ((position, old, new),) in graygen.cycle(len(weights), order="balanced").changes():
            total += weights[position] * (new - old)
            top = max(top, total)
        found += top
    return found


def array_loop(k: int) -> Any:
    """Return a loop over the arrays of `change_arrays`, in which k is a constant."""

    def loop(weights: Numbers, calls: int, positions: Numbers, old: Numbers, new: Numbers) -> Any:
        found = 0
        for call in range(calls):
            total = top = call
            for i in range(len(positions)):
                for j in range(k):
                    total += weights[positions[i, j]] * (np.int64(new[i, j]) - np.int64(old[i, j]))
                top = max(top, total)
            found += top
        return found

    return loop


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
            other = counts[j] if j % 2 else 0
            order[j], order[other] = order[other], order[j]
            counts[j] += 1
    return total
