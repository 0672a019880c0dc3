"""Blanks out comments. `comment_pattern` chooses where they may begin, and a `Cleaner` does it."""

from __future__ import annotations

import re
from itertools import islice

from ...._text.syntax import CELL_ERROR
from ..hints import Hints
from ..lines import Chunk

HEAD_CHARACTERS = 2**17  # the syntax is found from this much of a file
HEAD_LINES = 256

QUOTED = r"""(?<![^\s,;|(\[{=:])(?:"(?:[^"]|""){0,65536}"|'[^'"\n]{1,4096}'(?!\w))"""
_BLOCK = r"/\*(?s:.*?)(?:\*/|\Z)"
_OWN_LINE = rf"^[ \t]*(?:{_BLOCK}|(?:```|//|--[ \t]|#(?![^\s#].*[,;\t])).*)"
# Comments on their own line, or set off by whitespace, as in "a # b" but not "a #1".
_SET_OFF = rf"{_OWN_LINE}|(?<=[ \t])(?:{_BLOCK}|(?:#|//|--)(?!\S).*)"
# A # may follow a number directly, but not a letter, as in the note C#. "#10 a = 1;" is a delay.
ANYWHERE = rf"{_BLOCK}|(?:^```|//|(?<![^\s\d,;)\]}}])#(?![\d(].*;)|(?<!\S)--[ \t]).*"
_NOWHERE = "(?!)"
_PICTURE = re.compile(r"(?<!\S)[^\w\s#/\"]{1,4096}#[^\w\s]{0,4096}(?!\S)")  # a word such as ..#.


class Cleaner:
    """Decodes the chunks of one file in order, and blanks the comments that a pattern matches."""

    def __init__(self, comments: str) -> None:
        # Quoted text, VHDL's 16#F# and a spreadsheet's #N/A hold no comment.
        self._pattern = rf"(?m)(?P<kept>{QUOTED}|\b\d\d?#\w+#|{CELL_ERROR})|{comments}"
        self.comment = 0  # the line on which a block comment began, while it is open

    def text(self, chunk: Chunk) -> str:
        """Return the chunk's text. If it ends inside a block comment, the next goes on in it."""
        text, before, self.comment = chunk.text(), self.comment, 0
        if not before:
            return self.blanked(text, chunk.number)
        inside, closing, text = text.partition("*/")
        self.comment, lines = 0 if closing else before, inside.count("\n")
        return "\n" * lines + self.blanked(text, chunk.number + lines)

    def finish(self) -> None:
        if self.comment:
            raise ValueError(f"the comment on line {self.comment} is not closed")

    def blanked(self, text: str, number: int = 1) -> str:
        """Return the text with spaces in place of its comments."""

        def replacement(found: re.Match[str]) -> str:
            if found["kept"]:
                return found[0]
            if (comment := found[0].lstrip()).startswith("/*") and "*/" not in comment[2:]:
                self.comment = number + text.count("\n", 0, found.start())
            return "\n".join([" " * len(line) for line in found[0].split("\n")])

        has_marks = any(mark in text for mark in "#/`-;%!")
        return re.sub(self._pattern, replacement, text) if has_marks else text


def first_lines(text: str) -> list[str]:
    """Return the first lines that are not blank, with an underscore for each quoted text."""
    lines = filter(None, map(str.rstrip, re.sub(QUOTED, "_", text).split("\n")))
    return list(islice(lines, HEAD_LINES))


def comment_pattern(head: str, hints: Hints) -> str:
    """Return the widest pattern for comments that takes no letters from a file that begins so."""
    if "#" in head and len(_PICTURE.findall(head)) > 1:
        return _NOWHERE
    letters = "".join(f",{letter}\n" for letter in hints.letters)
    for pattern in ANYWHERE, _SET_OFF:
        clean = Cleaner(pattern).blanked(head)
        pairs = zip(clean.split("\n"), head.split("\n"), strict=True)
        kept = {whole: line.strip() for line, whole in pairs if line.strip()}
        # Fields such as "a #1" are letters if they tell many lines apart, as comments seldom do.
        are_remarks = 4 * len(set(kept.values())) >= 3 * len(kept)
        has_numbers = 2 * sum(bool(re.fullmatch(r"[\W\d]+|.*=.*", x)) for x in kept.values())
        if pattern == ANYWHERE and re.search(r"(?m)^#\S*[,;\t].*\n#\S*[,;\t]", head):
            continue  # such as the colours #f00 and #00f
        is_safe = Cleaner(pattern).blanked(letters) == letters
        if is_safe and (are_remarks or has_numbers >= len(kept)):
            return pattern
    return _OWN_LINE
