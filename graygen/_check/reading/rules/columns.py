"""`Table` decides which fields of a sample's records make a word.

Each field may be a word, one column may hold the words, or each column may be a position.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from ...._arguments import MAX_POSITIONS, Blank, plural, show
from ...._text.syntax import is_plain, unquoted
from ..hints import Hints
from ..numbering import INDEX_NAMES, check_numbering, is_monotonic, plain_name
from ..records import Choice, Layout, Record, Unclear, named
from . import tokens
from .prose import usual_width
from .reading import Reading
from .tokens import BITS, Survey, are_words, is_numeral
from .words import word_readings

LISTED_COLUMNS = 12


class Table:
    def __init__(self, records: list[Record], layout: Layout, hints: Hints) -> None:
        self.records, self.layout, self.hints = records, layout, hints
        self.width = width = usual_width([row for _, row in records])
        self.usual = [record for record in records if len(record[1]) == width]
        # By column. A longer row than this cannot be one word.
        self.cells = list(zip(*(x[: MAX_POSITIONS + 2] for _, x in self.usual), strict=True))
        has_numbers = width > 1 and tokens.counts_rows(self.cells[0])
        names = [""] * (has_numbers and len(layout.names) == width - 1) + list(layout.names)
        has_index = has_numbers and names[:1] in ([""], ["Unnamed: 0"])  # as pandas writes it
        self.names = names if len(names) in (width, max(width, layout.slots)) else [""] * width
        self.skipped = int(has_index or (hints.numbered and width > 1))
        self.cells += [("",)] * (len(self.names) - width)  # named, and empty in every row

    def readings(self) -> list[Reading]:
        """Return the readings that fit, the strictest first, or raise a ValueError if none does."""
        hints, columns = self.hints, list(range(self.skipped, len(self.cells)))
        is_free = not (hints.columns or self.skipped or self.layout.is_table)
        if hints.says_all or (is_free and self._has_word_per_field()):
            return self._field_by_field()
        columns = [*map(self._index, hints.columns)] or [*filter(self._counts, columns)] or columns
        if len(columns) > MAX_POSITIONS:
            raise self._unclear(f"has more than {MAX_POSITIONS} fields, too many for one word")
        for i in columns:
            if not any(self.cells[i]) and not hints.declares(""):
                raise ValueError(
                    f"the column {self.names[i] or i + 1} is empty; it has {self._listing()}"
                )
        readings = self._one_column(*columns) if len(columns) == 1 else self._rows(columns)
        words = list(zip(*(self.cells[i] for i in columns), strict=True))
        for i in (
            () if hints.trace else sorted({*range(min(self.width, len(self.cells)))} - {*columns})
        ):
            # A column numbers the rows if its name or `numbered` says so, or if it is first and unnamed.
            is_first = i == 0 and (
                hints.numbered or not (any(self.names) or are_words(self.cells[0]))
            )
            if is_first or plain_name(self.names[i]) in INDEX_NAMES:
                name, cells = (
                    self.names[i] or "row" * hints.numbered,
                    [(x, row[i]) for x, row in self.usual],
                )
                check_numbering(name, cells, words, hints.cyclic, self.layout.unit)
        return readings

    def _index(self, wanted: str | int) -> int:
        """Return the index of a column, given its number or its name."""
        if isinstance(wanted, int) and 0 < wanted <= len(self.cells):
            return wanted - 1
        for spell in str, str.casefold:
            found = [i for i, name in enumerate(self.names) if spell(name) == spell(str(wanted))]
            if len(found) == 1:
                return found[0]
        raise Unclear(
            f"it has no one column {show(wanted)}, but {self._listing()}", self._choices()
        )

    def _counts(self, column: int) -> bool:
        """Whether a column is more than one sign, such as ->, or one remark beside numbers."""
        (text, *others), name, row = set(self.cells[column]), self.names[column], self.usual[0][1]
        if others or len(self.usual) < 2 or self.hints.declares(text) or self.hints.n == self.width:
            return True
        if name:
            return len(text) < 2 or [x for x in row if not is_numeral(x)] != [text]
        is_bullet = (column, self.width) == (0, 2) and len(row[1]) > 1
        return bool(re.search(r"\w", text)) or (is_plain(text) and not is_bullet)

    def _has_word_per_field(self) -> bool:
        """Whether the fields are written alike and nearly all distinct, as letters are not."""
        hints, fields = self.hints, [x for _, row in self.records for x in row[: 2**14]]
        distinct, is_list = set(fields), len(self.usual) in (1, len(self.records) - 1)
        if self.width == 1 or distinct <= BITS or self._are_declared(range(len(self.cells))):
            return False
        sorts = {(tokens.are_literals(x), all(map(tokens.is_bits, x))) for x in self.cells}
        if len(self.usual) > 2 and (
            len(sorts) > 1
            and any(map(are_words, self.cells))
            or (any(self.names) and not are_words(distinct))
        ):
            return False
        most = max(len(fields) // (4 if is_list else 16), 1)
        may_repeat = len(self.records) == 1 and (hints.trace or hints.base or are_words(distinct))
        width = tokens.usual_length(distinct)
        are_even = width > 1 and sum(len(x) != width for x in distinct) <= max(
            len(distinct) // 16, 1
        )
        are_numbers = all(map(is_numeral, distinct)) and not any(map(tokens.is_padded, distinct))
        is_distinct = may_repeat or len(fields) - len(distinct) <= most < len(fields) - 1
        return bool(is_distinct) and (are_even or are_numbers)

    def _field_by_field(self) -> list[Reading]:
        """Return the readings line by line; unless that was asked for, by column and as letters."""
        hints, flat = self.hints, partial(_flattened, tokens.are_numerals(self.cells[0]))
        records = list(islice(_flattened(False, self.records), 2**14))
        found = word_readings(records, self.layout._replace(is_bare=False), hints)
        readings = [replace(reading, arrange=flat) for reading in found]
        if hints.says_all or self.layout.base or len(self.usual) < max(len(self.records), 2):
            return readings
        down = replace(
            found[0],
            options="",
            place=" down the columns",
            arrange=_turned,
            denial=hints.say("column", "all"),
        )
        is_sure = hints.base or hints.n not in (None, self.width) or are_words(self.cells[0])
        letters = replace(self._as_letters(range(len(self.cells))), is_vacuous=True)
        return [*readings, down, *[letters] * (not is_sure)]

    def _one_column(self, column: int) -> list[Reading]:
        hints, place = self.hints, self._place([column])
        layout = self.layout._replace(
            is_bare=self.layout.is_bare and self.width == 1, names=(), is_table=True
        )
        if hints.n != 1 and tokens.nearly_all(
            len(_letters(x)) > 1 for x in set(self.cells[column])
        ):
            split = partial(_split_cells, self.width, column)
            inner = Table(
                list(split(self.usual)), layout, replace(hints, columns=(), numbered=False)
            )
            return [replace(x, arrange=split, place=place) for x in inner._rows(range(inner.width))]
        found = word_readings([(line, [row[column]]) for line, row in self.usual], layout, hints)
        return [replace(x, width=self.width, columns=(column,), place=place) for x in found]

    def _rows(self, columns: Sequence[int]) -> list[Reading]:
        """Return the readings of several columns, which may be the positions of a word."""
        hints, survey, letters = self.hints, self._survey(columns), self._as_letters(columns)
        words = [survey.positions[i] for i in survey.varying if are_words(survey.positions[i])]
        # If a column holds words of n bits, then n is their length, and not the number of columns.
        is_counted = hints.n == len(columns) and not any(len(min(x)) == hints.n for x in words)
        if (is_counted and not hints.base) or self._are_declared(columns):
            return [letters]
        is_rare, is_chosen = any(map(survey.rarely_recurs, survey.varying)), len(hints.columns) > 1
        widths = [{*map(len, x)} for x in survey.positions]
        are_groups = (
            words and all(map(tokens.is_bits, survey.letters)) and max(map(len, widths)) == 1
        )
        is_one_word = (
            is_chosen or not (is_rare or hints.trace) or len(words) == len({*map(min, widths)}) == 1
        )
        if (
            are_groups and is_one_word and not (hints.match and hints.match.groups > 1)
        ):  # as in 0000 0001
            n = sum(map(min, widths))
            return [replace(letters, form="character", n=n, options=hints.say("n", n)), letters]
        if is_chosen and not hints.base:
            return [letters]
        if len(survey.varying) == 1 and any(self.names) and not survey.letters <= BITS:
            column = columns[survey.varying[0]]  # but beside stuck signals, it may be a time
            if words or not any(is_numeral(self.cells[i][0]) for i in columns if i != column):
                return self._one_column(column)
        has_more = (
            words or is_rare or (any(self.names) and any(_is_clock(self.cells[i]) for i in columns))
        )
        has_signals = len({frozenset(survey.positions[i]) for i in survey.varying}) > 1
        if (
            hints.base
            or (has_signals and hints.trace)
            or (has_more and (hints.trace or not survey.is_complete))
        ):
            raise self._unclear(f"on, it has {self._listing()}")
        if hints.n is None and survey.looks_transposed():
            raise ValueError(
                f"its words may run down the columns; transpose them, or pass {letters.options} if each line is a word"
            )
        # The other columns may be remarks, or a second code.
        bits = [i for i, x in zip(columns, survey.positions, strict=True) if x <= BITS]
        halves = [bits[: len(bits) // 2], bits[len(bits) // 2 :]] * (len(bits) % 2 == 0)
        parts = [x for x in [bits, *halves] if 1 < len(x) < len(columns) and not hints.trace]
        ways = [(self._as_letters(x), hints.say("column", [i + 1 for i in x])) for x in parts]
        return [letters, *(replace(x, options=way, denial=letters.options) for x, way in ways)]

    def _survey(self, columns: Iterable[int]) -> Survey:
        return Survey(zip(*(self.cells[i] for i in columns), strict=False))

    def _are_declared(self, columns: Sequence[int]) -> bool:
        """Whether the options say that each of these fields is a letter."""
        hints, letters = self.hints, (set(self.cells[i]) for i in columns)
        is_said = hints.n == len(columns) and (hints.pools or hints.says_letters)
        are_known = hints.declared and all(
            2 * sum(map(hints.declares, x)) > len(x) for x in letters
        )
        return bool(is_said or are_known) and not hints.base

    def _as_letters(self, columns: Sequence[int]) -> Reading:
        hints, n, is_digits = self.hints, len(columns), self._survey(columns).is_digits()
        options, place = f"{hints.say('format', 'csv')} {hints.say('n', n)}", self._place(columns)
        return Reading(
            hints,
            "letter",
            n,
            options,
            is_digits,
            width=self.width,
            columns=(*columns,),
            place=place,
        )

    def _place(self, columns: Sequence[int]) -> str:
        """Return where the columns are, such as " in column 2 (gray)"; "" if they are all."""
        listed = ", ".join(f"{i + 1}{f' ({self.names[i]})' * bool(self.names[i])}" for i in columns)
        is_all = len(columns) == self.width and not self.hints.names
        return "" if is_all else f" in column{'s' * (len(columns) > 1)} {listed}"

    def _listing(self) -> str:
        """Return a list of the columns for a message, each with its name or an example."""
        cells = enumerate(self.cells[:LISTED_COLUMNS])
        shown = ", ".join(
            f"{i + 1} {self.names[i] or f'({show(x[:2][-1])}, ...)'}" for i, x in cells
        )
        return (
            f"{plural(len(self.names), 'column')}: {shown}{', ...' * (self.width > LISTED_COLUMNS)}"
        )

    def _choices(self) -> list[Choice]:
        """Return the ways to pick the words: all fields, the columns of letters, or any one."""
        if self._has_word_per_field():
            return [({"column": "all"}, [field for _, row in self.records for field in row])]
        survey = self._survey(columns := range(min(self.width, 256)))
        letters = [
            i for i in survey.varying if not (survey.rarely_recurs(i) or _is_clock(self.cells[i]))
        ]
        rows = [" ".join(row[i] for i in letters) for _, row in self.usual] * (len(letters) > 1)
        names = [x if x[:1].isalpha() and self.names.count(x) == 1 else None for x in self.names]
        singles: list[Choice] = [({"column": names[i] or i + 1}, self.cells[i]) for i in columns]
        return [({"column": [i + 1 for i in letters]}, rows), *singles]

    def _unclear(self, cause: str) -> Unclear:
        say, is_numbered = self.hints.say, tokens.counts_rows(self.cells[0]) and not self.skipped
        numbered = f", or pass {say('numbered', True)} if the first column numbers the rows"
        return Unclear(
            f"{'from ' * cause.startswith('on')}{named(self.usual[0], self.layout.unit)} {cause}. "
            f"Say which holds the words with {say('column', Blank('NUMBER'))}{numbered * is_numbered}. "
            f"If each field is a letter, pass {say('format', 'csv')} {say('n', self.width - self.skipped)}; "
            f"if a word, {say('column', 'all')}",
            self._choices(),
        )


def _is_clock(cells: Sequence[str]) -> bool:
    return len(cells) > 2 and is_monotonic(cells)


def _letters(cell: str) -> list[str]:
    """Return the letters of a cell that holds a whole row, such as "(0, 1, 1)"."""
    return list(map(unquoted, re.split(r"[\s,;|]+", cell.strip("([{ ,;}])"))))


def _split_cells(width: int, column: int, records: Iterable[Record]) -> Iterator[Record]:
    return ((line, _letters(row[column]) if len(row) == width else row) for line, row in records)


def _flattened(are_numerals: bool, records: Iterable[Record]) -> Iterator[Record]:
    """Yield each field as a record, line by line. Among numerals, a line of prose stays whole."""
    for line, row in records:
        is_prose = are_numerals and any(x.isalpha() and not tokens.is_hex(x) for x in row)
        yield from [(line, row)] if is_prose else ((line, [field]) for field in row)


def _turned(records: Iterable[Record]) -> Iterator[Record]:
    """Yield each field as a record, column by column."""
    rows = list(records)
    return ((line, row[i : i + 1]) for i in range(len(rows[0][1])) for line, row in rows if row[i:])
