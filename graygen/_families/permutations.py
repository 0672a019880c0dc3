"""The family of `permutations`, in the order of plain changes. See docs/families.md.

The list for n items takes each permutation of the first n - 1 in turn, and puts the last item in
every place: from right to left in the first, from left to right in the second, and so on.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import factorial
from typing import Any, NamedTuple

from .._arguments import show
from .._words.forms import Form
from .._words.given import read_items
from .._words.pools import Pool
from .base import Code, Family, Integers, Order, WordSet


class Plan(NamedTuple):
    """Implements `base.Plan`."""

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


class _Permutations(Family):
    """The family has no parameters: every position has the items as its pool."""

    name = "permutations"
    swaps = "exchanges"

    def plan(self, sizes: Integers, k: int, order: Order, parameters: Integers) -> Plan:
        return Plan(len(sizes), factorial(len(sizes)))

    def restore(self, stored: Code) -> Code:
        return read(stored.pools[0].letters if stored.pools else ())

    def describe(self, code: Code) -> str:
        return f"permutations({code.pools[0].as_argument() if code.pools else ()})"

    def word_set(self, code: Code) -> WordSet:
        return WordSet(counts=(1,) * len(code.pools))

    def why_absent(self, code: Code, form: Form, digits: Sequence[int]) -> str:
        repeated = [digit for digit, times in Counter(digits).items() if times > 1]
        return f"it repeats the item {show(form.letters[0][repeated[0]])}" if repeated else ""


PERMUTATIONS = _Permutations()


def read(items: Iterable[Any]) -> Code:
    """Check the argument of `permutations`, and return the code."""
    pool = Pool(read_items(items))
    return Code(PERMUTATIONS, (pool,) * pool.size, 2, "auto", (0,) * pool.size, "last")
