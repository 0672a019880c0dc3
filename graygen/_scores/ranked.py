"""Picks the best m of some indexes and their scores. Of equal scores, the lower index is better."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from .._bulk.dtypes import Array

Ranked = tuple[Array, Array]  # indexes, and their raw scores

FEW = 2**9  # so few are sorted by both at once, which takes the fewest calls
SORTED_AT_A_TIME = 2**22  # more would keep Ctrl-C waiting


def best_of(parts: Iterable[Ranked], m: int, wants_largest: bool) -> Ranked:
    """Return the m best, the best first."""
    indexes, scores = _joined(list(parts))
    if len(indexes) <= FEW:
        order = np.lexsort((indexes, _least_first(scores, wants_largest)))[:m]
        return indexes[order], scores[order]
    indexes, scores = cut_down([(indexes, scores)], m, wants_largest)
    if (indexes[1:] < indexes[:-1]).any():
        order = np.argsort(indexes, kind="stable")  # which is quick for a few ascending stretches
        indexes, scores = indexes[order], scores[order]
    pieces = _in_order(indexes, _least_first(scores, wants_largest))
    indexes, keys = _joined(list(pieces))
    return indexes[:m], _least_first(keys[:m], wants_largest)


def cut_down(parts: list[Ranked], m: int, wants_largest: bool) -> Ranked:
    """Return the m best in the order in which they come, with any that repeat the last of those."""
    indexes, scores = _joined(parts)
    if len(scores) <= m:
        return indexes, scores
    place = len(scores) - m if wants_largest else m - 1
    worst = np.partition(scores, place)[place]
    kept, ties = scores > worst if wants_largest else scores < worst, scores == worst
    tied, place = indexes[ties], m - 1 - int(np.count_nonzero(kept))
    kept[ties] = tied <= np.partition(tied, place)[place]
    places = np.flatnonzero(kept)
    return indexes[places], scores[places]


def _joined(parts: list[Ranked]) -> Ranked:
    if len(parts) == 1:
        return parts[0]
    return np.concatenate([x for x, _ in parts]), np.concatenate([x for _, x in parts])


def _least_first(scores: Array, wants_largest: bool) -> Array:
    """Return numbers of which the least is the best. This is its own inverse."""
    if not wants_largest:
        return scores
    return -scores if scores.dtype.kind == "f" else ~scores


def _in_order(indexes: Array, keys: Array) -> Iterator[Ranked]:
    """Yield both in pieces, sorted by the keys. Equal ones keep their order.

    This sorts twice, the second time to order the ties. NumPy's stable sort is slower than both.
    """
    if len(keys) > SORTED_AT_A_TIME:
        sample = np.sort(keys[:: len(keys) // 1001])
        middle = sample[len(sample) // 2]
        for compare in np.less, np.equal, np.greater:
            places = np.flatnonzero(compare(keys, middle))
            part = indexes[places], keys[places]
            yield from [part] if compare is np.equal else _in_order(*part)
        return
    order = np.argsort(keys)
    keys = keys[order]
    if not (rises := keys[1:] != keys[:-1]).all():
        order = order.astype(np.int64, copy=False)
        order[1:] += np.cumsum(rises, dtype=np.int64) * SORTED_AT_A_TIME
        order = np.sort(order) & (SORTED_AT_A_TIME - 1)
    yield indexes[order], keys
