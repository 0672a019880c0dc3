"""One list in brackets: JSON, what Python prints, or an array declaration in source code."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, islice
from typing import NamedTuple

from ..._arguments import Blank, show
from ..batches import Layout, Record
from ..hints import Hints
from .comments import Text, first_lines
from .dialect import outline

MAX_DEPTH = 32
LONG_ROW = 2**14  # fields; a longer row is no single word, and is passed on in parts
PEEK = 2**14  # characters that show whether a bracket opens a list of words
MAX_TRIED = 256  # brackets in one text

_CLOSER = {"[": "]", "{": "}", "(": ")"}
_MAKER = r"(?:new\s+\w+[\[\] ]+|&|vec!|'|[A-Za-z_][\w.]{0,63}(?=\())?"
_START = re.compile(
    rf"(?:^[ \t]*|(?:[=:]|<-|\breturn\b)\s{{0,200}}|(?<=[\w\]])[ \t]{{0,9}}(?=\{{)){_MAKER}(?=[\[{{(])", re.M
)
_ATOM = r"""\w{0,8}"(?:[^"\\\n]|\\.)*"|[bu]?'(?![sS]?[bodh][0-9a-fA-F_]+\s*[,)}\]])[^'\n]*'|[^\s,;:=\[\]{}()]+"""
_TOKEN = re.compile(
    rf"""(?P<numbers>(?:\d[\w']{{0,255}}(?![\w']|[ \t]*[:=(])(?:[ \t,]+|(?=[\]\n]))){{1,4096}})
    |(?P<index>(?:\[[ ]*\d{{1,18}}[ ]*\][ \t]*=|\d{{1,18}}[ \t]*=>))
    |(?P<open>(?:[A-Za-z_][\w.]{{0,63}}(?=\()|'(?=\{{))?[\[{{(])|(?P<close>[\]}})])
    |(?P<atom>{_ATOM})(?P<key>[ \t]*(?::|=>?))?|(?P<line>\n)|(?P<other>[;:=])""",
    re.VERBOSE,
)
_SETTINGS = {"default", "device", "dtype", "others", "shape"}  # keys that end the words
_LITERAL = re.compile(r"""(?<![\w.])(?:[bB]?\d[\w']*|[Tt]rue|[Ff]alse|"[^"\n]*"|'[^'\n]*')""")


class Start(NamedTuple):
    """Where a list begins."""

    line: int
    offset: int  # in its line
    name: str  # before the sign that introduces it
    is_one_line: bool
    layout: Layout


def find_list(head: Text, hints: Hints) -> Start | None:
    """Return the list that holds the words, if the text is not better read by lines."""
    found = list(islice(_lists(head), 8))
    if hints.names:
        chosen = [start for start, _ in _lists(head) if (start.name,) == hints.names]
        if len(chosen) != 1:
            return None
        return chosen[0]._replace(layout=chosen[0].layout._replace(is_picked=True))
    starts = [start for start, _ in found]
    if not starts:
        return None
    first = starts[0]
    if len(starts) > 1:
        if first.is_one_line and len({start.name for start in starts}) < len(starts):
            return None  # each line holds one
        raise _second(starts, hints)
    outside = head.text[: found[0][1].start], head.text[found[0][1].stop :]
    return None if first.is_one_line and any(map(_has_rows, outside)) else first


def _lists(text: Text) -> Iterator[tuple[Start, slice]]:
    """Yield the outermost lists of literals, and where they lie."""
    body, end = text.text, 0
    if not any(bracket in body for bracket in _CLOSER):
        return
    for found in islice(_START.finditer(body), MAX_TRIED):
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
    """Return where the bracket at `start` is closed. A long list is taken to fill the text."""
    depth = 0
    brackets = re.compile(r""""[^"\n]*"|(?<!\w)'[^'\s]{1,40}'|([\[{(])|([\]})])""")
    for found in islice(brackets.finditer(text, start), PEEK):
        depth += bool(found[1]) - bool(found[2])
        if not depth:
            return found.end()
    return len(text)


def _holds_words(inside: str) -> bool:
    """Whether brackets hold literals, and are no block of code or object with lists in it."""
    blotted = outline(inside)
    is_object = inside[0] == "{" and re.search(r"(?<!\d)[_a-zA-Z]['\" ]?:\s*[\[{]", blotted)
    is_range = re.fullmatch(r"\[[\w -]+:[\w -]+\]|\([\w -]+ (?:down)?to [\w -]+\)", blotted)
    has_literals = len(list(islice(_LITERAL.finditer(inside), 2))) == 2
    return has_literals and not (is_object or is_range or ";" in blotted)


def _has_rows(text: str) -> bool:
    """Whether text outside a list looks like more words: bare numbers, or lines all alike."""
    lines = first_lines(text)
    skeletons = (re.sub(r"[\w'.]+", "x", line) for line in lines)
    is_alike = any(len(list(islice(run, 4))) == 4 for _, run in groupby(skeletons))
    return is_alike or any(map(_is_numbers, lines))


def _is_numbers(line: str) -> bool:
    return all(part[0].isdigit() for part in re.findall(r"[^\s,;\"]+", line) or "-")


def _second(starts: list[Start], hints: Hints) -> ValueError:
    listed = ", ".join(f"{start.name} on line {start.line}".lstrip() for start in starts)
    way = hints.say("column", Blank("NAME")) if starts[0].name else "a file with one of them"
    return ValueError(f"it holds several lists ({listed}); say which has the words with {way}")


