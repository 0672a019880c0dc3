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
from .reading.batches import Batch
from .reading.hints import Hints
from .reading.lines import read_chunks
from .reading.npy import MAGIC, npy_pieces
from .reading.streams import Read, open_stream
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
    stream = open_stream(read)
    try:
        if stream.head == MAGIC:
            report = check_pieces(npy_pieces(stream), (), hints, rules)
        elif hints.format == "npy":
            raise ValueError("it does not begin as an npy file does")
        else:
            layout, batches = tokenise(read_chunks(stream), hints)
            ahead = closing(_read_ahead(batches)) if size > LARGE_FILE else nullcontext(batches)
            with ahead as batches:
                report = check_records(batches, layout, hints, rules)
    except TypeError as error:  # items that are no words
        raise ValueError(str(error)) from None
    if not report.count:
        raise ValueError("it holds no words")
    if report and report.count == 1 and not hints.declared:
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
    if stream.head == MAGIC:
        rows = (row for piece in npy_pieces(stream) for row in piece.tolist())
        return (tuple(row) if isinstance(row, list) else row for row in rows)
    records = (x for batch in tokenise(read_chunks(stream), hints)[1] for x in batch.records())
    return (fields[0] if len(fields) == 1 else tuple(fields) for _, fields in records)
