"""The records of the option `match`, which reads a file in any language."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...._arguments import show
from ...._text.syntax import unquoted
from ..hints import Hints
from ..lines import Chunk
from ..numbering import Index
from ..records import Layout, Record, Records

_COMMENT_MARK = re.compile(r"\s*(//|/\*|--|#(?![\d(])|[;%!@]|<!--)")  # but "#10" is a delay


def matched_records(
    chunks: Iterator[Chunk], pattern: re.Pattern[str], hints: Hints
) -> tuple[Layout, Records]:
    """Return the layout of the pattern's matches, and a record for each."""
    groups = [i for i in range(1, pattern.groups + 1) if i != pattern.groupindex.get("index")]
    if pattern.groups and not groups:
        raise ValueError("the pattern has a group for the index, and needs another for the word")
    layout = Layout(" in the matches", is_table=True, is_bare=True)
    return layout, _records(chunks, pattern, groups or [0], hints)


def _records(
    chunks: Iterator[Chunk], pattern: re.Pattern[str], groups: list[int], hints: Hints
) -> Iterator[Record]:
    """Yield the groups of each match. Skip a match that is empty, or in which none has a part."""
    index = Index() if "index" in pattern.groupindex else None
    marks: dict[str, int] = {}  # the first matched line that begins with each mark, or with none
    for chunk in chunks:
        for number, line in enumerate(chunk.text().split("\n")[:-1], chunk.number):
            for found in pattern.finditer(line):
                if index and found["index"] is not None:
                    index.take_label(number, unquoted(found["index"]))
                fields = [found[group] for group in groups]
                if fields.count(None) == len(fields) or not (found[0] or any(fields)):
                    continue
                if None in fields:
                    raise ValueError(
                        f"on line {number}, group {groups[fields.index(None)]} of the pattern has "
                        f"no part in the match {show(found[0])}; for a group that is no position, "
                        "write (?:...)"
                    )
                mark = _COMMENT_MARK.match(line, 0, found.start(groups[0]))
                marks.setdefault(mark[1] if mark else "", number)
                if len(marks) > 1:
                    raise ValueError(
                        f"line {marks[max(marks)]} begins with {max(marks)}, as a comment does, "
                        "and other matched lines do not; remove it, or leave it out of the pattern"
                    )
                if index:
                    index.take_word()
                yield number, [_bare(field.strip()) for field in fields]
    if index:
        index.finish()
    if not marks:
        where = "those lines" if hints.lines else "it"
        raise ValueError(f"{hints.say('match', pattern.pattern)} matches nothing in {where}")


def _bare(field: str) -> str:
    """Return a field without any quotes or brackets around it."""
    return (
        field[1:-1] if field[2:] and field[0] + field[-1] in ("()", "[]", "``") else unquoted(field)
    )
