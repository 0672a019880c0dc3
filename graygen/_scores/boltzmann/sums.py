"""`Question` and `Sum`, which all the methods share."""

from __future__ import annotations

import sys
from fractions import Fraction
from math import exp, inf, log1p
from threading import Lock
from typing import NamedTuple

import numpy as np

from ..._arguments import show, wrong_type
from ..._bulk.arrays import check_memory
from ..._bulk.dtypes import Array
from ..bounds import exact_number
from ..letters import as_float
from ..scanning import Scan

NEGLIGIBLE = 2**16  # however many words weigh exp of minus this, they add up to 0
MOST_ROUNDED_COST = 2**12
TABLES_AT_A_TIME = 3
# If the logarithm is nearer to 0, adding up terms as doubles leaves too few of its digits precise.
LEAST_LOGARITHM = 1e-2


class Question(NamedTuple):
    scan: Scan
    beta: Fraction  # for the raw scores, so it is divided by any denominator
    order: int  # 0 for the sum alone; 1 with the probability of each digit; 2 with that of pairs

    @property
    def p(self) -> int:
        return max(self.scan.engine.sizes, default=0)

    @property
    def has_large_costs(self) -> bool:
        """Whether beta times a score may be too large for a double to hold it precisely enough."""
        return abs(self.beta) * Fraction(self.scan.formula.magnitude) > MOST_ROUNDED_COST

    def table(self) -> Array:
        """Return zeros for the probabilities. Digit a at position i has the cell i * p + a."""
        return np.zeros((self.scan.cells,) * self.order)


def read_question(scan: Scan, beta: object, order: int) -> Question:
    """Check the arguments of `log_partition` or `marginals`."""
    if (number := exact_number(beta)) is None:
        raise wrong_type("beta", "a real number", beta)
    if not -sys.float_info.max <= number <= sys.float_info.max:
        raise ValueError(
            f"beta must be a finite float, not {show(beta)}; for the words of least score alone, "
            "use ranks_between"
        )
    if order and not scan.size:
        raise ValueError("marginals needs a score, and the sequence is empty; check .size first")
    if order:
        check_memory(scan.cells**order, 8 * TABLES_AT_A_TIME)
    return Question(scan, Fraction(float(number)) / (scan.formula.denominator or 1), order)


class Sum:
    """The weights of some words add up to exp(log - base).

    `base` is exact, so that `log` is small, and precise at any beta. `table` has probabilities
    among those words. For pairs, it has each pair of positions in one order, and half of a position
    with itself.
    """

    def __init__(self) -> None:
        self.base, self.log, self.table, self._lock = Fraction(0), -inf, np.zeros(()), Lock()

    def add(self, base: Fraction, log: float, table: Array) -> None:
        """Add more words, from any thread. Their table may be overwritten."""
        with self._lock:
            if self.log > -inf:
                gap = min(max(as_float(base - self.base), -NEGLIGIBLE), NEGLIGIBLE)
                old, new = self.log + min(gap, 0), log - max(gap, 0)
                base, log = min(base, self.base), max(old, new) + log1p(exp(-abs(old - new)))
                table -= self.table
                table *= exp(new - log)
                table += self.table
            self.base, self.log, self.table = base, log, table

    def logarithm(self) -> float:
        """Return that of the sum."""
        with self._lock:
            return self.log - as_float(self.base)

    def probabilities(self, question: Question) -> Array:
        """Return the table as `marginals` does."""
        table = self.table + self.table.T if question.order == 2 else self.table
        shape = (len(question.scan.engine.sizes), question.p) * question.order
        return table.clip(0, 1, out=table).reshape(shape)
