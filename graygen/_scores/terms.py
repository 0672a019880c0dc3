"""Writes a formula out as tables of its terms, for the methods that do not visit every word."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._bulk.dtypes import Array
from .formula import Formula

# The most positions times the size of the largest pool. The table of pairs then takes 8 MiB.
MOST_PAIRED, MOST_SINGLE = 2**10, 2**21


class Terms(NamedTuple):
    """The raw terms of a formula: the very numbers that the engines add up.

    Digits come before positions in the indexes, as NumPy is fast only along long axes. Past the end
    of a short pool, its last digit is repeated, so that no least or greatest term is changed.
    """

    linear: Array  # [a, i]: the term of the digit a at position i
    quadratic: Array | None  # [a, b, i, j]: that of a at i and b at j, from quadratic[i, j]


def padded_digits(sizes: Array) -> Array:
    """Return the digit that [a, i] stands for in a table of terms."""
    digits: Array = np.minimum(np.arange(sizes.max())[:, None], sizes - 1)
    return digits


def least_entries(table: Array) -> Array:
    """Return a table's least entry for each position, or for each pair of positions."""
    least: Array = table.min(tuple(range(table.ndim // 2)))
    return least


def terms_of(formula: Formula, sizes: Array) -> Terms:
    """Return the terms, for pools of these sizes. None is empty."""
    digits, positions = padded_digits(sizes), np.arange(len(sizes))
    letters = formula.letters.table(formula.is_float, digits) if formula.letters else digits
    if formula.linear is None:
        linear = np.zeros(digits.shape, formula.dtype)
    elif formula.linear.ndim == 1:
        linear = formula.linear * letters
    else:
        linear = formula.linear[positions, digits]
    if formula.quadratic is None:
        return Terms(linear, None)
    if formula.between is None:
        factors = letters[:, None, :, None] * letters[None, :, None, :]
    else:
        index = formula.between_index
        rows = digits if index is None else index[positions, digits]
        factors = formula.between[rows[:, None, :, None], rows[None, :, None, :]]
    return Terms(linear, formula.quadratic * factors)


def idle_positions(terms: Terms) -> Array:
    """Return the mask of the positions whose digit changes no term."""
    linear, quadratic = terms
    is_idle: Array = (linear == linear[0]).all(0)
    for pairs in () if quadratic is None else (quadratic, quadratic.transpose(1, 0, 3, 2)):
        is_idle &= is_idle.any() and (pairs == pairs[0]).all((0, 1, 3))
    return is_idle
