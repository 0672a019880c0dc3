"""What a code is. Each family has a file, whose plans follow the family's definition.

A family knows digits alone, and nothing of the first word or the mirror, which are applied here.
"""

from collections.abc import Hashable, Sequence
from typing import Literal, NamedTuple, Protocol, SupportsIndex

from .._arguments import integer, show
from .._words.forms import Fastest, Form, Ints, Strings, Tuples, View, digit_pools
from .._words.pools import Letters, Pool
from .._words.subsets import Subsets
from . import fixed_weight, permutations, spread, substitution

Order = Literal["auto", "reflected", "modular", "balanced", "long-run"]
ORDERS: tuple[Order, ...] = ("auto", "reflected", "modular", "balanced", "long-run")
ENDS: tuple[Fastest, ...] = ("last", "first")
Family = Literal["substitution", "fixed_weight", "permutations"]
FAMILIES: tuple[Family, ...] = ("substitution", "fixed_weight", "permutations")


class Code(NamedTuple):
    """The checked arguments of a constructor, which all views and slices of its result share."""

    pools: tuple[Pool, ...]
    k: int
    order: Order
    shift: tuple[int, ...]  # the digits of the first word
    fastest: Fastest
    family: Family = "substitution"
    weight: int | None = None  # the ones in every word

    def form(self, view: View, sep: str, items: Letters | None) -> Form:
        """Return the form in which a view shows the words."""
        if view == "letters":
            return Tuples(self.pools)
        if view == "strings":
            return Strings(self.pools, sep)
        if view == "subsets":
            return Subsets(items or range(0), self.weight)
        digits = digit_pools([pool.size for pool in self.pools])
        return Ints(digits, self.fastest) if view == "ints" else Tuples(digits)

    def absence(self, form: Form, word: object) -> str:
        """Say that a word is not in a sequence, and why if it is in no slice of this code."""
        digits, reason = form.digits(word), ""
        if digits and self.weight is not None:
            measure = "length" if isinstance(form, Subsets) else "weight"
            reason = fixed_weight.lack(digits, self.weight, measure)
        elif digits and self.family == "permutations":
            reason = permutations.lack(digits, form.letters[0])
        return form.absence(word) + f"; {reason}" * bool(reason)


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
        names = f"{', '.join(map(repr, ORDERS[:-1]))} or {ORDERS[-1]!r}"
        raise ValueError(f"order must be {names}, not {show(order)}")
    return ORDERS[ORDERS.index(order)]


def read_fastest(fastest: object) -> Fastest:
    """Return the `fastest` argument as a plain string."""
    if not isinstance(fastest, str) or fastest not in ENDS:
        raise ValueError(f"fastest must be 'last' or 'first', not {show(fastest)}")
    return ENDS[ENDS.index(fastest)]


def read_length(length: SupportsIndex, sizes: tuple[int, ...], k: int, order: Order) -> slice:
    """Return the slice of a whole cycle that closes after `length` words: the centred one.

    Words i and -1 - i of the reflected code differ in the slowest bit alone.
    """
    length, bits = integer("length", length), sizes.count(2)
    if order in spread.ORDERS:
        raise ValueError(
            f"length does not go with order={order!r}: only the whole cycle closes and keeps "
            "that promise; leave one of them out"
        )
    if k != 1 or not set(sizes) <= {1, 2} or set(sizes) == {1}:
        raise ValueError(
            f"length needs two letters and k=1, not sizes {show(sorted(set(sizes)))} and k={k}; "
            "leave it out and take a slice, which need not close"
        )
    if length < 2:
        raise ValueError(f"length must be at least 2, not {show(length)}: fewer words make no step")
    if length % 2:
        raise ValueError(
            f"length must be even, not {show(length)}: each step changes the parity of the word, "
            "so no odd number of steps leads back; add or drop one word"
        )
    if length > 2**bits:
        raise ValueError(
            f"length={show(length)} is more than the {show(2**bits)} words of {bits} bits; "
            f"use {(length - 1).bit_length()} bits"
        )
    return slice((2**bits - length) // 2, (2**bits + length) // 2)


def make_plan(
    sizes: tuple[int, ...],
    k: int,
    order: Order,
    fastest: Fastest,
    family: Family = "substitution",
    weight: int | None = None,
) -> Plan:
    """Return the plan for these pool sizes, or raise a ValueError that says why there is none.

    In a plan the last position is the fastest, so a mirrored code has that of the reversed sizes.
    """
    if family == "fixed_weight":
        return fixed_weight.make_plan(len(sizes), weight or 0)
    if family == "permutations":
        return permutations.make_plan(len(sizes))
    if order in spread.ORDERS:
        return spread.make_plan(sizes, k, order)
    return substitution.make_plan(sizes[::-1] if fastest == "first" else sizes, k, order)


class Definition:
    """The digit words of a code."""

    def __init__(self, code: Code) -> None:
        self.sizes, self._shift = tuple([pool.size for pool in code.pools]), code.shift
        self.plan = make_plan(
            self.sizes, code.k, code.order, code.fastest, code.family, code.weight
        )
        self._direction = -1 if code.fastest == "first" else 1

    def digits_at(self, rank: int) -> list[int]:
        """Return word number `rank`."""
        word = self.plan.digits_at(rank)[:: self._direction]
        if not any(self._shift):
            return word
        return [(d + s) % m for d, s, m in zip(word, self._shift, self.sizes, strict=True)]

    def rank_of(self, word: Sequence[int]) -> int | None:
        """Return the rank of a word, or None if the code lacks it."""
        if not all(0 <= digit < size for digit, size in zip(word, self.sizes, strict=True)):
            return None
        places = zip(word, self._shift, self.sizes, strict=True)
        return self.plan.rank_of([(d - s) % m for d, s, m in places][:: self._direction])
