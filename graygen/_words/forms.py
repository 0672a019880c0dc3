"""The forms of a word: its digits shown as a tuple of letters, an integer or a string.

Each view of a sequence has a Form. Engines use it to convert between digits and words, and `_bulk`
to learn what to write in an array. The form for subsets is in `subsets`.
"""

import operator
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from math import prod
from typing import Any, ClassVar, Literal, NamedTuple

from .._arguments import equal_integer, plural, show
from .given import check_distinct
from .pools import Letters, Pool, distinct

View = Literal["letters", "digits", "ints", "strings", "subsets"]
Fastest = Literal["last", "first"]
Digits = tuple[int, ...]
Change = tuple[tuple[int, Any, Any], ...]

_KINDS = {"tuples": tuple, "ints": int, "strings": str}
_LONGEST_SPELLED = 10  # the letters of a longer range are turned into text only on demand
# A longer range is assumed to give ambiguous text, unless its widths or `sep` rule that out.
_LONGEST_COMPARED = 1024


class Cells(NamedTuple):
    """The integers that an engine writes to an array for each digit, modulo 2**(8 * itemsize).

    For three bits, `ints()` has the values ((0, 4), (0, 2), (0, 1)), and is packed.
    """

    values: tuple[range | tuple[int, ...], ...]  # for each position, the value of each digit
    packed: bool  # if so, a word is one item, the sum of its values; else one item per position


class Form:
    """Converts digits to words and back. Subclasses define `word` and `digits`."""

    kind: ClassVar[str]
    sep = ""
    # `_bulk.dtypes.array_format` caches its last result here, as making one reads every letter.
    last_format: tuple[Any, Any] | None = None
    score_letters: Any = None  # `_scores.letters` likewise keeps the letters as numbers here

    def __init__(self, pools: tuple[Pool, ...]) -> None:
        self.pools = pools
        self.sizes = tuple([pool.size for pool in pools])
        self.letters: tuple[Letters, ...] = tuple([pool.letters for pool in pools])

    def word(self, digits: Sequence[int]) -> Any:
        """Return the word with these digits."""
        raise NotImplementedError

    def digits(self, word: object) -> Digits | None:
        """Return the digits of `word`, or None if it is no word of this form."""
        raise NotImplementedError

    def letter(self, position: int, digit: int) -> Any:
        """Return what a position shows when it holds `digit`."""
        return self.letters[position][digit]

    def row(self, digits: Sequence[int]) -> Sequence[int]:
        """Return the word's row in an array, as one digit for each of `pools`.

        Only subsets differ from `digits`: the bits (0, 1, 1) have the row (1, 2).
        """
        return digits

    def from_row(self, row: Sequence[int]) -> Sequence[int] | None:
        """Undo `row`: return the word's digits, or None if no word has this row."""
        return row

    def check_rows(self) -> None:
        """Raise ValueError if the words cannot be the rows of an array."""

    def absence(self, word: object) -> str:
        """Return the error text "not in this sequence of ...", and why if `word` is malformed."""
        reason = self._why_malformed(word) if self.digits(word) is None else ""
        return f"not in this sequence of {self.kind}" + f"; {reason}" * bool(reason)

    def _why_malformed(self, word: object) -> str:
        """Return why `word` is not a word of this form, or "" if there is nothing useful to say."""
        kind = next((name for name, types in _KINDS.items() if isinstance(word, types)), None)
        if kind is None and self.kind == "tuples" and hasattr(word, "__len__"):
            return f"it is of type {type(word).__name__}, so pass tuple(...) of it"
        if kind in (None, self.kind):
            return ""
        view = "the sequence that it is a view of" if kind == "tuples" else f".{kind}()"
        return f"for {kind}, ask {view}"

    def change(self, change: Change) -> Change:
        """Turn (position, old digit, new digit) triples into letters."""
        return tuple([(i, self.letter(i, old), self.letter(i, new)) for i, old, new in change])

    @cached_property
    def bounds(self) -> tuple[int, int] | None:
        """The least and greatest item in an array of words, or None unless all are integers."""
        return None

    @cached_property
    def cells(self) -> Cells:
        """What an engine writes to an array for each digit. By default, the digit itself."""
        return Cells(tuple(map(range, self.sizes)), packed=False)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Form) or type(other) is not type(self):
            return False
        if (self.kind, self.sep, self.sizes) != (other.kind, other.sep, other.sizes):
            return False
        pairs = {(id(a), id(b)): (a, b) for a, b in zip(self.pools, other.pools, strict=True)}
        return all(a is b or self._are_alike(a, b) for a, b in pairs.values())

    def _are_alike(self, a: Pool, b: Pool) -> bool:
        """Whether two pools of one size show the same letters in this form."""
        return a == b

    def __hash__(self) -> int:
        return hash((self.kind, self.sep, self.sizes))


class Tuples(Form):
    """Words as tuples of letters."""

    kind = "tuples"

    def word(self, digits: Sequence[int]) -> tuple[Any, ...]:
        return tuple([letters[d] for letters, d in zip(self.letters, digits, strict=True)])

    def digits(self, word: object) -> Digits | None:
        if not isinstance(word, tuple) or len(word) != len(self.pools):
            return None
        digits = tuple(map(Pool.digit, self.pools, word))
        return None if None in digits else digits  # type: ignore[return-value]

    def _why_malformed(self, word: object) -> str:
        if not isinstance(word, tuple):
            return super()._why_malformed(word)
        if len(word) != len(self.pools):
            return f"it has {plural(len(word), 'letter')}, not {len(self.pools)}"
        for position, (pool, letter) in enumerate(zip(self.pools, word, strict=True)):
            if pool.digit(letter) is None:
                return f"position {position} has no letter {show(letter)}"
        return ""

    @cached_property
    def bounds(self) -> tuple[int, int] | None:
        pools = distinct(self.pools)
        if any(pool.integers is None for pool in pools):
            return None
        ends = [end for pool in pools for end in pool.bounds or ()]
        return min(ends, default=0), max(ends, default=0)

    @cached_property
    def cells(self) -> Cells:
        return Cells(tuple(pool.integers or range(pool.size) for pool in self.pools), packed=False)


