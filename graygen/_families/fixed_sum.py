"""The family of `fixed_sum` and `combinations_with_replacement`: digits that add up to a total.

Their order (see docs/families.md) is the reflected code without the words of other sums. So a digit
runs upwards if the digits before it add up to an even number, and downwards if not.
"""

from bisect import bisect_left
from collections import deque
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple, SupportsIndex

from .._arguments import MAX_POSITIONS, integer, plural, show
from .._words.forms import Form, digit_pools
from .._words.given import read_sizes
from .._words.subsets import TOO_LONG, Subsets
from .base import Code, Family, Integers, Order, WordSet, read_fastest

# The limits on the table of counts. src/families/fixed_sum/words.pxi has the same.
MAX_COUNTS = 2**22
MAX_COUNT_BYTES = 2**28
MAX_TOTAL = 2**62  # more than any sizes can add up to


class _Row(NamedTuple):
    """In how many ways some positions add up to each sum that they can have in a word."""

    low: int  # the least of those sums
    counts: list[int]  # of the ways to a sum below low, low + 1, and so on

    def below(self, s: int) -> int:
        return self.counts[min(max(s - self.low, 0), len(self.counts) - 1)]


class _Arguments(NamedTuple):
    sizes: Integers
    total: int
    size: int


class Plan(_Arguments):
    """Implements `base.Plan`."""

    @cached_property
    def _rows(self) -> list[_Row]:
        """By position, the counts of the positions after it."""
        return list(_count_rows(self.sizes, self.total))[-2::-1]

    def digits_at(self, rank: int) -> list[int]:
        word, left = [], self.total
        for size, row in zip(self.sizes, self._rows, strict=True):
            if (self.total - left) % 2:  # the digit falls, so the sum after it rises
                rank += row.below(left - size + 1)
                after = row.low + bisect_left(row.counts, rank + 1) - 1
                rank -= row.below(after)
            else:
                rank = row.below(left + 1) - rank
                after = row.low + bisect_left(row.counts, rank) - 1
                rank = row.below(after + 1) - rank
            word.append(left - after)
            left = after
        return word

    def rank_of(self, word: Sequence[int]) -> int | None:
        if sum(word) != self.total:
            return None
        rank, left = 0, self.total
        for digit, size, row in zip(word, self.sizes, self._rows, strict=True):
            if (self.total - left) % 2:
                rank += row.below(left - digit) - row.below(left - size + 1)
            else:
                rank += row.below(left + 1) - row.below(left - digit + 1)
            left -= digit
        return rank


def _count_rows(sizes: Integers, total: int) -> Iterable[_Row]:
    """Yield the counts of the last 0, 1, 2, ... positions."""
    room, spare = 0, sum(sizes) - len(sizes) - total
    yield (row := _Row(0, [0, 1]))
    for size in reversed(sizes):
        room += size - 1
        sums = range(max(room - spare, 0), min(room, total) + 1)
        ways = (row.below(s + 1) - row.below(s + 1 - size) for s in sums)
        yield (row := _Row(sums.start, list(accumulate(ways, initial=0))))


def _is_possible(sizes: Integers, total: int) -> bool:
    return 0 not in sizes and total <= sum(sizes) - len(sizes)


def count_words(sizes: Integers, total: int) -> int:
    """Return how many words add up to `total`. Raise ValueError if the table would be too large."""
    if not _is_possible(sizes, total):
        return 0
    n, margin = len(sizes), min(total, sum(sizes) - len(sizes) - total)
    # No count is above C(a + b, a), which is below both 2**(a + b) and (3 * (a + b) / a)**a.
    fewer = max(min(n, margin), 1)
    limbs = min(n + margin, fewer * (3 * (n + margin) // fewer).bit_length()) // 64 + 1
    counts = n * (margin + 2)
    if counts > MAX_COUNTS or 8 * limbs * counts > MAX_COUNT_BYTES:
        raise ValueError(
            f"a total (or r) of {show(total)} over {plural(n, 'position')} (or items) needs a "
            f"table of {show(counts)} counts of {8 * limbs} bytes, and the limits are {MAX_COUNTS} "
            "counts and 256 MiB; make one of them smaller, or for bits use fixed_weight"
        )
    return deque(_count_rows(sizes, total), 1)[0].counts[-1]


class _FixedSum(Family):
    """The family's only parameter is the total."""

    name = "fixed_sum"
    swaps = "moves a unit"

    def plan(self, sizes: Integers, k: int, order: Order, parameters: Integers) -> Plan:
        return Plan(sizes, parameters[0], count_words(sizes, parameters[0]))

    def restore(self, stored: Code) -> Code:
        (total,) = stored.parameters
        return read([pool.size for pool in stored.pools], total, stored.fastest)

    def describe(self, code: Code) -> str:
        fastest = f", fastest={code.fastest!r}" * (code.fastest != "last")
        sizes = tuple([pool.size for pool in code.pools])
        shown = f"[{sizes[0]}] * {len(sizes)}" if len(set(sizes)) == 1 else str(sizes)
        return f"fixed_sum({shown}, {code.parameters[0]}{fastest})"

    def describe_subsets(self, code: Code, items: str) -> str:
        (total,) = code.parameters
        if code.fastest == "first" and all(pool.size == total + 1 for pool in code.pools):
            return f"combinations_with_replacement({items}, {total})"
        return super().describe_subsets(code, items)

    def word_set(self, code: Code) -> WordSet:
        return WordSet(total=code.parameters[0], slowest_first=range(len(code.pools)))

    def subset_size(self, code: Code) -> int:
        return min(code.parameters[0], MAX_POSITIONS + 1)

    def why_absent(self, code: Code, form: Form, digits: Sequence[int]) -> str:
        total, measure = code.parameters[0], "length" if isinstance(form, Subsets) else "sum"
        return "" if sum(digits) == total else f"its {measure} is {sum(digits)}, not {total}"


FIXED_SUM = _FixedSum()


def read(sizes: Iterable[SupportsIndex], total: SupportsIndex, fastest: object) -> Code:
    """Check the arguments of `fixed_sum`, and return the code."""
    pools, parameters = digit_pools(read_sizes(sizes)), (read_total(total),)
    return Code(FIXED_SUM, pools, 2, "auto", (0,) * len(pools), read_fastest(fastest), parameters)


def read_total(total: SupportsIndex) -> int:
    """Check a total. Any above MAX_TOTAL gives no words, so it is capped."""
    return min(integer("total", total, 0), MAX_TOTAL)


def read_repeats(n: int, r: SupportsIndex) -> int:
    """Check the `r` of `combinations_with_replacement` of n items."""
    r = integer("r", r, 0)
    if n and r > MAX_POSITIONS:
        raise ValueError(
            f"{TOO_LONG}, and r is {show(r)}; fixed_sum gives each item's count instead"
        )
    return min(r, MAX_POSITIONS + 1)
