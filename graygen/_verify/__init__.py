"""Checks anyone's sequence from its words alone. Nothing here knows how cycles are built."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any, SupportsIndex

from .._arguments import integer, show
from .._words.given import read_alphabet, read_pools
from .._words.pools import Pool
from .._words.blocks import listed_blocks, read_array
from .distance import Rules, check_array, check_blocks
from .relation import check_relation
from .report import Report

__all__ = ["Report", "verify"]


def verify(
    words: Iterable[Any],
    k: SupportsIndex | None = None,
    *,
    alphabet: SupportsIndex | Iterable[Any] | None = None,
    pools: Iterable[Iterable[Any]] | None = None,
    cyclic: bool = True,
    at_most: bool = False,
    relation: Callable[[Any, Any], object] | None = None,
) -> Report:
    """Report whether the words are distinct, k changes apart, and close into a cycle.

    Words are tuples, strings, rows of an array, or integers read as binary. `k` and the
    letters (`alphabet`, or `pools` for each position) are inferred unless given. `cyclic=False`
    accepts a path, `at_most` accepts fewer than k changes, and `relation` replaces the count
    of changes by any test on two words.

    >>> report = graygen.verify(["00", "01", "11", "10"])
    >>> bool(report), report.k, report.is_maximum
    (True, 1, True)
    >>> graygen.verify(["00", "01", "10", "11"], k=1).problem
    "word 2 ('10') differs from word 1 ('01') in 2 positions, not 1"
    """
    if isinstance(words, (str, bytes, set, frozenset)) or not hasattr(words, "__iter__"):
        raise TypeError(f"words must be an ordered iterable of words, not {show(words)}")
    if alphabet is not None and pools is not None:
        raise ValueError("pass alphabet or pools, not both")
    rules = Rules(
        k=None if k is None else integer("k", k, 1),
        alphabet=None if alphabet is None else Pool(read_alphabet(alphabet)),
        pools=None if pools is None else read_pools(pools),
        cyclic=bool(cyclic),
        at_most=bool(at_most),
    )
    if relation is None and hasattr(words, "ndim"):
        report = check_array(read_array(words), rules)
    elif relation is None:
        report = check_blocks(listed_blocks(iter(words)), rules)
    elif not callable(relation):
        raise TypeError(f"relation must be a function of two words, not {show(relation)}")
    elif k is not None or at_most or pools is not None:
        raise ValueError("relation replaces k, at_most and pools; leave them out")
    else:
        report = check_relation(words, relation, rules.alphabet, rules.cyclic)
    if not report:
        with suppress(TypeError, OverflowError):
            return replace(report, count=len(words))  # type: ignore[arg-type]
    return report
