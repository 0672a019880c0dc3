"""Reads the bounds of an interval, and the edges of a histogram, as scores.

A bound may be any real number, and is compared exactly. So it is replaced by the nearest possible
score on the inside: for integer scores, the interval from 0.5 to 3.5 is that from 1 to 3. The
results are raw scores, as `Formula` defines them.
"""

from __future__ import annotations

import sys
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from fractions import Fraction
from math import ceil, floor, inf, nextafter
from numbers import Rational
from typing import Any

import numpy as np

from .._arguments import show, wrong_type
from .._bulk.dtypes import Array
from .._bulk.integer_arguments import as_array
from .formula import Formula
from .inputs import GREATEST_INT, LEAST_INT, Number, real_number, scalar_of

Exact = int | float | Fraction | Decimal  # Python compares all of these exactly
Interval = tuple[Number, Number]  # both ends belong to it

_UNROUNDED = Context(MAX_PREC, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[])


def all_scores(formula: Formula) -> Interval:
    """Return the interval that has no bounds."""
    return (-inf, inf) if formula.is_float else (LEAST_INT, GREATEST_INT)


def read_interval(low: object, high: object, formula: Formula) -> Interval | None:
    """Return the least and the greatest score in a closed interval, or None if it has none."""
    least = _score_at_least(-inf if low is None else _read_bound("low", low), formula)
    greatest = _score_at_most(inf if high is None else _read_bound("high", high), formula)
    return (least, greatest) if least <= greatest else None


def compared_interval(symbol: str, number: Exact, formula: Formula) -> Interval | None:
    """Return the scores for which `score <symbol> number` holds. The symbol is not "!="."""
    if number != number:
        return None
    least = _score_at_least(number if symbol in (">=", "==") else -inf, formula)
    greatest = _score_at_most(number if symbol in ("<=", "==") else inf, formula)
    if symbol == ">":
        least = _score_at_most(number, formula)
        least = next_score(least, 1)
    if symbol == "<":
        greatest = _score_at_least(number, formula)
        greatest = next_score(greatest, -1)
    return (least, greatest) if least <= greatest else None


def next_score(score: Number, way: int) -> Number:
    """Return the next raw score upwards (1) or downwards (-1)."""
    if not isinstance(score, float):
        return score + way
    beyond = nextafter(score, way * inf) + 0.0
    # A library that was built with -ffast-math makes the CPU take the smallest floats for 0.
    return beyond if beyond or score else way * sys.float_info.min


def read_edges(edges: Any, formula: Formula) -> tuple[Array, Number, int]:
    """Return the bins' least scores, the greatest score of the last bin, and the number of bins.

    The array leaves out the bins that begin above that greatest score, as they stay empty.
    """
    if real_number(scalar_of(edges)) is not None:
        raise TypeError(
            f"edges must be the edges of the bins, not the number {show(edges)}; for that many "
            "bins, pass numpy.linspace(scores.min(), scores.max(), bins + 1)"
        )
    array = as_array("edges", edges)
    if array is not None and array.ndim != 1:
        raise ValueError(f"edges must have one dimension, not the shape {array.shape}")
    bounds, is_plain = _read_edges(edges if array is None else array)
    if len(bounds) < 2:
        raise ValueError(f"edges must have at least two entries, for one bin, not {len(bounds)}")
    if len(falls := np.flatnonzero(bounds[1:] < bounds[:-1])):
        i = int(falls[0]) + 1
        raise ValueError(f"edges must ascend, and edges[{i}] is {show(bounds.item(i))}; sort them")
    high, edges = _score_at_most(bounds.item(-1), formula), bounds[:-1]
    # For most edges, NumPy finds the least score exactly. The others are worked out one by one.
    lower, is_found = np.zeros(len(edges), formula.dtype), np.zeros(len(edges), bool)
    if is_plain and formula.is_float:
        lower += edges
        is_found = (np.abs(lower) < 2**53) | (edges.dtype.kind == "f")
    elif is_plain and (formula.denominator or 1) < 2**53:
        with np.errstate(all="ignore"):
            scaled = edges * float(formula.denominator or 1)
            doubt = np.abs(scaled) * 2.0**-48 if formula.denominator else 0
            is_found = (np.abs(scaled) < 2**53) & (np.ceil(scaled - doubt) >= scaled + doubt)
            lower = np.ceil(scaled).astype(formula.dtype)
    is_kept = lower <= high
    for i in np.flatnonzero(~is_found).tolist():
        least = _score_at_least(edges.item(i), formula)
        is_kept[i] = least <= high
        lower[i] = least if is_kept[i] else 0
    return lower[is_kept], high, len(edges)


