"""Splits or unwraps the cells of a column that are not words as they stand, for `fields`.

A cell may hold a row of letters, as "(0, 1, 1)" does, or a number inside constant text, as "<1f>".
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from ...._text.syntax import is_plain, unquoted
from ..batches import Batch, batched
from ..hints import Hints
from .reading import Selection
from .survey import Survey, are_literals, are_numerals, commonest, is_bits, is_hex, nearly_all

Split = Callable[[str], list[str]]

_BETWEEN = re.compile(r"[\s,;]+")
_WRAPPED = re.compile(r"(.{0,40}[^0-9a-fA-F]|)([0-9a-fA-F]*[0-9][0-9a-fA-F]*)(\D{0,40})")
_OTHER_BASE = re.compile(r"(?i)(?<![a-z])(?:[dhoq]'|0d)$")  # as in an assembler's d'011'


def find_splitter(cells: set[str], hints: Hints) -> Split | None:
    """Return a function from a cell to its fields, or None if these cells need no splitting."""
    text = "".join(cells)
    if hints.n == 1 or text.isdigit():
        return None
    if _BETWEEN.search(text) and nearly_all(len(_letters(cell)) > 1 for cell in cells):
        return _letters
    if any(map(unicodedata.combining, set(text))):
        return _clusters
    if hints.says_letters or hints.declared or are_numerals(cells) or are_literals(cells):
        return None
    found = [x for cell in cells if len(cell) < 256 and (x := _WRAPPED.fullmatch(cell))]
    if not found:
        return None
    before, after = commonest(sorted((x[1], x[3]) for x in found))
    unwrap = partial(_unwrapped, before, after)
    cores = [core for cell in cells for core in unwrap(cell) if core != cell]
    if len(cells) - len(cores) > len(cells) // 8 or not all(map(is_hex, cores)):
        return None
    if _OTHER_BASE.search(before) and all(map(is_bits, cores)):
        raise ValueError(f"its numbers look like bits, but the {before} before them says otherwise")
    # Plain characters that never change may be positions with one letter.
    are_digits = "".join(cores).isdigit() and len(set(map(len, cores))) == 1
    are_letters = all(map(is_bits, cores)) or (are_digits and Survey(cores).is_complete)
    return None if are_letters and all(map(is_plain, before + after)) else unwrap


def split_cells(selection: Selection, split: Split, batches: Iterable[Batch]) -> Iterator[Batch]:
    """Yield batches in which each record is replaced by the parts of its one chosen cell.

    A record that does not fit the selection becomes one field that holds all its text.
    """
    (column,) = selection.columns
    for batch in batches:
        cells = selection.take(batch)
        fits = [True] * len(batch.cells) if isinstance(cells, Batch) else cells.tolist()
        pairs = zip(batch.records(), fits, strict=True)
        rows = ((i, split(row[column]) if fit else [" ".join(row)]) for (i, row), fit in pairs)
        yield from batched(rows, batch.unit)


def _letters(cell: str) -> list[str]:
    return list(map(unquoted, _BETWEEN.split(cell.strip("([{ ,;}])"))))


def _clusters(cell: str) -> list[str]:
    """Return the characters, each together with the combining accents that follow it."""
    starts = [i for i, x in enumerate(cell) if not (i and unicodedata.combining(x))]
    return [cell[i:j] for i, j in zip(starts, [*starts[1:], None], strict=False)] or [cell]


def _unwrapped(before: str, after: str, cell: str) -> list[str]:
    is_wrapped = cell.startswith(before) and cell.endswith(after)
    return [cell[len(before) : len(cell) - len(after)] if is_wrapped else cell]
