"""`Filter`, the scores that a condition lets through; and the scans that apply some filters."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from threading import get_ident
from typing import NamedTuple

import numpy as np

from .._bulk.dtypes import Array
from . import reductions
from .bounds import Interval
from .formula import INTEGER
from .reference import best_first
from .scanning import Scan, Scanner

MASKED_AT_A_TIME = 2**15  # words; their scores stay in the CPU's cache


class Filter(NamedTuple):
    """All the comparisons of one Scores, as the intervals that a score must be in and outside."""

    scan: Scan
    inside: Interval
    outside: tuple[Interval, ...] = ()

    def passes(self, scores: Array) -> Array:
        """Return the mask of the raw scores that it lets through."""
        mask: Array = (self.inside[0] <= scores) & (scores <= self.inside[1])
        for low, high in self.outside:
            mask &= (scores < low) | (high < scores)
        return mask


def masked(filters: Sequence[Filter], start: int, stop: int) -> tuple[Array, Array]:
    """Return which words pass, from `start` towards `stop`, and the first filter's scores."""
    mask = np.ones(min(stop - start, MASKED_AT_A_TIME), bool)
    for each in reversed(filters):
        scores = np.empty(len(mask), each.scan.formula.dtype)
        count = each.scan.scanner().write(start, start + len(mask), scores) - start
        scores, mask = scores[:count], mask[:count]  # a scanner may stop early
        mask &= each.passes(scores)
    return mask, scores


def each_mask(filters: Sequence[Filter], use: Callable[[int, Array, Array], object]) -> None:
    """Call use(start, *masked) for stretches that cover all the words."""

    def job(_: Scanner, start: int, stop: int) -> int:
        mask, scores = masked(filters, start, stop)
        use(start, mask, scores)
        return start + len(mask)

    filters[0].scan.run(job)


def count_passing(filters: Sequence[Filter]) -> int:
    """Return how many words pass all the filters."""
    (scan, inside, outside), *others = filters
    if not (others or outside):
        return reductions.count_between(scan, inside)
    counts: dict[int, int] = defaultdict(int)  # by thread

    def count(start: int, mask: Array, scores: Array) -> None:
        counts[get_ident()] += int(np.count_nonzero(mask))

    each_mask(filters, count)
    return sum(counts.values())


def any_passing(filters: Sequence[Filter]) -> bool:
    """Return whether some word passes all the filters."""
    (scan, inside, outside), *others = filters
    if not (others or outside):
        return reductions.any_between(scan, inside)
    each_mask(filters, lambda start, mask, scores: scan.stop() if mask.any() else None)
    return scan.is_stopped


def best_passing(filters: Sequence[Filter], m: int, wants_largest: bool) -> tuple[Array, Array]:
    """Like `reductions.best` on the first filter's scores, but among the words that pass all."""
    nothing = np.empty(0, INTEGER), np.empty(0, filters[0].scan.formula.dtype)
    kept: dict[int, list[tuple[Array, Array]]] = defaultdict(lambda: [nothing])  # by thread

    def merged(parts: list[tuple[Array, Array]]) -> tuple[Array, Array]:
        indexes, scores = map(np.concatenate, zip(nothing, *parts, strict=True))
        order = best_first(indexes, scores, wants_largest)[:m]
        return indexes[order], scores[order]

    def keep(start: int, mask: Array, scores: Array) -> None:
        """A thread's first part is its best so far. Its later words lose a tie to those."""
        parts = kept[get_ident()]
        if len(best := parts[0][1]) == m:
            mask &= scores > best[-1] if wants_largest else scores < best[-1]
        if len(found := np.flatnonzero(mask)):
            parts.append((start + found, scores[found]))
            if sum(len(indexes) for indexes, _ in parts[1:]) >= m:
                parts[:] = [merged(parts)]

    each_mask(filters, keep)
    return merged([part for parts in kept.values() for part in parts])
