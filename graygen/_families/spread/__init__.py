"""The plan of the orders "balanced" and "long-run", for `cycles`. See docs/orders.md.

`balanced` and `long_run` each give a strand: a cycle of one-bit changes. To change k bits in a
step, its words are multiplied by a mask of k ones, as polynomials over GF(2) modulo x**n + 1.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from ..._arguments import show
from . import balanced, long_run
from .strands import Strand

MAX_BITS = 64
_STRANDS: dict[str, Callable[[int], Strand]] = {
    "balanced": balanced.strand,
    "long-run": long_run.strand,
}
ORDERS = tuple(_STRANDS)


class Plan(NamedTuple):
    """Implements `base.Plan`."""

    order: str
    n: int
    mask: int
    size: int

    def digits_at(self, rank: int) -> list[int]:
        word = _times(_STRANDS[self.order](self.n).word(rank), self.mask, self.n)
        return [word >> bit & 1 for bit in reversed(range(self.n))]

    def rank_of(self, word: Sequence[int]) -> int:
        number = sum(digit << bit for bit, digit in enumerate(reversed(word)))
        number = _times(number, _inverse(self.mask, self.n), self.n)
        return _STRANDS[self.order](self.n).rank(number)


def make_plan(sizes: tuple[int, ...], k: int, order: str) -> Plan:
    """Return the plan, or raise a ValueError that says why there is none."""
    n = len(sizes)
    if k > max(n, 1):
        raise ValueError(f"k must be at most the number of positions, {n}, not {show(k)}; lower k")
    if others := set(sizes) - {2}:
        reason = f"two letters at every position, not {min(others)}"
    elif n > MAX_BITS:
        reason = f"at most {MAX_BITS} positions, not {n}"
    elif k > 1 and order == "long-run":
        reason = f"k=1, not k={show(k)}"
    elif k % 2 == 0:
        reason = f"an odd k, not k={show(k)}: an even one reaches only the words of one parity"
    elif k == n > 1:
        reason = f"k=1 or a k below n={n}, not k={show(k)}"
    else:
        mask = 2**k - 1
        while k > 1 and not _inverse(mask, n):
            carried = mask + (mask & -mask)  # on to the next number with as many ones
            mask = carried | (1 << k - carried.bit_count()) - 1
        return Plan(order, n, mask, 2**n)
    raise ValueError(f"order={order!r} needs {reason}; use order='auto'")


def _times(word: int, factor: int, n: int) -> int:
    """Return word * factor, as polynomials over GF(2) modulo x**n + 1."""
    product = 0
    for bit in range(factor.bit_length()):
        product ^= (factor >> bit & 1) * word << bit
    return (product ^ product >> n) % (1 << n)


@cache
def _inverse(mask: int, n: int) -> int:
    """Return the inverse of `mask` under `_times`, or 0 if it has none. Euclid's algorithm."""
    (small, factor), (large, other) = (mask, 1), (2**n + 1, 0)
    while small:
        while (gap := large.bit_length() - small.bit_length()) >= 0:
            large, other = large ^ small << gap, other ^ factor << gap
        (small, factor), (large, other) = (large, other), (small, factor)
    return other if large == 1 else 0
