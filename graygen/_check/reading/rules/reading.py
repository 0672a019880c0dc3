"""`Reading`, one way to turn a file's records into blocks of words."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ...._arguments import Blank, plural
from ...._words.blocks import Block
from ..hints import Hints
from ..numerals import literal, number, number_block, plain_numbers
from ..records import SAMPLE_CHARACTERS, Grid, Record, Unclear, named
from .prose import Body
from .tokens import damage_of, is_missing, is_unknown


@dataclass(frozen=True)
class Reading:
    hints: Hints
    # Each character or each field is a letter; or the field is a number, by default in this base.
    form: Literal["character", "letter"] | int
    n: int  # letters in a word; for numbers, the bits that they state, or 0
    options: str  # the options that ask for this reading, as a message spells them
    is_digits: bool = False  # a letter must be a digit, unless it was declared
    ignored: str = ""  # a character that is no letter: the _ in 0000_0001
    is_vacuous: bool = False  # distinct words would pass in any order
    arrange: Callable[[Iterable[Record]], Iterable[Record]] | None = None  # applied first
    width: int = 1  # the number of fields in a record
    columns: tuple[int, ...] = (0,)  # the fields that make the word
    place: str = ""  # where the words stand, as in " in column 2"
    denial: str = ""  # the options that rule this reading out, if the strictest's do not
    skipped: int = 0  # records at the start that are no words

    def __str__(self) -> str:
        numbers = {0: "number literals", 2: "binary numbers", 10: "decimal numbers"}
        if isinstance(self.form, int):
            return numbers.get(self.form, "hexadecimal numbers") + self.place
        return f"{'rows' if self.form == 'letter' else 'words'} of {plural(self.n, self.form)}{self.place}"

    def blocks(
        self, items: Iterable[Record | Grid], body: Body, unit: str, notes: list[str]
    ) -> Iterator[Block]:
        """Yield all the words, including wrong ones that the checker should report.

        Prose after the last word is skipped with a note, and a rule such as ----- anywhere. Any
        other record that is no word raises a ValueError, after the words before it.
        """
        held: list[tuple[Record, Any]] = []
        strays: list[tuple[int, ValueError]] = []  # the lines that are no words, before the first
        footer, is_first = "", True
        for item in self._in_bulk(items):
            try:
                word = item if isinstance(item, Block) else self._word(item, body, unit, is_first)
                if word is not None and footer:
                    raise Unclear(f"{footer} is not one of the {self}")
            except ValueError as error:
                if not (is_first and unit == "line" and isinstance(item, tuple)):
                    yield from self._listed(held, unit)
                    raise
                strays.append((item[0], error))
                continue
            if strays and word is not None:
                break
            if isinstance(item, Block):
                yield from [*self._listed(held, unit), item]
            elif word is None:
                footer = footer or ("" if body.is_rule(item[1]) else named(item, unit))
            else:
                if held and (
                    len(word) != len(held[0][1]) or len(held) * (len(word) + 16) > SAMPLE_CHARACTERS
                ):
                    yield from self._listed(held, unit)
                held.append((item, word))
            is_first &= word is None
        if strays:
            (first, cause), say = strays[0], self.hints.say
            skip, keep = say("header", strays[-1][0]), say("header", first - 1)
            raise type(cause)(
                f"{cause}. Pass {skip} to skip it and the like, or {keep} to judge it"
            )
        yield from self._listed(held, unit)
        notes += [f"the text from {footer} on is taken for a footer"] * bool(footer)

    def _word(self, record: Record, body: Body, unit: str, is_first: bool) -> Any:
        """Return a record's letters, or a list of its number; or None if it is prose."""
        hints, row = self.hints, record[1]
        # If the caller chose the columns, the fields after them do not matter.
        is_placed = len(row) == self.width or (bool(hints.columns) and len(row) > self.width)
        fields = (
            [row[i] for i in self.columns] if is_placed and len(self.columns) < len(row) else row
        )
        letters: Any = fields
        if isinstance(self.form, int):
            if is_placed and (value := number(fields[0], self.form or 10)) is not None:
                return [value]
        else:
            if self.form == "character":
                letters = "".join(fields).replace(self.ignored, "")
                letters = letters.zfill(self.n) if hints.pad and letters.isdigit() else letters
            if (
                self.is_digits
                and self.form == "character"
                and letters.isdecimal()
                and is_placed
                and len(letters) == self.n
            ):
                return letters
            seen = body.characters if self.form == "character" else body.fields
            strange = [
                x
                for x in {*letters}
                if not (x.isdecimal() if self.is_digits else seen[x] > 1) and not hints.declares(x)
            ]
            if self.form == "letter":  # even if it recurs, a field such as #N/A is no letter
                strange += [
                    x for x in letters if x[:1] in "#." and damage_of([x]) and not hints.declares(x)
                ]
            if is_placed and len(letters) == self.n and not strange:
                return letters
        is_vouched = is_first and hints.header is not None
        is_split_word = is_placed and self.width > body.width  # `body` knows only whole cells
        if not (is_vouched or is_split_word) and body.is_prose(row):
            return None
        cause = self._damage(fields if isinstance(self.form, int) else strange and fields)
        may_be_header = is_first and body.may_have_prose and not (is_vouched or hints.declared)
        if not (cause or isinstance(self.form, int)) and (
            is_placed or len(self.columns) == self.width > 1
        ):
            is_whole = is_placed and len(letters) == self.n and not self.is_digits
            is_foreign = (hints.declared or is_vouched) and "".join(strange).isalnum()
            if is_whole or (not may_be_header and (is_foreign or not strange)):
                return letters  # it has a new letter; or it is a wrong word
        way = f"give all the letters with {hints.say('pools', Blank('...'))} to count it as a word"
        if isinstance(self.form, int):
            way = f"pass {hints.say('format', 'hex' if self.form != 16 else 'text')} if none is"
        message = (
            f"{named(record, unit)} {cause or f'is not one of the {self}; remove it, or {way}'}"
        )
        # Advice that leaves out a damaged word could lead to a pass, so there is none then.
        raise (ValueError if cause or (is_placed and "".join(fields).isalnum()) else Unclear)(
            message
        )

    def _damage(self, fields: list[str]) -> str | None:
        """Return the end of an error message if these fields were meant as a word, but are none."""
        is_numeric = self.is_digits or isinstance(self.form, int)
        if is_numeric and any(map(is_missing, fields)):
            return "is damaged: a value is missing"
        if is_numeric and any(map(is_unknown, fields)):
            way = f"if they are letters, give them all, as in {self.hints.say('alphabet', '01xz')}"
            return f"has unknown bits, as a simulator writes them, so it cannot be judged; {way}"
        if isinstance(self.form, int) and len(fields) == 1 and literal(fields[0]):
            return "has a value that does not fit in its stated size"
        return damage_of(fields)

    def _listed(self, held: list[tuple[Record, Any]], unit: str) -> list[Block]:
        """Return the block of these records' words, if there are any, and empty the list."""
        if not held:
            return []
        records, words = zip(*held, strict=True)
        held.clear()
        rows = [word[0] for word in words] if isinstance(self.form, int) else words
        return [self._block(rows, lambda i: named(records[i], unit), [x for x, _ in records])]

    def _block(self, rows: Any, name: Callable[[int], str], lines: Any) -> Block:
        if isinstance(self.form, int):
            return number_block(
                rows, self.hints.number_pools, name, self.hints.say, self.n
            )._replace(lines=lines)
        return Block(rows, name, self._spell, lines=lines)

    @cached_property
    def _spell(self) -> Callable[[Any], Any]:
        """A function from a character's code or a field to its declared letter, or else its text."""
        texts: dict[type, Callable[[Any], str]] = {int: chr, bytes: bytes.decode, str: str}
        return lambda item: self.hints.letters.get(text := texts[type(item)](item), text)

    def _in_bulk(self, items: Iterable[Record | Grid]) -> Iterable[Record | Block]:
        """Return the records, with a block in place of each grid that is plainly all words."""

        def each() -> Iterator[Any]:
            for item in items:
                if not isinstance(item, Grid):
                    yield item
                else:
                    block = None if self.arrange or self.ignored else self._grid_block(item)
                    yield from [block] if block else item.records()

        return self.arrange(each()) if self.arrange else each()

    def _grid_block(self, grid: Grid) -> Block | None:
        if grid.cells.shape[1] != self.width or (self.is_digits and not grid.is_digits):
            return None
        rows: Any = (
            grid.cells if self.columns == tuple(range(self.width)) else grid.cells[:, self.columns]
        )
        codes = rows[..., None].view(np.uint8).reshape(len(rows), -1)
        if isinstance(self.form, int):
            rows = plain_numbers(codes, self.form or 10)
        elif self.form == "character" or rows.itemsize == 1:
            # Cells are padded with zeros.
            is_even = grid.is_aligned or (len(self.columns) == 1 and codes[:, : self.n].all())
            fits = is_even and codes.shape[1] >= self.n and not codes[:, self.n :].any()
            rows = codes[:, : self.n] if fits else None
        lines = range(grid.number, grid.number + len(codes))
        return None if rows is None else self._block(rows, lambda i: named(grid.record(i)), lines)
