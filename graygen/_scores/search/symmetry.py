"""Problems in which it matters only which positions share a digit, as in a cut or a colouring.

Renaming the digits of a word then leaves its value as it is. So it is enough to search the words
that take new digits in ascending order, and to offer each under all its other names too.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import permutations

import numpy as np

from ..._bulk.dtypes import Array
from .problem import Problem

MOST_DIGITS = 5  # with more, each word has too many names
WORDS_AT_A_TIME = 64


def has_anonymous_digits(problem: Problem) -> bool:
    """Whether it is such a problem."""
    singles, pairs, p = problem.singles, problem.pairs, len(problem.singles)
    if pairs is None or problem.constraints or problem.counts or p > MOST_DIGITS:
        return False
    is_alike = (problem.sizes == p).all() and (singles == singles[0]).all()
    return bool(is_alike and (pairs == pairs[0, 1 - np.eye(p, dtype=int)]).all())


def offer_renamed(offer: Callable[[Array], object], p: int, order: Array, words: Array) -> None:
    """Offer each word under all its names, if its new digits ascend along `order`."""
    greatest = np.maximum.accumulate(words[:, order], 1)
    words = words[(np.diff(greatest, prepend=-1) <= 1).all(1)]
    names = np.array(list(permutations(range(p))))
    # Names that differ only in digits that a word lacks give one word. Keep one, where they rise.
    is_distinct = np.array([(np.diff(names[:, last + 1 :]) > 0).all(1) for last in range(p)]).T
    for start in range(0, len(words), WORDS_AT_A_TIME):
        some = words[start : start + WORDS_AT_A_TIME]
        offer(names[:, some][is_distinct[:, some.max(1)]])
