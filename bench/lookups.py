"""Words at any ranks, and the ranks of any words."""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

import graygen

from .cases import Tuples, lengthened, varied
from .harness import Row, label, race, race_statements, speed_at_least, time_at_most

CAMERA = 1080, 1920


def _ranks(s: graygen.GraySequence[Any], count: int) -> NDArray[np.int64]:
    return np.random.default_rng(0).integers(0, s.size, count)


def classic() -> Iterator[Row]:
    s = graygen.cycle(32).ints()
    entries = _ranks(s, 10**7).astype(np.uint64)

    def their_ranks() -> NDArray[np.uint64]:
        ranks = entries.copy()
        for shift in 1, 2, 4, 8, 16:
            ranks ^= ranks >> np.uint64(shift)
        return ranks

    times = race(lambda: s.take(entries), lambda: entries ^ (entries >> np.uint64(1)), len(entries))
    yield Row("`ints().take`", label(s), "NumPy `i ^ (i >> 1)`", *times, speed_at_least(2))
    times = race(lambda: s.indices(entries), their_ranks, len(entries))
    yield Row("`ints().indices`", label(s), "NumPy prefix xors", *times, speed_at_least(2))


def packed() -> Iterator[Row]:
    for s in graygen.cycle(32), *varied(), graygen.cycle(39, 4, 3), graygen.cycle(4, 2, 1001):
        yield from _packed(s.ints())


def _packed(s: graygen.GraySequence[int]) -> Iterator[Row]:
    ranks = _ranks(s, 2**22)
    words = s.take(ranks)
    times = race(lambda: s.take(ranks), ranks.copy, len(ranks))
    yield Row("`ints().take`", label(s), "a copy of the input", *times, time_at_most(10))
    times = race(lambda: s.indices(words), words.copy, len(ranks))
    yield Row("`ints().indices`", label(s), "a copy of the input", *times, time_at_most(10))


def rows() -> Iterator[Row]:
    for s in varied():
        yield from _rows(s)


def _rows(s: Tuples) -> Iterator[Row]:
    ranks = _ranks(s, 2**20)
    times = race(lambda: s.take(ranks), lambda: np.unravel_index(ranks, s.radices), len(ranks))
    yield Row("`take`, digit rows", label(s), "`unravel_index`", *times, time_at_most(0.3))
    for dtype in "uint8", "int64":
        yield _ranks_of_rows(s, s.take(ranks, dtype))


def _ranks_of_rows(s: Tuples, words: NDArray[Any]) -> Row:
    columns = tuple(words.T)
    times = race(
        lambda: s.indices(words), lambda: np.ravel_multi_index(columns, s.radices), len(words)
    )
    work = f"`indices`, rows of `{words.dtype}`"
    return Row(work, label(s), "`ravel_multi_index`", *times, time_at_most(0.6))


def planes() -> Iterator[Row]:
    """The peer decodes the classic code in every case: that is the cheapest loop there is."""
    for s in graygen.cycle(10), graygen.cycle(10, 3), graygen.cycle(6, 2, 3), varied()[2]:
        yield _planes(s)


def camera_images(s: Tuples) -> NDArray[Any]:
    """Return an image for each position, with a random word at each pixel."""
    ranks = _ranks(s, CAMERA[0] * CAMERA[1]).reshape(CAMERA)
    return np.ascontiguousarray(np.moveaxis(s.take(ranks, np.uint8), -1, 0))


def _planes(s: Tuples) -> Row:
    images = camera_images(s)

    def theirs() -> NDArray[np.uint16]:
        bit = images[0].copy()
        ranks: NDArray[np.uint16] = bit.astype(np.uint16)
        for image in images[1:]:
            bit ^= image
            ranks <<= 1
            ranks |= bit
        return ranks

    times = race(lambda: s.indices(np.moveaxis(images, 0, -1)), theirs, images[0].size)
    return Row("`indices`, planes", label(s), "a NumPy loop", *times, time_at_most(1))


def strides() -> Iterator[Row]:
    for s in lengthened(varied(), 2**28):
        yield _stride(s, 5)
    yield _stride(graygen.cycle(100, 3), 5)
    yield _stride(graygen.cycle(40, 7), 100_003)


def _stride(s: Tuples, step: int) -> Row:
    part = s[::step][: 2**22]
    times = race(lambda: part.to_numpy(np.uint8), part.to_numpy(np.uint8).copy, part.size)
    return Row(
        f"`s[::{step}].to_numpy(uint8)`", label(s), "a copy of the output", *times, time_at_most(10)
    )


def strings() -> Iterator[Row]:
    for s in varied():
        yield _strings(s.strings())


def _strings(s: graygen.GraySequence[str]) -> Row:
    words, base = s.take(_ranks(s, 2**17)).tolist(), max(s.radices)
    times = race(lambda: s.indices(words), lambda: [int(w, base) for w in words], len(words))
    return Row("`strings().indices`", label(s), "a loop of `int(w, p)`", *times, time_at_most(1))


def long_numbers() -> Iterator[Row]:
    sizes = (2,) * 4096, (2,) * 4096, (3,) * 2584, (3, 5, 2, 7) * 531  # 4,096 bits each
    for pools, k in zip(sizes, (1, 7, 4, 4), strict=True):
        s = graygen.product(*map(range, pools), k=k).ints()
        names = {"s": s, "i": random.Random(0).randrange(s.size)}
        times = race_statements("s[i]", "i ^ (i >> 1)", repeat=100, items=100, names=names)
        yield Row("`ints()[i]`, 4,096 bits", label(s), "`i ^ (i >> 1)`", *times, time_at_most(5))

    long, short = (graygen.cycle(n, 3, 10**9) for n in (4000, 400))
    names = {"s": long, "i": long.size // 3, "t": short, "j": short.size // 3}
    times = race_statements("s[i]", "t[j]", repeat=1, items=1, names=names)
    yield Row("`s[i]`", label(long), "n = 400", *times, None)


def long_pools() -> Iterator[Row]:
    long, short = (graygen.product(map(str, range(size)), "ab") for size in (2**20, 4))
    names = {"s": long, "t": short}
    times = race_statements("s.take([5])", "t.take([5])", repeat=100, items=100, names=names)
    yield Row("`take` of one, again", "a pool of 2^20", "a pool of 4", *times, time_at_most(2))
