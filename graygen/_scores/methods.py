"""Chooses between the search and a scan, for each question that both can answer.

The search is tried first, unless the words are so few that a scan is done before the search is set
up. It is given a share of the time that a scan would take, and then gives way to the scan.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from math import inf
from time import perf_counter
from typing import TypeVar

import numpy as np

from .._arguments import show
from .._bulk.dtypes import Array
from . import reductions
from .bounds import Interval, all_scores
from .filters import Filter, any_passing, best_passing, count_passing, masked
from .scanning import MOST_SCANNED, Scan
from .search import queries
from .search.problem import why_too_large
from .search.walks import Steps

ALWAYS_SCANNED = 2**20  # words

# The shares of a scan's time. A count is seldom near enough to an end, so it gives way sooner.
SHARE_FOR_BEST, SHARE_FOR_COUNTS = 0.5, 0.1
# Seconds for each word of the fastest scans. Until so much has passed, none needs to be timed.
LEAST_IN_BLOCKS, LEAST_IN_STEPS, LEAST_IN_MASKS = 1e-10, 4e-9, 1e-9
# Seconds that a search takes at least: in all, for each entry of its tables, for each result, and
# for each block of a slice, which has about as many blocks as its length has bits.
SET_UP, PER_ENTRY, PER_RESULT, PER_BLOCK = 5e-4, 5e-8, 4e-6, 1e-4

TOO_FAR = (
    "the interval is too far from the least and the greatest score for a search, which lists at "
    f"most {queries.MOST_LISTED} words"
)

Result = TypeVar("Result")


def best(
    scan: Scan, where: Sequence[Filter], m: int, wants_largest: bool, needs_ranks: bool = True
) -> tuple[Array, Array]:
    """Return the indexes and the raw scores of the m best words, which must pass any filters.

    The first filter is that of `scan`. Unless it `needs_ranks`, the index may be that of any tie.
    """
    if not where and scan.size <= ALWAYS_SCANNED:  # a shortcut for small calls
        return reductions.best(scan, m, wants_largest)
    if not where:  # raise if there is no room. With filters, fewer words may pass
        reductions.placeholders(m, scan.formula.dtype, wants_largest)
    filters = where or [Filter(scan, all_scores(scan.formula))]
    with scan.progress:
        steps = queries.best(filters, m, wants_largest, needs_ranks)
        if m and (found := _searched(filters, steps, SHARE_FOR_BEST, 0 if where else m)):
            return _rank_array(scan, found[0]), np.array(found[1], scan.formula.dtype)
        if where and m:
            return best_passing(where, m, wants_largest)
        return reductions.best(scan, m, wants_largest)


def count(filters: Sequence[Filter]) -> int:
    """Return how many words pass all the filters."""
    if filters[0].scan.size <= ALWAYS_SCANNED:  # a shortcut for small calls
        return count_passing(filters)
    with filters[0].scan.progress:
        found = _searched(filters, queries.count(filters), SHARE_FOR_COUNTS)
        return count_passing(filters) if found is None else found


def exists(filters: Sequence[Filter]) -> bool:
    """Return whether some word passes all the filters."""
    with filters[0].scan.progress:
        found = _searched(filters, queries.exists(filters), SHARE_FOR_COUNTS)
        return any_passing(filters) if found is None else found


def ranks_between(scan: Scan, interval: Interval) -> Array:
    """Return the indexes of the scores in the interval."""
    filters = [Filter(scan, interval)]
    with scan.progress:
        found = _searched(filters, queries.ranks(filters), SHARE_FOR_COUNTS)
        if found is None:
            return reductions.ranks_between(scan, interval)
        return _rank_array(scan, found)


def check_may_scan(scan: Scan, reason: str = "") -> None:
    """Raise a ValueError if the words are too many for a scan."""
    if scan.size > MOST_SCANNED:
        raise ValueError(
            f"{reason and f'{reason}, and '}{show(scan.size)} words are too many to go through, "
            "which needs fewer than 2**63; take a slice"
        )


def _rank_array(scan: Scan, ranks: list[int]) -> Array:
    return np.array(ranks, np.int64 if scan.size <= 2**63 else object)


def _searched(
    filters: Sequence[Filter], steps: Steps[Result | None], share: float, results: int = 0
) -> Result | None:
    """Return the result of a search, or None if a scan is to be made instead."""
    scan = filters[0].scan
    if scan.size <= ALWAYS_SCANNED:
        return None
    if reason := why_too_large(scan):
        check_may_scan(scan, reason)
        return None
    share /= min(scan.threads, os.cpu_count() or 1)
    allowance, is_timed = share * _least_scan_time(filters), scan.size > MOST_SCANNED
    needed, started = _least_search_time(scan) + PER_RESULT * results, perf_counter()
    if needed > allowance and allowance < 2 * SET_UP:  # even timing the scan would not pay
        return None
    while True:
        if not is_timed and max(perf_counter() - started, needed) > allowance:
            allowance, is_timed = share * _scan_time(filters), True
        if max(perf_counter() - started, needed) > allowance:
            return None
        try:
            scan.progress.reach(next(steps))
        except StopIteration as end:
            result: Result | None = end.value
            if result is None:
                check_may_scan(scan, TOO_FAR)
            else:
                scan.progress.reach(1)
            return result


def _least_search_time(scan: Scan) -> float:
    entries: int = (len(sizes := scan.engine.sizes) * max(sizes)) ** (1 + scan.formula.is_quadratic)
    blocks = scan.size.bit_length() if scan.size < scan.engine.size else 0
    return SET_UP + PER_ENTRY * entries + PER_BLOCK * blocks


def _least_scan_time(filters: Sequence[Filter]) -> float:
    scan = filters[0].scan
    if scan.size > MOST_SCANNED:
        return inf
    code = scan.engine.code
    has_blocks = code.family.word_set(code).slowest_first is not None and abs(scan.ranks.step) == 1
    per_word = LEAST_IN_BLOCKS if has_blocks else LEAST_IN_STEPS
    return scan.size * (per_word + LEAST_IN_MASKS * _needs_masks(filters))


def _needs_masks(filters: Sequence[Filter]) -> bool:
    return len(filters) > 1 or bool(filters[0].outside)


def _scan_time(filters: Sequence[Filter]) -> float:
    """Return the seconds that a scan would take, from a stretch in its middle."""
    scan, rates = filters[0].scan, []
    start = scan.size // 2
    for _ in range(2):  # the first stretch also makes the scan's tables
        started, stop = perf_counter(), start + scan.size // 64 + 1
        if _needs_masks(filters):
            stop = start + len(masked(filters, start, stop)[0])
        else:
            stop = scan.scanner().select(start, stop, 1, 1, None)[0]
        rates.append((perf_counter() - started) / (stop - start))
    return scan.size * min(rates)
