"""The readings that fit records of several fields: each a word, a row of letters, or a column."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from math import prod

from ..._arguments import MAX_POSITIONS, plural, show
from ..batches import Batch, Layout, Record, batched, named
from ..hints import Hints
from ..syntax import is_plain
from .cells import Cut, cutter
from .forms import Characters, Letters
from .numerals import number
from .reading import Reading, Selection
from .survey import Survey, are_bit_words, are_literals, are_numerals, commonest, counts_rows, has_leading_zero, is_bits, is_numeral, nearly_all
from .titles import usual_width
from .words import check_not_tracks, word_forms


def table_readings(records: list[Record], layout: Layout, hints: Hints) -> list[Reading]:
    """Return the readings that fit, the strictest first."""
    return _Table(records, layout, hints).readings()


class _Table:
    def __init__(self, records: list[Record], layout: Layout, hints: Hints) -> None:
        self.records, self.layout, self.hints = records, layout, hints
        self.width = usual_width([row for _, row in records])
        self.usual = [record for record in records if len(record[1]) == self.width]
        names, has_index = list(layout.names), False
        if self.width > 1 and counts_rows([row[0] for _, row in self.usual]):
            has_index = len(names) == self.width - 1 or names[:1] in ([""], ["Unnamed: 0"])
            names = [""] * (len(names) == self.width - 1) + names
        self.names = names if len(names) == self.width else [""] * self.width
        self.is_given = bool(hints.columns) and not (layout.is_picked or hints.says_all)
        self.columns = list(range(has_index or (hints.numbered and self.width > 1), self.width))
        if self.is_given:
            self.columns = list(map(self._column, hints.columns))
        self.is_narrowed = self.is_given or len(self.columns) < self.width

    def _column(self, wanted: str | int) -> int:
        """Return the index of a column, given its name or its number."""
        if isinstance(wanted, int) and 0 < wanted <= self.width:
            return wanted - 1
        for spell in str, str.casefold:
            found = [i for i, name in enumerate(self.names) if spell(name) == spell(str(wanted))]
            if len(found) == 1:
                return found[0]
        raise ValueError(f"it has no one column {show(wanted)}, but {self._listed()}")

    def readings(self) -> list[Reading]:
        hints = self.hints
        is_several = self.width > 1 or len(self.usual) < len(self.records)
        if hints.says_all or (is_several and not self.is_narrowed and self._is_one_list()):
            return self._one_list()
        if len(self.columns) == 1:
            return self._words_in(self.columns[0])
        survey = self._survey()
        kept = [i for i, letters in enumerate(survey.positions) if not self._is_decoration(letters)]
        if 0 < len(kept) < len(self.columns):
            self.columns = [self.columns[i] for i in kept]
            return self._words_in(self.columns[0]) if len(kept) == 1 else self._rows(self._survey())
        is_chosen = self.is_given or (self.layout.is_picked and len(hints.columns) > 1)
        return self._rows(survey, is_chosen)

    def _rows(self, survey: Survey, is_chosen: bool = False) -> list[Reading]:
        """Choose for records whose fields belong together."""
        hints, count, positions = self.hints, len(self.columns), survey.positions
        letters = self._letters(survey)
        if not hints.base and self._is_declared(survey):
            return [letters]
        groups = [x for x in positions if all(map(is_bits, x)) and len(set(map(len, x))) == 1]
        words = [i for i in survey.varying if _are_words(positions[i])]
        fresh = list(filter(survey.is_fresh, survey.varying))
        is_counted = hints.n == count and not hints.base
        is_counted &= not any(len(x) == hints.n for i in words for x in positions[i])
        if len(groups) == count and any(map(are_bit_words, groups)) and not is_counted:
            is_even = len(survey.varying) < 2 and len(set(map(len, survey.letters))) == 1
            if is_chosen or is_even or (len(survey.varying) > 1 and not (fresh or hints.trace)):
                width = sum(len(next(iter(x))) for x in positions)
                return [letters._replace(form=Characters(hints, frozenset("0"), width)), letters]
        if is_counted or (is_chosen and not hints.base):
            return [letters]
        if len(survey.varying) == 1 and not survey.letters <= {"0", "1"}:
            rival = letters._replace(is_vacuous=True)
            return self._words_in(self.columns[survey.varying[0]]) + [rival] * self.layout.is_bare
        is_uneven = len({frozenset(positions[i]) for i in survey.varying}) > 1
        is_unclear = words or fresh or survey.is_vacuous or survey.is_doubled
        is_unclear = is_unclear or (hints.trace and is_uneven)
        if hints.base or (is_unclear and (hints.trace or not survey.is_complete)):
            raise self._unclear(survey, words, fresh)
        if hints.n is None:
            check_not_tracks(survey, named(self.usual[0], self.layout.unit), hints)
        return [letters, *self._bits_alone(survey)]

    def _survey(self) -> Survey:
        return Survey(tuple(row[i] for i in self.columns) for _, row in self.usual)

    def _is_declared(self, survey: Survey) -> bool:
        """Whether the options say that each field is a letter."""
        hints = self.hints
        if hints.n == len(self.columns) and (hints.pools or hints.says_letters):
            return True
        return all(2 * sum(map(hints.declares, x)) > len(x) for x in survey.positions)

    def _is_decoration(self, letters: set[str]) -> bool:
        """Whether a column is always one sign or label, such as -> or "word:"."""
        text = min(letters)
        is_sign = not text or not all(map(is_plain, text.replace(" ", "")))
        return len(letters) == 1 < len(self.usual) and is_sign and not self.hints.declares(text)

    def _selection(self, columns: list[int]) -> Selection:
        others = range(self.is_narrowed, self.width) if not self.is_given else ()
        cells = {i: {row[i] for _, row in self.usual} for i in others if i not in columns}
        constants = tuple((i, x.pop()) for i, x in cells.items() if len(x) == 1)
        return Selection(self.width, tuple(columns), constants, self.is_given)

    def _place(self, columns: list[int]) -> str:
        if len(columns) == self.width:
            return ""
        if len(columns) > 4 and columns == list(range(columns[0], columns[-1] + 1)):
            return f" in columns {columns[0] + 1} to {columns[-1] + 1}"
        listed = ", ".join(f"{i + 1}{f' ({self.names[i]})' * bool(self.names[i])}" for i in columns)
        return f" in column{'s' * (len(columns) > 1)} {listed}"

    def _letters(self, survey: Survey, columns: list[int] | None = None) -> Reading:
        hints, chosen = self.hints, columns or self.columns
        kinds = survey.kinds(hints)
        form = Letters(hints, kinds if kinds == {"0"} else None, len(chosen))
        options = hints.say("column", [i + 1 for i in chosen])
        if not columns:
            options = f"{hints.say('format', 'csv')} {hints.say('n', len(chosen))}"
        return Reading(self._selection(chosen), form, self._place(chosen), options)

    def _bits_alone(self, survey: Survey) -> list[Reading]:
        """Return the reading of a table of bits that has other columns of remarks."""
        bits = [self.columns[i] for i, x in enumerate(survey.positions) if x <= {"0", "1"}]
        is_part = 1 < len(bits) < len(self.columns) and not self.hints.trace
        return [self._letters(survey, bits)] if is_part else []

    def _words_in(self, column: int) -> list[Reading]:
        """Return the readings of one column, whose cells may each hold a row."""
        hints, selection = self.hints, self._selection([column])
        records = [(line, [row[column]]) for line, row in self.usual]
        layout = self.layout._replace(is_bare=self.layout.is_bare and self.width == 1, names=())
        cells = {cell for _, (cell,) in records}
        if not layout.is_split and (cut := cutter(cells, hints)):
            inner = replace(hints, columns=(), numbered=False)
            rows = [(line, cut(cell)) for line, (cell,) in records]
            readings = table_readings(rows, layout._replace(is_split=True, is_table=True), inner)
            stages, place = (partial(_cutting, selection, cut),), self._place([column])
            return [x._replace(stages=stages, place=x.place or place) for x in readings]
        choices = word_forms(records, layout, hints)
        return [Reading(selection, form, self._place([column]), *rest) for form, *rest in choices]

    def _is_one_list(self) -> bool:
        """Whether each field is a word, as when a line holds several."""
        hints, layout = self.hints, self.layout
        tokens = [field for _, row in self.records for field in row]
        distinct = set(tokens)
        if self.width > MAX_POSITIONS:
            return True
        is_words = _are_words(distinct)
        if layout.is_table or distinct <= {"0", "1"} or (any(self.names) and not is_words):
            return False
        if not (self._are_alike(distinct) and self._may_be_words(distinct)):
            return False
        is_run = len(self.records) == 1 or len(self.usual) < len(self.records)
        if hints.trace and (is_run or layout.is_continued):
            return True
        if len(self.records) == 1 and (is_words or hints.base):
            return True
        # The columns of a table share many words, and so do the letters of rows.
        values = {number(x, 10) for x in distinct} if are_literals(distinct) else distinct
        share = 4 if is_run or layout.is_continued else 16
        return len(tokens) - len(values) <= max(len(tokens) // share, 1) < len(tokens) - 1

    def _are_alike(self, tokens: set[str]) -> bool:
        """Whether the fields are all written in one way."""
        columns = [{row[i] for _, row in self.usual} for i in range(self.width)]
        if len(self.usual) > 2 and len(set(map(_are_words, columns))) > 1:
            return False
        strays = max(len(tokens) // 16, 1)
        length = commonest(map(len, tokens))
        is_even = sum(len(x) != length for x in tokens) <= strays and length > 1
        is_unpadded = are_numerals(tokens) and not any(map(has_leading_zero, tokens))
        is_unpadded &= sum(not is_numeral(x) for x in tokens) <= strays
        return is_even or is_unpadded or are_literals(tokens)

    def _may_be_words(self, tokens: set[str]) -> bool:
        """Whether the options allow the fields to be words, and not only letters."""
        hints, pools = self.hints, self.hints.number_pools
        if hints.base:
            return True
        if self._is_declared(self._survey()) and self.width > 1:
            return False
        if hints.n != self.width or pools is None or nearly_all(len(x) == hints.n for x in tokens):
            return True
        space = prod(map(len, pools))
        values = (number(x, 16) if number(x, 10) is None else number(x, 10) for x in tokens)
        return all(value is not None and value < space for value in values)

    def _one_list(self) -> list[Reading]:
        records = [(line, [field]) for line, row in self.records for field in row]
        is_ragged = len(self.usual) < len(self.records) or len(self.records) == 1
        choices = word_forms(records, self.layout._replace(is_bare=False), self.hints)
        readings = [Reading(Selection(), form, "", *rest) for form, *rest in choices]
        tokens = {field for _, (field,) in records}
        if is_ragged or self.layout.is_continued or self.layout.base or self.hints.says_all:
            return readings
        turned = readings[0]._replace(place=" down the columns", options="", stages=(_turned,), denial=self.hints.say("column", "all"))
        if self.hints.base or self.hints.n not in (None, self.width) or _are_words(tokens):
            return [*readings, turned]
        return [*readings, turned, self._letters(self._survey())._replace(is_vacuous=True)]

    def _listed(self) -> str:
        row = self.usual[min(1, len(self.usual) - 1)][1]
        shown = [
            f"{i + 1} {name or f'({show(cell)}, ...)'}"
            for i, (name, cell) in enumerate(zip(self.names[:12], row, strict=False))
        ]
        return f"{plural(self.width, 'column')}: {', '.join(shown)}{', ...' * (self.width > 12)}"

    def _unclear(self, survey: Survey, words: list[int], fresh: list[int]) -> ValueError:
        say, count = self.hints.say, len(self.columns)
        likely = words or [i for i in survey.varying if i or not fresh] or [0]
        last = self.columns[likely[-1]]
        example: object = self.names[last] if self.names[last][:1].isalpha() else last + 1
        if survey.is_doubled and not (words or fresh):
            example = [i + 1 for i in self.columns[count // 2 :]]
        ways = f"Say which holds the words, as in {say('column', example)}"
        if fresh[:1] == [0] and counts_rows([row[0] for _, row in self.usual]):
            ways += f", or pass {say('numbered', True)} if the first column numbers the rows"
        ways += f". If each field is a letter, pass {say('format', 'csv')} {say('n', count)}"
        ways += f"; if each is a word, {say('column', 'all')}" 
        first = named(self.usual[0], self.layout.unit)
        return ValueError(f"from {first} on, it has {self._listed()}. {ways}")


def _are_words(tokens: set[str]) -> bool:
    """Whether the tokens show by themselves that they are words."""
    return are_bit_words(tokens) or are_literals(tokens)


def _cutting(selection: Selection, cut: Cut, batches: Iterable[Batch]) -> Iterator[Batch]:
    """Replace each record by the parts of its one chosen cell, or by its text if it has none."""
    for batch in batches:
        cells = selection.take(batch)
        if isinstance(cells, Batch):
            yield from batched(((i, cut(x)) for i, (x,) in cells.records()), batch.unit)
        else:
            pairs = zip(batch.records(), cells, strict=True)
            column = selection.columns[0]
            rows = ((i, cut(x[column]) if fits else [" ".join(x)]) for (i, x), fits in pairs)
            yield from batched(rows, batch.unit)


def _turned(batches: Iterable[Batch]) -> Iterator[Batch]:
    records = [record for batch in batches for record in batch.records()]
    count = len(records[0][1])
    return batched((i, row[j : j + 1]) for j in range(count) for i, row in records if row[j:])
