"""graygen in place of the Gray code that a caller wrote by hand, in Numba and in Python."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from math import prod
from typing import Any

import more_itertools
import numba
import numpy as np
import thewalrus
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

import graygen
from examples.permanent import permanent as our_permanent

from .cases import MIXED
from .harness import (
    SLOW_WORDS,
    Row,
    label,
    loop,
    race,
    race_statements,
    speed_at_least,
    time_at_most,
)

Numbers = NDArray[np.int64]

STEPS = 2**20  # in a round, at least


# Each loop finds the greatest weighted sum of a word's digits, and adds that up over `calls`.
# Integers keep the body short, so that it hides little of the step.


@numba.njit()
def _our_bits(weights: Numbers, calls: int) -> int:
    found = 0
    for call in range(calls):
        total = top = call
        for ((position, old, new),) in graygen.cycle(len(weights), fastest="first").changes():
            total += weights[position] * (new - old)
            top = max(top, total)
        found += top
    return found


@numba.njit()
def _their_bits(weights: Numbers, calls: int) -> int:
    found = 0
    for call in range(calls):
        total = top = call
        for i in range(1, 1 << len(weights)):
            position = trailing_zeros(i)
            total += weights[position] * (2 * ((i ^ (i >> 1)) >> position & 1) - 1)
            top = max(top, total)
        found += top
    return found


@numba.njit()
def _our_grid(weights: Numbers, calls: int, sizes: Numbers) -> int:
    found = 0
    for call in range(calls):
        total = top = call
        for ((position, old, new),) in graygen.grid(sizes, fastest="first").changes():
            total += weights[position] * (new - old)
            top = max(top, total)
        found += top
    return found


@numba.njit()
def _their_grid(weights: Numbers, calls: int, sizes: Numbers) -> int:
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


def loops() -> Iterator[Row]:
    work, functions = "jitted `cycle(n).changes()`", (_our_bits, _their_bits)
    for n, bound in (24, 1.3), (7, 2):
        times = _race_loops(functions, [2] * n)
        yield Row(work, f"n = {n}", "trailing zeros", *times, time_at_most(bound))
    for sizes in *MIXED, (2,) * 20, (1000, 1000), (3, 4, 5):
        times = _race_loops((_our_grid, _their_grid), sizes, np.array(sizes))
        case, beside = label(graygen.grid(sizes)), "Algorithm H in Numba"
        yield Row("jitted `grid(sizes).changes()`", case, beside, *times, time_at_most(1.3))


def _race_loops(functions: Any, sizes: Any, *more: Numbers) -> tuple[float, float]:
    calls = -(-STEPS // prod(sizes))
    arguments = np.random.default_rng(0).integers(-99, 99, len(sizes)), calls, *more
    ours, theirs = functions
    if ours(*arguments) != theirs(*arguments):
        raise SystemExit("the two loops differ")
    return race(lambda: ours(*arguments), lambda: theirs(*arguments), calls * prod(sizes))


def permanent() -> Iterator[Row]:
    for n in 4, 8, 24:
        matrix, calls = np.random.default_rng(0).normal(size=(n, n)), 1000 if n < 10 else 1
        if not np.isclose(our_permanent(matrix), thewalrus.perm(matrix), rtol=1e-6):
            raise SystemExit("the two permanents differ")
        names = {"ours": our_permanent, "theirs": thewalrus.perm, "a": matrix}
        times = race_statements("ours(a)", "theirs(a)", repeat=calls, items=calls, names=names)
        case = f"{n} × {n}"
        yield Row("the permanent example", case, "`thewalrus.perm`", *times, speed_at_least(1))


def _encode(x: Any) -> Any:
    return x ^ (x >> 1)


def _decode_number(g: int) -> int:
    """For 32 bits at most, which favours it."""
    g ^= g >> 16
    g ^= g >> 8
    g ^= g >> 4
    g ^= g >> 2
    return g ^ (g >> 1)


def _decode_array(g: NDArray[Any]) -> NDArray[Any]:
    x = g ^ (g >> 1)
    for shift in (2, 4, 8, 16, 32)[: (8 * g.itemsize).bit_length() - 2]:
        x ^= x >> shift
    return x  # type: ignore[no-any-return]


def _race_calls(ours: Any, theirs: Any, x: Any) -> tuple[float, float]:
    calls, names = max(2000 // np.size(x) ** 0.5, 1), {"ours": ours, "theirs": theirs, "x": x}
    items = int(calls) * np.size(x)
    return race_statements("ours(x)", "theirs(x)", repeat=int(calls), items=items, names=names)


def numbers() -> Iterator[Row]:
    for ours, theirs in (graygen.encode, _encode), (graygen.decode, _decode_number):
        for x in 100, 123_456_789:
            work, times = f"`{ours.__name__}`, one integer", _race_calls(ours, theirs, x)
            yield Row(work, str(x), "a Python function", *times, time_at_most(1))


def arrays() -> Iterator[Row]:
    cases = (4, np.int64), (12, np.int64), (22, np.int64), (22, np.uint16)
    for ours, theirs in (graygen.encode, _encode), (graygen.decode, _decode_array):
        for power, dtype in cases:
            x = np.random.default_rng(0).integers(0, np.iinfo(dtype).max, 2**power).astype(dtype)
            if not np.array_equal(ours(x), theirs(x)):
                raise SystemExit("the two conversions differ")
            work, case = f"`{ours.__name__}`, an array", f"2^{power} of `{x.dtype}`"
            times = _race_calls(ours, theirs, x)
            yield Row(work, case, "NumPy shifts and xors", *times, time_at_most(1))
            if power > 20:
                yield Row(work, case, "a copy", *_race_calls(ours, np.copy, x), time_at_most(2))


def mirrored() -> Iterator[Row]:
    return map(_beside_gray_product, [(2,) * 20, *MIXED])


def _beside_gray_product(sizes: tuple[int, ...]) -> Row:
    s = graygen.grid(sizes, fastest="first")

    def theirs() -> Iterator[tuple[int, ...]]:
        return itertools.islice(more_itertools.gray_product(*s.pools), SLOW_WORDS)

    if list(theirs()) != list(s[:SLOW_WORDS]):
        raise SystemExit("the two orders differ")
    times = race(lambda: loop(s), lambda: loop(theirs()), s.size, SLOW_WORDS)
    return Row('tuples, `fastest="first"`', label(s), "`gray_product`", *times, speed_at_least(50))
