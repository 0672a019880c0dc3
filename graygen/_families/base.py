"""What all families share: a `Code` names one sequence of words, and its `Family` defines them.

A family's `Plan` works on digits, ignores `first`, and has the fastest position last. `Definition`
applies `first` and `fastest` to those words, and a form turns digits into letters.
"""

from collections.abc import Hashable, Sequence
from typing import Literal, NamedTuple, Protocol

from .._arguments import show
from .._words.forms import Fastest, Form, Ints, Strings, Tuples, View, digit_pools
from .._words.pools import Letters, Pool
from .._words.subsets import Subsets

Order = Literal["auto", "reflected", "modular", "balanced", "long-run"]
ORDERS: tuple[Order, ...] = ("auto", "reflected", "modular", "balanced", "long-run")
ENDS: tuple[Fastest, ...] = ("last", "first")

Integers = tuple[int, ...]


class Plan(Hashable, Protocol):
    """The words of a family for given arguments.

    A plan is a tuple of plain data, equal to the one with which the native engine describes its
    own.
    """

    @property
    def size(self) -> int:
        """The number of words."""

    def digits_at(self, rank: int) -> list[int]:
        """Return the digits of the word at `rank`."""

    def rank_of(self, word: Sequence[int]) -> int | None:
        """Return the rank of a word whose digits are within their pools, or None if it has none."""


class WordSet(NamedTuple):
    """What the methods for scores must know of a code's words, beyond their pools.

    A code with a total or counts has every word that meets them. Any other may lack some words.
    """

    total: int | None = None  # the sum of every word's digits
    counts: Integers | None = None  # how often each digit occurs in every word
    # The positions that vary, if words that agree in the first few of them are always adjacent.
    slowest_first: Sequence[int] | None = None


class Family:
    """Everything that the rest of graygen asks about a family.

    Each family is the one instance of a subclass, which must define `name`, `plan`,
    `restore` and `describe`.
    """

    name: str  # as pickles store it
    takes_any_pools = False  # whether positions may differ in size, and even have one letter
    # What every step does to its two positions, if the family has `swaps`.
    swaps: Literal["exchanges", "moves a unit"] | None = None

    def plan(self, sizes: Integers, k: int, order: Order, parameters: Integers) -> Plan:
        """Return the plan for these pool sizes, or raise a ValueError that says why it has none."""
        raise NotImplementedError

    def restore(self, stored: "Code") -> "Code":
        """Check a code from a pickle as its constructor's arguments are checked, and return it."""
        raise NotImplementedError

    def describe(self, code: "Code") -> str:
        """Return the call that makes the code, such as "permutations('abc')"."""
        raise NotImplementedError

    def describe_subsets(self, code: "Code", items: str) -> str:
        """Return the call that makes the code, viewed as subsets of these items."""
        return f"{self.describe(code)}.subsets({items})"

    def word_set(self, code: "Code") -> WordSet:
        """Describe the words, with the positions numbered as in the plan."""
        return WordSet()

    def subset_size(self, code: "Code") -> int | None:
        """Return how many items `subsets` shows for each word, or None if that may vary."""
        return None

    def why_absent(self, code: "Code", form: Form, digits: Sequence[int]) -> str:
        """Return why the code lacks a word whose letters are all in their pools, or ""."""
        return ""


class Code(NamedTuple):
    """The checked arguments of a constructor, which all views and slices of its result share."""

    family: Family
    pools: tuple[Pool, ...]
    k: int
    order: Order
    shift: Integers  # the digits that `first` adds to every word
    fastest: Fastest
    parameters: Integers = ()  # any further arguments; only the family reads them

    def form(self, view: View, sep: str, items: Letters | None) -> Form:
        """Return the form in which a view shows the words."""
        if view == "letters":
            return Tuples(self.pools)
        if view == "strings":
            return Strings(self.pools, sep)
        if view == "subsets":
            radices = [pool.size for pool in self.pools]
            return Subsets(items or range(0), self.family.subset_size(self), radices)
        digits = digit_pools([pool.size for pool in self.pools])
        return Ints(digits, self.fastest) if view == "ints" else Tuples(digits)

    def absence(self, form: Form, word: object) -> str:
        """Return the error text for an absent word, with any reason from the form or the family."""
        digits = form.digits(word)
        reason = self.family.why_absent(self, form, digits) if digits else ""
        return form.absence(word) + f"; {reason}" * bool(reason)


class Definition:
    """The words of a code as digits: its family's words, mirrored and shifted as the code says."""

    def __init__(self, code: Code) -> None:
        self.sizes, self._shift = tuple([pool.size for pool in code.pools]), code.shift
        self._direction = -1 if code.fastest == "first" else 1
        sizes = self.sizes[:: self._direction]
        self.plan = code.family.plan(sizes, code.k, code.order, code.parameters)

    def digits_at(self, rank: int) -> list[int]:
        """Return the digits of the word at `rank`."""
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
