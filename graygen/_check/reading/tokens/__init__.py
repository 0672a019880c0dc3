"""`tokenise` turns the chunks of `lines` into batches of records, for `_check.files`.

The start of the text decides which syntax all of it is read by: a list in brackets (`lists`), a
memory file (`memory`), name=value fields (`pairs`), or else rows of fields (`dialect`, `grids`).
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain

from ..batches import Batch, Layout, batched
from ..hints import Hints
from ..lines import Chunk, folded
from . import lists, memory, pairs
from .comments import Cleaner, Text, find_cleaner, first_lines
from .dialect import Dialect, find_dialect
from .grids import aligned_batch, row_batches

HEAD_BYTES = 2**16  # the syntax is found from at least this much of the file
HEAD_CHARACTERS = 2**21  # and from at most this much

# The line above a rule such as |---|---|.
_MARKDOWN_HEADER = re.compile(r"\A(?:[^|\n]*\n)*?([^\n]*)\n[ |:]*-[- :]*\|[-|: ]*\n")
_WAVEFORM = re.compile(r"\s*\$(?:comment|date|scope|timescale|var|version)\s")


def tokenise(chunks: Iterator[Chunk], hints: Hints) -> tuple[Layout, Iterator[Batch]]:
    """Return the layout of a text, and its records."""
    header: list[str] = []
    chunks = _after_header(chunks, hints.header or 0, header)
    held, head, cleaner = _head(chunks, hints)
    chunks = chain(held, chunks)
    if _WAVEFORM.match(head.text):
        raise ValueError(
            "it is a VCD waveform; export the signal's values as text, one on each line, "
            f"and pass {hints.say('trace', True)}"
        )
    texts = cleaner.texts(chunks)
    if start := lists.find_list(head, hints):
        return start.layout, batched(lists.list_records(texts, start, hints))
    if memory.is_memory(head.text):
        return memory.LAYOUT, batched(memory.memory_records(texts))
    if syntax := pairs.find_pairs(head.text, hints):
        return syntax.layout, batched(syntax.records(texts, hints))
    dialect = find_dialect(first_lines(head.text), keeps_labels=hints.numbered)
    if not header and dialect.delimiter == "|" and (ruled := _MARKDOWN_HEADER.search(head.text)):
        header.append(ruled[1].strip())
    layout = Layout(
        is_bare=dialect.is_plain and not dialect.is_continued,
        is_continued=dialect.is_continued,
        is_table=dialect.delimiter == "|" or dialect.keeps_marker,
        may_have_prose=True,
        names=tuple(dialect.fields(dialect.bare(header[0]))) if header else (),
    )
    return layout, _rows(chunks, cleaner, dialect)


def _after_header(chunks: Iterator[Chunk], count: int, last: list[str]) -> Iterator[Chunk]:
    """Yield the chunks without the first `count` lines.

    The last skipped line that has a letter or a digit is stored in `last`: it may name the columns.
    """
    for chunk in chunks:
        if chunk.number <= count:
            skips = min(count + 1 - chunk.number, len(chunk.data))
            rest = chunk.data.split(b"\n", skips)[-1]
            skipped = chunk.data[: len(chunk.data) - len(rest)][-HEAD_BYTES:]
            lines = folded(Chunk(0, skipped).text()).split("\n")
            last[:] = [line.strip() for line in lines if re.search(r"\w", line)][-1:] or last
            chunk = Chunk(chunk.number + skips, rest)
        if chunk.data:
            yield chunk


def _head(chunks: Iterator[Chunk], hints: Hints) -> tuple[list[Chunk], Text, Cleaner]:
    """Return the first chunks that hold more than comments, their clean text, and the cleaner."""
    comment = 0  # the line on which a block comment began, while it is open
    while True:
        held, size = [], 0
        while size < HEAD_BYTES and (chunk := next(chunks, None)):
            held.append(chunk)
            size += len(chunk.data)
        whole = Chunk(held[0].number if held else 1, b"".join([chunk.data for chunk in held]))
        cleaner = find_cleaner(whole, hints)
        cleaner.comment = comment
        number, text = cleaner.text(whole)
        if size < HEAD_BYTES or not text.isspace():
            cleaner.comment = comment
            return held, Text(number, text[:HEAD_CHARACTERS]), cleaner
        comment = cleaner.comment


def _rows(chunks: Iterator[Chunk], cleaner: Cleaner, dialect: Dialect) -> Iterator[Batch]:
    for chunk in chunks:
        if dialect.is_plain and not cleaner.comment and (batch := aligned_batch(chunk, dialect)):
            yield batch
        else:
            yield from row_batches(cleaner.text(chunk), dialect)
    cleaner.finish()
