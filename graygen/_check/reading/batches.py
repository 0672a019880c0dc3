"""Records, which are rows of fields, some at a time. They pass from the tokens to the readings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arguments import MAX_POSITIONS, show

MAX_FIELD = 2**16  # characters; the greatest number of a word has about 38,000 digits
BATCH_CHARACTERS = 2**20
SAMPLE_RECORDS = 4096
SAMPLE_FIELDS = 2**18
SAMPLE_CHARACTERS = 2**22

DIGITS = frozenset("0")  # as a set of kinds

Record = tuple[int, list[str]]  # a line's number, and fields


class Batch(NamedTuple):
    """Records with equally many fields."""

    cells: NDArray[Any]  # strings or ASCII bytes, with a row for each record
    lines: Sequence[int]
    kinds: frozenset[str] | None = None  # if all cells are full, the `kind` of their characters
    unit: str = "line"

    def records(self) -> list[Record]:
        return list(zip(map(int, self.lines), self.cells.astype(str).tolist(), strict=True))

    def part(self, start: int, stop: int | None = None) -> Batch:
        return self._replace(cells=self.cells[start:stop], lines=self.lines[start:stop])

    def name(self, i: int) -> str:
        fields = self.cells[i, : MAX_POSITIONS + 1].astype(str).tolist()
        return named((self.lines[i], fields), self.unit)

    def codes(self) -> NDArray[Any]:
        """Return the characters as numbers, by record and field. Zeros fill a short field."""
        return self.cells[..., None].view(np.uint8 if self.cells.dtype.kind == "S" else np.uint32)


class Layout(NamedTuple):
    """What the syntax says about the records, beyond their fields."""

    syntax: str = ""  # as in "words in a list"
    is_bare: bool = False  # the lines are as `generate` could write them
    is_continued: bool = False  # each line ends in a comma, as in one long list
    is_table: bool = False  # the fields of a record belong together
    may_have_prose: bool = False  # titles above the words, and remarks below
    is_picked: bool = False  # the columns that were asked for are all there is
    is_cut: bool = False  # each record was one cell
    base: int | None = None  # if the fields are sure to be numbers: 10, 16, or 8 by the rule of C
    names: tuple[str, ...] = ()
    unit: str = "line"


def kind(character: str) -> str:
    """Return one character for all digits, one for all capitals and one for other letters."""
    if "0" <= character <= "9":
        return "0"
    return character if not character.isalnum() else "A" if character.isupper() else "a"


def named(record: Record, unit: str = "line") -> str:
    """Return how a message calls the record."""
    return f"{unit} {record[0]} ({show(' '.join(record[1]))})"


def batched(records: Iterable[Record], unit: str = "line") -> Iterator[Batch]:
    """Gather records, so that a long field makes no large batch."""
    lines: list[int] = []
    rows: list[list[str]] = []
    count = longest = room = 0
    for line, fields in records:
        length = len(fields[0]) if len(fields) == 1 else max(map(len, fields))
        if len(fields) != count or length > longest or len(rows) >= room:
            if length > MAX_FIELD or len(fields) * length > 8 * BATCH_CHARACTERS:
                raise ValueError(
                    f"{unit} {line} has a field of {length} characters, and words can have at "
                    f"most {MAX_POSITIONS} positions"
                )
            room = BATCH_CHARACTERS // (len(fields) * (max(longest, length) + 16))
            if rows and (len(fields) != count or len(rows) >= room):
                yield Batch(np.array(rows, f"U{longest or 1}"), lines, unit=unit)
                lines, rows, longest = [], [], 0
            count, longest = len(fields), max(longest, length)
        lines.append(line)
        rows.append(fields)
    if rows:
        yield Batch(np.array(rows, f"U{longest or 1}"), lines, unit=unit)


class Sample(NamedTuple):
    """The first records, from which the readings are found."""

    records: list[Record]
    is_whole: bool


def sampled(batches: Iterator[Batch]) -> tuple[Sample, Iterator[Batch]]:
    """Return a sample, and all the batches again."""
    held: list[Batch] = []
    records: list[Record] = []
    room = 1.0
    for batch in batches:
        held.append(batch)
        cells = batch.cells[:, : 2 * MAX_POSITIONS]  # more fields can only be as many words
        codes = batch.codes()[0, : cells.shape[1]]
        share = max(1 / SAMPLE_RECORDS, len(codes) / SAMPLE_FIELDS, codes.size / SAMPLE_CHARACTERS)
        count = max(ceil(room / share), 0)
        records += batch._replace(cells=cells).part(0, count).records()
        room -= share * len(cells)
        if count < len(cells) or cells.shape != batch.cells.shape:
            return Sample(records, False), chain(held, batches)
    return Sample(records, True), iter(held)
