"""`follow`, the native fast path with which `Checker` accepts valid words from a block.

It stops before the first word with a new letter, a wrong step or a repeat, and leaves that word to
the general check. The loop itself is in `src/check/follow.pxi`.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._engines.choice import extension
from .._words.blocks import Block
from .letters import Positions, is_bytes
from .seen import Bitmap, Seen
from .tally import Tally

MIN_BLOCK = 32  # words; with fewer, the call costs more than it saves
MAX_LIMBS = 8  # the most limbs in a key; each takes one pass of the native loop
MAX_GAP = 64  # the most unused bytes between rows; the native loop compares those too


def follow(
    block: Block,
    positions: Positions,
    last: NDArray[Any],
    least: int,
    most: int,
    seen: Seen | None,
    tally: Tally,
    start: int,
) -> tuple[int, NDArray[Any]]:
    """Return how many leading words of the block are valid, and the digits of the last valid one.

    `last` holds the digits of the word before the block, and is returned if none passes. A word
    passes if it has only known letters, is `least` to `most` changes from the one before, and is
    not in `seen`. If `seen` is None, words may repeat, and a step may change nothing. The words
    that pass are added to `seen` and `tally`; the first has rank `start`.
    """
    rows, table = block.rows, positions.table
    if table is None or block.spell is not positions.spell or not is_bytes(rows):
        return 0, last
    if positions.has_synonyms:  # the native loop assumes that a new byte means a new letter
        return 0, last
    if extension() is None or len(rows) < MIN_BLOCK or (seen and seen.packing.limbs > MAX_LIMBS):
        return 0, last
    if rows.strides[1] != 1 or not 0 <= rows.strides[0] - len(last) <= MAX_GAP:
        rows = np.ascontiguousarray(rows)
    limbs = seen.packing.limbs if seen else 1
    keys = np.empty((limbs, len(rows)), np.uint64)
    weights = (
        seen.packing.weights_by_limb(len(last)) if seen else np.zeros((1, len(last)), np.uint64)
    )
    marks = seen.store.bits if seen and isinstance(seen.store, Bitmap) else None
    # The native loop takes the positions from the first to the last.
    letters, digits = table[::-1].copy(), last[::-1].astype(np.uint32)
    noted = tally.positions.T[::-1].copy()
    for limb in range(limbs):  # each pass notes the same changes, which count once
        passed, tally.shortest = extension().follow(
            *(rows, letters, weights[limb, ::-1].copy(), digits, least, most, seen is None),
            *(keys[limb], marks, noted, start, tally.shortest),
        )
    tally.positions.T[::-1] = noted
    if seen and marks is None:
        passed = seen.store.add(keys[:, :passed].T.ravel().view(seen.packing.dtype))
    if not passed:
        return 0, last
    return passed, table[np.arange(len(last)), rows[passed - 1][::-1]]
