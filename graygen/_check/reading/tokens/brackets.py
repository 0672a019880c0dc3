"""`Parser` reads a list in brackets, flat or nested, from text that arrives in pieces.

`lists` finds the opening bracket and feeds it the text. `places` checks any indices and keys.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...._arguments import Blank, show
from ..batches import Record
from ..lines import folded
from ..numerals import number
from .places import Label, Places

MAX_DEPTH = 32
LONG_ROW = 2**14  # fields; a longer row cannot be one word, and is yielded in parts

CLOSERS = {"[": "]", "{": "}", "(": ")"}
_ATOM = (
    r'\w{0,8}"(?:[^"\\\n]|\\.){0,70000}"'
    r"|[bu]?'(?![sS]?[bodh][0-9a-fA-F_]+\s*[,)}\]])[^'\n]*'"  # but not Verilog's 'h3
    r"|[^\s,;:=\[\]{}()]+"
)
# The groups `numbers` and `strings` only save time, by matching many items at once.
_TOKEN = rf"""(?x)(?:(?P<numbers>[0-9][0-9, ]{{0,65535}}(?:,|(?=[\]\n])))
    |(?P<strings>(?:"\w{{0,4096}}",[ ]?){{2,4096}}|(?:'\w{{0,4096}}',[ ]?){{2,4096}})
    |(?P<index>\[[ ]*\d\w{{0,17}}[ ]*\][ \t]*=|\d{{1,18}}[ \t]*=>)
    |(?P<open>(?:[A-Za-z_][\w.]{{0,63}}(?=\()|'(?=\{{))?[\[{{(])|(?P<close>[\]}})])
    |(?P<atom>{_ATOM})(?P<key>[ \t]*(?::|=>?))?|(?P<line>\n)|(?P<other>[;:=]))[ \t,]*"""
_SETTINGS = {"device", "dtype", "shape"}  # keys after which a group has no more words
_FALLBACKS = {"default", "others", "OTHERS", "_"}  # keys of a default branch


@dataclass
class _Group:
    """A bracket that is still open, and what has been read inside it."""

    closer: str
    is_call: bool
    line: int
    fields: list[str] = field(default_factory=list)
    has_groups: bool = False
    is_over: bool = False  # what follows is a setting, such as dtype=uint8
    has_items: bool = False  # some have been yielded


class Parser:
    """Makes a record of each item of a flat list, or of each innermost list of a nested one.

    `size` is how many words the list has with those of its default branch, or 0 if that is unknown.
    """

    def __init__(self, line: int, places: Places, size: int) -> None:
        self.line, self.places, self.size = line, places, size
        self.groups: list[_Group] = []
        self.key: list[str] = []  # the coming item's key, if it is a number and so may be a word
        self.name = ""  # the coming item's key, if it is not a number
        self.has_names = False
        self.is_done = False
        self.end = 0

    def records(self, text: str) -> Iterator[Record]:
        """Yield the records in the next piece of text.

        If the list closes in it, set `is_done`, and set `end` to the offset at which the list ends.
        """
        groups = self.groups
        for token in re.finditer(_TOKEN, text):
            kind = token.lastgroup
            if kind == "line":
                self.line += 1
            elif kind == "open":
                self._open(token["open"])
            elif kind == "close":
                yield from self._close(token["close"])
                if not groups:
                    self.is_done, self.end = True, token.end()
                    return
            elif groups[-1].is_over:
                continue
            elif kind == "numbers":
                yield from self._add(token[0].replace(",", " ").split())
            elif kind == "strings":
                yield from self._add(token[0].split(token[0][0])[1::2])
            elif kind == "atom":
                yield from self._add([string_text(token["atom"])])
            elif kind == "key":
                self._take_key(string_text(token["atom"]))
            elif kind == "index":
                index = number(token["index"].strip("[] \t=>"), 10)
                if len(groups) == 1 and index is not None:
                    self.places.take_index(self.line, index)
            else:
                raise ValueError(f"line {self.line} has a stray {show(token[0][0])} in the list")

    def _take_key(self, key: str) -> None:
        group, is_outer = self.groups[-1], len(self.groups) == 1
        group.is_over = key in _SETTINGS or (key in _FALLBACKS and not is_outer)
        self.key = [key] if key[:1].isdigit() and is_outer else []
        self.name = key if is_outer and not self.key else ""

    def _open(self, token: str) -> None:
        if len(self.groups) == MAX_DEPTH:
            raise ValueError(f"line {self.line} nests lists more than {MAX_DEPTH} deep")
        if len(self.groups) == 1 and not self.groups[0].is_over:
            self._begin_item("")
        is_over = bool(self.groups) and self.groups[-1].is_over
        is_call = token[0] not in "[{('"
        self.groups.append(_Group(CLOSERS[token[-1]], is_call, self.line, is_over=is_over))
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
        if self.groups[-1].fields or self.groups[-1].has_items:
            raise self._mixed_error()
        if group.fields:
            self.places.take_words([""])
            yield group.line, group.fields

    def _add(self, fields: list[str]) -> Iterator[Record]:
        """Take items of the innermost open list. In a flat list, yield them at once."""
        group = self.groups[-1]
        if len(self.groups) == 1 and not self._begin_item(fields[0]):
            return
        if group.has_groups:
            raise self._mixed_error()
        if len(self.groups) == 1:
            if self.has_names and not self.name and fields[0][:1].isalpha():
                raise ValueError(f"line {self.line} gives {fields[0]} no value; write it out")
            self.places.take_words(fields)
            key, self.key, group.has_items = self.key, [], True
            self.has_names, self.name = self.has_names or bool(self.name), ""
            yield from [(self.line, [*key, item]) for item in fields]
        elif len(group.fields) < LONG_ROW:
            group.fields += fields
        else:
            yield group.line, group.fields
            group.fields, group.line = fields, self.line

    def _begin_item(self, value: str) -> bool:
        """Check the key of an item of the outer list, and return whether the item counts.

        `value` is "" if the item is a list itself. Nothing counts after an unused default branch.
        """
        if self.key:
            column = 0 if value else -1
            self.places.take_label(self.line, Label((self.key[0],), 0), column, [value])
        elif self.name in _FALLBACKS:
            self.groups[0].is_over = not self.places.is_last_word(self.line, value, self.size)
        return not self.groups[0].is_over

    def _mixed_error(self) -> ValueError:
        return ValueError(
            f"line {self.line} has lists beside single items; if the words are in one field, "
            f"pass {self.places.hints.say('column', Blank('NAME'))}"
        )


def string_text(atom: str) -> str:
    """Return an item without its quotes. VHDL's x"0F" is a number, and is returned unchanged."""
    if atom[-1] == "'" and "'" in atom[:2] and len(atom) > 1:
        return atom[atom.index("'") + 1 : -1]
    if atom[0] == '"' == atom[-1] and len(atom) > 1:
        try:
            return folded(json.loads(atom)) if "\\" in atom else atom[1:-1]
        except ValueError:
            return atom[1:-1]
    return atom
