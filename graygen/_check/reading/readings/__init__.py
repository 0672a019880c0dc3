"""`find_readings` lists the ways to read records as words, for `verdicts` and `tables`.

It sets titles aside (`titles`), and then chooses the fields and their form (`fields`), from the
syntax and the set of tokens, which are the distinct fields. Nothing here asks whether the words
make a valid code, so no reading is chosen because it would pass.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from ...._words.blocks import Block
from ..batches import Batch, Layout, Record, Sample, batched, named
from ..hints import Hints
from ..numbering import (
    INDEX_NAMES,
    are_values_of,
    check_numbering,
    consecutive_numerals,
    plain_name,
)
from ..numerals import number
from .fields import field_readings
from .forms import Characters, Numbers
from .reading import Reading
from .survey import is_numeral
from .table import Table
from .titles import Body, count_titles, is_numbering

MAX_STRAYS = 256  # records that are searched for the first word


class Findings(NamedTuple):
    readings: list[Reading]  # the strictest first
    titles: list[Record]  # the records that come before the words
    body: Body


def find_readings(sample: Sample, layout: Layout, hints: Hints) -> Findings:
    """Return the readings that fit a sample, which must not be empty.

    If it is not understood, raise a ValueError that names the options which would settle that.
    """
    rows = [row for _, row in sample.records]
    body = Body(rows, hints, layout)
    may_have_titles = layout.may_have_prose and hints.header is None
    count = _count_to_names(rows, hints) if layout.may_have_prose else 0
    count = count or (count_titles(rows, body) if may_have_titles else 0)
    titles, records = sample.records[:count], sample.records[count:]
    while len(records) > 2 and body.is_prose(records[-1][1]):
        records.pop()
    if not records:
        raise ValueError("it holds no words")
    if names := [row for _, row in titles if any(map(str.isalnum, "".join(row)))]:
        layout = layout._replace(names=layout.names or tuple(names[-1]))
    layout = layout._replace(is_bare=layout.is_bare and not titles)
    table = Table(records, layout, hints)
    readings = [_skip(count, reading) for reading in field_readings(table)]
    if layout.unit == "line" and not hints.trace:
        _check_row_numbers(table, readings[0])
    if may_have_titles or (layout.is_picked and layout.is_table and hints.header is None):
        _check_first_words(sample.records, readings[0], body)
    if may_have_titles and not readings[0].place and _may_be_header(records, readings[0]):
        line = records[0][0]
        below = _skip(1, readings[0])._replace(
            place=f" below {named(records[0])}",
            options=hints.say("header", line),
            denial=hints.say("header", line - 1),
        )
        readings.append(below)
    return Findings(readings, titles, body)


def _count_to_names(rows: list[list[str]], hints: Hints) -> int:
    """Return how many records go up to and including the row of the wanted column names, or 0."""
    wanted = {name.casefold() for name in hints.names}
    found = (i for i, row in enumerate(rows[:64], 1) if wanted <= set(map(str.casefold, row)))
    fitting = [i for i in found if len(rows[i - 1]) + 1 >= len(rows[min(i, len(rows) - 1)])]
    return fitting[-1] if wanted and fitting else 0


def _check_row_numbers(table: Table, reading: Reading) -> None:
    """Raise a ValueError if a column that numbers the rows, beside the words, is out of order.

    Its name or `numbered` may say that it numbers them. If no column has a name, one that comes
    before the words is known by its consecutive numbers; but among bare numbers, only if it
    cannot be words.
    """
    if not reading.columns:
        return
    lines, hints = [line for line, _ in table.usual], table.hints
    is_bare = table.layout.is_bare and all(map(is_numeral, table.usual[0][1]))
    for i in sorted({*range(table.width)} - {*reading.columns}):
        name, cells = table.names[i], [row[i] for _, row in table.usual]
        is_declared = plain_name(name) in INDEX_NAMES or (hints.numbered and i == 0)
        if not is_declared:
            if any(table.names) or i > min(reading.columns):
                continue
            cells = consecutive_numerals(cells)
            if not cells:
                continue
        words = [[row[j] for j in reading.columns] for _, row in table.usual]
        if not is_declared and is_bare and (_is_gray_code(cells) or are_values_of(cells, words)):
            continue
        values = list(zip(lines, cells, strict=False))
        check_numbering(name or "number", values, words, hints.cyclic)


def _is_gray_code(numerals: list[str]) -> bool:
    """Whether each step between these decimal numbers changes equally many bits."""
    decimals = [number(text, 10) or 0 for text in numerals]
    return len({(a ^ b).bit_count() for a, b in pairwise(decimals)}) < 2


def _skip(count: int, reading: Reading) -> Reading:
    """Return the reading, changed to skip the first `count` records."""
    return reading._replace(stages=(partial(_skipping, count), *reading.stages))


def _skipping(count: int, batches: Iterable[Batch]) -> Iterator[Batch]:
    for batch in batches:
        if count < len(batch.cells):
            yield batch.part(count)
        count = max(count - len(batch.cells), 0)


def _check_first_words(records: list[Record], reading: Reading, body: Body) -> None:
    """Raise a ValueError if the records before the first word are not clearly titles or words."""
    hints, strays = body.hints, []
    for stretch in reading.stretches(batched(records[:MAX_STRAYS])):
        if isinstance(stretch, Block):
            break
        strays += stretch.records()
    else:
        return
    if not strays or (hints.declared and reading.wrong_word(strays[0], body)):
        return
    # A line such as "t = [0 0" is no header, and skipping it would lose a word.
    if re.search(r"[=:] *[\[{(][^\]})]*\d$", " ".join(strays[-1][1])):
        raise ValueError(f"{named(strays[-1])} begins a list in a form that is not read")
    way = (
        f"pass {hints.say('header', strays[-1][0])} to skip it{' and the like' * (len(strays) > 1)}"
    )
    if reading.wrong_word(strays[0], body, is_vouched=True):
        judge = hints.say("header", strays[0][0] - 1)
        raise ValueError(
            f"{named(strays[0])} may be a header or a word; {way}, or {judge} to judge it"
        )
    raise ValueError(f"{named(strays[0])} {reading.cause(strays[0][1])}. If it is a header, {way}")


def _may_be_header(records: list[Record], reading: Reading) -> bool:
    """Whether the first record, which fits as a word, may be a count or a row of names instead."""
    first, rest = records[0][1], [row for _, row in records[1:]]
    if len(rest) < 2:
        return False
    if len(first) == 1 and first[0] == str(sum(map(len, rest))):
        return True
    if is_numbering(first) and (
        rest[0] == first or (len(first) > 1 and bool(reading.selection.width))
    ):
        return True
    if isinstance(reading.form, Numbers) or not reading.selection.width:
        return len(first) < len(rest[0])
    letters = {field for row in rest for field in row}
    if isinstance(reading.form, Characters):
        first, letters = list("".join(first)), set("".join(letters))
    return not letters.issuperset(first) and not reading.form.hints.declared
