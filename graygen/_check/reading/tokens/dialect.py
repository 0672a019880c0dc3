"""`find_dialect` infers how lines hold their fields, and `Dialect` splits lines accordingly.

A dialect is a delimiter and the decorations to strip, such as bullets, brackets and markup.
`tokenise` finds it from the first lines, and `grids` applies it to the rest.
"""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...._text.syntax import unquoted

DELIMITERS = "|\t;,"  # in order of precedence; without any of them, spaces separate the fields

_BULLETS = r"-\s+", r"\*\s+", r"\+\s+", r"\u2022\s*", r">\s+", r"\[ *\d+,?\]\s+"  # the last is R's
_ITEM = r"\d+[.)]\s+(?!\d+\.(?!\d))"  # "1. " or "1) ", but not NumPy's floats "1. 0. 0."
# "3: " but not a time, or "3 " before a bracket
_LABEL = r"(?!\d+:\d\d[:.])\d+\s*:\s*|\d+\s+(?=[(\[])"
_RULE = re.compile(r"[-=:|+~ \t\u2500-\u257f]*")
_BARS = str.maketrans("\u2502\u2503\u2506\u2551", "||||")
_MARKUP = re.compile(r"`|\*\*")
_ARROW = re.compile(r"->|\u2192")
_SIGNS = re.compile(r"[-+*](?:\s+[-+*0])+")  # such as "+ - 0": letters, and not a bullet


class Cells(NamedTuple):
    """Patterns for a table without an ordinary delimiter: LaTeX, HTML, or lines such as 3-010."""

    row: str  # what the lines with words match
    joint: str  # between two cells
    markup: str = r"(?!)"

    def with_bars(self, line: str) -> str:
        """Return the line without markup, and with | between its cells."""
        return re.sub(self.markup, "", re.sub(self.joint, "|", line)).strip()


_LATEX = Cells(r".*\s&\s|.*&.*\\\\", "&", r"\\\\|\$|\\(?:begin|end|c?line)\{.*|\\[a-z]+|[{}]")
_HTML = Cells(r"(?i).*</t[dh]>\s*<t[dh]", r"(?i)</t[dh]>", r"<[^<>]{1,200}>")
_JOINED = Cells(r"\d+[-=/)]\d\d+$", r"(?<=\d)[-=/)](?=\d)")


class Dialect(NamedTuple):
    """The delimiter, and the decorations that most lines have."""

    delimiter: str = " "
    marker: str = ""  # a pattern for the bullet, item number or label that begins a line
    keeps_marker: bool = False  # the marker becomes the first field
    has_brackets: bool = False
    has_markup: bool = False
    has_arrows: bool = False
    is_continued: bool = False  # each line ends in a comma
    cells: Cells | None = None

    @property
    def is_plain(self) -> bool:
        """Whether the lines have no decorations, so that they can be split as they are."""
        is_decorated = self.marker or self.has_brackets or self.has_markup or self.has_arrows
        return not is_decorated and self.delimiter != "|"

    @property
    def numbering(self) -> str:
        """A pattern for the number of an item, as in "3. 010" or "3-010"; "" if there is none."""
        return r"^(\d+)[-.=/)]" if self.marker == _ITEM or self.cells == _JOINED else ""

    def column_at(self, line: str, offset: int) -> int:
        """Return the index of the field at an offset of a line, or -1 if it is a decoration."""
        if self.marker and (found := re.match(self.marker, line)) and offset < found.end():
            return 0 if self.keeps_marker else -1
        return len(self.fields(self.bare(line[:offset] + "0"))) - 1

    def bare(self, line: str) -> str:
        """Return a stripped line without its decorations; "" if it has nothing else."""
        label = ""
        if self.cells:
            line = self.cells.with_bars(line)
        if self.has_markup:
            line = _MARKUP.sub("", line)
        if self.has_arrows:
            line = _ARROW.sub(" ", line).strip()
        if self.marker and (found := re.match(self.marker, line)):
            line = line[found.end() :]
            label = found[0].strip(" \t:.)") + self.delimiter if self.keeps_marker else ""
        if self.has_brackets:
            line = line.lstrip("([{ ").rstrip(")]}, \t;")
        if self.delimiter == "|":
            line = line if line.isascii() else line.translate(_BARS)
            line = "" if _RULE.fullmatch(line) else line.removeprefix("|").removesuffix("|")
        return (label + line).rstrip(" \t,;")

    def fields(self, line: str) -> list[str]:
        """Return the fields of a line from `bare`. A line with an unmatched quote is one field."""
        if self.delimiter == " ":
            line = line.replace("\t", " ").strip()
        if '"' not in line:
            fields = line.split(None if self.delimiter == " " else self.delimiter)
            return list(map(str.strip, fields) if "'" not in line else map(_plain, fields))
        if line.count('"') % 2:
            return [line]
        try:
            (fields,) = csv.reader([line], delimiter=self.delimiter, skipinitialspace=True)
        except csv.Error:
            return [line]
        return [x if '"' + x.replace('"', '""') + '"' in line else _plain(x) for x in fields]


