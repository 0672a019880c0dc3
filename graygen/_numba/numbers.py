"""The overloads that let compiled code call `encode` and `decode`.

The result has the type of the argument, as it does in Python.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numba import types, uint64
from numba.core.errors import TypingError
from numba.extending import overload, register_jitable

from .._numbers import decode, encode

inlined = register_jitable(forceinline=True)
# Options that inline an overload. `strict` would demand equal annotations on its implementation.
INLINED: dict[str, Any] = {"jit_options": {"forceinline": True}, "strict": False}
_NEGATIVE = "no negative number is in the code"


@inlined
def _encoded(x: Any) -> Any:
    return x ^ (x >> uint64(1))


@inlined
def _decoded(g: Any) -> Any:
    for power in range(6):
        g ^= g >> uint64(1 << power)
    return g


def _is_like(out: Any, given: Any) -> bool:
    return isinstance(out, types.Array) and (out.dtype, out.ndim) == (given.dtype, given.ndim)


def _converter(formula: Any, given: Any, out: Any) -> Any:
    """Return a jitable function of (given, out) that applies `formula`, for these Numba types."""
    has_out = out is not None and not isinstance(out, (types.Omitted, types.NoneType))
    kind = types.int64 if isinstance(given, types.Boolean) else given
    if isinstance(kind, types.Integer) and not has_out:

        def one(given: Any, out: Any) -> Any:
            if given < 0:
                raise ValueError(_NEGATIVE)
            return kind(formula(uint64(given)))

        return inlined(one)
    is_array = isinstance(given, types.Array) and isinstance(given.dtype, types.Integer)
    if not is_array or (has_out and not _is_like(out, given)):
        raise TypingError(
            "in compiled code, encode and decode take an integer, or an array of integers with "
            f"an out like it, not {given}; convert it with numpy.array or astype"
        )

    def many(given: Any, out: Any) -> Any:
        result = np.empty(given.shape, given.dtype)  # `out` may overlap; errors must not alter it
        for i, number in enumerate(given.flat):
            if number < 0:
                raise ValueError(_NEGATIVE)
            result.flat[i] = formula(uint64(number))
        if out is None:
            return result
        if out.shape != given.shape:
            raise ValueError("out must have the shape of the numbers")
        for i, number in enumerate(result.flat):
            out.flat[i] = number
        return out

    return inlined(many)


@overload(encode, **INLINED)
def _encode(x: Any, out: Any = None) -> Any:
    convert = _converter(_encoded, x, out)
    return lambda x, out=None: convert(x, out)


@overload(decode, **INLINED)
def _decode(g: Any, out: Any = None) -> Any:
    convert = _converter(_decoded, g, out)
    return lambda g, out=None: convert(g, out)