def _read_edges(edges: Any) -> tuple[Array, bool]:
    """Return the edges as NumPy's integers or float64, and True; or else as exact objects."""
    if not isinstance(edges, np.ndarray):
        edges = list(edges)
        if all(issubclass(x, (int, float, np.number)) for x in set(map(type, edges))):
            array = np.array(edges)
            large = np.flatnonzero(np.abs(array) >= 2**53) if array.dtype == float else ()
            if all(isinstance(edges[i], float) for i in large):  # else NumPy may have rounded it
                edges = array
    if isinstance(edges, np.ndarray):
        if edges.dtype.kind in "iuf" and edges.itemsize <= 8 and (edges == edges).all():
            return edges.astype(np.float64) if edges.dtype.kind == "f" else edges, True
        edges = list(edges) if edges.dtype.kind in "mM" else edges.tolist()
    return np.array([_read_bound(f"edges[{i}]", x) for i, x in enumerate(edges)], object), False


def exact_number(given: object) -> Exact | None:
    """Return a real number as one that Python compares exactly, or None for anything else."""
    given = scalar_of(given)
    if isinstance(given, (complex, np.complexfloating)) and not given.imag:
        given = given.real
    number = real_number(given)
    if type(number) is not float or number != number:
        return number
    if isinstance(given, Rational):
        return Fraction(int(given.numerator), int(given.denominator))
    if isinstance(given, np.longdouble) and given != number:
        return Fraction(*given.as_integer_ratio())
    return given if isinstance(given, Decimal) else number


def _read_bound(name: str, given: object) -> Exact:
    number = exact_number(given)
    if number is None:
        raise wrong_type(name, "a real number", given)
    if number != number:
        raise ValueError(f"{name} is NaN, which no score is above or below; pass a number")
    return number


def _score_at_least(bound: Exact, formula: Formula) -> Number:
    """Return the least possible score that is not below the bound. For integer scores, that is
    past int64 if there is none."""
    if not formula.is_float:
        bound = _as_numerator(bound, formula.denominator, -1)
        return ceil(min(max(bound, LEAST_INT), GREATEST_INT + 1))
    nearest = _nearest_float(bound)
    return (nearest if nearest >= bound else nextafter(nearest, inf)) + 0.0  # no score is -0.0


def _score_at_most(bound: Exact, formula: Formula) -> Number:
    if not formula.is_float:
        bound = _as_numerator(bound, formula.denominator, 1)
        return floor(max(min(bound, GREATEST_INT), LEAST_INT - 1))
    nearest = _nearest_float(bound)
    return (nearest if nearest <= bound else nextafter(nearest, -inf)) + 0.0


def _as_numerator(bound: Exact, denominator: int | None, outwards: int) -> Exact:
    """Return a bound on fractions as a bound on their numerators, if there is a denominator.

    Such scores are shown as floats, and `scores.min()` must find itself. So a bound that is a float
    stands for all the fractions that round to it: it is moved `outwards`, down (-1) or up (1),
    half-way to the next float.
    """
    if denominator is None or (isinstance(bound, float) and abs(bound) > 2.0**64):
        return bound
    if isinstance(bound, Decimal):
        return _UNROUNDED.multiply(bound, denominator)
    if not isinstance(bound, float):
        return bound * denominator
    half_way = (Fraction(bound) + Fraction(nextafter(bound, outwards * inf))) / 2
    numerator = half_way * denominator
    is_excluded = numerator.denominator == 1 and float(half_way) != bound
    return numerator - outwards * is_excluded


def _nearest_float(bound: Exact) -> float:
    try:
        return float(bound)
    except OverflowError:
        return inf if bound > 0 else -inf
