"""Passes a right array natively, in one sweep. It finds no fault: what it cannot pass is checked.

A sample shows the letters. The sweep then proves that there are no others, that no word is
repeated, and that every step is of the length allowed.
"""

from __future__ import annotations

from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._engines.choice import extension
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
    transitions: list[int]  # from the last position on, as far as any changes
    shortest_run: int


def sweep(words: NDArray[Any], k: int | None, at_most: bool) -> Sweep | None:
    """Return what the sweep shows, or None if the words are unusual or have a fault."""
    raw = _integers(words)
    if raw is None or extension() is None:
        return None
    count = len(raw)
    spread = np.arange(SAMPLED_WORDS) * 0.6180339887 % 1 * count  # without a pattern
    chosen = np.concatenate([[0, count - 1], spread.astype(np.intp)])
    space = 0
    for _ in range(ATTEMPTS):
        sample = raw[chosen]
        if words.dtype == bool and len(np.unique(sample[sample != 0])) > 1:
            return None  # unlike bytes are one letter
        reading = _Bits(sample) if raw.ndim == 1 else _Rows(sample)
        # If the words that failed have no new letter, they have a repeat.
        if not space < reading.space <= min(max(SMALL_BITMAP, SPARSITY * count), MAX_SPACE):
            return None
        tally = np.zeros(RIM + 1 + RIM // 2, np.uint64)  # see Tally in src/bulk/judge.pxi
        done, farthest = _judge(raw, reading, k, at_most, tally)
        if not done:
            return None
        if done == count:
            counts, witnesses = iter(tally.tolist()), chosen[reading.witnesses].tolist()
            transitions = [next(counts) if varies else 0 for varies in reading.varying]
            return Sweep(witnesses, farthest, transitions, int(tally[RIM]))
        space = reading.space
        chosen = np.concatenate([chosen, np.arange(done, min(done + SAMPLED_WORDS, count))])
    return None


def _judge(
    words: NDArray[Any], reading: _Bits | _Rows, k: int | None, at_most: bool, tally: NDArray[Any]
) -> tuple[int, int]:
    """Return how many words passed, or 0 if a step is wrong; and the most changes in a step."""
    judge, marks = extension().judge, np.zeros((reading.space + 7) // 8, np.uint8)
    # A piece's first word is not marked.
    judge(*reading.arguments(words[[0, 0]]), marks, tally.copy())
    size, done, least, most = max(PIECE_BYTES // words[0].nbytes, 2), 1, 255, 0
    while done < len(words):
        piece = words[done - 1 : done - 1 + size]
        judged, nearest, farthest = judge(*reading.arguments(piece), marks, tally)
        least, most = min(least, nearest), max(most, farthest)
        if most > (k or most) or (least < (k or most) and not at_most):
            return 0, 0
        done += max(judged - 1, 0)
        if judged < len(piece):
            break
    return done, most


def _integers(words: NDArray[Any]) -> NDArray[Any] | None:
    """View the words as integers that are equal where their letters are."""
    if len(words) < FEW_WORDS or not (words.dtype.isnative and words.flags.aligned):
        return None
    if words.ndim == 1:  # the view drops any explicit byte order
        return words.view(words.dtype.char) if words.dtype.kind in "iu" else None
    is_plain = words.dtype.kind in "biu" or words.dtype in ("S1", "U1")
    return words.view(f"u{words.itemsize}") if is_plain and 0 < words.shape[1] < 256 else None


class _Bits:
    """Numbers whose high bits are all the same."""

    def __init__(self, sample: NDArray[Any]) -> None:
        varying = int(np.bitwise_or.reduce(sample ^ sample[0]))
        self.space = 0 if sample.min() < 0 else 1 << varying.bit_length()
        self.witnesses = np.array([sample.argmax()])
        self.varying = [True] * varying.bit_length()

    def arguments(self, piece: NDArray[Any]) -> tuple[Any, ...]:
        return piece, None, None


class _Rows:
    """Rows whose letters are a run of bytes at each position, or are made so by one table."""

    def __init__(self, sample: NDArray[Any]) -> None:
        self.table: bytes | None = None
        self.space = self.lift = 0
        if sample.max() > 255:  # small negative numbers have wrapped round
            self.lift = 128
            sample = sample + self.lift
            if sample.max() > 255:
                return
        sample = sample.astype(np.uint8)
        rows = np.full((sample.shape[1], 256), -1, np.int16)  # by position and letter
        rows[np.arange(sample.shape[1]), sample] = np.arange(len(sample))[:, None]
        present = rows >= 0
        known, sizes, self.witnesses = present.any(0), present.sum(1), np.unique(rows[present])
        if (sample.max(0) - sample.min(0) != sizes - 1).any():
            table = np.where(known, known.cumsum() - 1, 255).astype(np.uint8)
            self.table, sample = table.tobytes(), table[sample]
        lows, highs = sample.min(0), sample.max(0)
        if (highs - lows == sizes - 1).all():
            self.space = prod(sizes.tolist())
        self.varying = (highs > lows)[::-1].tolist()
        self.bounds = lows.tobytes(), highs.tobytes()

    def arguments(self, piece: NDArray[Any]) -> tuple[Any, ...]:
        if self.lift:
            piece = piece + self.lift
        if self.table:
            if piece.itemsize > 1 and piece.max() > 255:
                return np.full(piece.shape, 256, np.uint16), *self.bounds  # which is refused
            data = piece.astype(np.uint8, copy=False).tobytes().translate(self.table)
            piece = np.frombuffer(data, np.uint8).reshape(piece.shape)
        return piece, *self.bounds
