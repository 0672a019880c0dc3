"""Arrays from what callers pass for many values."""

from __future__ import annotations

import operator
from collections.abc import Sized
from typing import Any

import numpy as np

from .._arguments import show
from .arrays import check_room
from .dtypes import Array, holding


def integer_array(name: str, values: Any) -> Array:
    """Return the argument called `name` as an array of a NumPy integer type, or of Python ints."""
    array = as_array(name, values)
    if array is None:
        # Left to itself, NumPy would turn [-1, 2**63] into floats.
        array = np.array(values, object)
    if array.dtype.kind in "iu":
        return array
    if array.dtype != object and array.size:
        raise TypeError(f"{name} must be integers, not an array of {array.dtype}")
    numbers = array.ravel().tolist()
    for i, item in enumerate(numbers):
        if not hasattr(type(item), "__index__"):
            raise TypeError(f"{entry(name, i, array.shape)} is {show(item)}, not an integer")
        numbers[i] = operator.index(item)
    dtype = holding(min(numbers, default=0), max(numbers, default=0))
    return np.array(numbers, dtype).reshape(array.shape)


def as_array(name: str, values: Any) -> Array | None:
    """Return `values` if it is an array, or None if it is a collection of Python objects."""
    if hasattr(values, "dtype"):
        if np.ma.is_masked(values):
            raise ValueError(f"{name} has masked entries; fill or drop them first")
        return np.asarray(values)
    if not isinstance(values, Sized) or isinstance(values, (str, set, frozenset, dict)):
        raise TypeError(f"{name} must be an array or a list, not {show(values)}")
    check_room(len(values), 64)
    return None


def entry(name: str, flat_index: int, shape: tuple[int, ...]) -> str:
    """Name one item of an argument."""
    where = ", ".join(map(str, np.unravel_index(flat_index, shape))) if shape else "()"
    return f"{name}[{where}]"
