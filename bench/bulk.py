"""Whole arrays at a time."""

from __future__ import annotations

import ctypes
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

import graygen

from .cases import lengthened, mixed, uniform, varied
from .harness import Row, label, race, speed_at_least, time_at_most

MIB = 2**20


def _memset(array: NDArray[Any]) -> None:
    ctypes.memset(array.ctypes.data, 1, array.nbytes)


def new_arrays() -> Iterator[Row]:
    """The default dtype, in every family."""
    for call in (
        "cycle(26, 7)",
        "cycle(26, 3, order='balanced')",
        "combinations(range(28), 14)",
        "fixed_sum([4] * 14, 20)",
        "permutations(range(11))",
        "distinct_permutations([0, 1, 2, 3] * 4)",
        "combinations_with_replacement(range(3000), 2)",
    ):
        yield from _beside_ones(call, eval(call, dict(vars(graygen))))


def _beside_ones(call: str, s: graygen.GraySequence[Any]) -> Iterator[Row]:
    items = 64 * MIB // 8
    words, steps = s[: items // len(s[0])], s[: items // s.k + 1]
    shape = words.size, len(s[0])
    times = race(words.to_numpy, lambda: np.ones(shape, np.int64), words.size)
    yield Row("`to_numpy`, 64 MiB", f"`{call}`", "`numpy.ones`", *times, time_at_most(1.5))
    shape = steps.size - 1, s.k
    times = race(steps.change_arrays, lambda: [np.ones(shape, np.int64) for _ in "abc"], shape[0])
    yield Row("`change_arrays`, 3 × 64 MiB", f"`{call}`", "`numpy.ones`", *times, time_at_most(1.5))


def fill() -> Iterator[Row]:
    for mib, bound in (256, 1.3), (1, 1.7):
        for s in lengthened(uniform() + mixed()[1::2], mib * MIB):
            yield fill_row("digit rows", s, np.ones((mib * MIB // s.n, s.n), np.uint8), bound)
        for s in lengthened([graygen.cycle(20), *varied()], mib * MIB, 8):
            yield fill_row("`uint64`", s.ints(), np.ones(mib * MIB // 8, np.uint64), bound)
    for s in graygen.cycle(4, 2, 1000), graygen.cycle(4, 2, 1001):
        yield fill_row("digit rows", s, np.ones((128 * MIB // s.n, s.n), np.uint16), 1.3)


def fill_row(what: str, s: graygen.GraySequence[Any], out: NDArray[Any], bound: float) -> Row:
    mib = round(out.nbytes / MIB)
    calls = range(max(64 // mib, 1))
    times = race(
        lambda: [s.fill(out) for _ in calls],
        lambda: [_memset(out) for _ in calls],  # type: ignore[func-returns-value]
        len(out) * len(calls),
    )
    return Row(f"`fill`, {what}, {mib} MiB", label(s), "`memset`", *times, time_at_most(bound))


@numba.njit()
def _xor_loop(out: NDArray[np.uint64]) -> None:
    for i in range(len(out)):
        out[i] = i ^ (i >> 1)


def _xor_expression(size: int) -> NDArray[np.uint64]:
    i = np.arange(size, dtype=np.uint64)
    return i ^ (i >> np.uint64(1))


def packed() -> Iterator[Row]:
    s = graygen.cycle(25).ints()
    out = np.ones(s.size, np.uint64)
    work = "`ints().fill`, 256 MiB"
    times = race(lambda: s.fill(out), lambda: _xor_expression(s.size), s.size)
    yield Row(work, label(s), "NumPy `i ^ (i >> 1)`", *times, speed_at_least(5))
    times = race(lambda: s.fill(out), lambda: _xor_loop(out), s.size)
    yield Row(work, label(s), "the same in Numba", *times, speed_at_least(1))


def change_arrays() -> Iterator[Row]:
    s = graygen.cycle(25)[: 2**24 + 1]

    def theirs() -> object:
        codes = _xor_expression(s.size)
        return np.log2(codes[1:] ^ codes[:-1]).astype(np.int64)

    times = race(s.change_arrays, theirs, s.size - 1)
    yield Row("`change_arrays`", label(s), "NumPy `log2` of xors", *times, speed_at_least(10))
    yield from (changes_beside_copy(s[: 2**22 + 1]) for s in lengthened(varied(), 2**23, 1))


def changes_beside_copy(s: graygen.GraySequence[Any]) -> Row:
    arrays = s.change_arrays()
    times = race(s.change_arrays, lambda: [array.copy() for array in arrays], s.size - 1)
    return Row("`change_arrays`", label(s), "a copy of the output", *times, time_at_most(2.5))


def threads() -> Iterator[Row]:
    s = graygen.cycle(27).ints()
    work = "`to_numpy(threads=2)`, 1 GiB"
    times = race(lambda: s.to_numpy(threads=2), s.to_numpy, s.size)
    yield Row(work, label(s), "one thread", *times, speed_at_least(1.5))

    def memset_in_two() -> NDArray[np.uint64]:
        array = np.empty(s.size, np.uint64)
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(_memset, np.split(array, 2)))
        return array

    times = race(lambda: s.to_numpy(threads=2), memset_in_two, s.size)
    yield Row(work, label(s), "`memset` of a new array, two threads", *times, None)
