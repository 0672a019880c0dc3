"""What the first lines say about a text file: its header, and how its words are written.

A guess must never turn a wrong sequence into a valid one, so doubt is an error.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from math import prod
from typing import NamedTuple

from .._arguments import show
from .syntax import CELL_ERROR, letters_of

MAX_HEADER_LINES = 8

_LABEL = re.compile(
    r"(bit|code|data|gray|hex|int|letter|output|pattern|seq|sequence|state|value|vector|word)s?",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"[-+]?[0-9.]+([eE][-+]?[0-9]+)?")
_HEX = re.compile(r"(0[xX])?[0-9a-fA-F]+")


class Line(NamedTuple):
    number: int
    fields: list[str]  # never empty

    def __str__(self) -> str:
        return f"line {self.number} ({show(' '.join(self.fields))})"


def count_header(sample: Sequence[Line], is_one_letter: bool, declared: frozenset[str]) -> int:
    """Return how many of the lines are a title or column names.

    A line that is mostly made of the letters that the options declare is a word.
    """
    most = min(MAX_HEADER_LINES, len(sample) - 1)
    for i, line in enumerate(sample[:most]):
        letters = letters_of(line.fields, is_one_letter)
        if 2 * sum(x in declared for x in letters) >= len(letters):
            most = min(most, i)
    for count in range(most, 0, -1):
        body = sample[count:]
        if all(_is_header(line, body, is_one_letter) for line in sample[:count]):
            return count
    return 0


def _is_header(line: Line, body: Sequence[Line], is_one_letter: bool) -> bool:
    words = [letters_of(row.fields, is_one_letter) for row in body]
    n = Counter(map(len, words)).most_common(1)[0][0]
    known = {letter.lower() for word in words for letter in word}
    is_numeric = all(map(_NUMBER.fullmatch, known))
    text = " ".join(line.fields).lower()
    if re.match(CELL_ERROR, line.fields[0]):
        return False
    if text.startswith("sep=") or (_LABEL.fullmatch(text) and not known.issuperset(text)):
        return text not in known
    if set(text) <= set("-=_ ") and len(text) > 2:  # a rule under a title
        return line.number > 1 and not known.intersection(text)
    if n > 2 and line.fields == list(map(str, range(n))) and known <= set(line.fields[:-1]):
        raise _doubt(line)  # pandas numbers its columns so
    if len(set(filter(str.isalpha, text)) - set("xz")) == 0 and not re.search(
        r"[xz]\d,? [xz]\d", text
    ):
        return False  # simulators write x and z for unknown bits

    letters = [letter.lower() for letter in letters_of(line.fields, is_one_letter)]
    foreign = [letter for letter in letters if letter not in known]
    is_unspaced = len(letters) > 1 and letters == list(text)
    is_mostly_foreign = 2 * len(foreign) > len(letters)
    if len(letters) != n and not is_unspaced:
        longest = max((len(x) for x in foreign if not _NUMBER.fullmatch(x)), default=0)
        if is_mostly_foreign:
            return longest > 1
        is_caption = letters[:1] == foreign and len(letters) == 2  # such as "Table 1"
        return is_caption and longest > 2 + max(map(len, known))
    if len(letters) != n:
        is_header = len(set(filter(str.isalpha, foreign))) > 1 and is_mostly_foreign
    else:  # it has a word's shape, and names differ from each other and from all letters
        repeats = all(len(set(column)) < len(words) for column in zip(*words, strict=False))
        is_header = len(set(foreign)) == n and (
            not all(map(_NUMBER.fullmatch, letters)) if is_numeric else repeats
        )
    is_like_words = not is_numeric and all(len(x) == 1 for x in (*letters, *known))
    if is_header and (is_like_words or (is_unspaced and len(letters) == n)):
        raise _doubt(line)
    return is_header


def _doubt(line: Line) -> ValueError:
    return ValueError(f"{line} may be a header or a word; say which with --header 1 or 0")


def check_not_numbered(sample: Sequence[Line]) -> None:
    """Refuse a table with a column that counts its rows: that would pass for a position."""
    if len(sample) < 4 or any(len(line.fields) < 2 for line in sample):
        return
    first, last = ([line.fields[i].rstrip(":.)") for line in sample] for i in (0, -1))
    for start in 0, 1:
        numbers = list(map(str, range(start, start + len(sample))))
        # The fastest position counts too, so a last column is suspect only after whole words.
        if last == numbers and any(map(has_leading_zero, first)):
            raise ValueError(
                f"from {sample[0]} on, the last column seems to number the rows; "
                "remove it, or pass -n to count it as a position"
            )
        if first == numbers != last:
            raise ValueError(
                f"from {sample[0]} on, the first column seems to number the rows; "
                "pass --numbered to ignore it, or -n to count it as a position"
            )


def guess_format(sample: Sequence[Line], sizes: Sequence[int] | None) -> str:
    """Return "text", "bin", "int" or "hex". `sizes` are the pools' sizes, if -n gave them."""
    if any(len(line.fields) > 1 or not _HEX.fullmatch(line.fields[0]) for line in sample):
        return "text"
    texts = [line.fields[0] for line in sample]
    n, lengths = None if sizes is None else len(sizes), set(map(len, texts))
    if lengths == {n} or n == 1 or max(lengths) > 40_000:
        return "text"
    if all(re.fullmatch("0b[01]+", text) for text in texts) and set(sizes or ()) <= {2}:
        return "bin"
    if all(text[:2].lower() == "0x" for text in texts):
        return "hex"
    joined = "".join(texts)
    if not joined.isdigit() or any(map(has_leading_zero, texts)):
        has_hex_digits = not joined.isalpha() and not joined.isdigit()
        is_hex = _steps_evenly(texts[:16], 16) if n is None and has_hex_digits else False
        if sizes is not None:
            is_hex = lengths == {len(f"{_space(sizes) - 1:x}")}
        return "hex" if is_hex and len(lengths) == 1 else "text"

    # Plain decimal numerals: integers, words, or words that lost their leading zeros.
    greatest = int(max(joined))
    if sizes is not None:
        fits = max(map(int, texts)) < _space(sizes)
        return "int" if fits and greatest >= max(sizes, default=0) else "text"
    if greatest < 2 or (len(lengths) == 1 and lengths != {1}):
        return "text"
    if _steps_evenly(texts[:8], 10):
        return "int"
    if lengths == {1} or greatest > 3:
        raise ValueError(
            f"from {sample[0]} on, the lines may be integers, words that lost their leading "
            "zeros, or single letters; say which with --format int, -n N --pad, or -n 1"
        )
    return "text"


def may_be_hex(sample: Sequence[Line]) -> bool:
    """Whether lines that are taken for text mix numerals with a to f, as hexadecimal does."""
    joined = "".join(" ".join(line.fields) for line in sample)
    return bool(_HEX.fullmatch(joined)) and not (joined.isdigit() or joined.isalpha())


def has_leading_zero(text: str) -> bool:
    return len(text) > 1 and text[0] == "0"


def _space(sizes: Sequence[int]) -> int:
    return max(prod(sizes), 1)


def _steps_evenly(texts: Sequence[str], base: int) -> bool:
    """Whether the numerals, read as binary words, are all one distance apart."""
    numbers = [int(text, base) for text in texts]
    return len(numbers) > 2 and len({(a ^ b).bit_count() for a, b in pairwise(numbers)}) == 1
