"""`check_whole`, the native fast path with which `distance.check_array` passes a valid array.

A sample gives the letters. The extension's `judge` then proves that there are no other letters,
that no word repeats, and that every step has an allowed distance. It never locates a fault: an
array that it cannot pass goes to the general check.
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

# Words kept from each end of the array, to find runs that cross the closing step. At most 31
# positions vary, so a shortest run is no longer than this.
MARGIN = 32
MIN_WORDS = 2 * MARGIN  # with fewer words, sampling costs more than it saves
SAMPLED_WORDS = 512  # at least the native BATCH_ROWS, so that a failed batch is covered
ATTEMPTS = 4  # each retry adds to the sample the words at which the last attempt stopped
PIECE_BYTES = 2**21  # small enough that a converted piece stays in the CPU cache
MAX_SPACE = 2**31  # possible words


class WholeStats(NamedTuple):
    """What `check_whole` learned of an array whose words are distinct and whose steps are valid."""

    witnesses: list[int]  # the ranks of a few words that show every letter of every position
    farthest: int  # the most changes in a step
    # The two lists have an entry for each position that varies, the last position first. For
    # integers, those are all the bits up to the highest one that varies.
    sizes: list[int]  # how many distinct items the position has
    transitions: list[int]
    shortest_run: int


def check_whole(words: ArrayLike, k: int | None, at_most: bool) -> WholeStats | None:
    """Return the statistics of a valid array; None if it has a fault or does not suit this path.

    The closing step and the declared letters are left for the caller to check.
    """
    count = words.shape[0]
    if extension() is None or not MIN_WORDS <= count <= MAX_SPACE or not _is_plain(words[:1]):
        return None
    spread = np.arange(SAMPLED_WORDS) * 0.6180339887 % 1 * count  # golden ratio: no period
    chosen = np.concatenate([[0, count - 1], spread.astype(np.intp)])
    space = 0
    for _ in range(ATTEMPTS):
        sample = words[chosen]
        adapter = _Bits(sample) if sample.ndim == 1 else _Rows(sample)
        # If a retry finds no new letter, the last attempt must have stopped at a repeated word.
        if not space < adapter.space <= min(max(SMALL_BITMAP, SPARSITY * count), MAX_SPACE):
            return None
        # The layout is that of the struct Tally in src/check/judge.pxi.
        tally = np.zeros(MARGIN + 1 + MARGIN // 2, np.uint64)
        done, farthest = _judge(words, adapter, k, at_most, tally)
        if not done:
            return None
        if done == count:
            ranks, sizes, run = chosen[adapter.witnesses].tolist(), adapter.sizes, tally[MARGIN]
            return WholeStats(ranks, farthest, sizes, tally[: len(sizes)].tolist(), int(run))
        space = adapter.space
        chosen = np.concatenate([chosen, np.arange(done, min(done + SAMPLED_WORDS, count))])
    return None


def _judge(
    words: ArrayLike, adapter: _Bits | _Rows, k: int | None, at_most: bool, tally: NDArray[Any]
) -> tuple[int, int]:
    """Return how many words passed and the most changes in a step, or (0, 0) if a step is wrong."""
    judge, marks = extension().judge, np.zeros((adapter.space + 7) // 8, np.uint8)
    # `judge` does not mark the first word of a piece as seen, so mark word 0 by passing it twice.
    first = words[:1]
    judge(*adapter.arguments(first.repeat(2, 0)), marks, tally.copy())
    size, done, least, most = max(PIECE_BYTES // first.nbytes, 2), 1, 255, 0
    while done < words.shape[0]:
        piece = words[done - 1 : done - 1 + size]
        judged, nearest, farthest = judge(*adapter.arguments(piece), marks, tally)
        least, most = min(least, nearest), max(most, farthest)
        if most > (k or most) or (least < (k or most) and not at_most):
            return 0, 0
        done += max(judged - 1, 0)
        if judged < len(piece):
            break
    return done, most


def _is_plain(words: NDArray[Any]) -> bool:
    """Whether the array holds integers, or short rows in which equal bytes mean equal letters."""
    if not (words.dtype.isnative and words.flags.aligned and words.itemsize):
        return False
    if words.ndim == 1:
        return words.dtype.kind in "iu"
    return words.dtype.kind in "biufSU" and 0 < words.shape[1] < 256


class _Bits:
    """Prepares an array of integers for `judge`. Only the low bits that vary are positions."""

    def __init__(self, sample: NDArray[Any]) -> None:
        bits = int(np.bitwise_or.reduce(sample ^ sample[0])).bit_length()
        self.space = 0 if sample.min() < 0 else 1 << bits
        self.witnesses = np.array([sample.argmax()])
        self.sizes = [2] * bits

    def arguments(self, piece: NDArray[Any]) -> tuple[Any, ...]:
        return piece.view(piece.dtype.char), None, None  # the view drops any explicit byte order


class _Rows:
    """Prepares an array of rows for `judge`, which needs consecutive bytes at each position.

    Letters such as 3, 4, 5 are passed as they are. Others are first numbered 0, 1, 2, ...
    """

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
        """Record each position's letters, and return whether they are consecutive byte values."""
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
