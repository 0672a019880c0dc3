"""graygen in place of the Gray code that a caller wrote by hand, in Numba and in Python."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import partial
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
    Row,
    label,
    race,
    race_statements,
    speed_at_least,
    time_at_most,
)

Numbers = NDArray[Any]

STEPS = 2**20  # in a round, at least


# Each loop finds the greatest weighted sum of a word's digits, and adds that up over `calls`.
# The body is short, so that it hides little of the step.


@numba.njit()
def _our_bits(weights: Numbers, calls: int) -> Any:
    found = 0
    for call in range(calls):
        total = top = call
        for ((position, old, new),) in graygen.cycle(len(weights), fastest="first").changes():
            total += weights[position] * (new - old)
            top = max(top, total)
        found += top
    return found


@numba.njit()
def _bits_from_ranks(weights: Numbers, calls: int) -> Any:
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
def _bits_from_word(weights: Numbers, calls: int) -> Any:
    found = 0
    for call in range(calls):
        total = top = call
        word = 0
        for i in range(1, 1 << len(weights)):
            position = trailing_zeros(i)
            word ^= 1 << position
            total += weights[position] if word >> position & 1 else -weights[position]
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
    for (n, bound), dtype in itertools.product([(24, 1.3), (7, 2)], ["float64", "int64"]):
        # The peer's speed depends on its spelling, so the faster of two counts.
        races = [
            _race_loops((_our_bits, theirs), [2] * n, dtype)
            for theirs in (_bits_from_ranks, _bits_from_word)
        ]
        times = min(races, key=lambda pair: pair[1] / pair[0])
        work, case = "jitted `cycle(n).changes()`", f"n = {n}, sums of `{dtype}`"
        yield Row(work, case, "trailing zeros", *times, time_at_most(bound))
    for sizes in *MIXED, (2,) * 20, (1000, 1000), (3, 4, 5):
        times = _race_loops((_our_grid, _their_grid), sizes, "int64", np.array(sizes))
        case, beside = label(graygen.grid(sizes)), "Algorithm H in Numba"
        yield Row("jitted `grid(sizes).changes()`", case, beside, *times, time_at_most(1.3))


def _race_loops(functions: Any, sizes: Any, dtype: str, *more: Numbers) -> tuple[float, float]:
    calls = -(-STEPS // prod(sizes))
    arguments = np.random.default_rng(0).integers(-99, 99, len(sizes)).astype(dtype), calls, *more
    ours, theirs = functions
    if ours(*arguments) != theirs(*arguments):
        raise SystemExit("the two loops differ")
    return race(lambda: ours(*arguments), lambda: theirs(*arguments), calls * prod(sizes))


@numba.njit(nogil=True, fastmath={"reassoc"})
def _permanent_by_hand(matrix: Numbers) -> float:
    """The example, with a loop on trailing zeros in place of graygen."""
    n, word = len(matrix), 0
    sums = matrix.sum(axis=0)
    total, sign = sums.prod(), 1.0
    for i in range(1, 1 << (n - 1)):
        row = trailing_zeros(i)
        word ^= 1 << row
        weight, term = -2.0 if word >> row & 1 else 2.0, 1.0
        for j in range(n):
            sums[j] += weight * matrix[row + 1, j]
            term *= sums[j]
        sign = -sign
        total += sign * term
    return float(total / 2.0 ** (n - 1))


def permanent() -> Iterator[Row]:
    peers = {"trailing zeros": _permanent_by_hand, "`thewalrus.perm`": thewalrus.perm}
    for (beside, theirs), n in itertools.product(peers.items(), (4, 8, 24)):
        matrix, calls = np.random.default_rng(0).normal(size=(n, n)), 1000 if n < 10 else 1
        if not np.isclose(our_permanent(matrix), theirs(matrix), rtol=1e-6):
            raise SystemExit("the two permanents differ")
        names = {"ours": our_permanent, "theirs": theirs, "a": matrix}
        times = race_statements("ours(a)", "theirs(a)", repeat=calls, items=calls, names=names)
        yield Row("the permanent example", f"{n} × {n}", beside, *times, None)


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
    """Each side makes its iterator and sums each word."""
    return map(_beside_gray_product, [(3, 2), (2, 4, 2), (3, 4, 5), (2,) * 17, MIXED[0]])


def _beside_gray_product(sizes: tuple[int, ...]) -> Row:
    pools = list(map(range, sizes))
    ours = partial(graygen.product, *pools, order="reflected", fastest="first")
    theirs = partial(more_itertools.gray_product, *pools)
    if list(ours()) != list(theirs()):
        raise SystemExit("the two orders differ")
    calls, names = -(-(2**13) // prod(sizes)), {"ours": ours, "theirs": theirs}
    loops = (f"for w in {side}(): sum(w)" for side in names)
    times = race_statements(*loops, repeat=calls, items=calls * prod(sizes), names=names)
    work = '`for w in product(..., fastest="first"): sum(w)`'
    return Row(work, label(ours()), "`gray_product`", *times, speed_at_least(1))
