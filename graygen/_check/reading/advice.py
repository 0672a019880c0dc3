"""`advised` adds to an error the commands that would read the file."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice, product, starmap
from typing import Any

from ..._arguments import Blank
from ..._words.blocks import Block
from .hints import Hints, read_line_range
from .lines import Chunk, within_lines
from .literals import MIN_WORDS, are_distinct, find_stretches
from .numbering import is_monotonic
from .records import SAMPLE_RECORDS, Choice, Unclear, sampled
from .rules import find_readings
from .rules.tokens import are_numerals, are_words, is_padded
from .syntax import find_records, is_program
from .syntax.comments import first_lines
from .syntax.rows import MARKDOWN_TABLE

MAX_COMMANDS = 3
MAX_TABLES = 32  # of a Markdown file, in which the words are looked for
HELD_BYTES = 2**21  # of a file's start, in which the words are looked for
MAX_TOKENS = 2**18  # names and numbers of that start, among which a pattern is looked for

_is_decimal = re.compile(r"\d+([uUiL]\w*)?").fullmatch
_is_switch = re.compile(r"""\s*(?:[#`] ?(?:if|el|end)|%\{|"{3}|'{3}|<!--|@ )""").match
_TITLE_OF_LIST = re.compile(r"""(?:(?![\d"'\[{(]).*\n){1,16}?(?=(?:array\()?[\[{])""")
_RADIX = re.compile(r"(?i)(?<!address_)radix *= *(\w+)")  # as in .coe and .mif files
_FORMATS = {"2": None, "bin": None, "16": "hex", "hex": "hex"}
_IN_DOUBT = "The base of a bare number such as 011 is in doubt: programs read it as 9 or as 11."

Advice = tuple[dict[str, Any], str]  # options, and the words that they pick


def advised(error: Unclear, held: list[Chunk], is_whole: bool, hints: Hints) -> str:
    """Return the error's message, followed by a command for each likely way to pick the words.

    Columns and parts of the file are preferred to patterns, and all of them to numbers that only
    count.
    """
    reasons: list[str] = []  # why some literals are left out
    damage: list[str] = []  # why a column cannot be read; a pattern might then leave a word out
    lines, match = hints.say("lines", Blank("RANGE")), hints.say("match", Blank("REGEX"))
    ways = f"To point at the words, pass {lines} or {match}"
    if held and not hints.match and sum(len(x.data) for x in held) < 4 * HELD_BYTES:
        finders: list[Callable[[bool], Iterator[Advice]]] = [
            partial(_by_choice, error.choices, held, is_whole, hints, damage),
            partial(_by_choice, list(_parts(held, hints)), held, is_whole, hints, damage),
            _Patterns(held, is_whole, hints, [] if error.choices else reasons).advice,
        ]
        for may_count, find in product((False, True), finders):
            if found := list(islice(find(may_count), MAX_COMMANDS)):
                ways = "\n".join(f"To check the {what}:\n  {hints.command(x)}" for x, what in found)
            if found or damage:
                break
    return " ".join([f"{error}.", *dict.fromkeys(damage[:1] + reasons), ways])


def _likeliest(choices: Sequence[Choice], may_count: bool, hints: Hints) -> list[Choice]:
    """Return the choices that may be a code, longest first; if some are clearly words, those."""
    kept = [x for x in choices if len(x[1]) >= MIN_WORDS and len({*x[1]}) > 1]
    kept = [x for x in kept if may_count or not is_monotonic(x[1])]
    kept = [x for x in kept if hints.trace or are_words(x[1]) or are_distinct(x[1])]
    clear = [x for x in kept if are_words(x[1]) or " " in x[1][0]]
    settled = [options.get("lines") for options, _ in clear]  # the tables that have such a choice
    kept = clear + [x for x in kept if x[0].get("lines") not in settled]
    kept = sorted(kept, key=lambda x: -len(x[1]))[: 3 * MAX_COMMANDS]
    return [x for x in kept if not any(_are_halves(x, y) for y in kept)]


def _are_halves(first: Choice, second: Choice) -> bool:
    """Whether these may be parts of one code, side by side or in two tables. One might pass."""
    (options, a), (others, b) = first, second
    are_two_tables = options.get("lines") != others.get("lines")
    are_side_by_side = abs(len(a) - len(b)) < 2 and are_words(a)
    are_apart = len(a[0]) == len(b[0]) and 2 * len({*a} & {*b}) < min(len({*a}), len({*b}))
    return are_apart and (are_two_tables or are_side_by_side)


def _parts(held: list[Chunk], hints: Hints) -> Iterator[Choice]:
    """Yield the choices in each Markdown table, and in a list that has a title."""
    text, number = "".join([chunk.text() for chunk in held]), held[0].number

    def line(offset: int) -> int:
        return number + text.count("\n", 0, offset)

    tables = islice(MARKDOWN_TABLE.finditer(text), MAX_TABLES)
    spans = [f"{line(x.start())}-{line(x.end()) - 1}" for x in tables if x[0] != text]
    if (title := _TITLE_OF_LIST.match(text)) and not is_program(first_lines(title[0])):
        spans.append(f"{line(title.end())}-")
    for span in spans:
        try:
            blocks = _blocks({"lines": span}, held, hints)
        except Unclear as error:
            yield from (({"lines": span, **options}, texts) for options, texts in error.choices)
        except ValueError:
            continue
        else:
            rows = (row for block in blocks[:1] for row in block.rows[:SAMPLE_RECORDS])
            yield {"lines": span}, [" ".join(map(str, row)) for row in rows]


def _blocks(options: dict[str, Any], held: list[Chunk], hints: Hints) -> list[Block]:
    """Return the words that are read with these further options, `lines` and `column`."""
    chunks = iter(held)
    if "lines" in options:
        chunks = within_lines(chunks, *read_line_range(options["lines"], "lines"))
    column = options.get("column", [])
    hints = replace(hints, columns=tuple(column) if type(column) is list else (column,))
    layout, records = find_records(chunks, hints)
    sample, rest = sampled(records)
    findings = find_readings(sample, layout, hints)
    return list(findings.blocks(findings.readings[0], rest))


def _by_choice(
    choices: Sequence[Choice],
    held: list[Chunk],
    is_whole: bool,
    hints: Hints,
    damage: list[str],
    may_count: bool,
) -> Iterator[Advice]:
    """Yield the choices with which the words can be read, unless they only number the rows."""
    for options, texts in _likeliest(choices, may_count, hints):
        try:
            blocks = _blocks(options, held, hints)
        except ValueError as error:
            if not isinstance(error, Unclear) and are_numerals(texts):
                damage.append(f"With {' '.join(starmap(hints.say, options.items()))}: {error}.")
            continue
        if blocks and not (may_count and texts[1].isdigit() and not are_words(texts)):
            first, last = blocks[0].name(0), blocks[-1].name(len(blocks[-1].rows) - 1)
            what = f"{sum(len(block.rows) for block in blocks)} words from {first} to {last}"
            yield options, what if is_whole else f"words from {first} on"


class _Patterns:
    """The stretches of literals in a file's start."""

    def __init__(self, held: list[Chunk], is_whole: bool, hints: Hints, reasons: list[str]) -> None:
        text = "".join([chunk.text() for chunk in held])
        beyond = next(islice(re.finditer(r"\w+", text), MAX_TOKENS, None), None)
        self.text, self.is_whole = text[: beyond and beyond.start()], is_whole and not beyond
        self.number, self.hints, self.reasons = held[0].number, hints, reasons
        self.radix = _RADIX.search(self.text)
        self.format = _FORMATS.get(self.radix[1].lower(), "int") if self.radix else None

    @cached_property
    def choices(self) -> list[Choice]:
        found = find_stretches(self.text, self.format == "hex", self.reasons)
        return [({"stretch": x}, [word.text for word in x.words]) for x in found]

    def advice(self, may_count: bool) -> Iterator[Advice]:
        """Yield the options for each of the longest stretches that a pattern can pick."""
        lines, ranked = self.text.split("\n"), _likeliest(self.choices, may_count, self.hints)
        is_code = is_program(first_lines(self.text))
        for choice, texts in ranked:
            stretch, are_bare = choice["stretch"], all(map(_is_decimal, texts))
            first, last = min(stretch.labels + stretch.words).line, stretch.words[-1].line
            if is_code and not self.radix and any(x.isdigit() and is_padded(x) for x in texts):
                self.reasons.append(_IN_DOUBT)
            elif may_count and are_bare and not (is_code or are_words(texts)):
                continue  # row numbers
            elif any(map(_is_switch, lines[first : last + 1])):
                self.reasons.append("Some lines of a list may be switched off.")
            elif 4 * len(texts) >= len(ranked[0][1]) and (match := stretch.pattern(lines)):
                is_open = not self.is_whole and last > len(lines) - 8
                span = f"{self.number + first}-{'' if is_open else self.number + last}"
                format = self.format if self.radix or not (is_code and are_bare) else "int"
                options = {"lines": span, "match": match, "format": self.hints.format or format}
                what = f"{len(texts)} literals from {texts[0]} to {texts[-1]}"
                yield options, f"literals from {texts[0]} on" if is_open else what
