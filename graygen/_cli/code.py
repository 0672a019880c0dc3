"""From the options that describe a code to its sequence."""

from __future__ import annotations

import csv
import re
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

import graygen

from .._arguments import MAX_LETTERS, MAX_POSITIONS, integer, show
from .syntax import csv_guarded, split_line

Pools = Sequence[Sequence[Any]]
Words = graygen.GraySequence[tuple[Any, ...]]

_NUMERAL = re.compile(r"0|-?[1-9][0-9]{0,17}")


def alphabet_of(options: Namespace) -> Sequence[Any] | None:
    """Return the letters that -p or --letters gives."""
    if options.p is not None:
        return range(integer("-p", options.p, 0, MAX_LETTERS))
    if options.letters and options.letters.count(",") > 1:
        raise ValueError("--letters takes characters without commas, as in --letters ACGT")
    return None if options.letters is None else _typed([list(options.letters)])[0]


def pools_of(options: Namespace) -> Pools | None:
    """Return the letters of each position, or None if neither -n nor --pool is given."""
    if options.pool:
        if options.n not in (None, len(options.pool)):
            raise ValueError(f"-n is {options.n}, but each --pool is one position; leave -n out")
        return _typed([_read_pool(text) for text in options.pool])
    if options.n is None:
        return None
    alphabet = alphabet_of(options)
    return [range(2) if alphabet is None else alphabet] * integer("-n", options.n, 0, MAX_POSITIONS)


def sequence_of(options: Namespace) -> Words:
    """Return the whole cycle."""
    pools = pools_of(options)
    if pools is None:
        raise ValueError("give the length of the words with -n, or each position with --pool")
    first = None if options.first is None else read_word(options.first, pools)
    return graygen.product(*pools, k=options.k, order=options.order, first=first)


def window_of(sequence: Words, options: Namespace) -> Words:
    """Apply --skip and --count."""
    if options.skip > sequence.size:
        raise ValueError(
            f"--skip is {show(options.skip)}, but there are {show(sequence.size)} words"
        )
    return sequence[options.skip :][: options.count]


def read_word(text: str, pools: Pools) -> tuple[Any, ...]:
    """Return the word that `text` spells, with or without separators."""
    texts = split_line(text, is_one_letter=len(pools) == 1)
    if len(texts) != len(pools):
        raise ValueError(f"the word {show(text)} has {len(texts)} letters, not {len(pools)}")
    word = []
    for position, (pool, spelled) in enumerate(zip(pools, texts, strict=True)):
        if isinstance(pool, range):
            found = [int(spelled)] if _NUMERAL.fullmatch(spelled) and int(spelled) in pool else []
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


def _read_pool(text: str) -> list[str]:
    try:
        (letters,) = csv.reader([text], skipinitialspace=True, strict=True)
    except csv.Error as error:
        raise ValueError(f"--pool {show(text)} is not a comma-separated list: {error}") from None
    if "" in letters or not letters:
        raise ValueError(f"--pool {show(text)} has an empty letter; remove the stray comma")
    return letters


def _typed(pools: list[list[str]]) -> Pools:
    """Return the letters as integers if all of them are, so that arrays hold numbers."""
    letters = [letter for pool in pools for letter in pool]
    for letter in letters:
        if not letter.isprintable():
            raise ValueError(f"the letter {letter!r} is not printable, so no line can hold it")
    if all(map(_NUMERAL.fullmatch, letters)):
        return [list(map(int, pool)) for pool in pools]
    return pools
