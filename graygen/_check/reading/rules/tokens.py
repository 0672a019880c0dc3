"""Tests on fields, and `Survey`, which describes words by position. None depends on their order."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from math import prod

from ...._text.syntax import CELL_ERROR
from ..numerals import literal

BITS = frozenset("01")

is_bits = re.compile(r"[01][01_]*").fullmatch
is_hex = re.compile(r"[0-9a-fA-F][0-9a-fA-F_]*").fullmatch
is_padded = re.compile(r"0[0-9a-fA-F_]").match
is_missing = re.compile(r"(?i)nan|null|none|<na>|n/a|\?+").fullmatch
# A simulator's number with unknown bits, such as 01xz or 4'b1x00.
is_unknown = re.compile(
    r"(?i)(?!0x.)(\d*'s?[bodh])?[\da-f_]*[xzu?][\da-fxzu?_]*|0x[01xz]+"
).fullmatch
_is_decimal = re.compile(
    r"(?i)[-+]?\.?[0-9][0-9_.]*(?:e[-+]?[0-9]+|[ul]+|[ui][0-9]+|[:)])?"
).fullmatch
_DAMAGE = {
    CELL_ERROR: "is damaged: it holds a spreadsheet's error value",
    r"\d(?:[.,]\d+)?E\+\d+$": "is a rounded number; format its column as text, and export again",
    r"(?:\.\.\.|\u2026)$": "shows that the list is abridged; save all of it",
    r"$": "is damaged: a field is empty",
}


def damage_of(fields: Iterable[str]) -> str | None:
    """Return the end of an error message if a program wrote a field in place of a word."""
    return next(
        (cause for x in fields for sign, cause in _DAMAGE.items() if re.match(sign, x)), None
    )


def nearly_all(truths: Iterable[object]) -> bool:
    """Whether at least three quarters are true. The rest may be stray lines or wrong words."""
    votes = list(map(bool, truths))
    return 4 * sum(votes) >= max(3 * len(votes), 1)


def usual_length(texts: Iterable[str]) -> int:
    """Return the commonest length; of several, the greatest."""
    return Counter(sorted(map(len, texts), reverse=True)).most_common(1)[0][0]


def is_numeral(text: str) -> bool:
    return bool(is_hex(text) or _is_decimal(text) or literal(text))


def are_numerals(tokens: Collection[str]) -> bool:
    """Whether most are numbers, and not words that happen to have only the letters a to f."""
    numerals = list(tokens if "".join(tokens).isdecimal() else filter(is_numeral, tokens))
    return 2 * len(numerals) > len(tokens) and bool(re.search("[0-9]", "".join(numerals)))


def are_literals(tokens: Collection[str]) -> bool:
    """Whether most are numbers that state their base, whether or not they fit a stated size."""
    are_bare = "".join(tokens).isdecimal()  # a quick way out
    return not are_bare and 2 * sum(map(bool, map(literal, tokens))) > len(tokens)


def are_words(tokens: Collection[str]) -> bool:
    """Whether they are clearly whole words, such as 0011 or 0x3, and not letters such as 10."""
    are_padded_bits = any(map(is_padded, tokens)) and nearly_all(map(is_bits, tokens))
    return are_padded_bits or are_literals(tokens)


def counts_rows(column: Sequence[str]) -> bool:
    """Whether nearly all the fields are distinct decimal numbers, as a frame's index is."""
    numbers = {x for x in column if x.rstrip(".:)").isdecimal()}
    return 4 * len(numbers) > 3 * len(column) and not any(map(is_padded, column))


class Survey:
    """The distinct words of one length, and the letters at each of their positions."""

    def __init__(self, words: Iterable[Sequence[str]]) -> None:
        self.words = set(words)
        self.count = count = len(self.words)
        self.positions = list(map(set, zip(*self.words, strict=True)))
        self.varying = [i for i, letters in enumerate(self.positions) if len(letters) > 1]
        self.letters: set[str] = set().union(*self.positions)
        self.space = prod(map(len, self.positions))  # how many words these letters can make
        # There are as many words as in a longest cycle, or for bits and an even k.
        is_bitwise = self.space == 2 ** len(self.varying) > 4
        self.is_complete = len(self.varying) > 1 and self.space in (count, count << is_bitwise)
        # The words would pass in any order, as no varying position repeats a letter.
        is_binary = self.letters <= BITS or len(self.letters) == 2 <= len(self.varying)
        sizes = {len(self.positions[i]) for i in self.varying}
        self.is_vacuous = sizes == {count} and not is_binary

    def rarely_recurs(self, position: int) -> bool:
        """Whether the position's letters seldom recur, as with row numbers or whole words."""
        letters, count = self.positions[position], self.count
        if len(letters) == count and not letters <= BITS:
            return count > 3 or self.is_vacuous or sum(x <= BITS for x in self.positions) > 1
        is_long = len(letters) > 8 or max(map(len, letters)) > 1
        return is_long and 4 * len(letters) > 3 * count > 9

    def looks_transposed(self) -> bool:
        """Whether a few long rows have distinct columns, which may be the words."""
        n, count = len(self.positions), self.count
        is_wide = (
            1 < count <= n.bit_length() and count + 1 < n and 2 * n >= len(self.letters) ** count
        )
        return is_wide and 4 * len(set(zip(*self.words, strict=True))) > 3 * n

    def is_digits(self) -> bool:
        """Whether letters should be digits: only a few are not, or only a simulator's x and z."""
        if self.letters <= {*"01xzXZU"} and BITS in self.positions:
            return all(x & BITS or len(x) == 1 for x in self.positions)
        others = sum(not "".join(word).isdecimal() for word in self.words)
        return not others or (others < max(self.count / 8, 2) < self.count and not self.is_complete)
