"""The cycles that every table covers."""

from __future__ import annotations

from collections.abc import Iterator

import graygen

Tuples = graygen.GraySequence[tuple[int, ...]]

UNIFORM = (2, 20, 1), (2, 20, 7), (2, 20, 6), (3, 13, 4), (4, 10, 10)  # p, n, k
MIXED = (3, 5, 2, 7, 4, 3, 2, 5, 6, 3), (3, 5, 7, 3, 5, 7, 9, 11)


def uniform() -> list[Tuples]:
    return [graygen.cycle(n, k, p) for p, n, k in UNIFORM]


def mixed() -> list[Tuples]:
    return [graygen.product(*map(range, sizes), k=k) for sizes in MIXED for k in (1, 4)]


def varied() -> list[Tuples]:
    """Binary with k > 1, an odd alphabet, and mixed sizes."""
    return [graygen.cycle(20, 7), graygen.cycle(13, 4, 3), mixed()[1]]


def lengthened(sequences: list[Tuples], total_bytes: int, word_bytes: int = 0) -> Iterator[Tuples]:
    """Repeat the pools of each, one at a time, until its words make up `total_bytes`."""
    for sequence in sequences:
        pools = sequence.pools
        while sequence.size * (word_bytes or sequence.n) < total_bytes:
            extra = pools[sequence.n % len(pools)]
            sequence = graygen.product(*sequence.pools, extra, k=sequence.k)
        yield sequence
