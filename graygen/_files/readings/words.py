"""The forms that fit tokens of which each is a whole word."""

from __future__ import annotations

import re

from functools import reduce
from math import prod
from operator import or_
from typing import NamedTuple

from ..._arguments import MAX_POSITIONS, Blank
from ..batches import Layout, Record, named
from ..hints import Hints
from .forms import Characters, Form, Letters, Numbers
from .numerals import literal, number
from .survey import (
    Survey,
    are_literals,
    are_numerals,
    commonest,
    has_leading_zero,
    is_bits,
    is_hex,
    nearly_all,
)


_MARKED_BITS = re.compile("[bB%][01]{2,}|[01]{2,}[bB]")


class Choice(NamedTuple):
    """A form, and the options that ask for it."""

    form: Form
    options: str
    is_vacuous: bool = False  # any list would pass


def word_forms(records: list[Record], layout: Layout, hints: Hints) -> list[Choice]:
    """Return the forms that fit records of one field, the strictest first."""
    return _Words(records, layout, hints).choices()


class _Words:
    def __init__(self, records: list[Record], layout: Layout, hints: Hints) -> None:
        self.records, self.layout, self.hints = records, layout, hints
        self.tokens = {token for _, (token,) in records}
        self.ignored = self._ignored()
        texts = [x.translate(dict.fromkeys(map(ord, self.ignored))) for x in self.tokens]
        if hints.pad and hints.n:
            texts = [x.zfill(hints.n) if x.isdigit() else x for x in texts]
        self.texts = sorted(texts, key=len, reverse=True)
        self.width = hints.n if hints.n in map(len, texts) else commonest(map(len, self.texts))
        self.survey = Survey(x for x in texts if len(x) == self.width)
        self.numerals = list(filter(is_hex, self.texts))
        self.is_padded = any(map(has_leading_zero, self.texts))

    def _ignored(self) -> str:
        """Return the characters that group digits, mark bits, or keep zeros in a spreadsheet."""
        tokens = self.tokens
        guard = "'" * nearly_all(re.fullmatch("'[0-9]+", x) for x in tokens)
        if not self.hints.declared and nearly_all(map(_MARKED_BITS.fullmatch, tokens)):
            guard = "bB%"
        lengths = {len(x.replace("_", "")) for x in tokens if is_hex(x)}
        is_grouped = len(lengths) == 1 and "_" in "".join(tokens) and nearly_all(map(is_hex, tokens))
        return guard + "_" * (is_grouped and not self.hints.declares("_"))

    def choices(self) -> list[Choice]:
        hints = self.hints
        if hints.base:
            return [self._numbers(hints.base)._replace(options="")]
        if hints.n == 1 and not hints.pad:
            return [self._one_letter()]
        is_declared = nearly_all(all(map(hints.declares, x)) for x in self.texts)
        if hints.pad or hints.says_letters or (is_declared and not self._is_too_wide()):
            return self._letters(is_declared)
        if are_literals(self.tokens):
            return [self._numbers(10)]
        others = len(self.texts) - len(self.numerals)
        if not are_numerals(self.texts) or others > max(len(self.texts) / 8, 3) or not self.numerals:
            is_decimal = nearly_all(number(x, 10) is not None for x in self.texts)
            return [self._numbers(10)] if is_decimal else self._letters(False)
        return self._numerals()

    def _first(self) -> str:
        return named(self.records[0], self.layout.unit)

    def _is_too_wide(self) -> bool:
        """Whether digits that are all letters make too many of them, as a number's can."""
        n, lengths = self.hints.n, set(map(len, self.texts))
        return n is not None and len(lengths) > 1 and max(lengths) > n and not self.is_padded

    def _numerals(self) -> list[Choice]:
        """Choose for tokens that are numbers as much as they are words of digits."""
        hints, layout, numerals = self.hints, self.layout, self.numerals
        is_hex_file = layout.base == 16 or bool(re.search(r"\.hex(\.gz)?$", hints.name, re.I))
        has_hex_digits = not "".join(numerals).isdigit()
        is_even = self.is_padded or len(set(map(len, numerals))) == 1
        if nearly_all(map(is_bits, numerals)) and not (is_hex_file and layout.base is None):
            is_short = layout.base == 16 and not is_even
            return [self._numbers(2)] if is_short else self._letters(False)
        if len(numerals) < 3 and layout.is_bare and not (hints.n or hints.trace):
            raise ValueError(
                f"from {self._first()} on, any two numbers would pass; pass "
                f"{hints.say('n', Blank('N'))} to say how many positions they have"
            )
        is_even &= self.width > 1 and nearly_all(len(x) == self.width for x in numerals)
        if is_hex_file or has_hex_digits:
            base = 16
        elif layout.base == 8 and all(re.fullmatch("0[0-7]*", x) for x in numerals):
            base = 8
        else:
            base = min((10, 16), key=self._space) if is_even and not layout.base else 10
        numbers = self._numbers(base)
        alone = [self._one_letter()] * (layout.is_bare and hints.n is None and not hints.declared)
        if is_hex_file or layout.base or not is_even:
            return [numbers, *alone]
        if not self._fits(base):
            return self._letters(False) if hints.n == self.width else [numbers]
        characters = self._characters()
        if hints.n not in (None, self.width):
            return [numbers]
        if self.survey.is_vacuous or self._are_numbers(base, has_hex_digits):
            return [numbers, characters, *alone]
        return [characters, numbers, *[self._numbers(26 - base)] * (not has_hex_digits)]

    def _are_numbers(self, base: int, has_hex_digits: bool) -> bool:
        """Whether they fill a space of bits better than one of letters."""
        survey = self.survey
        if not has_hex_digits:
            spans = prod(int(max(x), 16) - int(min(x), 16) + 1 for x in self._digits())
            is_sparse = 4 * survey.count <= 3 * survey.space  # then letters leave gaps in a range
            bound = min(spans if is_sparse else survey.space, 2 * survey.count + 3)
            return self._space(base) < bound
        is_mixed = any(len({x.isdigit() for x in letters}) > 1 for letters in survey.positions)
        size = len(survey.letters)
        is_alphabet = size < 16 and size**2 <= survey.count and survey.space <= 2 * survey.count
        return is_mixed and not is_alphabet

    def _digits(self) -> list[set[str]]:
        return Survey(x for x in self.numerals if len(x) == self.width and x.isdigit()).positions

    def _values(self, base: int) -> list[int]:
        return [x for text in self.numerals if (x := number(text, base)) is not None] or [0]

    def _space(self, base: int) -> int:
        """Return how many words of bits there are that vary where these numbers do."""
        values = self._values(base)
        return 1 << reduce(or_, [value ^ values[0] for value in values]).bit_count()

    def _fits(self, base: int) -> bool:
        pools = self.hints.number_pools
        if pools is None:
            return self.width <= MAX_POSITIONS // 4 and self.hints.alphabet in (None, range(2))
        return max(self._values(base)) < prod(map(len, pools))

    def _numbers(self, base: int) -> Choice:
        hints = self.hints
        if hints.number_pools is None and hints.alphabet not in (None, range(2)):
            raise ValueError(
                f"numbers need {hints.say('n', Blank('N'))}, unless the letters are 0 and 1"
            )
        sizes = {found.size for found in map(literal, self.tokens) if found} if base == 10 else ()
        form = Numbers(hints, base, min(sizes, default=0), bool(sizes))
        return Choice(form, hints.say("format", "hex" if base == 16 else "int"))

    def _one_letter(self) -> Choice:
        return Choice(Letters(self.hints, None, 1), self.hints.say("n", 1), True)

    def _characters(self) -> Choice:
        hints, width = self.hints, self.width
        form = Characters(hints, self.survey.kinds(hints), width, self.ignored)
        options = f"{hints.say('format', 'text')} {hints.say('n', width)}"
        return Choice(form, options, self.survey.is_vacuous)

    def _letters(self, is_declared: bool) -> list[Choice]:
        """Return the reading by characters, or say why it cannot stand alone."""
        hints, say, width = self.hints, self.hints.say, self.width
        lengths = set(map(len, self.numerals))
        if len(lengths) > 1 and nearly_all(map(str.isdigit, self.texts)) and not self.is_padded:
            n = hints.n or max(lengths)
            if short := [x for x in self.records if len(x[1][0]) < n and not hints.pad]:
                raise ValueError(
                    f"{named(short[0], self.layout.unit)} is shorter than {n} letters, and no word starts with 0: a "
                    f"spreadsheet may have dropped leading zeros. Pass {say('n', n)} "
                    f"{say('pad', True)} to put them back, or {say('format', 'int')} if these "
                    "are integers"
                )
        if hints.n is None and not is_declared:
            first = self._first()
            if 2 * self.survey.count <= len(self.texts) or not width:
                raise ValueError(
                    f"from {first} on, the lines are of many lengths; "
                    f"pass {say('n', 1)} if each is one letter"
                )
            if nearly_all(re.fullmatch(r"-?[0-9]+\.[0-9]+(e[-+][0-9]+)?", x) for x in self.texts):
                raise ValueError(
                    f"from {first} on, it holds fractions; pass {say('n', 1)} if each is a letter"
                )
            if self.survey.is_vacuous:
                each = f"{say('n', width)} if each character is a letter, or " * (width > 1)
                raise ValueError(
                    f"from {first} on, no letter that varies recurs, so any order would pass; "
                    f"pass {each}{say('n', 1)} if each line is one letter"
                )
            check_not_tracks(self.survey, first, hints)
        return [self._characters()._replace(is_vacuous=False)]


def check_not_tracks(survey: Survey, first: str, hints: Hints) -> None:
    if survey.has_tracks:
        raise ValueError(
            f"from {first} on, the words may run down the columns; transpose them, or "
            f"pass {hints.say('n', len(survey.positions))} if each line is a word"
        )
