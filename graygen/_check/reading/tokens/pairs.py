"""The syntax of name=value fields, as in logs, assignments and JSON Lines.

`tokenise` detects it with `find_pairs`, and reads it with `Pairs.records`. `places` checks any
indices and case labels.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from ..batches import Layout, Record
from ..hints import Hints
from .brackets import string_text
from .comments import Text, first_lines
from .dialect import mask_quoted, mostly
from .places import OrderChecker, is_last_word

_INDEX = r"(?:\[[^\[\]]{0,40}\]|\(\d{1,9}\))?"
_NAME = r"[A-Za-z_][\w.]{0,255}"
# What joins a name to its value: an optional index, and one of = : := <= =>.
_SIGN = rf"""["']?{_INDEX}[ \t]*(?:<=|:=|=>|=|:(?!/|[ \t]*{_NAME}{_INDEX}[ \t]*<?=))[ \t]*"""
_VALUE = r"""\w{0,8}"[^"]*"|'[^'\s,;]+'|\([^()]*\)|\[[^\[\]]*\]|[^\s,;:=(){}<>|]+"""
_FIELD = rf"""(?:["']?({_NAME}){_SIGN})?({_VALUE})"""
_PAIR = rf"(?<![\w'.]){_NAME}{_SIGN}[^\s,;]"
_FALLBACK = re.compile(r"^(?:default|when\s+others)\b")  # of a case statement
_LABEL = re.compile(r"""(?:(?:when|case)\s+)?(?:"([01]+)"|(\d[\w']{0,80}))\s*(?::(?!\d)|=>)""")
_TARGET = re.compile(rf"(?<![\w.])({_NAME})[\[(][ ]*(\d{{1,9}})[ ]*[\])][ \t]*[<:]?=")


class Pairs(NamedTuple):
    """How to read the named fields of one file."""

    names: tuple[str, ...]  # those that `column` asked for, or else those that most lines have
    wanted: list[re.Pattern[str]]  # a pattern for the value of each name that was asked for

    @property
    def layout(self) -> Layout:
        is_picked = bool(self.wanted)
        syntax = f"the field {', '.join(self.names)}" if is_picked else "name=value fields"
        return Layout(
            syntax,
            is_table=bool(self.names),
            may_have_prose=not is_picked,
            is_picked=is_picked,
            names=self.names,
        )

    def records(self, texts: Iterator[Text], hints: Hints) -> Iterator[Record]:
        """Yield the values on each line as records, and check the order of indices and labels."""
        places: dict[str, OrderChecker] = defaultdict(lambda: OrderChecker(hints))
        count, row = 0, [""]
        for number, line in chain.from_iterable(text.lines() for text in texts):
            line, is_fallback = _FALLBACK.subn('"others"', line)
            if is_fallback and not is_last_word(count):
                continue
            rows = self._picked(number, line) if self.wanted else [self._all_values(line)]
            if not rows or (is_fallback and not is_last_word(count, rows[0][-1])):
                continue
            if label := _LABEL.match(line):
                places[""].label(number, label[1] or label[2], row)
            for name, index in self._targets(line, hints):
                places[name].index(number, int(index), may_stay=True)
            for row in rows:
                count += bool(self.wanted) or row != [line]
                yield number, row

    def _targets(self, line: str, hints: Hints) -> list[tuple[str, str]]:
        """Return the name and index of each word that the line assigns, as in code[3] = 2.

        Several on one line are taken for the bits of one word and ignored, unless `column` is a
        name or "all".
        """
        found = _TARGET.findall(line) if "]" in line or ")" in line else []
        if self.wanted:
            return [target for target in found if target[0] in self.names]
        return found if len(found) == 1 or hints.says_all else []

    def _picked(self, number: int, line: str) -> list[list[str]]:
        """Return a row for each time that the fields which were asked for occur on the line."""
        if len(self.wanted) == 1:
            return [[string_text(value)] for value in self.wanted[0].findall(line)]
        found = [list(map(string_text, pattern.findall(line))) for pattern in self.wanted]
        if len(set(map(len, found))) > 1:
            raise ValueError(f"line {number} has only some of the fields {', '.join(self.names)}")
        return list(map(list, zip(*found, strict=True)))

    def _all_values(self, line: str) -> list[str]:
        """Return the line's values; or the line as one field if it lacks the usual names."""
        names, values = _fields(line)
        return values if any(names) and self.names in ((), names) else [line]


def find_pairs(head: str, hints: Hints) -> Pairs | None:
    """Return how to read the named fields, or None if the text is not made of them."""
    if not ("=" in head or ":" in head) or any(re.search("[=:]", x) for x in hints.letters):
        return None
    wanted = [re.compile(rf"{x}(?<!\w{x}){_SIGN}({_VALUE})") for x in map(re.escape, hints.names)]
    if wanted and all(len(pattern.findall(head)) > 1 for pattern in wanted):
        return Pairs(hints.names, wanted)
    paired: list[str] = []
    others: list[str] = []
    for line in first_lines(head):
        (paired if re.search(_PAIR, mask_quoted(line)) else others).append(line)
    # The lines without a pair may be the words, below a few settings such as n=3. They are taken
    # for that if they are at least half of the lines and one starts with a number, or if more of
    # them look alike than there are lines with pairs.
    skeletons = Counter(re.sub(r"\w+", "x", line) for line in others if re.search(r"\w", line))
    has_numbers = any(re.match(r"\W*\d", line) for line in others) and len(others) >= len(paired)
    if has_numbers or len(paired) < max(skeletons.values(), default=1):
        return None
    rows = [_fields(line)[0] for line in paired]
    usual = Counter(rows).most_common(1)[0][0]
    return Pairs(usual if len(rows) > 1 and mostly(row == usual for row in rows) else (), [])


def _fields(line: str) -> tuple[tuple[str, ...], list[str]]:
    """Return the names and the values on a line. A field without a name has the name ""."""
    fields = re.findall(_FIELD, line)
    first = next((i for i, (name, _) in enumerate(fields) if name), 0)
    kept = [x for x in fields[:first] if x[1][0] in "0123456789\"'"]  # this drops keywords
    kept += fields[first:]
    return tuple(name for name, _ in kept), [string_text(value) for _, value in kept]
