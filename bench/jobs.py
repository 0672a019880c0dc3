"""Whole jobs, beside the usual way to do them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

import graygen

from .harness import Row, label, race, speed_at_least


def verify() -> Iterator[Row]:
    s = graygen.cycle(24)
    rows = s.to_numpy()
    few = rows[: 2**18]  # a sort costs less per row on fewer rows, so this favours NumPy

    def ours() -> None:
        if not graygen.verify(rows):
            raise SystemExit("verify stopped early")

    def theirs() -> bool:
        steps = (few[1:] != few[:-1]).sum(axis=1)
        return bool((steps == 1).all()) and len(np.unique(few, axis=0)) == len(few)

    times = race(ours, theirs, len(rows), len(few))
    yield Row("`verify`, an array", label(s), "NumPy `!=` and `unique`", *times, speed_at_least(10))
