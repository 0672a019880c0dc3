"""The caller's ways to point at the words: `lines` and `match`. `tokenise` calls both.

Neither guesses anything, so they settle a file in any language.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, islice

from ...._arguments import plural, show
from ..batches import Layout, LeftAside, Record
from ..hints import Hints
from ..lines import Chunk, folded
from ..streams import Unreadable
from .comments import SAMPLE_LINES
from .dialect import find_dialect


def within_lines(chunks: Iterator[Chunk], first: int, last: int | None) -> Iterator[Chunk]:
    """Yield the lines from `first` to `last`, or to the end. Nothing after them is read."""
    end = 0
    for chunk in chunks:
        end = chunk.number + chunk.count - 1
        if last is not None and last <= end:
            yield chunk.split(last + 1)[0].split(first)[1]
            return
        if first <= end:
            yield chunk.split(first)[1]
    if end < (last or first):
        raise Unreadable(f"it has {plural(end, 'line')}, so there is no line {show(last or first)}")


def matched_records(
    chunks: Iterator[Chunk], pattern: re.Pattern[str], hints: Hints, aside: LeftAside
) -> tuple[Layout, Iterator[Record]]:
    """Return the layout of the pattern's matches, and a record for each."""
    records = _matches(chunks, pattern, hints, aside)
    layout = Layout("the matches", is_table=True, is_embedded=True)
    if pattern.groups > 1:
        return layout._replace(are_positions=True), records
    first = list(islice(records, SAMPLE_LINES))
    dialect = find_dialect([word for _, (word,) in first if word] or ["0"])
    words = (
        (number, dialect.fields(dialect.bare(word)) or [word])
        for number, (word,) in chain(first, records)
    )
    return layout._replace(is_bare=dialect.is_plain), words


def _matches(
    chunks: Iterator[Chunk], pattern: re.Pattern[str], hints: Hints, aside: LeftAside
) -> Iterator[Record]:
    """Yield the groups of each match, or the whole match if there are none. Skip empty matches."""
    clean, last = folded if hints.may_fold else str, 0
    for chunk in chunks:
        for number, line in enumerate(chunk.text().split("\n")[:-1], chunk.number):
            for found in pattern.finditer(line):
                groups = found.groups() or (found[0],)
                if not (found[0] or any(groups)):
                    continue
                if None in groups:
                    raise Unreadable(
                        f"on line {number}, group {groups.index(None) + 1} of the pattern has no "
                        f"part in the match {show(found[0])}; for a group that is no position, "
                        "write (?:...)"
                    )
                last = number
                yield number, [clean(group).strip() for group in groups]
            if last != number:
                aside.add(number, line)
    if not last:
        where = "those lines" if hints.lines else "it"
        raise Unreadable(f"{hints.say('match', pattern.pattern)} matches nothing in {where}")
