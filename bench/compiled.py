"""Loops in Numba and in Cython, beside the same loops written by hand."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import numba
import numpy as np
import thewalrus

import graygen
from examples.permanent import permanent
from graygen._native import Stepper

from . import jitted_loops as loops
from .build import steppers
from .harness import Row, at_most, compare, normal

Side = tuple[Any, ...]  # a function of `jitted_loops`, and its third and later arguments

_jitted: Any = cache(numba.njit)


def _weights(n: int) -> Any:
    """They are whole numbers, so that their sums do not depend on the order."""
    return np.rint(50 * normal(n))


def _row(
    work: str,
    beside: str,
    n: int,
    ours: Side,
    theirs: Side,
    target: float | None = None,
    calls: int = 1,
) -> Row:
    a, b = (partial(_jitted(f), _weights(n), calls, *more) for f, *more in (ours, theirs))
    return compare(work, beside, a, b, target, calls=calls)


def _steps() -> Iterator[Row]:
    sides: tuple[Side, Side] = (loops.bit_changes,), (loops.trailing_zeros_of_ranks,)
    yield _row("`changes` of `cycle(24)`", "a loop on trailing zeros", 24, *sides)
    sizes = np.array([3, 5, 7, 3, 5, 7, 9, 11])
    sides = (loops.grid_changes, sizes), (loops.algorithm_h, sizes)
    yield _row("`changes` of a grid of 8 positions", "Algorithm H", 8, *sides)
    arrays = graygen.cycle(20, 3).change_arrays(dtype="uint8")
    sides = (loops.changes_of_three,), (loops.over_arrays, *arrays)
    yield _row("`changes` of `cycle(20, 3)`", "a loop over ready arrays", 20, *sides)
    for n, r, calls in (26, 13, 1), (6, 3, 10_000):
        sides = (loops.combination_swaps, r), (loops.algorithm_r, r)
        yield _row(f"`swaps` of {r} of {n}", "Algorithm R", n, *sides, calls=calls)
    sides = (loops.permutation_swaps,), (loops.algorithm_p,)
    yield _row("`swaps` of `permutations(range(11))`", "Algorithm P", 11, *sides)


def _words() -> Iterator[Row]:
    for case, n, ours, theirs in [
        ("3 of 200", 200, loops.combination_words, loops.nested_combinations),
        ("2 of 1,000 with replacement", 1000, loops.pair_words, loops.nested_pairs),
        ("`fixed_sum([1000] * 3, 999)`", 1000, loops.sum_words, loops.nested_sums),
        ("four ranges of 40", 40, loops.product_words, loops.nested_product),
    ]:
        yield _row(f"the words of {case}", "nested loops", n, (ours,), (theirs,), at_most(4))
    sides = (loops.permutation_words,), (loops.heaps_algorithm,)
    yield _row("the words of `permutations(range(10))`", "Heap's algorithm", 10, *sides)


def _compile(function: Any) -> object:
    jitted: Any = numba.njit(function)
    return jitted(_weights(4), 1, 2)


def _walk(s: graygen.GraySequence[Any]) -> object:
    return steppers().walk(Stepper(s))


def _cython() -> Iterator[Row]:
    s = graygen.grid([3] * 15)
    sides = partial(_walk, s), partial(steppers().walk_algorithm_h, s.radices)
    yield compare("`Stepper` over `grid([3] * 15)`", "Algorithm H in C", *sides)
    long, short = (partial(_walk, graygen.cycle(n, 7)[: 2**22]) for n in (4096, 28))
    work = "`Stepper` over 2^22 words of `cycle(4096, 7)`"
    yield compare(work, "n = 28", long, short, agree=False)


def rows() -> Iterator[Row]:
    yield from _steps()
    yield from _words()
    matrix = np.abs(normal(20, 20)) / 8
    sides = partial(permanent, matrix), partial(thewalrus.perm, matrix)
    yield compare("the example of a permanent, 20 × 20", "`thewalrus`", *sides)
    compiling = partial(_compile, loops.combination_swaps), partial(_compile, loops.algorithm_r)
    yield compare("compiling a loop over `swaps`", "Algorithm R", *compiling)
    yield from _cython()
