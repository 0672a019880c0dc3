"""Words that a file gives as one number each."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._words.blocks import Block, bit_rows
from .spelling import Pools


def number_block(
    numbers: NDArray[Any] | Sequence[int], pools: Pools | None, name: Callable[[int], str]
) -> Block:
    """Return the words whose digits make these numbers."""
    if pools is None:
        return Block(bit_rows(numbers), name, is_bits=True)
    space = prod(map(len, pools))
    greatest = int(numbers.max()) if isinstance(numbers, np.ndarray) else max(numbers)
    if greatest >= space:
        i = next(i for i, number in enumerate(numbers) if int(number) >= space)
        raise ValueError(f"{name(i)} is too large for {len(pools)} such letters; check -n and -p")
    rest = np.array(numbers, np.min_scalar_type(space))
    columns = []
    for pool in reversed(pools):
        size = rest.dtype.type(len(pool))
        quotient = rest // size
        digits = (rest - quotient * size).astype(np.min_scalar_type(len(pool)))
        columns.append(digits if isinstance(pool, range) else np.array(pool)[digits])
        rest = quotient
    return Block(np.array(columns[::-1]).reshape(len(pools), len(rest)).T, name)
