"""What a code is. Each family has a file, whose plans follow the family's definition.

A family knows digits alone, and nothing of the first word, which is added here.
"""

from collections.abc import Hashable, Sequence
from typing import Literal, NamedTuple, Protocol

from .._arguments import show
from .._words.pools import Pool
from . import substitution

Order = Literal["auto", "reflected", "modular"]
ORDERS: tuple[Order, ...] = ("auto", "reflected", "modular")


class Code(NamedTuple):
    """The checked arguments of a constructor, which all views and slices of its result share."""

    pools: tuple[Pool, ...]
    k: int
    order: Order
    shift: tuple[int, ...]  # the digits of the first word


class Plan(Hashable, Protocol):
    """What a family answers. A plan is a tuple of plain data, equal to the native engine's."""

    @property
    def size(self) -> int:
        """The number of words."""

    def digits_at(self, rank: int) -> list[int]:
        """Return word number `rank`."""

    def rank_of(self, word: Sequence[int]) -> int | None:
        """Return the rank of a word whose digits are within their pools, or None if it has none."""


def read_order(order: object) -> Order:
    """Return the `order` argument as a plain string."""
    if not isinstance(order, str) or order not in ORDERS:
        raise ValueError(f"order must be 'auto', 'reflected' or 'modular', not {show(order)}")
    return ORDERS[ORDERS.index(order)]


def make_plan(sizes: tuple[int, ...], k: int, order: Order) -> Plan:
    """Return the plan for these pool sizes, or raise a ValueError that says why there is none."""
    return substitution.make_plan(sizes, k, order)


class Definition:
    """The digit words of a code."""

    def __init__(self, code: Code) -> None:
        self.sizes, self._shift = tuple([pool.size for pool in code.pools]), code.shift
        self.plan = make_plan(self.sizes, code.k, code.order)

    def digits_at(self, rank: int) -> list[int]:
        """Return word number `rank`."""
        word = self.plan.digits_at(rank)
        if not any(self._shift):
            return word
        return [(d + s) % m for d, s, m in zip(word, self._shift, self.sizes, strict=True)]

    def rank_of(self, word: Sequence[int]) -> int | None:
        """Return the rank of a word, or None if the code lacks it."""
        if not all(0 <= digit < size for digit, size in zip(word, self.sizes, strict=True)):
            return None
        places = zip(word, self._shift, self.sizes, strict=True)
        return self.plan.rank_of([(d - s) % m for d, s, m in places])
