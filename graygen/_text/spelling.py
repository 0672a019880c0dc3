"""Parses one word from text, as letters of known pools or as a number.

The command line uses this for `--first` and `graygen rank`. It builds on `syntax`.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from .._arguments import show
from .syntax import csv_guarded, split_line

Pools = Sequence[Sequence[Any]]

MAX_DIGITS = 50_000  # the greatest rank has about 38,000
NUMERAL = re.compile(r"0|-?[1-9][0-9]{0,17}")
_NUMBERS = {
    "int": re.compile(r'("?)([0-9]+)\1'),
    "hex": re.compile(r'("?)(?:0x)?([0-9a-f]+)\1', re.IGNORECASE),
}


def read_word(text: str, pools: Pools) -> tuple[Any, ...]:
    """Return the word that `text` spells, with or without separators."""
    texts = split_line(text, is_one_letter=len(pools) == 1)
    if len(texts) != len(pools):
        raise ValueError(f"the word {show(text)} has {len(texts)} letters, not {len(pools)}")
    word = []
    for position, (pool, spelled) in enumerate(zip(pools, texts, strict=True)):
        if isinstance(pool, range):
            found = [int(spelled)] if NUMERAL.fullmatch(spelled) and int(spelled) in pool else []
        else:
            found = [x for x in pool if str(x) == spelled]
            found += [x for x in pool if csv_guarded(str(x)) == spelled]
        if not found:
            raise ValueError(
                f"the word {show(text)} has the foreign letter {show(spelled)} at position "
                f"{position}; the letters there are {show(pool)}"
            )
        word.append(found[0])
    return tuple(word)


def read_number(text: str, format: str) -> int:
    """Return the number that `text` spells in the format "int" or "hex"."""
    found = _NUMBERS[format].fullmatch(text.strip())
    if not found:
        kind = "decimal" if format == "int" else "hexadecimal"
        raise ValueError(f"the word {show(text)} is not a {kind} number; check --format")
    if len(found[2]) > MAX_DIGITS:
        raise ValueError(f"the word {show(text)} has more digits than any word can")
    return int(found[2], 10 if format == "int" else 16)
