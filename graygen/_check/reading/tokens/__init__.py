"""`tokenise` turns the chunks of `lines` into batches of records, for `_check.files`.

The caller may point at the words (`pointing`). Otherwise the start of the text decides which syntax
all of it is read by: a list in brackets (`lists`), a memory file (`memory`), name=value fields
(`pairs`), or else rows of fields (`rows`).
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain

from ..batches import Batch, Disorder, Layout, LeftAside, batched, named
from ..hints import Hints
from ..lines import Chunk, folded
from . import lists, memory, pairs, rows
from .comments import Cleaner, Text, find_cleaner, first_lines
from .declarations import stated_base, stated_width
from .dialect import find_dialect
from .line_breaks import with_whole_records
from .places import Places
from .pointing import matched_records, within_lines

HEAD_BYTES = 2**16  # the syntax is found from at least this much of the file
HEAD_CHARACTERS = 2**21  # and from at most this much

_WAVEFORM = re.compile(r"\s*\$(?:comment|date|scope|timescale|var|version)\s")
# A statement of a test bench, such as #10 code = 3;
_DELAYED = re.compile(
    r"#(?:\(\w+\)| ?\d[\w.]*|[A-Z_]+)[ \t;]+(\w+)[^=\n]{0,40}= *['\d][^;\n]{0,200};"
)


def tokenise(
    chunks: Iterator[Chunk], hints: Hints, aside: LeftAside, disorder: Disorder
) -> tuple[Layout, Iterator[Batch]]:
    """Return the layout of a text, and its records. Reading those fills in the last arguments."""
    header: list[str] = []
    if hints.lines:
        chunks = within_lines(chunks, *hints.lines)
    chunks = _after_header(chunks, hints.header or 0, header)
    if hints.match:
        layout, records = matched_records(chunks, hints.match, hints, aside)
        return layout, batched(records)
    chunks = with_whole_records(chunks)
    opening, held, head, cleaner = _head(chunks, hints)
    chunks = chain(held, chunks)
    if _WAVEFORM.match(head.text):
        raise ValueError(
            "it is a VCD waveform; export the signal's values as text, one on each line, "
            f"and pass {hints.say('trace', True)}"
        )
    texts, places = cleaner.texts(chunks), Places(hints, disorder)
    if start := lists.find_list(head, hints):
        layout, batches = start.layout, batched(lists.list_records(texts, start, places, aside))
    elif memory.is_memory(head.text):
        layout, batches = memory.LAYOUT, batched(memory.memory_records(texts))
    elif syntax := pairs.find_pairs(head, places):
        layout, batches = syntax.layout, batched(syntax.records(texts, places, aside))
    else:
        dialect = find_dialect(first_lines(head.text), keeps_labels=hints.numbered)
        layout = rows.layout_of(head, dialect, header)
        labelled = rows.places_of(head, dialect, hints, disorder)
        batches = rows.batches_of(chunks, cleaner, dialect, labelled)
    if not start:
        _check_no_delays(opening, head, hints)
    if not head.text.strip() and (first := next(opening.lines(), None)):
        layout = layout._replace(why_empty=f"no words are left: {_as_comment(*first)}")
    stated = head.text[:HEAD_BYTES]
    layout = layout._replace(stated_width=stated_width(stated, layout.name))
    return layout._replace(stated_base=stated_base(stated)), batches


def _after_header(chunks: Iterator[Chunk], count: int, last: list[str]) -> Iterator[Chunk]:
    """Yield the chunks without the first `count` lines of the file.

    The last skipped line that has a letter or a digit is stored in `last`: it may name the columns.
    """
    for chunk in chunks:
        if chunk.number <= count:
            skipped, chunk = chunk.split(count + 1)
            lines = folded(Chunk(0, skipped.data[-HEAD_BYTES:]).text()).split("\n")
            last[:] = [line.strip() for line in lines if re.search(r"\w", line)][-1:] or last
        if chunk.data:
            yield chunk


def _head(chunks: Iterator[Chunk], hints: Hints) -> tuple[Text, list[Chunk], Text, Cleaner]:
    """Return the start of the text with its comments; and the first chunks that hold more than
    comments, their clean text, and the cleaner."""
    comment = 0  # the line on which a block comment began, while it is open
    opening = None
    while True:
        held, size = [], 0
        while size < HEAD_BYTES and (chunk := next(chunks, None)):
            held.append(chunk)
            size += len(chunk.data)
        whole = Chunk(held[0].number if held else 1, b"".join([chunk.data for chunk in held]))
        opening = opening or Text(whole.number, Chunk(0, whole.data[:HEAD_BYTES]).text())
        cleaner = find_cleaner(whole, hints)
        cleaner.comment = comment
        number, text = cleaner.text(whole)
        if size < HEAD_BYTES or not text.isspace():
            cleaner.comment = comment
            return opening, held, Text(number, text[:HEAD_CHARACTERS]), cleaner
        comment = cleaner.comment


def _as_comment(number: int, line: str) -> str:
    mark = re.search(r"#|//|/\*|--|```|$", line)
    return f"{named((number, [line]))} is taken for a comment from its {mark and mark[0]} on"


def _check_no_delays(opening: Text, head: Text, hints: Hints) -> None:
    """Raise a ValueError if a word in a statement such as "#10 code = 3;" is taken for a comment.

    Without `column`, a signal may hold words if it is set three times so, or also without a delay.
    """
    if not _DELAYED.search(opening.text) or _DELAYED.search(head.text):
        return
    lines = ((number, line.partition("//")[0]) for number, line in opening.lines())
    delayed = [(name, number, line) for number, line in lines for name in _DELAYED.findall(line)]
    counts = Counter(name for name, _, _ in delayed)
    others = set(re.findall(r"\b(\w+) *<?=", head.text[:HEAD_BYTES]))
    for name, number, line in delayed:
        if name in hints.names if hints.names else counts[name] > 2 or name in others:
            raise ValueError(f"{_as_comment(number, line)}, but may be a delay and a word")
