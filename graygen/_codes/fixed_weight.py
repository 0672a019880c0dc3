"""Words of bits with a fixed number of ones, in revolving-door order. See docs/families.md.

It is the reflected code without the words of other weights. So it has that code's definition:
first the words that begin with 0, and then, backwards, those that begin with 1.
"""

from collections.abc import Sequence
from math import comb
from typing import NamedTuple


class Plan(NamedTuple):
    """A sequence of digit words, as plain data."""

    n: int
    weight: int
    size: int

    def digits_at(self, rank: int) -> list[int]:
        word, ones, words = [], self.weight, self.size
        for left in range(self.n, 0, -1):
            with_zero = words * (left - ones) // left
            word.append(int(rank >= with_zero))
            if word[-1]:
                rank, words, ones = words - 1 - rank, words - with_zero, ones - 1
            else:
                words = with_zero
        return word

    def rank_of(self, word: Sequence[int]) -> int | None:
        rank, ones, words = 0, 0, 1
        for length, digit in enumerate(reversed(word), 1):
            ones += digit
            words = words * length // (ones if digit else length - ones)
            rank = words - 1 - rank if digit else rank
        return rank if ones == self.weight else None


def make_plan(n: int, weight: int) -> Plan:
    return Plan(n, weight, comb(n, weight))


def lack(word: Sequence[int], weight: int, measure: str) -> str:
    """Say why a word of bits is not in the family, or return "" if it is."""
    if weight > len(word):
        return f"the sequence is empty, as no {measure} can be above {len(word)}"
    return "" if sum(word) == weight else f"its {measure} is {sum(word)}, not {weight}"
