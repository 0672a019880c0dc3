"""Turns chunks into `Text` without comments, in which every line keeps its number.

`tokenise` calls `find_cleaner` on the start of a file, to choose where a comment may begin, and
passes the chunks through the resulting `Cleaner`.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, compress, count, islice
from typing import NamedTuple

from ...._text.syntax import CELL_ERROR
from ..hints import Hints
from ..lines import Chunk, folded
from .dialect import DELIMITERS, find_dialect, mostly

SAMPLE_LINES = 256
SAMPLE_CHARACTERS = 2**17
PART = 2**18  # characters split at a time
LONG_LINE = 2**21  # a longer line is cut into pieces, which are still too long to be one word

# Quoted text, VHDL's 16#F# and a spreadsheet's #N/A hold no comment.
_KEPT = rf"""(?P<kept>"[^"\n]*"|(?<!\w)'[^'\s]{{1,40}}'|\b(?:2|8|10|16)#\w+#|{CELL_ERROR})"""
_BLOCK = r"/\*(?s:.*?)(?:\*/|\Z)"
_OWN_LINE = rf"^[ \t]*(?:{_BLOCK}|(?:```|//|#(?![^\s#][^\n]*[,;\t])).*)"
# A # may start a comment right after a number, but not after a letter, as in the note C#.
_ANYWHERE = rf"""{_BLOCK}|(?:^```|//|(?<![^\s0-9])#|(?<=[,;)\]}}"'])#(?=\s)|(?<!\S)--[ \t]).*"""
# Comments on their own line, or set off by whitespace, as in "a # b" but not "a #1".
_SET_OFF = rf"{_OWN_LINE}|(?<=[ \t])(?:{_BLOCK}|(?:#|//|--(?=[ \t]))(?!\S).*)"
_NOWHERE = r"(?!)"
_TRANSCRIPT = r"^#(?!\S)"  # only the "# " with which some simulators begin every line

_NUMBER = re.compile(r"""[\s(\[{"'=+\-.]*(?:\d|$|[box]")""", re.IGNORECASE)
_PICTURE = re.compile(r"(?<!\S)[^\w\s#/]{1,4096}#[^\w\s]{0,4096}(?!\S)")  # a word such as ..#.
_QUOTES = list(zip("\u201c\u201d\u2018\u2019", "\"\"''", strict=True))


