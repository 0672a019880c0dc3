"""The syntax of a log, whose lines have fields such as name=value or "name": value."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Iterator

from ...._arguments import Blank, show
from ...._text.syntax import unquoted
from ..hints import Hints
from ..lines import Chunk
from ..numbering import INDEX_NAMES
from ..records import Layout, Record, Records, Unclear
from .comments import ANYWHERE, Cleaner, first_lines

_VALUE = r""""(?:[^"\\]|\\.)*"|'[^'\s]*'|\([^()]*\)|\[[^\[\]]*\]|[^\s,;:=(){}<>|]+(?![^\s,;)}>|])"""
_FIELD = re.compile(rf"""(?<![\w.])([^\W\d][\w.]{{0,99}})["']? *[=:][ \t]*({_VALUE})(?! *=)""")


def log_records(
    chunks: Iterator[Chunk], raw: str, head: str, hints: Hints
) -> tuple[Layout, Records] | None:
    """Return the fields that `column` names, or None if the text is no log.

    `raw` is the start of the text, and `head` the same without comments.
    """
    if not ("=" in raw or ":" in raw) or any(re.search("[=:]", x) for x in hints.letters):
        return None
    values, cleaner = _values(head), Cleaner(ANYWHERE)
    if not (head.strip() and values.keys() >= {*hints.names}):  # a simulator may begin lines with #
        values, cleaner = _values(raw), Cleaner("^#(?= )")
    if hints.names and all(name in values for name in hints.names):
        count = len(values[hints.names[0]])
        indexes = [x for x in values if x.lower() in INDEX_NAMES and len(values[x]) == count]
        names = tuple(dict.fromkeys([*hints.names, *indexes]))
        layout = Layout(" of a log", is_table=True, names=names)
        return layout, _records(chunks, cleaner, names, len(set(hints.names)))
    lines = first_lines(head)
    has_pairs = [bool(re.search(r"\w *= *\S|[^\W\d] *: *[^\s/]", line)) for line in lines]
    if values and 2 * sum(has_pairs) >= len(lines) and all(type(x) is str for x in hints.columns):
        way = hints.say("column", Blank("NAME"))
        raise Unclear(
            f"it has the fields {show(list(values))}; say which has the words with {way}",
            [({"column": name}, found) for name, found in values.items()],
        )
    return None


def _values(text: str) -> dict[str, list[str]]:
    """Return the values of each name that has several."""
    values = defaultdict(list)
    for name, value in _FIELD.findall(text):
        values[name].append(unquoted(value))
    return {name: found for name, found in values.items() if len(found) > 1}


def _records(
    chunks: Iterator[Chunk], cleaner: Cleaner, names: tuple[str, ...], needed: int
) -> Iterator[Record]:
    """Yield the values of the lines that have the first `needed` names. Others are passed over."""
    wanted = re.compile(rf"""(?<![\w.])({"|".join(map(re.escape, names[:needed]))})["']? *[=:]""")
    for chunk in chunks:
        for number, line in enumerate(cleaner.text(chunk).split("\n"), chunk.number):
            if not (found := wanted.findall(line)):
                continue
            fields = dict(_FIELD.findall(line))
            if len(found) != needed or not fields.keys() >= {*names[:needed]}:
                error = Unclear if len(found) > needed else ValueError
                raise error(f"line {number} must have one value of {show(names[:needed])}")
            yield number, [_text(fields.get(name, "")) for name in names]
    cleaner.finish()


def _text(value: str) -> str:
    return str(json.loads(value)) if value[:1] == '"' and "\\" in value else unquoted(value)
