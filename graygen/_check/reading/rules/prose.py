"""Tells prose, such as titles, column names and footers, from words."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import compress

from ...._arguments import MAX_POSITIONS
from ..hints import Hints
from ..numerals import literal
from . import tokens

BODY_ROWS = 512

_AS_DIGITS = str.maketrans("OoIl", "0011")
_RULE = re.compile(r"[-=_~*+:|\u2500-\u257f]{2,}")
_HEADING = re.compile(r"(?i)(code|data|gray|output|pattern|sequence|state|value|vector|word)s?")


def usual_width(rows: Sequence[Sequence[str]]) -> int:
    """Return the commonest number of fields in a record. Numbers count more, sentences less."""
    weights: Counter[int] = Counter()
    for row in rows[:BODY_ROWS]:
        numerals = 30 * tokens.is_numeral(row[-1]) + sum(map(tokens.is_numeral, row[:9]))
        weights[len(row)] += numerals + (1 if row[0].count(" ") > 3 and not numerals else 10)
    return max(reversed(weights), key=weights.__getitem__)


class Body:
    """Statistics of a file's usual records. A record is prose only if it clearly differs."""

    def __init__(self, rows: Sequence[list[str]], hints: Hints, may_have_prose: bool) -> None:
        self.hints, self.may_have_prose, self.width = hints, may_have_prose, usual_width(rows)
        usual = [row[:BODY_ROWS] for row in rows[:BODY_ROWS] if len(row) == self.width]
        self.count, self.columns = len(usual), list(map(Counter, zip(*usual, strict=True)))
        below = zip(*(usual[1:] or usual), strict=True)  # the first may be a header
        self.numeric = list(map(tokens.are_numerals, below))
        self.fields = Counter(field for row in usual for field in row)
        # For each character, the number of fields that have it.
        self.characters = Counter(x for field in self.fields.elements() for x in {*field})
        self.length = tokens.usual_length(self.fields.elements())
        self.has_hex = sum(bool(re.fullmatch(r"(?i)\d+[a-f]\w*", x)) for x in self.fields) > 1

    def is_rule(self, row: list[str]) -> bool:
        """Whether the record is a line such as -----, and not a word whose letters are signs."""
        if not (self.may_have_prose and _RULE.fullmatch(text := "".join(row))):
            return False
        # Beside digits, a sign that no other field has twice is no letter, as in 3=010.
        is_lone = all(x.count(text[0]) < 2 for x in self.fields if x != text) and len(row[0]) > 3
        is_unlike = (is_lone or len(row[0]) != self.length) and "0" in self.characters
        is_odd = is_unlike or len(row) != self.width
        is_rare = any(self.characters[x] < 3 and not self.hints.declares(x) for x in text)
        return is_odd or (is_rare and bool(re.search(r"[^\W_]", "".join(self.characters))))

    def is_prose(self, row: list[str], is_underlined: bool = False) -> bool:
        """Whether the record is a title, a rule, a row of names or a remark."""
        if not self.may_have_prose or len(row) > MAX_POSITIONS + 1:
            return False
        text, letters = " ".join(row), row if len(row) > 1 or self.hints.n == 1 else row[0]
        declared = 2 * sum(map(self.hints.declares, letters)) + (len(row) == self.width)
        if declared > len(letters) or tokens.is_missing(text):
            return False
        parts = re.findall(r"\w[\w.'-]*", text)
        if not parts or tokens.damage_of(filter(None, row)) or text.startswith("sep="):
            return text.startswith("sep=") or self.is_rule(row)
        is_sentence = all(self.numeric) and sum(x.isalpha() and len(x) > 2 for x in row) > 1
        if len(row) == self.width > 1 and not is_sentence:
            return self._are_names(row, is_underlined)
        if any(self.numeric):
            return self._is_prose_among_numbers(parts)
        if self.width > 1:  # most of its parts are not among the letters
            return 2 * sum(x in self.fields for x in parts) < len(parts) and len(text) > 1
        # The words are strings. Prose has characters that few of them have, or another length.
        strange = sum(self.characters[x] < 2 + self.count // 16 for x in text)
        if len(row) > 1 or (" " in text and 2 * self.characters[" "] <= self.count):
            return 2 * strange > len(text) or self.length not in map(len, parts)
        is_heading = (is_underlined or _HEADING.fullmatch(text)) and self.count > 3 and strange
        is_foreign = 2 * strange > len(text) > self.length + 1 and self.count > 4
        return bool(is_heading or is_foreign) and self.hints.n != 1

    def _are_names(self, row: list[str], is_underlined: bool) -> bool:
        """Whether the record names the columns: no field is like the others in its column."""
        # Beside such names, a sign that is in every row is no letter: LaTeX's & is one.
        has_names_for_numbers = any(map(str.isalpha, compress(row, self.numeric)))
        for field, seen, is_numeric in zip(row, self.columns, self.numeric, strict=False):
            is_sign = len(seen) == 1 and not re.search(r"\w", field)
            recurs = seen[field] > 1 and not (has_names_for_numbers and is_sign)
            if recurs or (is_numeric and self._is_number(field)):
                return False
        if len({*row}) < len(row) and all(map(tokens.is_unknown, row)):  # but x, y, z are names
            return False
        recur = self.count > 4 and any(len(column) < self.count - 1 for column in self.columns)
        return any(self.numeric) or is_underlined or (recur and max(map(len, row)) > 1)

    def _is_prose_among_numbers(self, parts: list[str]) -> bool:
        """Whether it has more names than numbers, and nothing that is written as a word is."""
        is_list = self.width == 1 or {*map(len, self.fields)} == {self.length}
        alike = [x for x in parts if len(x) == self.length > 1 and is_list]
        if any(tokens.is_bits(x) or tokens.is_unknown(x) or literal(x) for x in alike):
            return False
        numbers = [self._is_number(x) or self.fields[x] > 1 for x in parts]
        return numbers.count(False) > numbers[0] and 2 * numbers.count(False) >= len(parts)

    def _is_number(self, text: str) -> bool:
        """Whether text among numbers is one, or one with a slip, such as 1OO or 0x1G."""
        if text[:1].isalpha() and tokens.is_hex(text):  # such as b0
            return self.has_hex or (self.width == 1 and len(text) == self.length)
        mended, known = text.translate(_AS_DIGITS), sum(self.characters[x] > 1 for x in text)
        is_close = len(text) == self.length and 2 * known > len(text) and not text.isalpha()
        is_mistyped = len(text) > 1 and (mended.isdigit() or bool(literal(mended)))
        return tokens.is_numeral(text) or is_mistyped or is_close

    def count_titles(self, rows: Sequence[list[str]]) -> int:
        """Return how many records come before the first that may be a word."""
        pairs = enumerate(zip(rows, [*rows[1:], [""]], strict=True))
        count = next((i for i, (x, y) in pairs if not self.is_prose(x, self.is_rule(y))), 0)
        # Next may come pandas' own names of columns, 0, 1, 2, ..., unless they can be a word.
        row, below = rows[count], [x for x in rows[count + 1 : BODY_ROWS] if len(x) == self.width]
        names = row[1:] if row[0] == "" else row
        if names != list(map(str, range(len(names)))) or len(below) < 2:
            return count
        if len(names) == self.width - 1:  # the index has no name
            return count + tokens.counts_rows([other[0] for other in below])
        fields = {field for other in below for field in other}
        if self.width == 1:
            is_text = any(map(tokens.is_padded, fields)) or not any(self.numeric)
            return count + (len(row) == 1 < min(map(len, fields)) and is_text)
        is_foreign = len(fields) < self.width or not all(self.numeric)
        return count + (
            len(row) == self.width and len(below) > 3 and is_foreign and not fields >= {*row}
        )
