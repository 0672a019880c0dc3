"""Recognises all the words of one weight, or all the permutations, for `Report.complete_for`.

Both are all the arrangements of one word's letters. `Checker` feeds its blocks to `Arrangements`,
and calls `subset_notes` to explain a fault in words that look like combinations.
"""

from __future__ import annotations

from collections import Counter
from itertools import pairwise
from math import factorial, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._words.blocks import Block
from .letters import Column, indexed


class Arrangements:
    """Tracks whether every word so far is a rearrangement of the first word's letters.

    It stops comparing at the first word that is not, which in most codes is the second.
    """

    def __init__(self) -> None:
        self.are_alike = True
        self._letters = Column(None)
        self._first: NDArray[Any] | None = None  # the first word's sorted digits, or its weight

    def add(self, block: Block) -> None:
        """Take words of one length."""
        self.are_alike = self.are_alike and self._match(block.part(0, 3)) and self._match(block)

    def _match(self, block: Block) -> bool:
        if block.is_bits:  # leading zeros may be missing, so only the weight counts
            rows = np.einsum("ij->i", np.asarray(block.rows), dtype=np.uint16)[:, None]
        elif len(block.rows[0]):
            items, indexes = indexed(block.rows)
            letters = map(block.spell, items) if block.spell else items
            rows = np.array(list(map(self._letters.digit, letters)), np.int32).take(indexes)
            rows.sort(axis=1)
        else:
            return False
        if self._first is None:
            self._first = rows[0].copy()
        return bool((rows == self._first).all())

    def complete_for(self, count: int, n: int) -> str | None:
        """Describe the set of arrangements if the `count` distinct words exhaust it; else None."""
        if not self.are_alike or self._first is None or count < 2:
            return None
        letters, first = list(self._letters.digit_of), self._first.tolist()
        times: dict[Any, int] = (
            Counter(letters[x] for x in first) if letters else {1: first[0], 0: n - first[0]}
        )
        if count != factorial(n) // prod(map(factorial, times.values())):
            return None
        for zero, one in (0, 1), ("0", "1"):
            if times.keys() == {zero, one}:
                return f"words of {n} bits with weight {times[one]}"
        return f"permutations of {n} letters" + ", some of them equal" * (len(times) < n)


def subset_notes(block: Block) -> tuple[str, ...]:
    """Return a note if the few words around a fault would be valid as subsets.

    For example, (0, 1) to (1, 2) changes two positions, but as a set it only swaps 0 for 2.
    """
    if block.is_bits or not len(block.rows[0]):
        return ()
    rows = indexed(block.rows)[1].tolist()
    are_sets = all(len(set(row)) == len(row) for row in rows)
    is_one_swap = all(len(set(a) ^ set(b)) == 2 for a, b in pairwise(rows))
    places = {place for row in rows for place in enumerate(row)}
    if not (are_sets and is_one_swap and len(places) > len(set().union(*rows))):
        return ()
    return (
        "these may be combinations, with one item out and one in at each step; those are checked "
        "as words of bits with one position for each item, as .digits() and --weight give them",
    )
