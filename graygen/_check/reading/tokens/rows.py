"""The syntax of rows of fields, by which `tokenise` reads a text that has no other.

`dialect` says how a line holds its fields, and `grids` splits the lines.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..batches import Batch, Disorder, Layout
from ..hints import Hints
from ..lines import Chunk
from .comments import Cleaner, Text, first_lines
from .dialect import Dialect
from .grids import aligned_batch, row_batches
from .places import Places

# The line above a rule such as |---|---|.
_MARKDOWN_HEADER = re.compile(r"\A(?:[^|\n]*\n)*?([^\n]*)\n[ |:]*-[- :]*\|[-|: ]*\n")
_NAMED_START = re.compile(r"(?m)^[ \t]*[A-Za-z_][^=\n]{0,80}= *\d\w* *,\s*\d")  # as vector=0, 1,


def layout_of(head: Text, dialect: Dialect, header: list[str]) -> Layout:
    """Return the rows' layout. `header` holds the last skipped line, which may name the columns."""
    if dialect.is_continued and (found := _NAMED_START.search(head.text)):
        line = head.number + head.text.count("\n", 0, found.start())
        raise ValueError(f"line {line} has a name, and after it what may be the first words")
    if not header and dialect.delimiter == "|" and (ruled := _MARKDOWN_HEADER.search(head.text)):
        header = [ruled[1].strip()]
    return Layout(
        is_bare=dialect.is_plain and not dialect.is_continued,
        is_continued=dialect.is_continued,
        is_table=dialect.delimiter == "|" or dialect.keeps_marker,
        may_have_prose=True,
        names=tuple(dialect.fields(dialect.bare(header[0]))) if header else (),
    )


def places_of(head: Text, dialect: Dialect, hints: Hints, disorder: Disorder) -> Places | None:
    """Return a checker for the rows' labels and indexes, or None if they have none."""
    places = Places(hints, disorder, dialect.numbering)
    return places if sum(map(places.has_places, first_lines(head.text))) > 2 else None


def batches_of(
    chunks: Iterator[Chunk], cleaner: Cleaner, dialect: Dialect, places: Places | None
) -> Iterator[Batch]:
    for chunk in chunks:
        if dialect.is_plain and not cleaner.comment and (batch := aligned_batch(chunk, dialect)):
            yield batch
            continue
        text = cleaner.text(chunk)
        if places:
            _take_places(text, dialect, places)
        yield from row_batches(text, dialect)
    cleaner.finish()


def _take_places(text: Text, dialect: Dialect, places: Places) -> None:
    for number, line in text.lines():
        if labels := places.labels(line):
            places.take_labels(number, line, labels, dialect.column_at(line, labels[0].start))
        places.take_indexes(number, line)
