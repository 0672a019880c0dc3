"""Counts the words that score below, as and above one word, for `Scores.tails`.

Floats tie if rounding can explain their difference. docs/sums.md has the rules.
"""

from __future__ import annotations

from collections import defaultdict
from math import floor, frexp, inf, log10, nextafter
from threading import get_ident
from typing import NamedTuple

import numpy as np

from .._bulk.dtypes import Array
from . import methods
from .arrays import scores_array
from .bounds import Interval, all_scores
from .filters import Filter, each_mask
from .formula import Formula
from .inputs import Number
from .rounding import DOUBLE
from .scanning import Scan
from .terms import MOST_SINGLE

# Terms count as decimals only if the last place is so many times what rounding can explain.
CLEAR_PLACE = 16
MOST_PLACES = 22  # 10**22 is the greatest power of ten that a double holds
# One tolerance serves all words if it is at most so many times what rounding usually explains.
EVEN = 2**8
MOST_SPREAD = 2**20  # if gaps add up to more times a word's own terms, units would be too coarse


class Tails(NamedTuple):
    """A named tuple, which `Scores.tails` returns.

    Attributes
    ----------
    less, equal, greater : int
        How many words score below a word, as it does, and above it.
    """

    less: int
    equal: int
    greater: int


Tails.__module__ = "graygen"


def tails(scan: Scan, index: int) -> Tails:
    """Return the tails of the word at an index."""
    formula = scan.formula
    has_table = formula.is_float and not formula.is_quadratic and 0 < scan.cells <= MOST_SINGLE
    if has_table and (found := _of_terms(scan, index)):
        return found
    score = _score(scan, formula, index)
    return _of_floats(scan, index, score) if formula.is_float else _around(scan, (score, score))


def _score(scan: Scan, formula: Formula, index: int) -> Number:
    out = np.empty(1, formula.dtype)
    Scan(scan.engine, scan.ranks[index : index + 1], formula).scanner().write(0, 1, out)
    score: Number = out.item()
    return score


def _around(scan: Scan, ties: Interval) -> Tails:
    less, equal = methods.split(scan, ties)
    return Tails(less, equal, scan.size - less - equal)


def _of_terms(scan: Scan, index: int) -> Tails | None:
    """Return the tails of a linear score, from integers; or None if its terms are too unlike."""
    terms, rounding = scan.terms().linear, scan.formula.term_rounding()
    word = np.array(scan.engine.viewed("digits").word(scan.ranks[index])), np.arange(terms.shape[1])
    errors = rounding * np.abs(terms)
    # Decimals, such as 0.1 or 12.75, are counted exactly. That also lets their sums merge.
    places = floor(-log10(CLEAR_PLACE * errors.max() or 1))
    if 0 <= places <= MOST_PLACES:
        whole = np.rint(terms * 10.0**places)
        if (np.abs(whole / 10.0**places - terms) <= errors).all():
            gaps = (whole - whole[word]).astype(np.int64)
            return _around(scan.by_table(gaps), (0, 0))
    # The rounding of a term explains nothing where two words agree.
    own = terms[word]
    gaps, errors = terms - own, errors + errors[word]
    spread = float((np.abs(gaps) + errors).max(0).sum())
    if spread > MOST_SPREAD * sum(map(abs, own.tolist())):
        return None
    widest = sorted(errors.max(0).tolist())
    gaps, errors = np.ldexp((gaps, errors), 61 - frexp(spread)[1]).astype(np.int64)
    errors += 2  # both have been cut to whole units
    errors[word] = 0
    if sum(widest) <= EVEN * widest[(len(widest) - 1) // 2]:
        tolerance = int(errors.max(0).sum())
        return _around(scan.by_table(gaps), (-tolerance, tolerance))
    least, greatest = all_scores((high := scan.by_table(gaps + errors)).formula)
    with scan.progress:
        less = methods.count([Filter(high, (least, -1))])
        greater = methods.count([Filter(scan.by_table(gaps - errors), (1, greatest))])
    return Tails(less, scan.size - less - greater, greater)


def _of_floats(scan: Scan, index: int, score: float) -> Tails:
    """Return the tails of any score. Its error is a share of the sum of its terms' magnitudes."""
    formula, n = scan.formula, len(scan.engine.sizes)
    magnitudes = formula.magnitudes()
    own, rounding = _score(scan, magnitudes, index), formula.term_rounding() + DOUBLE
    units = 2 * n * (n + 1) * 2.0**-60 * formula.magnitude  # more than two scores lose as units

    def tolerance(other: Array | float) -> Array:
        bound = (1e-12 if n <= 50 else 1e-9) * (own + other)
        result: Array = rounding * (own + other) + np.minimum(units, bound)
        return result

    # A word near this score has large terms only if there are large ones of both signs.
    least, greatest = formula.extremes()
    most = max(min(score - 2 * least, 2 * greatest - score, formula.magnitude), own)
    width = 1.001 * float(tolerance(most))
    ties = nextafter(score - width, -inf), nextafter(score + width, inf)
    with scan.progress:
        found = _around(scan, ties)
        if most <= EVEN * own or found.equal == 1:
            return found
        methods.check_may_scan(scan, "terms of very different sizes leave some ties in doubt")
        counts: dict[int, Array] = defaultdict(lambda: np.zeros(2, np.int64))  # by thread
        other = Scan(scan.engine, scan.ranks, magnitudes)

        def settle(start: int, mask: Array, scores: Array) -> None:
            if mask.any():
                sizes = scores_array(other, start, start + len(mask), formula.dtype)
                gaps, widths = scores[mask] - score, tolerance(sizes[mask])
                counts[get_ident()] += (gaps < -widths).sum(), (gaps > widths).sum()

        each_mask([Filter(scan, ties)], settle)
    less, greater = sum(counts.values(), np.zeros(2, np.int64)).tolist()
    return Tails(found.less + less, found.equal - less - greater, found.greater + greater)
