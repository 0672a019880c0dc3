"""The family of `distinct_permutations`: plain changes, for letters that may repeat.

The list takes each arrangement of all letters but the last in turn. Under each, those earlier
letters go through every choice of places, forwards and backwards by turns, and the last letter
fills the rest. The choices are in the order of Eades and McKay's list E. See docs/families.md.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import accumulate
from math import comb, prod
from typing import Any, NamedTuple

from .._arguments import MAX_POSITIONS, integer, plural, show
from .._words.forms import Form
from .._words.given import list_items, read_letters
from .._words.pools import Pool, letter_keys
from .base import Code, Family, Integers, Order, WordSet


def _parts(n: int, ones: int, choices: int) -> tuple[int, int, int]:
    """Return how many of the words of E(n, ones) end in 0, in 01 and in 11. They come in that
    order, and the part that ends in 01 runs backwards."""
    with_zero = choices * (n - ones) // n
    alone = with_zero * ones // (n - 1)
    return with_zero, alone, choices - with_zero - alone


def _choice_at(n: int, ones: int, rank: int) -> list[int]:
    """Return the word of bits at a rank of E(n, ones)."""
    backwards, choices = [], comb(n, ones)
    while 0 < ones < n:
        with_zero, alone, paired = _parts(n, ones, choices)
        if rank < with_zero:
            end, choices = [0], with_zero
        elif rank < with_zero + alone:
            end, choices, rank = [1, 0], alone, with_zero + alone - 1 - rank
        else:
            end, choices, rank = [1, 1], paired, rank - with_zero - alone
        backwards += end
        n, ones = n - len(end), ones - sum(end)
    return [int(ones > 0)] * n + backwards[::-1]


def _rank_of_choice(bits: Sequence[int]) -> int:
    """The inverse of `_choice_at`."""
    n, ones = len(bits), sum(bits)
    rank, sign, choices = 0, 1, comb(n, ones)
    while 0 < ones < n:
        with_zero, alone, paired = _parts(n, ones, choices)
        if not bits[n - 1]:
            n, choices = n - 1, with_zero
        elif not bits[n - 2]:
            rank, sign = rank + sign * (with_zero + alone - 1), -sign
            n, ones, choices = n - 2, ones - 1, alone
        else:
            rank += sign * (with_zero + alone)
            n, ones, choices = n - 2, ones - 2, paired
    return rank


class Plan(NamedTuple):
    """Implements `base.Plan`. `counts` says how often each letter occurs."""

    counts: Integers
    size: int

    def digits_at(self, rank: int) -> list[int]:
        chosen, n = [], sum(self.counts)
        for times in reversed(self.counts):
            choices = comb(n, times)
            rank, choice = divmod(rank, choices)
            chosen.append(_choice_at(n, n - times, choices - 1 - choice if rank % 2 else choice))
            n -= times
        word: list[int] = []
        for digit, bits in enumerate(reversed(chosen)):
            earlier = iter(word)
            word = [next(earlier) if bit else digit for bit in bits]
        return word

    def rank_of(self, word: Sequence[int]) -> int | None:
        if Counter(word) != dict(enumerate(self.counts)):
            return None
        rank = 0
        for digit, times in enumerate(self.counts):
            bits = [int(other < digit) for other in word if other <= digit]
            choices, choice = comb(len(bits), times), _rank_of_choice(bits)
            rank = rank * choices + (choices - 1 - choice if rank % 2 else choice)
        return rank


class _DistinctPermutations(Family):
    """Every position's pool is the distinct items. The parameters say how often each occurs."""

    name = "distinct_permutations"
    swaps = "exchanges"

    def plan(self, sizes: Integers, k: int, order: Order, parameters: Integers) -> Plan:
        return Plan(parameters, prod(map(comb, accumulate(parameters), parameters)))

    def restore(self, stored: Code) -> Code:
        counts = [integer("a count", times, 1, MAX_POSITIONS) for times in stored.parameters]
        return read(_items(stored._replace(parameters=tuple(counts))))

    def describe(self, code: Code) -> str:
        return f"distinct_permutations({Pool(tuple(_items(code))).as_argument()})"

    def word_set(self, code: Code) -> WordSet:
        return WordSet(counts=code.parameters)

    def why_absent(self, code: Code, form: Form, digits: Sequence[int]) -> str:
        for digit, times in Counter(digits).items():
            if times > code.parameters[digit]:
                letter = show(code.pools[0].letters[digit])
                return f"it has {letter} {plural(times, 'time')}, not {code.parameters[digit]}"
        return ""


DISTINCT_PERMUTATIONS = _DistinctPermutations()


def _items(code: Code) -> Iterable[Any]:
    """Return the letters of the code's first word."""
    letters = code.pools[0].letters if code.pools else ()
    return (x for x, times in zip(letters, code.parameters, strict=True) for _ in range(times))


def read(items: Iterable[Any]) -> Code:
    """Check the argument of `distinct_permutations`, and return the code."""
    listed = tuple(list_items(items))
    keys = letter_keys(listed)
    firsts: dict[Hashable, Any] = {}
    for key, item in zip(keys, listed, strict=True):
        firsts.setdefault(key, item)
    pool, n = Pool(read_letters("items", firsts.values())), len(listed)
    counts = tuple(Counter(keys).values())
    return Code(DISTINCT_PERMUTATIONS, (pool,) * n, 2, "auto", (0,) * n, "last", counts)
