"""Sums weights word by word: over all words, or over those that the search finds near the best."""

from __future__ import annotations

from fractions import Fraction
from itertools import combinations
from math import log, log1p
from typing import NamedTuple

import numpy as np

from ..._bulk.arrays import items_of
from ..._bulk.dtypes import Array
from ..._words.forms import Cells
from ..bounds import all_scores, compared_interval
from ..filters import Filter
from ..jobs import Steps
from ..scanning import Scanner
from ..search import queries
from .groups import Group
from .sums import Question, Sum

WORDS_AT_A_TIME, DIGITS_AT_A_TIME = 2**17, 2**22
FLOOR = -700  # of an exponent, below which `exp` is slow
PRECISION = 30  # a search leaves out at most exp of minus this of the weight
MOST_KEYS = {1: 2**10, 2: 2**8}  # of a group of several positions, for each order of a question


def by_scan(question: Question) -> Sum:
    scan, total = question.scan, Sum()
    keyed = _keyed_groups(question) if question.order else []
    most = min(WORDS_AT_A_TIME, DIGITS_AT_A_TIME // (len(keyed) + 1))
    engine = scan.engine.viewed("digits")

    def job(scanner: Scanner, start: int, stop: int) -> int:
        scores = np.empty(min(stop - start, most), scan.formula.dtype)
        stop = scanner.write(start, start + len(scores), scores)
        keys = np.empty((len(keyed), stop - start), np.intp)
        for each, row in zip(keyed, keys, strict=True):
            engine.fill(scan.ranks[start:stop], each.cells, items_of(row), 0)
        _add(question, total, scores[: stop - start], [x.group for x in keyed], keys)
        return stop

    scan.run(job)
    return total


def by_search(question: Question) -> Steps[Sum | None]:
    """Give up unless beta is so large that few words matter."""
    scan, beta, total = question.scan, question.beta, Sum()
    everything = [Filter(scan, all_scores(scan.formula))]
    blocks, (samples,) = queries.sampled(everything)
    reach = Fraction(log(scan.size) + PRECISION)
    if abs(beta) * (Fraction(samples.max().item()) - Fraction(samples.min().item())) < 4 * reach:
        return None
    # If the best score is 0, the logarithm of the sum depends on the next.
    second = Fraction((yield from queries.best(everything, 2, beta < 0, False))[1][-1])
    raw = scan.formula._replace(denominator=None)
    near = compared_interval(">=" if beta < 0 else "<=", second + reach / beta, raw)
    assert near is not None
    if (ranks := (yield from queries.ranks([Filter(scan, near)], queries.MOST_LISTED))) is None:
        return None
    positions = np.arange(len(blocks.sizes))
    for start in range(0, len(ranks), most := DIGITS_AT_A_TIME // question.scan.cells // 16 + 1):
        words = np.array([blocks.word(rank) for rank in ranks[start : start + most]])
        keys = np.arange(len(words))[None]
        _add(question, total, scan.scores_of(words), [Group(positions, words)], keys)
        yield 1
    return total


def _add(question: Question, total: Sum, scores: Array, groups: list[Group], keys: Array) -> None:
    """Add words to the total. For each group, `keys` says which of its values each word has."""
    beta, table, p = question.beta, question.table(), question.p
    best = scores.argmax() if beta < 0 else scores.argmin()
    base = beta * Fraction(scores[best].item())
    gaps = scores[best] - scores if beta < 0 else scores - scores[best]
    with np.errstate(all="ignore"):
        # A gap between integers fits in 64 bits without a sign.
        weights = (gaps if gaps.dtype == float else gaps.view(np.uint64)) * -abs(float(beta))
        is_negligible = weights < FLOOR
        np.exp(np.maximum(weights, FLOOR, out=weights), out=weights)
        weights[is_negligible] = weights[best] = 0
        others, weights[best] = weights.sum(), 1
        if question.order:
            keyed = list(zip(groups, keys, strict=True))
            for group, row in keyed:
                group.enter(table, p, np.bincount(row, weights, len(group.digits)))
            for (a, rows), (b, columns) in combinations(keyed, 2) if question.order == 2 else ():
                shape = len(a.digits), len(b.digits)
                both = np.bincount(rows * shape[1] + columns, weights, shape[0] * shape[1])
                a.enter_with(b, table, p, both.reshape(1, *shape))
            table /= 1 + others
    total.add(base, log1p(others), table)


class _Keyed(NamedTuple):
    group: Group  # with all its values, in the order of counting
    cells: Cells  # with which an engine writes a word as the index of its value there


def _keyed_groups(question: Question) -> list[_Keyed]:
    sizes, most = question.scan.engine.sizes, min(MOST_KEYS[question.order], question.scan.size)
    keyed, stop = [], len(sizes)
    while stop:
        values: list[range | tuple[int, ...]] = [(0,) * size for size in sizes]
        start, count = stop, 1
        while start and (start == stop or count * sizes[start - 1] <= most):
            start -= 1
            values[start], count = range(0, count * sizes[start], count), count * sizes[start]
        digits = np.indices(sizes[start:stop]).reshape(stop - start, -1).T
        keyed.append(_Keyed(Group(np.arange(start, stop), digits), Cells(tuple(values), True)))
        stop = start
    return keyed