def _plain(field: str) -> str:
    return unquoted(field.strip())


def mostly(truths: Iterable[object]) -> bool:
    """Whether more than half are true."""
    votes = Counter(map(bool, truths))
    return votes[True] > votes[False]


def mask_quoted(line: str) -> str:
    """Return the line with each quoted string, quotes included, replaced by as many underscores."""
    return re.sub(r""""[^"]*"|(?<!\w)'[^'"]+'(?!\w)""", lambda found: "_" * len(found[0]), line)


def find_dialect(lines: Sequence[str], keeps_labels: bool = False) -> Dialect:
    """Return the dialect of some stripped lines, which may include titles."""
    numeric = [x for x in lines if re.search(r"\d", x) and not re.search(r"[g-zG-Z]{2}", x)]
    lines = list(map(mask_quoted, numeric if 5 * len(numeric) > len(lines) else lines))

    def most_match(pattern: str) -> bool:
        return mostly(map(re.compile(pattern).match, lines))

    # In lines such as 3-010, the sign separates a key from a word only if the keys seldom recur.
    # Otherwise the sign is a letter.
    is_keyed = 4 * len({re.split(r"\D", line)[0] for line in lines}) > 3 * len(lines) > 6
    for cells in (_LATEX, _HTML, _JOINED)[: 2 + is_keyed]:
        rows = sum(bool(re.match(cells.row, line)) for line in lines)
        if most_match(cells.row) or (rows > 2 and 4 * rows > len(lines) and cells != _JOINED):
            return Dialect("|", cells=cells)
    has_signs = mostly(map(_SIGNS.fullmatch, lines)) and any(x[1:].strip("0 \t") for x in lines)
    has_signs |= len({line[0] for line in lines if re.match(r"[-+]\s", line)}) > 1
    marker = next(filter(most_match, (*_BULLETS[3 * has_signs :], _ITEM, _LABEL)), "")
    lines = [re.sub(f"^(?:{marker})", "", line).translate(_BARS) for line in lines]
    is_marked_up = bool(marker) or most_match(r"`|.*\|")
    has_brackets = most_match(r"[(\[{].*\w")
    is_continued = not has_brackets and mostly(line.endswith(",") for line in lines)
    return Dialect(
        delimiter=_delimiter([line.rstrip(" \t,;") for line in lines]),
        marker=marker,
        keeps_marker=marker == _LABEL or (marker == _ITEM and keeps_labels),
        has_brackets=has_brackets,
        has_markup=is_marked_up and any(map(_MARKUP.search, lines)),
        has_arrows=mostly(map(_ARROW.search, lines)),
        is_continued=is_continued,
    )


def _delimiter(lines: Sequence[str]) -> str:
    votes = Counter(next((mark for mark in DELIMITERS if mark in line), " ") for line in lines)
    delimiter = max(DELIMITERS, key=votes.__getitem__)
    is_padding = delimiter == "\t" and mostly("\t\t" in line for line in lines)
    return delimiter if 0 < 2 * votes[delimiter] >= len(lines) and not is_padding else " "
