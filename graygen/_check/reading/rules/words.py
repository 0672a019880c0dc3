"""`word_readings` decides whether fields that are whole words are characters or numbers.

For example, 10 may be two letters, ten or sixteen.
"""

from __future__ import annotations

import re
from dataclasses import replace
from functools import reduce
from math import comb, prod
from operator import or_

from ...._arguments import MAX_POSITIONS, Blank, length
from ..hints import Hints
from ..numerals import literal, number
from ..records import Layout, Record, Unclear, named
from . import tokens
from .reading import Reading
from .tokens import Survey, is_bits, is_hex, nearly_all


def word_readings(records: list[Record], layout: Layout, hints: Hints) -> list[Reading]:
    """Return the readings that fit records of one field, the strictest first."""
    first, say, texts = named(records[0], layout.unit), hints.say, {x for _, (x,) in records}
    cores = {text.replace("_", "") for text in texts}
    is_grouped = cores != texts and nearly_all(map(is_hex, texts)) and len(cores) == len(texts)
    ignored = "_" * (is_grouped and not hints.declares("_"))
    texts = {x.zfill(hints.n * hints.pad if hints.n else 0) for x in (cores if ignored else texts)}
    width = hints.n if hints.n and hints.n in map(len, texts) else tokens.usual_length(texts)
    survey, numerals = Survey(x for x in texts if len(x) == width), list(filter(is_hex, texts))
    # The numerals seem to have a fixed width: they have leading zeros, or all one length.
    is_fixed = any(map(tokens.is_padded, texts)) or len(set(map(len, numerals))) < 2
    spelled = f"{say('format', 'text')} {say('n', width)}"
    characters = Reading(hints, "character", width, spelled, survey.is_digits(), ignored)
    one_letter = Reading(hints, "letter", 1, say("n", 1), is_vacuous=True)

    def numbers(base: int, size: int = 0) -> Reading:
        check_may_be_numbers(hints, first)
        return Reading(hints, base, size, say("format", "hex" if base == 16 else "int"))

    if hints.n == 1 and not (hints.pad or hints.base):
        return [one_letter]
    declared = set(filter(hints.declares, set("".join(texts))))
    is_too_wide = not is_fixed and max(map(len, texts)) > (hints.n or MAX_POSITIONS)
    is_declared = hints.pad or (nearly_all(map(declared.issuperset, texts)) and not is_too_wide)
    if tokens.are_literals(texts) and (hints.base == 10 or not (is_declared or hints.base)):
        return [numbers(0, min(x.size for x in map(literal, texts) if x))]
    if hints.base:
        return [replace(numbers(hints.base), options="")]
    is_hex_file = bool(re.search(r"\.hex(\.gz)?$", hints.name, re.IGNORECASE))
    are_bits = nearly_all(map(is_bits, numerals)) and not is_hex_file
    if not (is_declared or hints.says_letters) and tokens.are_numerals(texts):
        if are_bits and layout.base == 16 and not is_fixed:
            return [numbers(2)]
        are_few = bool(numerals) and len(texts) - len(numerals) <= max(len(texts) / 8, 3)
        if not are_few and nearly_all(number(x, 10) is not None for x in texts):
            return [numbers(10)]  # such as 3u or 3.0
        if are_few and not are_bits:
            if len(numerals) < 3 and not (hints.n or hints.trace):
                raise ValueError(
                    f"from {first} on, any two numbers would pass; give their length with {say('n', Blank('N'))}"
                )
            are_digits = "".join(numerals).isdigit()
            is_text = (
                is_fixed
                and 1 < width
                and not (is_hex_file or layout.base)
                and nearly_all(len(x) == width for x in numerals)
            )
            bases = [16] if is_hex_file or layout.base == 16 or not are_digits else [10]
            bases = (
                sorted((10, 16), key=lambda x: _space(numerals, x))
                if is_text and are_digits
                else bases
            )
            alone = [one_letter] * (layout.is_bare and hints.n is None and not hints.declared)
            if not (is_text and hints.n in (None, width)):
                return [*map(numbers, bases), *alone]
            if _fit(numerals, bases[0], hints):
                if survey.is_vacuous or _look_binary(survey, numerals, bases[0]):
                    return [
                        numbers(bases[0]),
                        replace(characters, is_vacuous=survey.is_vacuous),
                        *alone,
                    ]
                return [characters, numbers(16), numbers(10)]
    n = hints.n or max(map(len, texts))
    short = [record for record in records if len(record[1][0]) < n]
    if short and not (is_fixed or hints.pad) and nearly_all(map(str.isdigit, texts)):
        raise ValueError(
            f"{named(short[0], layout.unit)} is shorter than {n} letters, and no word starts with 0: "
            f"a spreadsheet may have dropped leading zeros. Pass {say('n', n)} {say('pad', True)} "
            f"to put them back, or {say('format', 'int')} if these are integers"
        )
    if not width or (hints.n is None and not is_declared):
        _check_characters(survey, len(texts), first, hints)
    return [characters]


