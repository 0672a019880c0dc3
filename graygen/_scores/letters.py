"""Letters: the letters of every position as numbers, for the scores that multiply them."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from math import inf, isfinite

import numpy as np

from .._arguments import length, show
from .._bulk.dtypes import Array
from .._engines.interface import Engine
from .._words.forms import Cells, digit_pools
from .._words.given import MAX_LISTED
from .._words.pools import Pool, distinct
from .fractions import common_denominator
from .inputs import GREATEST_INT, LEAST_INT, Entry, read_entry
from .rounding import letter_rounding

Numbers = range | tuple[Entry, ...]

_USE_DIGITS = (
    "to score any letters by their digits, give linear the shape (n, p), and quadratic a `between`"
)


def pools_shown(engine: Engine) -> tuple[Pool, ...]:
    """Return the pools whose letters a score sees. Only the view of digits changes them."""
    return digit_pools(engine.sizes) if engine.view == "digits" else engine.code.pools


def letters_of(engine: Engine, needed_by: str) -> Letters:
    """Return the letters of an engine's words, which its form keeps for the next call.

    An error says that they are `needed_by` this argument.
    """
    form = engine.form
    if form.score_letters is None:
        pools = pools_shown(engine)
        numbers = {id(pool): _numbers_of(pool, needed_by) for pool in distinct(pools)}
        listed = [pool.letters for pool in distinct(pools) if not isinstance(pool.letters, range)]
        made = Letters(list(map(id, pools)), numbers)
        made.rounding = letter_rounding(listed) if made.has_floats or made.has_fractions else 0
        form.score_letters = made
    letters: Letters = form.score_letters
    return letters


class Letters:
    """The letters of each position, as a range or a tuple of numbers; and facts on them."""

    def __init__(self, keys: list[int], pools: dict[int, Numbers]) -> None:
        """Each position has a key of `pools`. Positions that share a pool share the work on it."""
        self._keys, self._pools = keys, pools
        self._ends = {key: _ends_of(numbers) for key, numbers in self._pools.items()}
        self._cells: dict[bool, Cells] = {}
        self.numbers = tuple(map(self._pools.__getitem__, self._keys))
        self.has_floats = self.has_fractions = False
        self.rounding = 0.0  # the share of a letter by which it may be off, as a float
        self.least_magnitude = inf  # no letter but 0 is nearer to 0 than this
        self.long_range: range | None = None  # a range past int64, too long to list as floats
        greatest = {}
        for key, numbers in self._pools.items():
            low, high = self._ends[key]
            greatest[key] = as_float(max(high, -low))
            if isinstance(numbers, range):
                nearest = max(low, -high, 1)
                if length(numbers) > MAX_LISTED and not self._is_int64_range(key):
                    self.long_range = numbers
            else:
                nearest = min((max(x, -x) for x in numbers if x), default=1)
                self.has_floats |= float in map(type, numbers)
                self.has_fractions |= Fraction in map(type, numbers)
            self.least_magnitude = min(self.least_magnitude, as_float(nearest))
        self.greatest_magnitude = max(greatest.values(), default=0.0)
        self.greatest_magnitudes = np.array(list(map(greatest.__getitem__, self._keys)), float)

    def __eq__(self, other: object) -> bool:
        """Whether the numbers are equal, be they in ranges or in tuples."""
        if not isinstance(other, Letters) or len(self.numbers) != len(other.numbers):
            return False
        pairs = {(id(a), id(b)): (a, b) for a, b in zip(self.numbers, other.numbers, strict=True)}
        return all(a == b or Pool(a) == Pool(b) for a, b in pairs.values())

    @cached_property
    def denominator(self) -> int:
        """The common denominator of letters that are not floats."""
        listed = (x for pool in self._pools.values() if isinstance(pool, tuple) for x in pool)
        return common_denominator("alphabet", listed)

    @cached_property
    def numerators(self) -> Letters:
        """The letters times their `denominator`, as integers."""
        scale = self.denominator
        pools: dict[int, Numbers] = {
            key: range(x.start * scale, x.stop * scale, x.step * scale)
            if isinstance(x, range)
            else tuple(int(letter * scale) for letter in x)
            for key, x in self._pools.items()
        }
        return Letters(self._keys, pools)

    def magnitudes(self) -> Letters:
        """Return the letters without their signs."""
        pools = {
            key: tuple([max(x, -x) for x in numbers]) if self._ends[key][0] < 0 else numbers
            for key, numbers in self._pools.items()
        }
        return Letters(self._keys, pools)

    def ends(self) -> tuple[list[Entry], list[Entry]]:
        """Return the least letter of each position, and the greatest."""
        return [self._ends[x][0] for x in self._keys], [self._ends[x][1] for x in self._keys]

    def cells(self, as_floats: bool) -> Cells:
        """Return the letters as the native engine reads them: a float is given as its bits."""
        if as_floats not in self._cells:
            values = {
                key: _bits_of(numbers) if as_floats and not self._is_int64_range(key) else numbers
                for key, numbers in self._pools.items()
            }
            self._cells[as_floats] = Cells(tuple(map(values.get, self._keys)), packed=False)  # type: ignore[arg-type]
        return self._cells[as_floats]

    def table(self, as_floats: bool, digits: Array) -> Array:
        """Return the letter of each digit, given a column of them for each position.

        An integer past int64 wraps round, as in the native engine. It can only have the weight 0.
        """
        table, keys = np.empty(digits.shape, float if as_floats else np.int64), np.array(self._keys)
        for key, numbers in self._pools.items():
            listed = (
                map(float, numbers) if as_floats else ((x + 2**63) % 2**64 - 2**63 for x in numbers)
            )
            positions = keys == key if len(self._pools) > 1 else slice(None)
            table[:, positions] = np.fromiter(listed, table.dtype)[digits[:, positions]]
        return table

    def _is_int64_range(self, key: int) -> bool:
        low, high = self._ends[key]
        return isinstance(self._pools[key], range) and low >= LEAST_INT and high <= GREATEST_INT


def _numbers_of(pool: Pool, needed_by: str) -> Numbers:
    if isinstance(pool.letters, range):
        return pool.letters
    numbers = []
    for letter in pool.letters:
        number = read_entry(letter)
        if number is None or (isinstance(number, float) and not isfinite(number)):
            error, fault = (TypeError, "real") if number is None else (ValueError, "finite")
            raise error(
                f"{needed_by} multiplies the letters, and {show(letter)} is not a {fault} number; "
                f"{_USE_DIGITS}"
            )
        numbers.append(number)
    return tuple(numbers)


def _ends_of(numbers: Numbers) -> tuple[Entry, Entry]:
    if isinstance(numbers, range) and numbers:
        numbers = numbers[0], numbers[-1]
    return min(numbers, default=0), max(numbers, default=0)


def as_float(letter: Entry) -> float:
    """Return a letter as a float, which is infinite if the letter is too large."""
    return float(letter) if -(2**1023) < letter < 2**1023 else inf if letter > 0 else -inf


def _bits_of(numbers: Numbers) -> tuple[int, ...]:
    return tuple(np.array(list(map(float, numbers))).view(np.int64).tolist())