class Ints(Form):
    """Words as their digits read as one number, which is lowest at the `fastest` end."""

    kind = "ints"

    def __init__(self, pools: tuple[Pool, ...], fastest: Fastest) -> None:
        super().__init__(pools)
        self._rising = 1 if fastest == "first" else -1  # the step of a slice from lowest to highest

    def word(self, digits: Sequence[int]) -> int:
        number, falling = 0, -self._rising
        for size, digit in zip(self.sizes[::falling], digits[::falling], strict=True):
            number = number * size + digit
        return number

    def digits(self, word: object) -> Digits | None:
        number = equal_integer(word, *self.bounds)
        if number is None or 0 in self.sizes:
            return None
        digits = []
        for size in self.sizes[:: self._rising]:
            number, digit = divmod(number, size)
            digits.append(digit)
        return tuple(digits[:: self._rising])

    @cached_property
    def bounds(self) -> tuple[int, int]:
        return 0, max(prod(self.sizes) - 1, 0)

    @cached_property
    def cells(self) -> Cells:
        values = []
        weight = 1
        for size in self.sizes[:: self._rising]:
            values.append(range(0, size * weight, weight))
            weight *= max(size, 1)
        return Cells(tuple(values[:: self._rising]), packed=True)


class Strings(Form):
    """Words as the text of their letters, joined by `sep`.

    The text must split into letters from the left without backtracking. So before the last
    position, no letter followed by `sep` may be the start of another: "1" and "10" need a `sep`.
    """

    kind = "strings"

    def __init__(self, pools: tuple[Pool, ...], sep: str) -> None:
        keys = [x.letters if isinstance(x.letters, range) else id(x) for x in pools]
        texts = {key: _text_pool(pool) for key, pool in dict(zip(keys, pools, strict=True)).items()}
        super().__init__(tuple([texts[key] for key in keys]))
        self.sep = sep
        self.widths = {id(pool): _widths(pool) for pool in texts.values()}
        for pool in distinct(self.pools[:-1]):
            if not self._is_unambiguous(pool):
                raise ValueError(
                    f"with sep={sep!r}, text made of the letters {show(pool.letters)} could be "
                    "read in more than one way; pass a sep that no letter contains, such as ' '"
                )

    def _is_unambiguous(self, pool: Pool) -> bool:
        if len(self.widths[id(pool)]) <= 1:
            return True
        if isinstance(pool.letters, range):
            if self.sep.strip("0123456789"):
                return True
            if pool.size > _LONGEST_COMPARED:
                return False
        texts = sorted(f"{letter}{self.sep}" for letter in pool.letters)
        return not any(after.startswith(before) for before, after in pairwise(texts))

    def _are_alike(self, a: Pool, b: Pool) -> bool:
        if isinstance(a.letters, range) == isinstance(b.letters, range):
            return a == b
        return all(map(operator.eq, map(str, a.letters), map(str, b.letters)))

    def letter(self, position: int, digit: int) -> str:
        return str(self.letters[position][digit])

    def word(self, digits: Sequence[int]) -> str:
        return self.sep.join([self.letter(position, d) for position, d in enumerate(digits)])

    def digits(self, word: object) -> Digits | None:
        if not isinstance(word, str):
            return None
        digits = []
        start = 0
        for position, pool in enumerate(self.pools, 1):
            is_last = position == len(self.pools)
            sep = "" if is_last else self.sep
            read = pool.digit_of_numeral if isinstance(pool.letters, range) else pool.digit
            for width in self.widths[id(pool)]:
                end = start + width
                ends_here = end == len(word) if is_last else word.startswith(sep, end)
                digit = read(word[start:end]) if ends_here else None
                if digit is not None:
                    break
            else:
                return None
            digits.append(digit)
            start = end + len(sep)
        return tuple(digits) if start == len(word) else None

    @property
    def is_one_character_each(self) -> bool:
        """Whether every letter's text is a single character."""
        return all(list(widths) == [1] for widths in self.widths.values())

    @property
    def longest(self) -> int:
        """The greatest length of a word."""
        letters = sum(max(self.widths[id(pool)], default=0) for pool in self.pools)
        return letters + len(self.sep) * max(len(self.pools) - 1, 0)


def digit_pools(sizes: Sequence[int]) -> tuple[Pool, ...]:
    """Return pools whose letters are the digits themselves."""
    pools = {size: Pool(range(size)) for size in set(sizes)}
    return tuple(pools[size] for size in sizes)


def _text_pool(pool: Pool) -> Pool:
    """Return a pool of the letters' texts. A long range is returned as it is."""
    if isinstance(pool.letters, range) and pool.size > _LONGEST_SPELLED:
        return pool
    # Joining strips any subclass of str, whose methods could disagree with its characters.
    texts = tuple(["".join(["", str(letter)]) for letter in pool.letters])
    check_distinct("the text of a pool", texts, "use .digits(), which shows indexes")
    return Pool(texts)


def _widths(pool: Pool) -> Sequence[int]:
    """Return every length that the text of a letter may have."""
    if isinstance(pool.letters, range) and pool.bounds:
        least, most = pool.bounds
        widths = [len(str(least)), len(str(most))] + [1] * (least < 0 < most)
        return range(min(widths), max(widths) + 1)
    return sorted({len(str(text)) for text in pool.letters})
