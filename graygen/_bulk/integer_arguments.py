"""Reads an argument that holds many integers, as an array or a list, without rounding any.

`lookups` and `encode_decode` use this, and `entry_name` to point at a bad item in an error.
"""

from __future__ import annotations

import operator
from collections.abc import Sized
from typing import Any

import numpy as np

from .._arguments import show
from .._words.arrays import is_array, plain_array
from .arrays import check_memory
from .dtypes import Array, integer_dtype_for

_MASK_HINT = "; if it is a mask, pass numpy.flatnonzero(mask)"


def integer_array(name: str, values: Any) -> Array:
    """Return the argument called `name` as an array of a NumPy integer type, or of Python ints."""
    array = as_array(name, values)
    if array is None:
        # Left to itself, NumPy would turn [-1, 2**63] into floats.
        array = np.array(values, object)
    if array.dtype.kind in "iu":
        return array
    if array.dtype.kind == "b" or (array.dtype != object and array.size):
        hint = _MASK_HINT * (array.dtype.kind == "b")
        raise TypeError(f"{name} must be integers, not an array of {array.dtype}{hint}")
    numbers = array.ravel().tolist()
    for i, item in enumerate(numbers):
        is_bool = type(item) is bool or getattr(item, "dtype", None) == np.bool_
        if is_bool or not hasattr(type(item), "__index__"):
            where = entry_name(name, i, array.shape)
            raise TypeError(f"{where} is {show(item)}, not an integer{_MASK_HINT * is_bool}")
        numbers[i] = operator.index(item)
    dtype = integer_dtype_for(min(numbers, default=0), max(numbers, default=0))
    return np.array(numbers, dtype).reshape(array.shape)


def as_array(name: str, values: Any) -> Array | None:
    """Return `values` as a NumPy array if it is array-like, or None for a list or the like."""
    if is_array(values):
        return plain_array(name, values)
    if not isinstance(values, Sized) or isinstance(values, (str, set, frozenset, dict)):
        raise TypeError(f"{name} must be an array or a list, not {show(values)}")
    check_memory(len(values), 64)
    return None


def entry_name(name: str, flat_index: int, shape: tuple[int, ...]) -> str:
    """Return the name of one item of an argument for an error message, such as "ranks[2, 0]"."""
    where = ", ".join(map(str, np.unravel_index(flat_index, shape))) if shape else "()"
    return f"{name}[{where}]"
