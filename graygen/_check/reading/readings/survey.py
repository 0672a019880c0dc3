"""Tests on a set of tokens, and `Survey`, which describes a set of words by position.

The rest of this package uses them to choose readings. None depends on the order of the words.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from math import prod
from typing import TypeVar

from ..batches import DIGITS, kind_of
from ..hints import Hints
from ..numerals import literal, overflows

_Item = TypeVar("_Item")

_BITS, _UNKNOWN = set("01"), set("xzXZU")

is_bits = re.compile(r"[01][01_]*").fullmatch
is_hex = re.compile(r"[0-9a-fA-F][0-9a-fA-F_]*").fullmatch
_is_decimal = re.compile(r"[-+]?\.?[0-9][0-9_.]*(?:[eE][-+]?[0-9]+|[uUlL]+)?").fullmatch
_is_simulated = re.compile(r"[01_]*[xzXZU?-][01xzXZU?_-]*").fullmatch


def nearly_all(truths: Iterable[object]) -> bool:
    """Whether at least three quarters are true. The rest may be stray lines or wrong words."""
    votes = list(map(bool, truths))
    return 4 * sum(votes) >= max(3 * len(votes), 1)


def commonest(items: Iterable[_Item]) -> _Item:
    return Counter(items).most_common(1)[0][0]


def is_numeral(text: str) -> bool:
    """Whether it is a number in some notation."""
    return bool(is_hex(text) or _is_decimal(text) or literal(text))


def are_numerals(tokens: Collection[str]) -> bool:
    """Whether they are numbers, and not words that happen to have only the letters a to f."""
    if "".join(tokens).isdecimal():
        return True
    numerals = {token: count for token, count in Counter(tokens).items() if is_numeral(token)}
    return 2 * sum(numerals.values()) > len(tokens) and bool(re.search("[0-9]", "".join(numerals)))


def has_leading_zero(text: str) -> bool:
    return len(text) > 1 and text[0] == "0" and text[1].isalnum()


def are_bit_words(tokens: Collection[str]) -> bool:
    """Whether they are words of several bits, and not numbers such as 10 and 11."""
    return nearly_all(map(is_bits, tokens)) and any(re.match("0[01_]", x) for x in tokens)


def are_literals(tokens: Collection[str]) -> bool:
    """Whether most of the tokens are numbers that state their base, such as 0x1F.

    One that is too large for its stated size counts, so that it is refused and not misread.
    """
    if "".join(tokens).isdigit():
        return False
    return 2 * sum(literal(x) is not None or overflows(x) for x in tokens) > len(tokens)


def are_words(tokens: Collection[str]) -> bool:
    """Whether the tokens are clearly whole words, such as 0011 or 0x3, and not single letters."""
    return are_bit_words(tokens) or are_literals(tokens)


def counts_rows(column: Sequence[str]) -> bool:
    """Whether nearly all the fields are distinct decimal numbers, as a frame's index is."""
    numbers = {x for x in column if re.fullmatch("0|[1-9][0-9]*", x)}
    return 4 * len(numbers) > 3 * len(column) and not any(map(has_leading_zero, column))


class Survey:
    """The distinct words of one length, and the letters at each of their positions."""

    def __init__(self, words: Iterable[Sequence[str]]) -> None:
        self.words = set(words)
        self.count = len(self.words)
        self.positions = list(map(set, zip(*self.words, strict=True)))
        self.varying = [i for i, letters in enumerate(self.positions) if len(letters) > 1]
        self.letters: set[str] = set().union(*self.positions)
        self.space = prod(map(len, self.positions))  # how many words these letters can make

    @property
    def is_complete(self) -> bool:
        """Whether there are as many words as in a longest cycle, which is unlikely by chance."""
        is_binary = self.space == 2 ** len(self.varying) > 4  # an even k reaches half the words
        return len(self.varying) > 1 and self.space in (self.count, self.count << is_binary)

    @property
    def is_vacuous(self) -> bool:
        """Whether the words would pass in any order, as no varying position repeats a letter."""
        never_recur = all(len(self.positions[i]) == self.count for i in self.varying)
        is_binary = self.letters <= {"0", "1"} or len(self.letters) == 2 <= len(self.varying)
        return bool(self.varying) and never_recur and not is_binary

    @property
    def looks_transposed(self) -> bool:
        """Whether the columns look like the words of a code: a few long rows, with distinct
        columns."""
        n = len(self.positions)
        if not (1 < self.count <= n.bit_length() and 2 * n >= len(self.letters) ** self.count):
            return False
        return n > self.count + 1 and 4 * len(set(zip(*self.words, strict=True))) > 3 * n

    @property
    def has_two_codes(self) -> bool:
        """Whether each half of the bits nearly tells the words apart, as two codes would."""
        half, odd = divmod(len(self.positions), 2)
        if odd or 2 * self.count < max(2**half, 8) or self.letters != {"0", "1"}:
            return False
        parts = slice(half), slice(half, None)
        return all(4 * len({word[part] for word in self.words}) > 3 * self.count for part in parts)

    @property
    def has_row_names(self) -> bool:
        """Whether, beside several positions of bits, another has a new letter in every word.

        Such a position holds names. The first may also hold row numbers, which can include 0 and 1.
        """
        names = (x for i, x in enumerate(self.positions) if not (x & _BITS if i else x <= _BITS))
        has_bits = sum(letters <= _BITS for letters in self.positions) > 1
        return has_bits and any(len(letters) == self.count > 1 for letters in names)

    @property
    def has_unknown_bits(self) -> bool:
        """Whether the words are bits, but for a simulator's x or z in only some positions."""
        if not (self.letters <= _BITS | _UNKNOWN and _BITS in self.positions):
            return False
        return any(x & _UNKNOWN and (x & _BITS or len(x) == 1) for x in self.positions)

    def rarely_recurs(self, position: int) -> bool:
        """Whether the position's letters seldom recur, as with row numbers or whole words."""
        letters = self.positions[position]
        size, is_long = len(letters), len(letters) > 8 or max(map(len, letters)) > 1
        return self.count > 3 and (size == self.count or (is_long and 4 * size > 3 * self.count))

    def kinds(self, hints: Hints) -> frozenset[str]:
        """Return the kinds of character (see `kind_of`) that a letter may have.

        A kind that only a few words have is left out, since those are probably stray lines.
        """
        if self.has_unknown_bits and not hints.declared:
            return DIGITS
        declared = "".join(hints.letters) + "0" * any(type(x) is range for x in hints.declared)
        met = set(map(kind_of, "".join(self.letters)))
        if len(met) > 1 and not self.is_complete:
            texts = list(map("".join, self.words))
            known = [text for text in texts if not _is_simulated(text)]
            if known and "0" in met and (2 * len(known) >= len(texts) or len(texts) < 8):
                texts = known
            kinds = {ord(x): kind_of(x) for x in set("".join(self.letters))}
            counts = Counter(chain.from_iterable(set(text.translate(kinds)) for text in texts))
            least = min(max(len(texts) / 8, 2), max(counts.values(), default=0))
            met = {x for x, count in counts.items() if count >= least}
        return frozenset({*met, *map(kind_of, declared)})
