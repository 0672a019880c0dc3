"""Condition, which comparing `Scores` with a number returns: a lazy mask over the words."""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable, Iterator
from threading import get_ident
from typing import Any, NamedTuple, NoReturn, Protocol, SupportsIndex

import numpy as np
from numpy.typing import DTypeLike

from .._arguments import show
from .._bulk.arrays import allocate
from .._bulk.dtypes import Array
from . import reductions
from .bounds import Exact, Interval, compared_interval, read_interval
from .formula import Formula
from .scanning import Scan, Scanner

MASKED_AT_A_TIME = 2**16  # words; their scores stay in the CPU's cache

COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


class Compared(Protocol):
    """What a condition needs of Scores, whose module lies above this one."""

    _formula: Formula

    def __len__(self) -> int: ...

    def _has_words_of(self, other: Any) -> bool: ...

    def _reduction(self, threads: SupportsIndex, progress: bool | None) -> Scan: ...


class Comparison(NamedTuple):
    scores: Compared
    symbol: str  # a key of COMPARISONS
    number: Exact


class _Test(NamedTuple):
    """All the comparisons of one Scores, as the intervals that a score must be in and outside."""

    scan: Scan
    inside: Interval | None  # None if no score can pass
    outside: list[Interval]


class Condition:
    """A lazy mask that says which words' scores pass a test. Comparing `Scores` makes it.

    Notes
    -----
    Compare scores with a number by `<`, `<=`, `==`, `!=`, `>=` or `>`. Join conditions with `&`;
    their scores must belong to the same words in the same order. A condition can be pickled.

    `numpy.sum`, `numpy.count_nonzero` and `numpy.any` store nothing, like the methods below.
    `numpy.asarray` makes the mask, with one boolean for each word, and so do a loop, `==` and `!=`.
    As for an array, `bool()` is a `ValueError`, so write `(low < scores) & (scores < high)` and not
    `low < scores < high`.

    Examples
    --------
    >>> loads = graygen.cycle(3)
    >>> weights, earnings = loads.scores([5, 2, 9]), loads.scores([4, 3, 6])
    >>> ((weights <= 11) & (earnings > 6)).sum()
    2
    >>> import numpy as np
    >>> np.flatnonzero(weights == 7).tolist()
    [4]
    """

    __slots__ = ("_comparisons",)
    __module__ = "graygen"

    _comparisons: tuple[Comparison, ...]

    def __init__(self) -> None:
        raise TypeError("make a Condition by comparing Scores with a number, as in scores <= 5")

    @classmethod
    def _make(cls, *comparisons: Comparison) -> Condition:
        made = object.__new__(cls)
        made._comparisons = comparisons
        return made

    def __and__(self, other: Condition) -> Condition:
        if not isinstance(other, Condition):
            return NotImplemented
        if not self._comparisons[0].scores._has_words_of(other._comparisons[0].scores):
            raise ValueError(
                "& needs conditions on the same words in the same order; make both scores from "
                "one sequence or slice"
            )
        return self._make(*self._comparisons, *other._comparisons)

    def __bool__(self) -> NoReturn:
        raise ValueError(
            "a condition has a truth value for each word, and not one in all; use .any() or "
            ".sum(), and join conditions with &"
        )

    def sum(
        self,
        axis: SupportsIndex | None = None,
        *,
        threads: SupportsIndex = 1,
        progress: bool | None = None,
    ) -> int:
        """Return how many words meet the condition.

        Parameters
        ----------
        axis : int, optional
            None, 0 or -1, which all mean the same.
        threads : int, default 1
            The number of threads that share the work. The result is the same for any number.
        progress : bool, optional
            Whether to show a progress bar. By default, a long call shows one: see `Scores`.

        Returns
        -------
        int
            The number of words.

        Raises
        ------
        ValueError
            If there are 2**63 words or more.

        Examples
        --------
        >>> energies = graygen.cycle(2, alphabet=(-1, 1)).scores(quadratic={(0, 1): -1})
        >>> (energies == energies.min()).sum()
        2
        """
        reductions.check_axis(axis)
        tests = self._tests(threads, progress)
        scan, inside, outside = tests[0]
        if len(tests) == 1 and inside and not outside:
            return reductions.count_between(scan, inside)
        if len(self._comparisons) == 1 and outside:
            return scan.size - reductions.count_between(scan, outside[0])
        counts: dict[int, int] = defaultdict(int)  # by thread

        def count(start: int, mask: Array) -> None:
            counts[get_ident()] += int(np.count_nonzero(mask))

        _each_mask(tests, count)
        return sum(counts.values())

    def any(
        self,
        axis: SupportsIndex | None = None,
        *,
        threads: SupportsIndex = 1,
        progress: bool | None = None,
    ) -> bool:
        """Return whether some word meets the condition. It stops soon after it has found one.

        Parameters
        ----------
        axis : int, optional
            None, 0 or -1, which all mean the same.
        threads : int, default 1
            The number of threads that share the work. The result is the same for any number.
        progress : bool, optional
            Whether to show a progress bar. By default, a long call shows one: see `Scores`.

        Returns
        -------
        bool
            True if there is such a word.

        Raises
        ------
        ValueError
            If there are 2**63 words or more.

        Examples
        --------
        >>> (graygen.cycle(4).scores([3, 4, 7, 20]) == 12).any()
        False
        """
        reductions.check_axis(axis)
        tests = self._tests(threads, progress)
        scan, inside, outside = tests[0]
        if len(tests) == 1 and inside and not outside:
            return reductions.any_between(scan, inside)
        _each_mask(tests, lambda start, mask: scan.stop() if mask.any() else None)
        return scan.is_stopped

    def _tests(self, threads: SupportsIndex, progress: bool | None) -> list[_Test]:
        """Return a test for each distinct Scores."""
        tests: dict[int, _Test] = {}
        for scores, symbol, number in self._comparisons:
            formula = scores._formula
            scan, inside, outside = tests.get(id(formula)) or (
                scores._reduction(threads, progress),
                read_interval(None, None, formula),
                [],
            )
            interval = compared_interval("==" if symbol == "!=" else symbol, number, formula)
            if symbol == "!=":
                outside += [interval] if interval else []
            elif inside and interval and max(inside[0], interval[0]) <= min(inside[1], interval[1]):
                inside = max(inside[0], interval[0]), min(inside[1], interval[1])
            else:
                inside = None
            tests[id(formula)] = _Test(scan, inside, outside)
        return list(tests.values())

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        if copy is False:
            raise ValueError("copy=False cannot work: a Condition stores no mask to share")
        tests = self._tests(1, None)
        whole = allocate(tests[0].scan.size, (), np.dtype(bool))
        whole.fill(False)
        _each_mask(tests, lambda start, mask: np.copyto(whole[start : start + len(mask)], mask))
        return whole if dtype is None else whole.astype(dtype, copy=False)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        """Count without making the mask. Any other call of NumPy's gets the mask."""
        lazy = {np.sum: self.sum, np.count_nonzero: self.sum, np.any: self.any}.get(function)
        if lazy and len(arguments) == 1 and arguments[0] is self and options.keys() <= {"axis"}:
            return lazy(**options)

        def masked(value: Any) -> Any:
            return np.asarray(value) if isinstance(value, Condition) else value

        arguments, options = (
            tuple(map(masked, arguments)),
            {k: masked(x) for k, x in options.items()},
        )
        # An array's method calls NumPy's own version, which converts any condition inside a list.
        return np.empty(0).__array_function__(function, [np.ndarray], arguments, options)

    def __len__(self) -> int:
        return len(self._comparisons[0].scores)

    def __iter__(self) -> Iterator[bool]:
        return map(bool, np.asarray(self))

    def __eq__(self, other: object) -> Any:
        return np.asarray(self) == other

    def __ne__(self, other: object) -> Any:
        return np.asarray(self) != other

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle repeats the operators that made it, so it needs no format of its own."""
        *others, (scores, symbol, number) = self._comparisons
        if others:
            return operator.and_, (self._make(*others), self._make(self._comparisons[-1]))
        return COMPARISONS[symbol], (scores, number)

    def __repr__(self) -> str:
        parts = (f"({x.scores!r} {x.symbol} {show(x.number)})" for x in self._comparisons)
        return f"<graygen.Condition: {' & '.join(parts)}>"


def _each_mask(tests: list[_Test], use: Callable[[int, Array], object]) -> None:
    """Call use(start, mask) for stretches that cover all the words, unless no word can pass."""
    intervals = [test.inside for test in tests if test.inside]

    def job(_: Scanner, start: int, stop: int) -> int:
        mask = np.ones(min(stop - start, MASKED_AT_A_TIME), bool)
        for test, (low, high) in zip(tests, intervals, strict=True):
            scores = np.empty(len(mask), test.scan.formula.dtype)
            count = test.scan.scanner().write(start, start + len(mask), scores) - start
            scores, mask = scores[:count], mask[:count]  # a scanner may stop early
            mask &= (low <= scores) & (scores <= high)
            for low, high in test.outside:
                mask &= (scores < low) | (high < scores)
        use(start, mask)
        return start + len(mask)

    if len(intervals) == len(tests):
        tests[0].scan.run(job)
