"""The syntax of one list in brackets: JSON, what Python prints, or an array in source code.

`tokenise` calls `find_list` to locate the list, and `list_records` to read it with `brackets`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby, islice
from typing import NamedTuple

from ...._arguments import Blank, show
from ..batches import Layout, Record
from ..hints import Hints
from .brackets import CLOSERS, Parser
from .comments import Text, first_lines
from .dialect import mask_quoted

PEEK = 2**14  # characters that show whether a bracket opens a list of words
MAX_TRIED = 256  # opening brackets that are tried in one text

# What may come just before the bracket, such as `new int[]`, `vec!` or `np.array`.
_CONSTRUCTOR = r"(?:new\s+\w+[\[\] ]+|&|vec!|'|[A-Za-z_][\w.]{0,63}(?=\())?"
_START = (
    r"(?m)(?:^[ \t]*|(?:[=:]|<-|\breturn\b)\s{0,200}|(?<=[\w\]])[ \t]{0,9}(?=\{))"
    rf"{_CONSTRUCTOR}(?=[\[{{(])"
)
# What would change a list's value if it followed it, such as `+ [4]`, `* 2` or `[::-1]`.
_OPERATION = re.compile(r"\)*[ \t]*(?:(?:\+\+?|\*)[ \t]*[\w\[(]|\[[-\d :]).{0,40}")
_LITERAL = r"""(?<![\w.])(?:[bB]?\d[\w']*|[Tt]rue|[Ff]alse|"[^"\n]*"|'[bodh]\w|'[^'\n]*')"""


class Start(NamedTuple):
    """Where a list begins."""

    line: int
    offset: int  # in its line
    name: str  # the variable or key that the list is assigned to, or ""
    is_one_line: bool
    layout: Layout


def find_list(head: Text, hints: Hints) -> Start | None:
    """Return where the list of words starts, or None if the text should be read line by line."""
    if hints.names:
        chosen = [start for start, _ in _lists(head) if (start.name,) == hints.names]
        if len(chosen) != 1:
            return None
        return chosen[0]._replace(layout=chosen[0].layout._replace(is_picked=True))
    found = list(islice(_lists(head), 8))
    if not found:
        return None
    starts = [start for start, _ in found]
    first, span = found[0]
    if len(starts) > 1:
        if first.is_one_line and len({start.name for start in starts}) < len(starts):
            return None  # each line holds a list of its own
        raise _several_lists_error(starts, hints)
    outside = head.text[: span.start], head.text[span.stop :]
    return None if first.is_one_line and any(map(_has_rows, outside)) else first


def _lists(text: Text) -> Iterator[tuple[Start, slice]]:
    """Yield the start of each outermost list of literals, and its slice of the text."""
    body, end = text.text, 0
    if not any(bracket in body for bracket in CLOSERS):
        return
    for found in islice(re.finditer(_START, body), MAX_TRIED):
        if found.end() < end:
            continue
        stop = _end_of(body, found.end())
        inside = body[found.end() : min(stop, found.end() + PEEK)]
        if not _holds_words(inside):
            continue
        begin = body.rfind("\n", 0, found.end()) + 1
        before = body[max(found.start() - 200, 0) : found.start() + 1]
        name = re.search(r"""(\w+)["']?(?:\s*\[[^=]*\]|\s+:[^:=]+:)?\s*[=:<]$""", before)
        is_numbers = bool(re.match(r"""[^"']*?(?<![\w"'])\d""", inside)) and inside[0] != "("
        base = (8 if inside[0] == "{" else 10) if is_numbers else None
        line = text.number + body.count("\n", 0, begin)
        is_one_line = body.find("\n", found.end(), stop) < 0
        has_keys = bool(re.match(r"[\[({\s]*\{\s*[\w\"']+\s*:", inside))
        layout = Layout("a list", is_table=has_keys, base=None if has_keys else base)
        start = Start(line, found.end() - begin, name[1] if name else "", is_one_line, layout)
        yield start, slice(found.end(), end := stop)


def _end_of(text: str, start: int) -> int:
    """Return the offset after the bracket that closes the one at `start`.

    For a list that is very long or not closed, return the end of the text.
    """
    depth = 0
    brackets = re.compile(r""""[^"\n]*"|(?<!\w)'[^'\s]{1,40}'|([\[{(])|([\]})])""")
    for found in islice(brackets.finditer(text, start), PEEK):
        depth += bool(found[1]) - bool(found[2])
        if not depth:
            return found.end()
    return len(text)


def _holds_words(inside: str) -> bool:
    """Whether the bracketed text has two or more literals, and may be a list of words.

    A block of code, an object with lists in it, and a range such as [7:0] may not.
    """
    masked = mask_quoted(inside)
    is_object = inside[0] == "{" and re.search(r"(?<!\d)[_a-zA-Z]['\" ]?:\s*[\[{]", masked)
    is_range = re.fullmatch(r"\[[\w -]+:[\w -]+\]|\([\w -]+ (?:down)?to [\w -]+\)", masked)
    has_literals = len(list(islice(re.finditer(_LITERAL, inside), 2))) == 2
    return has_literals and not (is_object or is_range or ";" in masked)


def _has_rows(text: str) -> bool:
    """Whether text outside a list looks like more words: bare numbers, or four lines alike."""
    lines = first_lines(text)
    skeletons = (re.sub(r"[\w'.]+", "x", line) for line in lines)
    is_alike = any(len(list(islice(alike, 4))) == 4 for _, alike in groupby(skeletons))
    return is_alike or any(map(_is_numbers, lines))


def _is_numbers(line: str) -> bool:
    return all(part[0].isdigit() for part in re.findall(r"[^\s,;\"]+", line) or "-")


def _several_lists_error(starts: list[Start], hints: Hints) -> ValueError:
    listed = ", ".join(f"{start.name} on line {start.line}".lstrip() for start in starts)
    way = hints.say("column", Blank("NAME")) if starts[0].name else "a file with one of them"
    return ValueError(f"it holds several lists ({listed}); say which has the words with {way}")


def list_records(texts: Iterator[Text], start: Start, hints: Hints) -> Iterator[Record]:
    """Yield the records of the list. Raise a ValueError if there seem to be words outside it."""
    parser: Parser | None = None
    for text in texts:
        body, number = text.text, text.number
        if parser is None:
            if start.line >= number + body.count("\n"):
                continue
            offset = len(body) - len(body.split("\n", start.line - number)[-1]) + start.offset
            _check_outside(Text(number, body[:offset]), start, hints)
            parser, body, number = Parser(start.line, hints), body[offset:], start.line
        if not parser.is_done:
            yield from parser.records(body)
            body, number = body[parser.end :], parser.line
            if parser.is_done and (more := _OPERATION.match(body)):
                raise ValueError(
                    f"on line {number} the list goes on as {show(more[0].strip())}; "
                    "print its value, and check that"
                )
        if parser.is_done:
            _check_outside(Text(number, body), start, hints)
    if not (parser and parser.is_done):
        raise ValueError(f"it is cut short: the list on line {start.line} is not closed")


def _check_outside(text: Text, start: Start, hints: Hints) -> None:
    """Raise if text outside the list has another list or bare numbers, unless `column` chose it."""
    if start.layout.is_picked:
        return
    found = next(_lists(text), None) if text.number >= start.line else None
    if found and found[0].line > start.line:
        raise _several_lists_error([start, found[0]], hints)
    for number, line in text.lines():
        if _is_numbers(line):
            way = f"; pass {hints.say('header', number)} to skip it" * (number < start.line)
            raise ValueError(
                f"line {number} ({show(line)}) is outside the list on line {start.line}{way}"
            )
