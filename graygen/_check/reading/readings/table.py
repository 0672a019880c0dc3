"""`Table`, a sample's records as columns, from which `fields` and `multiword` make readings."""

from __future__ import annotations

from operator import itemgetter

from ...._arguments import plural, show
from ..batches import DIGITS, Layout, Record, named
from ..hints import Hints
from .forms import Letters
from .reading import Reading, Selection
from .survey import Survey, counts_rows
from .titles import usual_width

LISTED_COLUMNS = 12


class Table:
    """The records, their column names, and the columns that may hold the words.

    `usual` lists the records that have the usual number of fields, `width`. `columns` has the
    indexes that the caller gave, or else all but a first column that is skipped as row numbers.
    """

    def __init__(self, records: list[Record], layout: Layout, hints: Hints) -> None:
        self.records, self.layout, self.hints = records, layout, hints
        self.width = usual_width([row for _, row in records])
        self.usual = [record for record in records if len(record[1]) == self.width]
        self.is_ragged = len(self.usual) < len(records)
        self.has_numbers_first = self.width > 1 and counts_rows([row[0] for _, row in self.usual])
        names = list(layout.names)
        if self.has_numbers_first and len(names) == self.width - 1:
            names.insert(0, "")
        has_index = self.has_numbers_first and names[:1] in ([""], ["Unnamed: 0"])  # as by pandas
        self.names = names if len(names) == self.width else [""] * self.width
        self.is_given = bool(hints.columns) and not (layout.is_picked or hints.says_all)
        self.skipped = int(has_index or (hints.numbered and self.width > 1))
        self.columns = list(range(self.skipped, self.width))
        if self.is_given:
            self.columns = list(map(self._index, hints.columns))

    def _index(self, wanted: str | int) -> int:
        """Return the index of a column, given its number or its name."""
        if isinstance(wanted, int) and 0 < wanted <= self.width:
            return wanted - 1
        for spell in str, str.casefold:
            found = [i for i, name in enumerate(self.names) if spell(name) == spell(str(wanted))]
            if len(found) == 1:
                return found[0]
        raise ValueError(f"it has no one column {show(wanted)}, but {self.listing()}")

    def cells(self, column: int) -> set[str]:
        return {row[column] for _, row in self.usual}

    def survey(self, columns: list[int]) -> Survey:
        pick = itemgetter(*columns) if len(columns) > 1 else lambda row: (row[columns[0]],)
        return Survey(pick(row) for _, row in self.usual)

    def has_declared_letters(self, survey: Survey) -> bool:
        """Whether the options say that each of these fields is a letter."""
        hints = self.hints
        if hints.n == len(survey.positions) and (hints.pools or hints.says_letters):
            return not hints.base
        are_known = (2 * sum(map(hints.declares, x)) > len(x) for x in survey.positions)
        return bool(hints.declared) and not hints.base and all(are_known)

    def selection(self, columns: list[int]) -> Selection:
        """Return the selection of these columns.

        Unless the caller chose them, any other column that is constant in the sample must stay so.
        """
        others = [] if self.is_given else sorted({*range(self.skipped, self.width)} - {*columns})
        constants = [(i, min(cells)) for i in others if len(cells := self.cells(i)) == 1]
        return Selection(self.width, tuple(columns), tuple(constants), self.is_given)

    def as_letters(self, columns: list[int], survey: Survey) -> Reading:
        """Return the reading in which each of these columns is a position."""
        hints, kinds = self.hints, survey.kinds(self.hints)
        form = Letters(hints, kinds if kinds == DIGITS else None, len(columns))
        options = f"{hints.say('format', 'csv')} {hints.say('n', len(columns))}"
        return Reading(form, options, selection=self.selection(columns), place=self.place(columns))

    def place(self, columns: list[int]) -> str:
        """Return where the columns are, such as " in column 2 (gray)"; "" for all columns."""
        if len(columns) == self.width:
            return ""
        if len(columns) > 2 and columns == list(range(columns[0], columns[-1] + 1)):
            return f" in columns {columns[0] + 1} to {columns[-1] + 1}"
        listed = ", ".join(f"{i + 1}{f' ({self.names[i]})' * bool(self.names[i])}" for i in columns)
        return f" in column{'s' * (len(columns) > 1)} {listed}"

    def first(self) -> str:
        """Return the name of the first usual record, for a message."""
        return named(self.usual[0], self.layout.unit)

    def listing(self) -> str:
        """Return a list of the columns for a message, each with its name or an example."""
        row = self.usual[min(1, len(self.usual) - 1)][1][:LISTED_COLUMNS]
        shown = [f"{i + 1} {self.names[i] or f'({show(x)}, ...)'}" for i, x in enumerate(row)]
        more = ", ..." * (self.width > LISTED_COLUMNS)
        return f"{plural(self.width, 'column')}: {', '.join(shown)}{more}"
