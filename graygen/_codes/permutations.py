"""Permutations by plain changes. See docs/families.md.

The list for n items takes each permutation of the first n - 1 in turn, and puts the last item in
every place: from right to left in the first, from left to right in the second, and so on.
"""

from collections import Counter
from collections.abc import Sequence
from math import factorial
from typing import Any, NamedTuple

from .._arguments import show


class Plan(NamedTuple):
    """A sequence of digit words, as plain data."""

    n: int
    size: int

    def digits_at(self, rank: int) -> list[int]:
        places = []
        for item in reversed(range(self.n)):
            rank, move = divmod(rank, item + 1)
            places.append(move if rank % 2 else item - move)
        word: list[int] = []
        for item, place in enumerate(reversed(places)):
            word.insert(place, item)
        return word

    def rank_of(self, word: Sequence[int]) -> int | None:
        rest, places, rank = list(word), [], 0
        if len(set(word)) < self.n:
            return None
        for item in reversed(range(self.n)):
            places.append(rest.index(item))
            del rest[places[-1]]
        for item, place in enumerate(reversed(places)):
            rank = rank * (item + 1) + (place if rank % 2 else item - place)
        return rank


def make_plan(n: int) -> Plan:
    return Plan(n, factorial(n))


def lack(word: Sequence[int], items: Sequence[Any]) -> str:
    """Say why a word is no permutation, or return "" if it is one."""
    repeated = [digit for digit, times in Counter(word).items() if times > 1]
    return f"it repeats the item {show(items[repeated[0]])}" if repeated else ""
