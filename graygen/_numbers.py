"""`encode` and `decode`: from integers to the reflected binary code, and back.

A single integer is converted here. Arrays and lists go to `_bulk.encode_decode`.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar, overload

from . import _bulk
from ._arguments import show
from ._engines.choice import shortcut

if TYPE_CHECKING:
    from numpy.typing import NDArray

Numbers = TypeVar("Numbers")


@overload
def encode(x: int, *, out: None = None) -> int: ...
@overload
def encode(x: Sequence[Any], *, out: NDArray[Any] | None = None) -> NDArray[Any]: ...
@overload
def encode(x: Numbers, *, out: None = None) -> Numbers: ...
@overload
def encode(x: object, *, out: NDArray[Any]) -> NDArray[Any]: ...


@shortcut
def encode(x: Any, *, out: NDArray[Any] | None = None) -> Any:
    """Return the reflected binary code of a number, or of each in an array: x ^ (x >> 1).

    >>> graygen.encode(4), graygen.encode([0, 1, 2, 3]).tolist()
    (6, [0, 1, 3, 2])
    """
    return _convert("x", x, out, encode, _encoded)


@overload
def decode(g: int, *, out: None = None) -> int: ...
@overload
def decode(g: Sequence[Any], *, out: NDArray[Any] | None = None) -> NDArray[Any]: ...
@overload
def decode(g: Numbers, *, out: None = None) -> Numbers: ...
@overload
def decode(g: object, *, out: NDArray[Any]) -> NDArray[Any]: ...


@shortcut
def decode(g: Any, *, out: NDArray[Any] | None = None) -> Any:
    """Return the number whose reflected binary code is g, or those of an array: undo `encode`.

    >>> graygen.decode(6), graygen.decode([0, 1, 3, 2]).tolist()
    (4, [0, 1, 2, 3])
    """
    return _convert("g", g, out, decode, _decoded)


def _encoded(x: Any, bits: int) -> Any:
    return x ^ (x >> 1)


def _decoded(g: Any, bits: int) -> Any:
    for power in range(max(bits - 1, 1).bit_length()):
        g = g ^ (g >> 2**power)
    return g


def _convert(
    name: str,
    given: Any,
    out: NDArray[Any] | None,
    function: Callable[[Any], Any],
    formula: Callable[[Any, int], Any],
) -> Any:
    """Apply `formula` to a single integer, or pass anything else on to the code for arrays."""
    if out is not None or hasattr(given, "dtype") or not hasattr(type(given), "__index__"):
        return _bulk.encode_decode.convert(name, given, out, function, formula)
    number = operator.index(given)
    if number < 0:
        raise ValueError(f"{name} is {show(number)}, and no negative number is in the code")
    return formula(number, number.bit_length())
