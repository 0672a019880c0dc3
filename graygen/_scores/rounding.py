"""Says how far the caller's floats may have been rounded, from the types in which they came."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .._bulk.dtypes import Array
from .._words.arrays import is_array, is_frame, series_of

# The most by which a float differs from the number that it stands for, relative to that.
DOUBLE, SINGLE, HALF = 2.0**-53, 2.0**-24, 2.0**-11
_BY_TYPE: dict[Any, float] = {np.float32: SINGLE, np.float16: HALF}


def argument_rounding(given: Any, read: Array | None) -> float:
    """Return it for an argument, which has been read as this array."""
    if read is None:
        return 0
    if type(given) is np.ndarray and given.dtype.kind != "O":  # a shortcut for small calls
        return _BY_TYPE.get(given.dtype.type, DOUBLE)
    # In a list, a mapping or a frame, a narrow float may have been widened with the others.
    return _BY_TYPE.get(read.dtype.type) or rounding_among([given])


def rounding_among(items: Iterable[Any]) -> float:
    """Return the most for any of some numbers, or for the numbers that they hold."""
    examples = dict(zip(map(type, items), items, strict=True))
    holders = [x for x in examples.values() if hasattr(x, "__len__") and not isinstance(x, str)]
    found = [_BY_TYPE.get(kind, DOUBLE) for kind in examples]
    for item in items if holders else ():
        if is_frame(item):
            found += map(_column_rounding, series_of(item))
        elif isinstance(item, (array, memoryview)):
            found.append(_BY_TYPE.get(np.asarray(item).dtype.type, DOUBLE))
        elif isinstance(getattr(item, "dtype", None), np.dtype) and item.dtype.kind != "O":
            found.append(_BY_TYPE.get(item.dtype.type, DOUBLE))
        elif isinstance(item, Mapping):
            found.append(rounding_among(item.values()))
        elif isinstance(item, (list, tuple)) or is_array(item):
            found.append(rounding_among(np.ravel(item) if is_array(item) else item))
    return max(found, default=DOUBLE)


def _column_rounding(series: Any) -> float:
    dtype = getattr(series.dtype, "numpy_dtype", None) or np.asarray(series).dtype
    return _BY_TYPE.get(dtype.type, DOUBLE)


def letter_rounding(pools: list[Any]) -> float:
    """Return it for listed pools. A series of float32 gives its letters as Python's floats, so
    those count as float32 if all fit in one, and some need nearly all its bits for a fraction."""
    ratios = [x.as_integer_ratio() for pool in pools for x in pool if isinstance(x, float)]
    bits = [abs(top).bit_length() - (top & -top).bit_length() + 1 for top, _ in ratios]
    are_long = (x > 20 and bottom > 1 for x, (_, bottom) in zip(bits, ratios, strict=True))
    return max(rounding_among(pools), SINGLE * (max(bits, default=0) <= 24 and any(are_long)))
