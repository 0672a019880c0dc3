"""Jitted loops over every family, beside the same loops written by hand in Numba."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial
from math import comb, factorial
from typing import Any

import numba
import numpy as np

import graygen

from . import jitted_loops as loops
from .harness import Row, race, time_at_most

STEPS = 2**20  # in a round, at least
R, P, HEAP, NESTED = "Algorithm R", "Algorithm P", "Heap's algorithm", "nested loops"
ARRAYS = "a loop over change arrays"

_jitted: Any = cache(numba.njit)


def _weights(n: int, dtype: str) -> Any:
    """They are whole numbers, so that sums of floats do not depend on the order."""
    return np.random.default_rng(0).integers(-99, 99, n).astype(dtype)


def _race(
    ours: tuple[Any, ...], theirs: tuple[Any, ...], n: int, words: int, dtype: str = "int64"
) -> tuple[float, float]:
    """Return times per word. A side is a function, and its third and later arguments."""
    calls, weights = -(-STEPS // words), _weights(n, dtype)
    our_loop, their_loop = (
        partial(_jitted(f), weights, calls, *more) for f, *more in (ours, theirs)
    )
    if our_loop() != their_loop():
        raise SystemExit("the two loops differ")
    return race(our_loop, their_loop, calls * words)


def combinations() -> Iterator[Row]:
    for work, ours, n, r, bound in (
        ("swaps", loops.combination_swaps, 26, 13, 1.1),
        ("swaps", loops.combination_swaps, 100, 4, None),
        ("changes", loops.combination_changes, 26, 13, 1.5),
        ("changes", loops.combination_changes, 100, 4, 2),
    ):
        times = _race((ours, r), (loops.algorithm_r, r), n, comb(n, r))
        yield Row(f"`{work}()`", f"C({n}, {r})", R, *times, time_at_most(bound) if bound else None)
    passed = loops.passed_changes, graygen.combinations(range(26), 13)
    times = _race(passed, (loops.algorithm_r, 13), 26, comb(26, 13))
    yield Row("`changes()`", "C(26, 13), passed in", R, *times, time_at_most(1.5))


def permutations() -> Iterator[Row]:
    for work, ours in ("swaps", loops.permutation_swaps), ("changes", loops.permutation_changes):
        times = _race((ours,), (loops.algorithm_p,), 11, factorial(11))
        yield Row(f"`{work}()`", "11!", P, *times, time_at_most(1))


def cycles() -> Iterator[Row]:
    balanced = graygen.cycle(20, 3, order="balanced")
    for case, ours, s in (
        ("`cycle(20, 3)`", (loops.changes_of_three, 2), graygen.cycle(20, 3)),
        ("`cycle(13, 3, 3)`", (loops.changes_of_three, 3), graygen.cycle(13, 3, 3)),
        ("20 bits, balanced", (loops.balanced_changes,), graygen.cycle(20, order="balanced")),
        ("20 bits, balanced, k = 3, passed in", (loops.passed_changes, balanced), balanced),
    ):
        times = _race(ours, (loops.array_loop(s.k), *s.change_arrays(dtype="uint8")), s.n, s.size)
        yield Row("`changes()`", case, ARRAYS, *times, time_at_most(2))


def words() -> Iterator[Row]:
    """The compiler vectorises nested loops that add integers, and not those that add floats."""
    for dtype in "float64", "int64":
        for case, ours, beside, theirs, n, size, bound in (
            ("C(200, 3)", "combination_words", NESTED, "nested_combinations", 200, comb(200, 3), 3),
            ("four ranges of 40", "product_words", NESTED, "nested_product", 40, 40**4, 3),
            ("10!", "permutation_words", HEAP, "heaps_algorithm", 10, factorial(10), 1.5),
        ):
            times = _race((getattr(loops, ours),), (getattr(loops, theirs),), n, size, dtype)
            yield Row(f"words, sums of `{dtype}`", case, beside, *times, time_at_most(bound))


def small() -> Iterator[Row]:
    """The times are for a whole loop, with the making of its sequence."""
    for work, case, ours, beside, theirs, n, more in (
        ("`swaps()`", "C(6, 3)", loops.combination_swaps, R, loops.algorithm_r, 6, (3,)),
        ("`changes()`", "C(6, 3)", loops.combination_changes, R, loops.algorithm_r, 6, (3,)),
        ("words", "C(6, 3)", loops.combination_words, NESTED, loops.nested_combinations, 6, ()),
        ("`swaps()`", "4!", loops.permutation_swaps, P, loops.algorithm_p, 4, ()),
        ("`changes()`", "4!", loops.permutation_changes, P, loops.algorithm_p, 4, ()),
        ("words", "4!", loops.permutation_words, HEAP, loops.heaps_algorithm, 4, ()),
    ):
        size = factorial(n) if case == "4!" else comb(n, 3)
        times = (time * size for time in _race((ours, *more), (theirs, *more), n, size, "float64"))
        yield Row(f"{work}, per loop", case, beside, next(times), next(times), time_at_most(3))


def compiling() -> Iterator[Row]:
    """Each round compiles both functions anew, in a process in which Numba has compiled before."""
    arrays = graygen.cycle(4, 3).change_arrays(dtype="uint8")
    for case, ours, beside, theirs in (
        ("`swaps()`", (loops.combination_swaps, 2), R, (loops.algorithm_r, 2)),
        ("`changes()`", (loops.permutation_changes,), P, (loops.algorithm_p,)),
        ("`changes()`, k = 3", (loops.changes_of_three, 2), ARRAYS, (loops.array_loop(3), *arrays)),
        (
            "`changes()`, balanced",
            (loops.balanced_changes,),
            ARRAYS,
            (loops.array_loop(1), *arrays),
        ),
        ("words, combinations", (loops.combination_words,), NESTED, (loops.nested_combinations,)),
        ("words, product", (loops.product_words,), NESTED, (loops.nested_product,)),
        ("words, permutations", (loops.permutation_words,), HEAP, (loops.heaps_algorithm,)),
    ):
        times = race(partial(_compile, *ours), partial(_compile, *theirs), 1)
        yield Row("compiling", case, beside, *times, time_at_most(2))


def _compile(function: Any, *more: Any) -> object:
    jitted: Any = numba.njit(function)
    return jitted(_weights(4, "int64"), 1, *more)
