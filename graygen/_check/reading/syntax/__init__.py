"""`find_records` turns the lines of a file into records, by the syntax that its start shows.

The caller may point at the words (`matches`). Otherwise the file is one list (`lists`), a log
(`logs`), or lines of fields (`rows`). A program is refused.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain

from ..hints import Hints
from ..lines import Chunk, first_chunks
from ..records import Layout, Records, Unclear
from . import lists, logs, rows
from .comments import HEAD_CHARACTERS, Cleaner, comment_pattern, first_lines
from .matches import matched_records

# Quoted text has been replaced by underscores in the lines that this searches.
_PROGRAM = re.compile(
    r"""\ =\ .*;$ | ^[^=;]*\w=[^=;]+;$ | \w\ ?\(.*\);$       # a statement
    | \w.*(?:[{(\[]|\ =)$ | ^\s+[\w.]+\ =\ \S+$            # a block, or its body
    | (?:^[^=]*|\ )=\ *(?:[\w.]*\(|')?[\[{(]\ *[\d_\[{(]    # a list that is assigned
    | \w\ ?==\ ?\w | [\w)]\ [<:]=\ [\d_] | \]\ ?=\ ?[\d_]   # a test, a signal or an element
    | ^\s+\.?[A-Za-z]+\s+[\d$]\w*(?:,\ *[\d$]\w*)+$          # data of an assembler
    | ^\s*\.?[A-Za-z]+\s+[^\s;]*\d[^\s;]*\s+;               # an instruction and a comment
    """,
    re.VERBOSE,
)
_WAVEFORM = re.compile(r"\s*\$(?:comment|date|scope|timescale|var|version)\s")


def is_program(lines: list[str]) -> bool:
    """Whether some of these `first_lines` has a sign of source code, in any language."""
    return any(_PROGRAM.search(line[:500]) for line in lines)


def find_records(chunks: Iterator[Chunk], hints: Hints) -> tuple[Layout, Records]:
    """Return the layout of a text, and its records."""
    header = [""]
    chunks = _after_header(chunks, hints.header, header) if hints.header else chunks
    if hints.match:
        return matched_records(chunks, hints.match, hints)
    held = first_chunks(chunks, HEAD_CHARACTERS)[0]
    raw = Chunk(1, b"".join([x.data[:HEAD_CHARACTERS] for x in held])).text()
    if _WAVEFORM.match(raw):
        raise ValueError(
            "it is a VCD waveform; export the signal's values as text, one on each line, "
            f"and pass {hints.say('trace', True)}"
        )
    chunks, comments = chain(held, chunks), comment_pattern(raw, hints)
    cleaner, head = Cleaner(comments), (first := Cleaner(comments)).blanked(raw)
    lines = first_lines(head)
    if lists.is_list(lines):
        return lists.list_records(map(cleaner.text, chunks), held[0].number, hints)
    if is_program(lines):
        raise Unclear("it is not a plain list or table")
    headers = [table["header"] for table in rows.MARKDOWN_TABLE.finditer(head)]
    if sum(all(name in header for name in hints.names) for header in headers) > 1:
        raise Unclear("it has several tables")
    if found := logs.log_records(chunks, raw, head, hints):
        return found
    if raw.strip() and not lines and len(raw) < HEAD_CHARACTERS:
        first.finish()
        raise Unclear("it holds no words, only comments")
    if rows.is_memory(head):
        return Layout(" in a memory file", base=16), rows.memory_records(chunks, cleaner)
    return rows.row_records(chunks, lines, cleaner, header[0])


def _after_header(chunks: Iterator[Chunk], count: int, last: list[str]) -> Iterator[Chunk]:
    """Yield the chunks without the first `count` lines of the file.

    The last skipped line that has a letter or a digit is stored in `last`: it may name the columns.
    """
    for chunk in chunks:
        if chunk.number <= count:
            skipped, chunk = chunk.split(count + 1)
            lines = skipped.text()[-HEAD_CHARACTERS:].split("\n")
            last[:] = [line for line in lines if re.search(r"\w", line)][-1:] or last
        if chunk.data:
            yield chunk
