"""Reads the caller's arrays and numbers for `arguments` and `bounds`, without rounding any."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from math import inf, nan
from numbers import Rational, Real
from typing import Any

import numpy as np

from .._arguments import show, wrong_type
from .._bulk.dtypes import Array
from .._bulk.integer_arguments import entry_name
from .._words.arrays import has_mask, is_array, plain_array

Shape = tuple[int, ...]
Number = int | float
Entry = int | float | Fraction  # of an argument, or a letter. A Decimal is read as a Fraction

LEAST_INT, GREATEST_INT = -(2**63), 2**63 - 1
MOST_DECIMAL_PLACES = 1000  # either way. Making a fraction of Decimal('1e999999999') takes hours


def read_array(name: str, given: Any, shapes: dict[str, Shape]) -> Array:
    """Return an argument as an array of numbers, which may share the caller's memory.

    Fractions, and integers that no NumPy type holds, are Python's, in an array of objects. `shapes`
    has each shape that the argument may have, by the name that an error gives it.
    """
    if type(given) is np.ndarray:
        array = given
    elif is_sparse(given):
        _check_shape(name, given.shape, shapes)
        array = np.asarray(given.toarray())
    elif is_array(given):
        array = plain_array(name, given)
    else:
        array = _listed_array(name, given, shapes)
    _check_shape(name, array.shape, shapes)
    if array.dtype.kind in "biuf":
        return array
    if array.dtype.kind != "O":
        way_out = "; score the real and the imaginary parts one by one" * (array.dtype.kind == "c")
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}{way_out}")
    numbers = list(map(read_entry, array.flat))
    if None in numbers:
        i = numbers.index(None)
        where = entry_name(name, i, array.shape)
        raise TypeError(f"{where} is {show(array.flat[i])}; {name} must hold real numbers")
    return entries_array(name, numbers).reshape(array.shape)


def is_sparse(given: object) -> bool:
    """Whether it is one of SciPy's sparse matrices."""
    return hasattr(given, "toarray") and hasattr(given, "nnz")


def entries_array(name: str, entries: list[Any]) -> Array:
    """Return entries as a flat array: of floats if one is a float, and otherwise exact."""
    array, kinds = np.array(entries, object), set(map(type, entries))
    if float in kinds:
        return as_floats(name, array)
    is_int64 = Fraction not in kinds and all(LEAST_INT <= x <= GREATEST_INT for x in entries)
    return array.astype(np.int64) if is_int64 else array


def _listed_array(name: str, given: Any, shapes: dict[str, Shape]) -> Array:
    """Return a list, or nested lists, as an array."""
    if isinstance(given, (str, bytes)) or not isinstance(given, Sequence):
        raise wrong_type(name, "an array or a list of numbers", given)
    most = next(iter(shapes.values()))[0]
    given = list(islice(given, most + 1))  # no more is needed, and it may be a huge range
    if len(given) > most:
        raise _wrong_shape(name, f"more than {most} entries", shapes)
    if not given:  # an empty list cannot show a second dimension, or a type
        return np.empty((0,) if most else next(iter(shapes.values())), np.int64)
    for row in filter(has_mask, given):
        plain_array(name, row)  # it refuses masked entries
    ragged = "rows of different lengths; pad them with zeros"
    rows = (x for x in given if hasattr(x, "__len__") and getattr(x, "ndim", True))
    if len(set(map(len, rows))) > 1:  # NumPy before 1.24 would only warn
        raise _wrong_shape(name, ragged, shapes)
    try:
        array = np.array(given)
    except ValueError:
        raise _wrong_shape(name, ragged, shapes) from None
    # NumPy turns some lists of integers into floats, such as [-1, 2**63].
    is_doubtful = array.dtype.kind == "f" and (array == np.floor(array)).all()
    return np.array(given, object) if is_doubtful else array


def _check_shape(name: str, shape: Shape, shapes: dict[str, Shape]) -> None:
    if shape not in shapes.values():
        raise _wrong_shape(name, str(shape), shapes)


def _wrong_shape(name: str, found: str, shapes: dict[str, Shape]) -> ValueError:
    wanted = " or ".join(f"{symbols} = {shape}" for symbols, shape in shapes.items())
    meaning = "; p is the size of the largest pool" * ("p" in "".join(shapes))
    return ValueError(f"{name} must have the shape {wanted}, not {found}{meaning}")


def scalar_of(value: Any) -> Any:
    """Return the one item of an array that has no dimensions, and any other value as it is."""
    is_wrapped = getattr(value, "ndim", None) == 0 and not isinstance(value, np.generic)
    return plain_array("a number", value)[()] if is_wrapped else value


def read_entry(value: object) -> Entry | None:
    """Like `real_number`, but a finite Decimal or a fraction is returned as a Fraction."""
    if type(value) is int or type(value) is float:
        return value
    value = scalar_of(value)
    if isinstance(value, Decimal) and value.is_finite():
        if value and abs(value.adjusted()) > MOST_DECIMAL_PLACES:
            raise ValueError(f"{show(value)} is too far from 1 for exact sums; pass floats")
        return Fraction(value) if value else Fraction(0)
    number = real_number(value)
    if type(number) is float and isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    return number


def real_number(value: object) -> Number | None:
    """Return an integer or a boolean as an int, another real number as a float, and else None."""
    if isinstance(value, np.bool_):
        return int(value)
    try:
        return operator.index(value)  # type: ignore[arg-type]
    except TypeError:
        is_real = isinstance(value, (Real, Decimal)) and not isinstance(value, np.timedelta64)
    try:
        return float(value) if is_real else None  # type: ignore[arg-type]
    except OverflowError:
        return inf
    except ValueError:  # Decimal's signalling NaN
        return nan


def as_floats(name: str, array: Array) -> Array:
    """Return a copy of the array as float64."""
    try:
        return array.astype(np.float64, "C")
    except OverflowError:
        raise ValueError(f"{name} has a number too large for a float; scale it down") from None


def check_finite(name: str, array: Array) -> None:
    """Raise a ValueError that names the first NaN or infinity in an array of floats."""
    if not (is_finite := np.isfinite(array)).all():
        i = int(is_finite.argmin())
        raise ValueError(
            f"{entry_name(name, i, array.shape)} is {array.flat[i]}, and scores need finite "
            "numbers; for a choice that is forbidden, use a large penalty"
        )
