"""Passes the right words of a stream natively, up to the first that is new in any way."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._engines.choice import extension
from .._words.blocks import Block
from .letters import Positions, is_bytes
from .seen import Bitmap, Seen
from .tally import Tally

FEW_WORDS = 32  # these do not repay the call
MAX_GAP = 64  # bytes between rows, which the native loop compares for nothing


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
    """Return how many words passed after the one with the digits `last`, and the newest digits.

    They have known letters, steps of `least` to `most` changes, and are now in `seen`, and
    in the tally as the words from number `start` on.
    """
    rows, table = block.rows, positions.table
    if table is None or block.spell is not positions.spell or not is_bytes(rows):
        return 0, last
    if extension() is None or len(rows) < FEW_WORDS or (seen and seen.packing.limbs > 1):
        return 0, last
    if rows.strides[1] != 1 or not 0 <= rows.strides[0] - len(last) <= MAX_GAP:
        rows = np.ascontiguousarray(rows)
    weights, keys = np.zeros(len(last), np.uint64), np.empty(len(rows), np.uint64)
    marks = seen.store.bits if seen and isinstance(seen.store, Bitmap) else None
    if seen:
        weights[seen.packing.positions] = seen.packing.weights
    forwards = table[::-1].copy(), weights[::-1].copy(), last[::-1].astype(np.uint32)
    noted = tally.positions.T[::-1].copy()
    passed, tally.shortest = extension().follow(
        rows, *forwards, least, most, seen is None, keys, marks, noted, start, tally.shortest
    )
    tally.positions.T[::-1] = noted
    if seen and marks is None:
        while passed and (repeat := seen.add(keys[:passed])) is not None:
            passed = repeat
    if not passed:
        return 0, last
    return passed, table[np.arange(len(last)), rows[passed - 1][::-1]]
