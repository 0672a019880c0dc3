"""Reads the bounds of an interval, and the edges of a histogram, as scores.

A bound may be any real number, and is compared exactly. So it is replaced by the nearest possible
score on the inside: for integer scores, the interval from 0.5 to 3.5 is that from 1 to 3.
"""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, inf, nextafter
from numbers import Rational
from typing import Any

import numpy as np

from .._arguments import show, wrong_type
from .._bulk.dtypes import Array
from .._bulk.integer_arguments import as_array
from .inputs import GREATEST_INT, LEAST_INT, Number, real_number

Exact = int | float | Fraction | Decimal  # Python compares all of these exactly


def read_interval(low: object, high: object, is_float: bool) -> tuple[Number, Number] | None:
    """Return the least and the greatest score in a closed interval, or None if it has none."""
    least = _score_at_least(-inf if low is None else _read_bound("low", low), is_float)
    greatest = _score_at_most(inf if high is None else _read_bound("high", high), is_float)
    return (least, greatest) if least <= greatest else None


def read_edges(edges: Any, is_float: bool) -> tuple[Array, Number, int]:
    """Return the bins' least scores, the greatest score of the last bin, and the number of bins.

    The array leaves out the bins that begin above that greatest score, as they stay empty.
    """
    if real_number(edges) is not None:
        raise TypeError(
            f"edges must be the edges of the bins, not the number {show(edges)}; for that many "
            "bins, pass numpy.linspace(scores.min(), scores.max(), bins + 1)"
        )
    array = as_array("edges", edges)
    if array is not None and array.ndim != 1:
        raise ValueError(f"edges must have one dimension, not the shape {array.shape}")
    listed = list(edges) if array is None or array.dtype.kind in "mM" else array.tolist()
    bounds = [_read_bound(f"edges[{i}]", edge) for i, edge in enumerate(listed)]
    if len(bounds) < 2:
        raise ValueError(f"edges must have at least two entries, for one bin, not {len(bounds)}")
    for i, (before, edge) in enumerate(pairwise(bounds), 1):
        if edge < before:
            raise ValueError(f"edges must ascend, and edges[{i}] is {show(edge)}; sort them")
    high = _score_at_most(bounds[-1], is_float)
    lower = [x for edge in bounds[:-1] if (x := _score_at_least(edge, is_float)) <= high]
    return np.array(lower, np.float64 if is_float else np.int64), high, len(bounds) - 1


def _read_bound(name: str, given: object) -> Exact:
    if isinstance(given, np.ndarray) and not given.ndim:
        given = given[()]
    number = real_number(given)
    if number is None:
        raise wrong_type(name, "a real number", given)
    if number != number:
        raise ValueError(f"{name} is NaN, which no score is above or below; pass a number")
    if type(number) is float and isinstance(given, (Rational, Decimal)):
        return given if isinstance(given, Decimal) else Fraction(given)
    if isinstance(given, np.longdouble) and np.isfinite(given):
        return Fraction(*given.as_integer_ratio())
    return number


def _score_at_least(bound: Exact, is_float: bool) -> Number:
    """Return the least possible score that is not below the bound. For integer scores, that is
    past int64 if there is none."""
    if not is_float:
        return ceil(min(max(bound, LEAST_INT), GREATEST_INT + 1))
    nearest = _nearest_float(bound)
    return (nearest if nearest >= bound else nextafter(nearest, inf)) + 0.0  # no score is -0.0


def _score_at_most(bound: Exact, is_float: bool) -> Number:
    if not is_float:
        return floor(max(min(bound, GREATEST_INT), LEAST_INT - 1))
    nearest = _nearest_float(bound)
    return (nearest if nearest <= bound else nextafter(nearest, -inf)) + 0.0


def _nearest_float(bound: Exact) -> float:
    try:
        return float(bound)
    except OverflowError:
        return inf if bound > 0 else -inf
