"""What an engine must answer about a plan, and the iterator that both engines share."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from .._codes.substitution import Plan
from .._words.forms import Cells, Change, Form
from .._words.pools import Pool

if TYPE_CHECKING:
    _Map = map[Any]
else:
    _Map = map

# Given how many items an iterator has yielded, returns the __reduce__ value for the rest.
Resume = Callable[[int], tuple[Any, ...]]


class Engine(Protocol):
    """Spells the words of one plan in one form.

    `ranks` is always a range within the plan's size. Buffers are flat, writable, unsigned
    and of exactly the length needed. An engine is immutable, so threads may share it.
    """

    @property
    def form(self) -> Form:
        """How the words are spelled."""

    piece: int  # how many letters one bulk call can write and still leave Ctrl-C prompt

    def __init__(self, plan: Plan, form: Form) -> None: ...

    def word(self, rank: int) -> Any:
        """Return the word at `rank`."""

    def rank(self, word: object) -> int | None:
        """Return the rank of `word`, or None if the plan does not hold it."""

    def words(self, ranks: range, resume: Resume) -> Iterator[Any]:
        """Iterate over the words at `ranks`."""

    def changes(self, ranks: range, close: int | None, resume: Resume) -> Iterator[Change]:
        """Iterate over the steps between adjacent `ranks`, then the one to rank `close`."""

    def fill(self, ranks: range, cells: Cells, out: memoryview) -> None:
        """Write the words at `ranks`."""

    def fill_changes(
        self,
        ranks: range,
        close: int | None,
        positions: memoryview,
        old: memoryview,
        new: memoryview,
    ) -> None:
        """Write what `changes` yields, as digits."""

    def take(self, ranks: range, indexes: Sequence[int], cells: Cells, out: memoryview) -> int:
        """Write the words at ranks[i] for each i; return how many came before a bad index."""

    def find(self, ranks: range, items: memoryview, packed: bool, out: Any) -> int:
        """Store where in `ranks` each word lies; return how many came before a missing one.

        `items` holds 64-bit digits, or packed words. `out` is a 64-bit buffer, or a list.
        """


class Code(NamedTuple):
    """What the slices and views of one sequence share."""

    pools: tuple[Pool, ...]
    order: str
    plan: Plan
    engine: type[Engine]


class Mapped(_Map):
    """A `map` over one iterator that pickles as that iterator does."""

    def __init__(self, function: Callable[[Any], Any], source: Iterator[Any]) -> None:
        self.source = source

    def __length_hint__(self) -> int:
        return self.source.__length_hint__()  # type: ignore[attr-defined, no-any-return]

    def __reduce__(self) -> str | tuple[Any, ...]:
        return self.source.__reduce__()
