"""Exact scores for inputs that are decimals or fractions.

The inputs are multiplied by a common denominator, so the engines add integers: 0.1 and 0.25 become
2 and 5, over 20. Only a score that is shown to the caller is divided again.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import lcm

import numpy as np

from .._bulk.dtypes import Array

MOST_EXACT_FLOAT = 2**53  # a float holds every integer up to this


def overflow(names: str) -> ValueError:
    return ValueError(
        f"with this {names}, exact sums of the decimals or fractions would overflow int64 over "
        "their common denominator; pass floats, such as numpy.array(values, float)"
    )


def has_fractions(array: Array) -> bool:
    return array.dtype.kind == "O" and Fraction in set(map(type, array.flat))


def common_denominator(names: str, numbers: Iterable[int | float | Fraction]) -> int:
    """Return the least one. Stop early if some numerator over it is sure to overflow."""
    common = 1
    for denominator in {x.denominator for x in numbers if isinstance(x, Fraction)}:
        common = lcm(common, denominator)
        if common >> 64 > denominator > 1:
            raise overflow(names)
    return common


def as_numerators(arrays: dict[str, Array], of_letters: int) -> tuple[dict[str, Array], int]:
    """Return the arrays as integers, and the denominator of the scores that those give.

    The letters are to be replaced by their numerators over the denominator `of_letters`.
    """
    own = {
        name: common_denominator(name, array.flat if array.dtype.kind == "O" else ())
        for name, array in arrays.items()
    }
    # For each argument, the denominator of what its entries are multiplied by in a term.
    factors = {"quadratic": own.get("between", of_letters**2)}
    if "linear" in arrays:
        factors["linear"] = of_letters if arrays["linear"].ndim == 1 else 1
    common = lcm(*(own[name] * factor for name, factor in factors.items() if name in arrays))
    numerators = {}
    for name, array in arrays.items():
        scale = common // factors[name] if name in factors else own[name]
        numerators[name] = _scaled(array, scale)
    return numerators, common


def _scaled(array: Array, scale: int) -> Array:
    """Return the entries times a scale that makes integers of them, as Python's integers."""
    scaled = np.zeros(array.shape, object)
    nonzero = array.nonzero()
    scaled[nonzero] = [x.numerator * (scale // x.denominator) for x in array[nonzero].tolist()]
    return scaled


def nearest_floats(numerators: Array, denominator: int) -> Array:
    """Return the floats that are nearest to these fractions."""
    if denominator > MOST_EXACT_FLOAT:
        floats, rounded = np.empty(len(numerators)), np.arange(len(numerators))
    else:
        floats = numerators / float(denominator)
        rounded = np.flatnonzero((numerators > MOST_EXACT_FLOAT) | (numerators < -MOST_EXACT_FLOAT))
    # NumPy would round these before it divides them. Python rounds only the quotient.
    floats[rounded] = [x / denominator for x in numerators[rounded].tolist()]
    return floats
