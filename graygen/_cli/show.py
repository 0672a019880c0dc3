"""`graygen verify --show`: prints each word as it was read, after its line's number and a tab."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator

import numpy as np

from .._check.reading.records import SAMPLE_RECORDS
from .._text.syntax import is_plain, quoted
from .._words.blocks import Block


def printed(blocks: Iterable[Block]) -> Iterator[Block]:
    """Yield the blocks, and print their words. Those of an array have their rank for a line.

    Numbers are printed as bits, padded to the longest so far. The first words are read together,
    so that those of a short file all get one length.
    """
    rank = bits = 0
    for group in _with_first_together(iter(blocks)):
        bits = max([bits, *(len(block.rows[0]) for block in group if block.is_bits)])
        for block in group:
            lines = block.lines if len(block.lines) else range(rank, rank + len(block.rows))
            words = (word.zfill(bits * block.is_bits) for word in _texts(block))
            print_text("\n".join(map("{}\t{}".format, lines, words)))
            rank += len(block.rows)
        yield from group


def _with_first_together(blocks: Iterator[Block]) -> Iterator[list[Block]]:
    """Yield a list of the blocks that hold the first words, and then each other block alone."""
    first: list[Block] = []
    count = 0
    try:
        while count < SAMPLE_RECORDS and (block := next(blocks, None)):
            first.append(block)
            count += len(block.rows)
    except ValueError:  # the words before a line that is not understood are shown too
        yield first
        raise
    yield first
    yield from ([block] for block in blocks)


def _texts(block: Block) -> list[str]:
    """Return the words as text: letters side by side if all are plain, and otherwise as CSV."""
    rows = block.rows.tolist() if isinstance(block.rows, np.ndarray) else block.rows
    spell = block.spell or (int if block.is_bits else lambda item: item)
    letters = {item: str(spell(item)) for item in set().union(*rows)}
    joint = "" if all(map(is_plain, letters.values())) else ","
    texts = {item: quoted(letter) for item, letter in letters.items()}
    return [joint.join(map(texts.__getitem__, row)) for row in rows]


def print_text(text: str) -> None:
    """Print a line, with escapes for any characters that standard output cannot encode."""
    print(text.encode(sys.stdout.encoding, "backslashreplace").decode(sys.stdout.encoding))
