"""Passes a right array natively, in one sweep. It finds no fault: what it cannot pass is checked.

A sample shows the letters. The sweep then proves that there are no others, that no word is
repeated, and that every step is of the length allowed.
"""

from __future__ import annotations

from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._bulk.numbering import Numbering
from .._engines.choice import extension
from .._words.blocks import ArrayLike
from .seen import SMALL_BITMAP, SPARSITY

RIM = 32  # words that hold any shortest run, since at most 31 positions vary
FEW_WORDS = 2 * RIM  # these do not repay a sample
SAMPLED_WORDS = 512  # and no fewer than the native BATCH_ROWS, so that they cover a failed batch
ATTEMPTS = 4  # each adds to the sample the words that surprised the last
PIECE_BYTES = 2**21  # what is made of a piece stays in the cache
MAX_SPACE = 2**31  # possible words


class Sweep(NamedTuple):
    """The words are distinct, and their steps are of the length allowed."""

    witnesses: list[int]  # the ranks of a few that show every letter of every position
    farthest: int  # the most changes in a step
    # For each position that varies, from the last on. Of numbers, that is each of their low bits.
    sizes: list[int]  # its distinct items
    transitions: list[int]
    shortest_run: int


def sweep(words: ArrayLike, k: int | None, at_most: bool) -> Sweep | None:
    """Return what the sweep shows, or None if the words are unusual or have a fault."""
    count = words.shape[0]
    if extension() is None or not FEW_WORDS <= count <= MAX_SPACE or not _is_plain(words[:1]):
        return None
    spread = np.arange(SAMPLED_WORDS) * 0.6180339887 % 1 * count  # without a pattern
    chosen = np.concatenate([[0, count - 1], spread.astype(np.intp)])
    space = 0
    for _ in range(ATTEMPTS):
        sample = words[chosen]
        reading = _Bits(sample) if sample.ndim == 1 else _Rows(sample)
        # If the words that failed have no new letter, they have a repeat.
        if not space < reading.space <= min(max(SMALL_BITMAP, SPARSITY * count), MAX_SPACE):
            return None
        tally = np.zeros(RIM + 1 + RIM // 2, np.uint64)  # see Tally in src/bulk/judge.pxi
        done, farthest = _judge(words, reading, k, at_most, tally)
        if not done:
            return None
        if done == count:
            witnesses, sizes = chosen[reading.witnesses].tolist(), reading.sizes
            return Sweep(witnesses, farthest, sizes, tally[: len(sizes)].tolist(), int(tally[RIM]))
        space = reading.space
        chosen = np.concatenate([chosen, np.arange(done, min(done + SAMPLED_WORDS, count))])
    return None


def _judge(
    words: ArrayLike, reading: _Bits | _Rows, k: int | None, at_most: bool, tally: NDArray[Any]
) -> tuple[int, int]:
    """Return how many words passed, or 0 if a step is wrong; and the most changes in a step."""
    judge, marks = extension().judge, np.zeros((reading.space + 7) // 8, np.uint8)
    # A piece's first word is not marked.
    first = words[:1]
    judge(*reading.arguments(first.repeat(2, 0)), marks, tally.copy())
    size, done, least, most = max(PIECE_BYTES // first.nbytes, 2), 1, 255, 0
    while done < words.shape[0]:
        piece = words[done - 1 : done - 1 + size]
        judged, nearest, farthest = judge(*reading.arguments(piece), marks, tally)
        least, most = min(least, nearest), max(most, farthest)
        if most > (k or most) or (least < (k or most) and not at_most):
            return 0, 0
        done += max(judged - 1, 0)
        if judged < len(piece):
            break
    return done, most


def _is_plain(words: NDArray[Any]) -> bool:
    """Whether they are integers, or short rows in which items with equal bits are equal letters."""
    if not (words.dtype.isnative and words.flags.aligned and words.itemsize):
        return False
    if words.ndim == 1:
        return words.dtype.kind in "iu"
    return words.dtype.kind in "biufSU" and 0 < words.shape[1] < 256


class _Bits:
    """Numbers whose high bits are all the same."""

    def __init__(self, sample: NDArray[Any]) -> None:
        bits = int(np.bitwise_or.reduce(sample ^ sample[0])).bit_length()
        self.space = 0 if sample.min() < 0 else 1 << bits
        self.witnesses = np.array([sample.argmax()])
        self.sizes = [2] * bits

    def arguments(self, piece: NDArray[Any]) -> tuple[Any, ...]:
        return piece.view(piece.dtype.char), None, None  # the view drops any explicit byte order


class _Rows:
    """Rows whose letters are consecutive bytes at each position: as they are, or once numbered."""

    def __init__(self, sample: NDArray[Any]) -> None:
        self.numbering: Numbering | None = None
        self.space = 0
        if not (sample.itemsize in (1, 2, 4, 8) and self._survey(self._integers(sample))):
            self.numbering = Numbering(sample.dtype, sample.shape[1])
            self._survey(self._integers(sample))

    def _integers(self, rows: NDArray[Any]) -> NDArray[Any]:
        if self.numbering is None:
            return rows.view(f"u{rows.itemsize}")
        numbers = self.numbering.numbers(rows)
        return np.full(rows.shape, 256, np.uint16) if numbers is None else numbers  # 256 is refused

    def _survey(self, sample: NDArray[Any]) -> bool:
        """Note the letters of each position, or return False unless they are consecutive bytes."""
        if sample.max() > 255:
            return False
        sample = sample.astype(np.uint8)
        rows = np.full((sample.shape[1], 256), -1, np.int16)  # by position and letter
        rows[np.arange(sample.shape[1]), sample] = np.arange(len(sample))[:, None]
        present = rows >= 0
        sizes, lows, highs = present.sum(1), sample.min(0), sample.max(0)
        if (highs - lows != sizes - 1).any():
            return False
        self.witnesses, self.bounds = np.unique(rows[present]), (lows.tobytes(), highs.tobytes())
        self.sizes: list[int] = sizes[sizes > 1][::-1].tolist()
        self.space = prod(self.sizes)
        return True

    def arguments(self, piece: NDArray[Any]) -> tuple[Any, ...]:
        return self._integers(piece), *self.bounds
