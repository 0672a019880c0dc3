"""GraySequence, which every constructor returns: an engine and a range of ranks.

The range does the slicing, the engine gives the words, `_bulk` makes the arrays, and `_scores` the
scores. On the native backend, a member marked `shortcut` runs only for the cases that its C version
leaves to Python.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, SupportsIndex, TypeGuard, TypeVar, overload

from . import _bulk, _scores
from ._arguments import MAX_POSITIONS, integer, length, show, wrong_type
from ._describe import describe
from ._engines.choice import Core, returned_by_constructors, shortcut
from ._engines.interface import Engine
from ._words.forms import Change, View
from ._words.given import check_ordered, read_items
from ._words.pools import Letters
from ._words.subsets import TOO_LONG

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

    from ._scores.sequence import Scores

Word_co = TypeVar("Word_co", covariant=True)
Item = TypeVar("Item")

MAX_PARTS = 2**20
NO_SWAPS = (
    "swaps() needs a sequence whose every step is a swap, such as combinations, fixed_sum or "
    "permutations; for cycle, product and grid, use changes()"
)
NO_CLOSING_SWAP = (
    "the step back to the first word moves several units, so it is no swap; use changes(wrap=True)"
)


@returned_by_constructors
class GraySequence(Core, Sequence[Word_co]):
    """A Gray cycle, or a slice or view of one: immutable and lazy, as `range` is.

    `cycle`, `product`, `combinations` and the other constructors make them.

    >>> s = graygen.cycle(100, k=3)
    >>> s.index(s[10**30]) == 10**30
    True
    """

    __slots__ = ("__weakref__",)
    __module__ = "graygen"

    # _pickles sets these. It imports the constructors, so this module cannot import it.
    _pickle_sequence: ClassVar[Callable[..., tuple[Any, ...]]]
    _reduce_changes: ClassVar[Callable[..., tuple[Any, ...]]]
    _reduce_chunks: ClassVar[Callable[..., tuple[Any, ...]]]
    _reduce_scores: ClassVar[Callable[..., tuple[Any, ...]]]

    def __init__(self) -> None:
        raise TypeError("make a GraySequence with graygen.cycle() or graygen.product()")

    def _with_ranks(self, ranks: range) -> GraySequence[Word_co]:
        made: GraySequence[Word_co] = self._make(self._engine, ranks)
        return made

    def _viewed(self, view: View, sep: str = "", items: Letters | None = None) -> GraySequence[Any]:
        made: GraySequence[Any] = self._make(self._engine.viewed(view, sep, items), self._ranks)
        return made

    # Facts

    @property
    @shortcut
    def size(self) -> int:
        """The number of words. Unlike `len`, it never overflows."""
        return length(self._ranks)

    @property
    @shortcut
    def n(self) -> int:
        """The number of positions in a word."""
        return len(self._engine.sizes)

    @property
    @shortcut
    def k(self) -> int:
        """The number of positions that one step of the cycle changes."""
        return self._engine.k

    @property
    @shortcut
    def radices(self) -> tuple[int, ...]:
        """The number of letters at each position."""
        return self._engine.sizes

    @property
    def pools(self) -> tuple[Sequence[Any], ...]:
        """The letters at each position, as the constructor received them."""
        return tuple(pool.letters for pool in self._engine.code.pools)

    @property
    def is_cycle(self) -> bool:
        """Whether neighbours are one step apart and the last word is k changes from the first."""
        if self.size < 2 or abs(self._ranks.step) > 1:
            return self.size == self._engine.size == 1
        digits = self.digits()
        return sum(a != b for a, b in zip(digits[0], digits[-1], strict=True)) == self.k

    # The sequence protocol

    @shortcut
    def __len__(self) -> int:
        if self.size > sys.maxsize:
            raise OverflowError(f"{show(self.size)} words are too many for len(); use .size")
        return len(self._ranks)

    @shortcut
    def __bool__(self) -> bool:
        return bool(self._ranks)

    @overload
    def __getitem__(self, index: SupportsIndex) -> Word_co: ...

    @overload
    def __getitem__(self, index: slice) -> GraySequence[Word_co]: ...

    @shortcut
    def __getitem__(self, index: SupportsIndex | slice) -> Any:
        try:
            rank = self._ranks[index]
        except IndexError:
            raise IndexError(
                f"index {show(index)} is out of range for a sequence of {show(self.size)} words"
            ) from None
        except TypeError as error:
            raise TypeError(
                f"index must be an integer or a slice of integers, not {show(index)}; "
                "use take() for many ranks at once"
            ) from error
        if type(rank) is int:
            return self._engine.word(rank)
        return self._with_ranks(rank)  # type: ignore[arg-type]

    @shortcut
    def __iter__(self) -> Iterator[Word_co]:
        return self._engine.words(self._ranks, self)

    @shortcut
    def __reversed__(self) -> Iterator[Word_co]:
        return iter(self[::-1])

    @shortcut
    def __contains__(self, word: object) -> bool:
        rank = self._engine.rank(word)
        return rank is not None and rank in self._ranks

    @shortcut
    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        """Return where the word `value` lies, without a search, or raise ValueError."""
        rank = self._engine.rank(value)
        ranks = self._ranks
        if rank is not None and ((start == 0 and stop is None) or rank in ranks[start:stop]):
            try:
                return ranks.index(rank)
            except ValueError:
                pass
        raise ValueError(f"{show(value)} is {self._engine.code.absence(self._engine.form, value)}")

    def count(self, value: Any) -> int:
        """Return 1 if the word `value` is in the sequence, else 0."""
        return int(value in self)

    def split(self, parts: SupportsIndex) -> list[GraySequence[Word_co]]:
        """Return `parts` contiguous slices whose sizes differ by at most one.

        >>> [part.size for part in graygen.cycle(3).split(3)]
        [2, 3, 3]
        """
        parts, size = integer("parts", parts, 1, MAX_PARTS), self.size
        return [self[size * i // parts : size * (i + 1) // parts] for i in range(parts)]

    # Views

    @shortcut
    def digits(self) -> GraySequence[tuple[int, ...]]:
        """View the words as tuples of letter indexes."""
        return self._viewed("digits")

    @shortcut
    def ints(self) -> GraySequence[int]:
        """View the words as their digits read as one number, lowest at the `fastest` end.

        >>> list(graygen.cycle(3).ints())
        [0, 1, 3, 2, 6, 7, 5, 4]
        """
        return self._viewed("ints")

    @shortcut
    def strings(self, sep: str = "") -> GraySequence[str]:
        """View the words as the text of their letters, joined by `sep`.

        >>> graygen.cycle(3, alphabet=12).strings(" ")[11]
        '0 0 11'
        """
        if not isinstance(sep, str):
            raise wrong_type("sep", "a string", sep)
        return self._viewed("strings", "".join(["", sep]))

    @shortcut
    def subsets(self, items: Iterable[Item]) -> GraySequence[tuple[Item, ...]]:
        """View the words as tuples of items: each position's item, as often as its digit says.

        For bits, those are the items whose positions hold a 1. The changes stay those of the
        digits, so a position is an item's index.

        >>> list(graygen.cycle(2).subsets("ab"))
        [(), ('b',), ('a', 'b'), ('a',)]
        >>> list(graygen.fixed_sum((3, 2), 2).subsets("ab"))
        [('a', 'b'), ('a', 'a')]
        """
        longest = self._engine.family.subset_size(self._engine.code)
        if longest is None:
            longest = sum(self.radices) - self.n
        if self._engine.size and longest > MAX_POSITIONS:
            raise ValueError(f"{TOO_LONG}, and these pools allow more; use digits()")
        check_ordered("items", items)
        letters = read_items(items)
        if len(letters) != self.n:
            raise ValueError(f"items must have one per position, {self.n}, not {len(letters)}")
        return self._viewed("subsets", items=letters)

    # Changes

    @shortcut
    def changes(self, *, wrap: bool = False) -> Iterator[Change]:
        """Iterate over the steps, each a tuple of k (position, old, new) triples.

        Positions ascend within a step. `wrap` adds the step back to the first word.

        >>> list(graygen.cycle(2).changes(wrap=True))
        [((1, 0, 1),), ((0, 0, 1),), ((1, 1, 0),), ((0, 1, 0),)]
        """
        return self._steps(bool(wrap), 0, as_swaps=False)

    @shortcut
    def swaps(self, *, wrap: bool = False) -> Iterator[tuple[int, int]]:
        """Iterate over the steps of combinations or permutations, each a pair of positions.

        For a fixed weight or sum they are the position that loses one, and then the one that gains
        it: so for combinations, the indexes of the items that leave and enter. For permutations
        they are the two positions exchanged, ascending. Other sequences raise ValueError. `wrap`
        adds the step back to the first word.

        >>> list(graygen.combinations("abc", 2).swaps(wrap=True))  # ab, bc, ac, ab
        [(0, 2), (1, 0), (2, 1)]
        """
        return self._steps(bool(wrap), 0, as_swaps=True)

    def _steps(self, wrap: bool, skip: int, as_swaps: bool) -> Iterator[Any]:
        if as_swaps and self._engine.family.swaps is None:
            raise ValueError(NO_SWAPS)
        close = self._closing_rank(wrap)
        if as_swaps and close is not None and self._engine.family.swaps == "moves a unit":
            ends = zip(self.digits()[0], self.digits()[-1], strict=True)
            if any(abs(first - last) > 1 for first, last in ends):
                raise ValueError(NO_CLOSING_SWAP)
        return self._engine.changes(self._ranks[skip:], close, self, as_swaps)

    def _stepping(self, wrap: bool) -> tuple[Engine, range, int | None]:
        """Return the engine, the ranks and the closing rank, for the native Stepper."""
        if not self:
            raise ValueError("sequence is empty, so there is no first word to stand on")
        return self._engine, self._ranks, self._closing_rank(wrap)

    def _parts(self) -> tuple[Engine, range]:
        """Return the engine and the ranks, for other modules of graygen."""
        return self._engine, self._ranks

    def _closing_rank(self, wrap: bool) -> int | None:
        """Return the rank that the extra step of `wrap` leads to, or None if there is no such step.

        Raise ValueError for a slice with a stride, or for `wrap` on a sequence that is not a cycle.
        """
        if self.size > 1 and abs(self._ranks.step) > 1:
            raise ValueError(
                f"neighbours in a slice with step {show(self._ranks.step)} are not one step "
                "apart, so it has no changes; slice with step 1 or -1"
            )
        if wrap and self and not self.is_cycle:
            raise ValueError(
                f"wrap=True needs a cycle, and this sequence's last word is not k={self.k} "
                "changes from its first; leave wrap out"
            )
        return self._ranks.start if wrap and self.size > 1 else None

    @shortcut
    def change_arrays(
        self, *, wrap: bool = False, dtype: DTypeLike | None = None
    ) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
        """Return `changes` as arrays of positions, old digits and new digits, each (steps, k).

        `dtype` is that of all three. By default they are unsigned, so `new - old` can wrap.

        >>> graygen.cycle(3).change_arrays()[0].ravel().tolist()
        [2, 1, 2, 0, 2, 1, 2]
        """
        close = self._closing_rank(wrap)
        return _bulk.arrays.change_arrays(self._engine, self._ranks, close, dtype)

    # Bulk output

    @shortcut
    def fill(self, out: Any, *, threads: SupportsIndex = 1) -> int:
        """Write the first words into an integer buffer until either ends; return how many.

        >>> out = bytearray(6)
        >>> graygen.cycle(2).fill(out), list(out)
        (3, [0, 0, 0, 1, 1, 1])
        """
        return _bulk.buffers.fill(self._engine, self._ranks, out, threads)

    @shortcut
    def to_numpy(
        self, dtype: DTypeLike | None = None, *, threads: SupportsIndex = 1
    ) -> NDArray[Any]:
        """Return the words as an array: (size, n) for tuples, (size,) for ints and strings.

        >>> graygen.cycle(2).ints().to_numpy()
        array([0, 1, 3, 2], dtype=uint64)
        """
        return _bulk.arrays.to_numpy(self._engine, self._ranks, dtype, threads)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("copy=False cannot work: a GraySequence stores no words to share")
        return self.to_numpy(dtype)

    def chunks(self, size: SupportsIndex, dtype: DTypeLike | None = None) -> Iterator[NDArray[Any]]:
        """Iterate over new arrays of at most `size` words.

        >>> [chunk.tolist() for chunk in graygen.cycle(3).ints().chunks(5)]
        [[0, 1, 3, 2, 6], [7, 5, 4]]
        """
        size = integer("size", size, 1)
        return _bulk.arrays.chunks(self._engine, self._ranks, size, dtype, self)

    @shortcut
    def take(self, ranks: Iterable[Any], dtype: DTypeLike | None = None) -> NDArray[Any]:
        """Return the array of self[i] for each i in `ranks`, which may have any shape.

        >>> graygen.cycle(3).ints().take([2, -1]).tolist()
        [3, 4]
        """
        return _bulk.lookups.take(self._engine, self._ranks, ranks, dtype)

    @shortcut
    def indices(
        self, words: Iterable[Any], *, missing: SupportsIndex | None = None
    ) -> NDArray[Any]:
        """Return the array of self.index(w) for each w in `words`: the inverse of `take`.

        An absent word is a ValueError, or gives the integer `missing`.

        >>> graygen.cycle(3).ints().indices([3, 4, 8], missing=-1).tolist()
        [2, 7, -1]
        """
        missing = None if missing is None else integer("missing", missing)
        return _bulk.lookups.indices(self._engine, self._ranks, words, missing)

    def to_dask(
        self, chunk_size: SupportsIndex | None = None, dtype: DTypeLike | None = None
    ) -> Any:
        """Return a lazy `dask.array` equal to `to_numpy(dtype)`, in chunks of `chunk_size`."""
        format = _bulk.dtypes.array_format(self._engine.form, dtype)
        return _bulk.dask.to_dask(format, self.size, chunk_size, self._read, self.__reduce__()[1])

    def _read(self, part: slice, dtype: DTypeLike) -> NDArray[Any]:
        return self[part].to_numpy(dtype)

    # Scores

    def scores(self, linear: Any = None, quadratic: Any = None, *, between: Any = None) -> Scores:
        """Return a lazy `Scores`, with a number for each word, to search, count or make arrays of.

        Let x be a word's letters as numbers, d its digits, and p the size of the largest pool. The
        word's score is the sum of what each argument adds:

        - `linear`, of shape (n,): linear @ x.
        - `linear`, of shape (n, p): the sum of linear[i, d[i]].
        - `quadratic`, of shape (n, n): x @ quadratic @ x.
        - `quadratic` with `between`, of shape (p, p): the sum of quadratic[i, j] *
          between[d[i], d[j]] over all i and j.

        A view has the scores of the words that it is a view of, but for `digits`, where x is d.

        >>> spins = graygen.cycle(3, alphabet=(-1, 1))
        >>> energies = spins.scores([0, 0, 1], [[0, 1, 0], [0, 0, 1], [0, 0, 0]])
        >>> energies.min(), spins[energies.argmin()]
        (-3, (-1, 1, -1))
        """
        return _scores.sequence.scores_of(self, linear, quadratic, between)

    # Value semantics

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GraySequence):
            return NotImplemented
        if self._ranks != other._ranks:
            return False
        a, b = self._engine, other._engine
        return not self or (_digits_key(a) == _digits_key(b) and a.form == b.form)

    def __hash__(self) -> int:
        return hash((self._ranks, (self._engine.plan, self._engine.code.shift) if self else None))

    def __copy__(self) -> GraySequence[Word_co]:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return self.__reduce_ex__(2)

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        return GraySequence._pickle_sequence(self._engine, self._ranks, int(protocol))

    def _reduce_words(self, left: int) -> tuple[Any, ...]:
        return iter, (self[self.size - left :],)

    def __repr__(self) -> str:
        return describe(self._engine, self._ranks)


def _digits_key(engine: Engine) -> tuple[Any, ...]:
    """Return a key such that engines with equal keys have the same digits at every rank."""
    return engine.family.name, engine.plan, engine.code.shift, engine.code.fastest


def is_gray_sequence(value: object) -> TypeGuard[GraySequence[Any]]:
    """Whether `value` is a GraySequence, even one that another import of graygen has made."""
    return (type(value).__module__, type(value).__name__) == ("graygen", "GraySequence")
