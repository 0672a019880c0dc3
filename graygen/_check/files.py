"""Judges a file of any format, for `verify` and `graygen verify`.

`reading` decodes it. An npy array then goes to `tables`, and the records of a text to `verdicts`.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, nullcontext
from typing import Any

from .._arguments import Blank
from .distance import Rules
from .reading.batches import Batch, Disorder, LeftAside
from .reading.hints import Hints
from .reading.lines import read_chunks
from .reading.npy import MAGIC, npy_pieces
from .reading.streams import Read, Stream, Unreadable, open_stream
from .reading.tokens import tokenise
from .report import Report
from .tables import check_pieces
from .verdicts import check_records

LARGE_FILE = 2**24  # bytes; a larger regular file is read ahead on a second thread


def check_file(read: Read, hints: Hints, rules: Rules, size: int = 0) -> Report:
    """Return the report on a file's words. Raise a ValueError if the file is not understood.

    `size` is 0 unless it is a regular file. Only those are read ahead, since their reads never
    block.
    """
    if hints.pad and hints.n is None:
        raise ValueError(
            f"{hints.say('pad', True)} needs the length of the words; "
            f"give it with {hints.say('n', Blank('N'))}"
        )
    try:
        stream = open_stream(read)
        if _is_npy(stream, hints):
            return _with_steps(check_pieces(npy_pieces(stream), (), hints, rules), hints, rules)
        if hints.format == "npy":
            raise ValueError("it does not begin as an npy file does")
        return _check_text(stream, hints, rules, size)
    except (TypeError, Unreadable) as error:  # a TypeError is for items that are no words
        raise ValueError(str(error)) from None


def _is_npy(stream: Stream, hints: Hints) -> bool:
    if stream.head == MAGIC and (hints.lines or hints.match):
        raise ValueError("it is an npy array, which has no lines to choose or to match")
    return stream.head == MAGIC


def _check_text(stream: Stream, hints: Hints, rules: Rules, size: int) -> Report:
    if not (stream.head or hints.lines):
        raise ValueError("it holds no words")
    aside, disorder = LeftAside(), Disorder()
    try:
        layout, batches = tokenise(read_chunks(stream), hints, aside, disorder)
        ahead = closing(_read_ahead(batches)) if size > LARGE_FILE else nullcontext(batches)
        with ahead as batches:
            report = check_records(batches, layout, hints, rules, aside, disorder)
        return _with_steps(report, hints, rules)
    except Unreadable:
        raise
    except ValueError as error:
        raise ValueError(f"{error}. {hints.ways_to_point}") from None


def _with_steps(report: Report, hints: Hints, rules: Rules) -> Report:
    """Return the report, or raise a ValueError if it had no step to judge."""
    if not report.count:
        raise ValueError("it holds no words")
    is_asked_for = rules.echo and (hints.lines or hints.match)  # to be shown, and not judged
    if report and report.count == 1 and not (hints.declared or is_asked_for):
        raise ValueError(
            "it holds one line, so there is no step to check; put one word on each line, "
            f"or pass {hints.say('column', 'all')} if each field is a word"
        )
    return report


def _read_ahead(batches: Iterator[Batch]) -> Generator[Batch, None, None]:
    """Yield the same batches, while a second thread prepares the next. Closing ends that thread."""
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, batches, None)
        while batch := coming.result():
            coming = pool.submit(next, batches, None)
            yield batch


def file_words(read: Read, hints: Hints) -> Iterator[Any]:
    """Return a file's words for `relation`, which may differ in length.

    A word is an array's item or row, a record's only field, or the tuple of a record's fields.
    """
    stream = open_stream(read)
    if _is_npy(stream, hints):
        rows = (row for piece in npy_pieces(stream) for row in piece.tolist())
        return (tuple(row) if isinstance(row, list) else row for row in rows)
    batches = tokenise(read_chunks(stream), hints, LeftAside(), Disorder())[1]
    records = (record for batch in batches for record in batch.records())
    return (fields[0] if len(fields) == 1 else tuple(fields) for _, fields in records)
