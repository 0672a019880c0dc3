"""The family of `fixed_weight` and `combinations`: words of bits with a fixed number of ones.

Their revolving-door order (see docs/families.md) is the reflected code without the words of other
weights: first the words that begin with 0, and then, backwards, those that begin with 1.
"""

from collections.abc import Sequence
from math import comb
from typing import NamedTuple, SupportsIndex

from .._arguments import MAX_POSITIONS, integer
from .._words.forms import Form, digit_pools
from .._words.subsets import Subsets
from .base import Code, Family, Integers, Order, WordSet, read_fastest


class Plan(NamedTuple):
    """Implements `base.Plan`."""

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


class _FixedWeight(Family):
    """The family's only parameter is the weight, the number of ones."""

    name = "fixed_weight"
    swaps = "moves a unit"

    def plan(self, sizes: Integers, k: int, order: Order, parameters: Integers) -> Plan:
        return Plan(len(sizes), parameters[0], comb(len(sizes), parameters[0]))

    def restore(self, stored: Code) -> Code:
        (weight,) = stored.parameters
        return read(len(stored.pools), weight, stored.fastest)

    def describe(self, code: Code) -> str:
        fastest = f", fastest={code.fastest!r}" * (code.fastest != "last")
        return f"fixed_weight({len(code.pools)}, {code.parameters[0]}{fastest})"

    def describe_subsets(self, code: Code, items: str) -> str:
        if code.fastest == "first":
            return f"combinations({items}, {code.parameters[0]})"
        return super().describe_subsets(code, items)

    def word_set(self, code: Code) -> WordSet:
        return WordSet(total=code.parameters[0], slowest_first=range(len(code.pools)))

    def subset_size(self, code: Code) -> int:
        return code.parameters[0]

    def why_absent(self, code: Code, form: Form, digits: Sequence[int]) -> str:
        weight, measure = code.parameters[0], "length" if isinstance(form, Subsets) else "weight"
        if weight > len(digits):
            return f"the sequence is empty, as no {measure} can be above {len(digits)}"
        return "" if sum(digits) == weight else f"its {measure} is {sum(digits)}, not {weight}"


FIXED_WEIGHT = _FixedWeight()


def read(n: SupportsIndex, weight: SupportsIndex, fastest: object, name: str = "weight") -> Code:
    """Check the arguments of `fixed_weight`, and return the code. Errors call the weight `name`."""
    n, weight = integer("n", n, 0, MAX_POSITIONS), read_weight(name, weight)
    bits = digit_pools([2] * n)
    return Code(FIXED_WEIGHT, bits, 2, "auto", (0,) * n, read_fastest(fastest), (weight,))


def read_weight(name: str, weight: SupportsIndex) -> int:
    """Check a weight. Any weight above MAX_POSITIONS gives no words, so it is capped."""
    return min(integer(name, weight, 0), MAX_POSITIONS + 1)
