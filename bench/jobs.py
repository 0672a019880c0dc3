"""Whole jobs, beside the least that they could cost."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

import graygen

from .cases import lengthened, varied
from .harness import Row, label, race, time_at_most


def verify() -> Iterator[Row]:
    for s in graygen.cycle(24), *lengthened(varied(), 2**26), graygen.cycle(16, 3):
        yield _verify("`verify`, digit rows", s)
    yield _verify("`verify`, `uint64`", graygen.cycle(23, 7).ints())


def sparse() -> Iterator[Row]:
    """The time per word, as the words grow tenfold."""
    for count in 8_000_000, 2**25:
        yield _beside_a_tenth("cycle(64, order='long-run').ints()", count)
    yield _beside_a_tenth("permutations(range(20))", 2**21)


def _compact(s: graygen.GraySequence[Any]) -> NDArray[Any]:
    return s.to_numpy(np.uint8 if isinstance(s[0], tuple) else np.uint64)


def _beside_a_tenth(call: str, count: int) -> Row:
    words = _compact(eval(call, dict(vars(graygen)))[:count])

    def check(size: int) -> None:
        if not graygen.verify(words[:size], cyclic=False):
            raise SystemExit("verify stopped early")

    times = race(lambda: check(count), lambda: check(count // 10), count, count // 10)
    work = f"`verify`, {count:,} sparse words"
    return Row(work, f"`{call}`", "a tenth as many", *times, time_at_most(1.5))


def _verify(work: str, s: graygen.GraySequence[Any]) -> Row:
    words = _compact(s)

    def ours() -> None:
        if not graygen.verify(words):
            raise SystemExit("verify stopped early")

    return Row(work, label(s), "a copy", *race(ours, words.copy, len(words)), None)