class Text(NamedTuple):
    """Consecutive lines of decoded text."""

    number: int  # of the first line
    text: str

    def parts(self) -> Iterator[Text]:
        """Yield the text in parts of whole lines. Only a very long line is cut, between fields."""
        number, text, start = self.number, self.text, 0
        while start < len(text):
            stop = text.rfind("\n", start, start + PART) + 1 or self._cut(start)
            part = text[start:stop]
            if not part.isspace():
                yield Text(number, part)
            number, start = number + part.count("\n"), stop

    def stripped(self) -> tuple[list[int], list[str]]:
        """Return the numbers of the lines that are not blank, and those lines stripped."""
        lines = list(map(str.strip, self.text.split("\n")))
        return list(compress(count(self.number), lines)), list(filter(None, lines))

    def lines(self) -> Iterator[tuple[int, str]]:
        return chain.from_iterable(zip(*part.stripped(), strict=True) for part in self.parts())

    def _cut(self, start: int) -> int:
        """Return the end of the long line at `start`, or a place to cut it if that is too far."""
        if end := self.text.find("\n", start, start + LONG_LINE) + 1:
            return end
        found = re.compile(r"[\s,;]").search(self.text, start + LONG_LINE // 2)
        return found.end() if found else len(self.text)


class Cleaner:
    """Decodes the chunks of one file in order, and removes the comments that a pattern matches."""

    def __init__(self, comments: str, may_fold: bool = True) -> None:
        self.pattern = f"(?m){_KEPT}|{comments}"
        self.may_fold = may_fold
        self.comment = 0  # the line on which a block comment began, while it is open

    def text(self, chunk: Chunk) -> Text:
        text = chunk.text()
        if self.may_fold:
            text = folded(text)
        if not text.isascii() and '"' not in text:
            for curly, straight in _QUOTES:
                text = text.replace(curly, straight)
        if self.comment:
            inside, closing, text = text.partition("*/")
            text = "\n" * inside.count("\n") + " " + text
            self.comment *= not closing
        return Text(chunk.number, self.strip(text, chunk.number))

    def texts(self, chunks: Iterator[Chunk]) -> Iterator[Text]:
        yield from map(self.text, chunks)
        self.finish()

    def finish(self) -> None:
        """Raise a ValueError if the file has ended inside a block comment."""
        if self.comment:
            raise ValueError(f"the comment on line {self.comment} is not closed")

    def strip(self, text: str, number: int = 1) -> str:
        """Return the text with each comment replaced by a space and its line feeds."""

        def replacement(found: re.Match[str]) -> str:
            if found["kept"]:
                return found[0]
            if found[0].lstrip().startswith("/*") and not found[0].lstrip()[2:].endswith("*/"):
                self.comment = number + text.count("\n", 0, found.start())
            return " " + "\n" * found[0].count("\n")

        has_marks = "#" in text or "/" in text or "`" in text or ("-" in text and "--" in text)
        return re.sub(self.pattern, replacement, text) if has_marks else text


def first_lines(text: str) -> list[str]:
    """Return the first lines that are not blank, stripped, and cut short if they are long."""
    found = re.finditer(r"(\S[^\n]{0,32767})[^\n]*", text.lstrip()[:SAMPLE_CHARACTERS])
    return [line[1].rstrip() for line in islice(found, SAMPLE_LINES)]


def find_cleaner(head: Chunk, hints: Hints) -> Cleaner:
    """Return the cleaner that suits a file which begins with this chunk."""
    text = Chunk(0, head.data[:SAMPLE_CHARACTERS]).text()
    return Cleaner(_comment_pattern(text, hints), hints.may_fold)


def _comment_pattern(text: str, hints: Hints) -> str:
    """Return the pattern for the file's comments. In a table, # and // may be part of a field."""

    def without(comments: str, text: str = text) -> str:
        return Cleaner(comments).strip(text)

    # A simulator's transcript looks like nothing but comments, or has the field that was asked for
    # only inside them.
    name = re.escape(hints.names[0]) if hints.names else r"\w"
    is_log = "# " in text and len(re.findall(rf"^# .*?{name} ?[=:]", text, re.MULTILINE)) > 2
    if is_log and not re.search(name, without(_SET_OFF)):
        return _TRANSCRIPT
    if "#" in text and len(_PICTURE.findall(text)) > 1 and '"' not in text:
        return _NOWHERE
    letters = " \n ".join(["", *hints.letters, ""])
    if without(_ANYWHERE, letters) != letters:
        inner = letters.replace("\n ", "\n,")
        return _SET_OFF if without(_SET_OFF, inner) == inner else _OWN_LINE
    if not any(delimiter in text for delimiter in DELIMITERS):
        return _ANYWHERE
    lines, whole = first_lines(without(_SET_OFF)), first_lines(without(_OWN_LINE))
    delimiter = find_dialect(whole).delimiter
    cut = first_lines(without(_ANYWHERE))
    if delimiter == " " or mostly(_is_numbers(line, delimiter) for line in cut):
        return _ANYWHERE
    fields = Counter(field.strip() for line in whole for field in line.split(delimiter))
    marked = [times for field, times in fields.items() if re.search(r"\s(?:#|//)(?!\S)", field)]
    # Fields such as "a # b" are letters if they recur and tell words apart, as comments seldom do.
    is_letters = min(marked, default=0) > 1 and len(set(whole)) > len(set(lines))
    return _OWN_LINE if is_letters else _SET_OFF


def _is_numbers(line: str, delimiter: str) -> bool:
    return all(map(_NUMBER.match, line.rstrip(delimiter).split(delimiter)))
