"""Records, which are rows of fields, some at a time. They pass from the tokens to the readings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arguments import MAX_POSITIONS, show

MAX_FIELD = 2**16  # characters; the greatest number of a word has about 38,000 digits
BATCH_CHARACTERS = 2**20
SAMPLE_RECORDS = 4096
SAMPLE_CHARACTERS = 2**20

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
    is_split: bool = False  # each record was one cell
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
    longest = 0

    def batch() -> Batch:
        return Batch(np.array(rows, f"U{longest or 1}"), lines, unit=unit)

    for line, fields in records:
        length = max(map(len, fields))
        if length > MAX_FIELD:
            raise ValueError(
                f"{unit} {line} has a field of {length} characters, and words can have at most "
                f"{MAX_POSITIONS} positions"
            )
        size = (len(rows) + 1) * len(fields) * (max(longest, length) + 4)
        if rows and (len(fields) != len(rows[0]) or size > BATCH_CHARACTERS):
            yield batch()
            lines, rows, longest = [], [], 0
        if len(fields) * length > 8 * BATCH_CHARACTERS:
            raise ValueError(f"{unit} {line} has too many fields beside one so long")
        lines.append(line)
        rows.append(fields)
        longest = max(longest, length)
    if rows:
        yield batch()


class Sample(NamedTuple):
    """The first records, from which the readings are found."""

    records: list[Record]
    is_whole: bool


def sampled(batches: Iterator[Batch]) -> tuple[Sample, Iterator[Batch]]:
    """Return a sample, and all the batches again."""
    held: list[Batch] = []
    records: list[Record] = []
    room = SAMPLE_CHARACTERS
    for batch in batches:
        held.append(batch)
        size = batch.codes()[0].size
        count = min(SAMPLE_RECORDS - len(records), max(room // size, 16 - len(records)))
        count = count if room > -SAMPLE_CHARACTERS else 0
        records += batch.part(0, max(count, 0)).records()
        room -= size * len(batch.cells)
        if count < len(batch.cells):
            return Sample(records, False), chain(held, batches)
    return Sample(records, True), iter(held)
