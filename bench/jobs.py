"""Whole jobs, beside the least that they could cost."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import graygen

from .cases import lengthened, varied
from .harness import Row, label, race, time_at_most


def verify() -> Iterator[Row]:
    for s in graygen.cycle(24), *lengthened(varied(), 2**26), graygen.cycle(16, 3):
        yield _verify("`verify`, digit rows", s)
    yield _verify("`verify`, `uint64`", graygen.cycle(23, 7).ints())


def _verify(work: str, s: graygen.GraySequence[Any]) -> Row:
    words = s.to_numpy()

    def ours() -> None:
        if not graygen.verify(words):
            raise SystemExit("verify stopped early")

    return Row(work, label(s), "a copy", *race(ours, words.copy, len(words)), time_at_most(4))