@dataclass
class _Group:
    closer: str
    is_call: bool
    line: int
    fields: list[str] = field(default_factory=list)
    has_groups: bool = False
    is_over: bool = False  # what follows is a setting, such as dtype=uint8
    count: int = 0  # of the words passed on


def list_records(texts: Iterator[Text], start: Start, hints: Hints) -> Iterator[Record]:
    """Yield each item of a flat list, or each innermost list of a nested one."""
    parser: _Parser | None = None
    for text in texts:
        body, number = text.text, text.number
        if parser is None:
            if start.line >= number + body.count("\n"):
                continue
            offset = len(body) - len(body.split("\n", start.line - number)[-1]) + start.offset
            _check_outside(Text(number, body[:offset]), start, hints)
            parser, body, number = _Parser(start.line, hints), body[offset:], start.line
        if not parser.is_done:
            yield from parser.records(body)
            body, number = body[parser.end :], parser.line
        if parser.is_done:
            _check_outside(Text(number, body), start, hints)
    if not (parser and parser.is_done):
        raise ValueError(f"it is cut short: the list on line {start.line} is not closed")


def _check_outside(text: Text, start: Start, hints: Hints) -> None:
    if start.layout.is_picked:
        return
    if text.number >= start.line and (found := next(_lists(text), None)):
        if found[0].line > start.line:
            raise _second([start, found[0]], hints)
    for number, line in text.lines():
        if _is_numbers(line):
            way = f"; pass {hints.say('header', number)} to skip it" * (number < start.line)
            raise ValueError(
                f"line {number} ({show(line)}) is outside the list on line {start.line}{way}"
            )


class _Parser:
    def __init__(self, line: int, hints: Hints) -> None:
        self.line, self.hints = line, hints
        self.groups: list[_Group] = []
        self.key: list[str] = []  # of a dictionary, if it may be a word itself
        self.index: int | None = None  # that the last item was given
        self.is_done = False
        self.end = 0

    def records(self, text: str) -> Iterator[Record]:
        """Read on until the text ends, or the list does, at `end`."""
        groups = self.groups
        for token in _TOKEN.finditer(text):
            kind = token.lastgroup
            if kind == "line":
                self.line += 1
            elif kind == "open":
                self._open(token[0])
            elif kind == "close":
                yield from self._close(token[0])
                if not groups:
                    self.is_done, self.end = True, token.end()
                    return
            elif groups[-1].is_over:
                continue
            elif kind == "numbers":
                yield from self._add(token[0].replace(",", " ").split())
            elif kind == "atom":
                yield from self._add([_unquoted(token[0])])
            elif kind == "key":
                key = _unquoted(token["atom"])
                groups[-1].is_over = key in _SETTINGS
                self.key = [key] if key[:1].isdigit() and len(groups) == 1 else []
            elif kind == "index":
                self._check_index(int(token[0].strip("[] \t=>")))
            else:
                raise ValueError(f"line {self.line} has a stray {show(token[0])} in the list")

    def _open(self, token: str) -> None:
        if len(self.groups) == MAX_DEPTH:
            raise ValueError(f"line {self.line} nests lists more than {MAX_DEPTH} deep")
        is_over = bool(self.groups) and self.groups[-1].is_over
        is_call = token[0] not in "[{('"
        self.groups.append(_Group(_CLOSER[token[-1]], is_call, self.line, is_over=is_over))
        self.key = []

    def _close(self, token: str) -> Iterator[Record]:
        group = self.groups.pop()
        if token != group.closer:
            raise ValueError(
                f"line {self.line} has {show(token)} where {show(group.closer)} is to close "
                f"the bracket on line {group.line}"
            )
        if not self.groups or self.groups[-1].is_over:
            return
        if group.is_call and len(group.fields) == 1:  # such as np.int64(3)
            yield from self._add(group.fields)
            return
        self.groups[-1].has_groups = True
        if self.groups[-1].fields or self.groups[-1].count:
            raise self._mixed()
        if group.fields:
            yield group.line, group.fields

    def _add(self, fields: list[str]) -> Iterator[Record]:
        group = self.groups[-1]
        if group.has_groups:
            raise self._mixed()
        if len(self.groups) == 1:
            group.count += len(fields)
            key, self.key = self.key, []
            yield from [(self.line, [*key, item]) for item in fields]
        elif len(group.fields) < LONG_ROW:
            group.fields += fields
        else:
            yield group.line, group.fields
            group.fields, group.line = fields, self.line

    def _check_index(self, index: int) -> None:
        if len(self.groups) == 1 and self.index not in (None, index - 1):
            raise ValueError(
                f"line {self.line} gives the index {index} after {self.index}; list them in order"
            )
        self.index = index

    def _mixed(self) -> ValueError:
        return ValueError(
            f"line {self.line} has lists beside single items; if the words are in one field, "
            f"pass {self.hints.say('column', Blank('NAME'))}"
        )


def _unquoted(atom: str) -> str:
    """Return a string's text. VHDL's x"0F" is a number, and stays whole."""
    if atom[-1] == "'" and "'" in atom[:2] and len(atom) > 1:
        return atom[atom.index("'") + 1 : -1]
    if atom[0] == '"' == atom[-1] and len(atom) > 1:
        try:
            return json.loads(atom) if "\\" in atom else atom[1:-1]
        except ValueError:
            return atom[1:-1]
    return atom