def check_may_be_numbers(hints: Hints, first: str) -> None:
    """Raise a ValueError if numbers cannot be split into the declared letters without `n`."""
    if hints.number_pools is None and hints.alphabet not in (None, range(2)):
        way = f"{hints.say('n', Blank('N'))} unless the letters are 0 and 1"
        raise ValueError(f"from {first} on, it holds numbers, which need {way}")


def _check_characters(survey: Survey, count: int, first: str, hints: Hints) -> None:
    """Raise a ValueError if it is in doubt whether each character is a letter."""
    say, n = hints.say, len(survey.positions)
    each = f"{say('n', n)} if each character is a letter, or " * (n > 1)
    way = f"pass {each}{say('n', 1)} if each line is one letter"
    varying = "".join(set().union(*(survey.positions[i] for i in survey.varying)))
    constant = "".join(survey.letters - {*varying})
    if not n or 2 * survey.count <= count:
        raise Unclear(f"from {first} on, the lengths differ or the fields are empty; {way}")
    is_plain = constant.isalnum() and (is_bits(varying) or survey.is_complete)  # as in a01
    if (
        is_hex(varying)
        and re.search(r"\d", varying)
        and re.search(r"\D", constant)
        and not is_plain
    ):
        raise Unclear(f"from {first} on, numbers stand within other text; {way}")
    if survey.is_vacuous:
        raise ValueError(
            f"from {first} on, no letter that varies recurs, so any order would pass; {way}"
        )
    if survey.looks_transposed():
        raise ValueError(
            f"from {first} on, the words may run down the columns; transpose them, or {way}"
        )


def _look_binary(survey: Survey, numerals: list[str], base: int) -> bool:
    """Whether numerals of one width look more like a code of bits than a code of characters.

    For example, 00 to 15 are all 16 words of four bits, but only 16 of 20 words of two digits.
    """
    count, space = survey.count, survey.space
    if "".join(survey.letters).isdecimal():
        if 4 * count <= 3 * space:  # digits between those that were met may count too
            space = prod(int(max(x)) - int(min(x)) + 1 for x in survey.positions)
        return _space(numerals, base) < min(space, 2 * count + 3)
    are_permutations = count > 2 and len({"".join(sorted(x)) for x in survey.words}) == 1
    is_alphabet = len(survey.letters) < 16 and len(survey.letters) ** 2 <= count >= space / 2
    is_mixed = any(len(set(map(str.isdigit, letters))) > 1 for letters in survey.positions)
    return is_mixed and not (are_permutations or is_alphabet or "".join(numerals).isdigit())


def _space(numerals: list[str], base: int) -> int:
    """Return 2 to the number of bits that vary; or the count, if it is all of one weight."""
    values = [number(text, base) or 0 for text in numerals]
    weight, *others = set(map(int.bit_count, values))
    if not others and 2 < len(values) == comb(max(values).bit_length(), weight):
        return len(values)
    return 1 << reduce(or_, [value ^ values[0] for value in values]).bit_count()


def _fit(numerals: list[str], base: int, hints: Hints) -> bool:
    """Whether the numbers can be words of the letters and the length that were given."""
    if hints.number_pools is None:
        return len(numerals[0]) <= MAX_POSITIONS // 4 and hints.alphabet in (None, range(2))
    return max(number(x, base) or 0 for x in numerals) < prod(map(length, hints.number_pools))
