"""A file of words as the blocks that the checker takes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from .._words.blocks import Block
from .lines import Chunk, Read, read_chunks
from .npy import MAGIC, npy_blocks
from .sniffing import (
    Line,
    check_not_numbered,
    count_header,
    guess_format,
    has_leading_zero,
    may_be_hex,
)
from .spelling import Pools
from .text import Dialect, parse_lines, text_blocks

SAMPLE_LINES = 256
SAMPLE_BYTES = 2**17


Note = Callable[[str], object]


class Hints(NamedTuple):
    """What the user has said about a file. None leaves a matter to the reader."""

    name: str
    format: str | None
    pools: Pools | None
    alphabet: Sequence[Any] | None
    header: int | None  # lines to skip
    numbered: bool  # the first column numbers the rows
    pad: bool  # leading zeros may be missing


def read_file(read: Read, hints: Hints, note: Note) -> Iterator[Block]:
    """Read any format, by its content where the hints do not say. `note` hears of each guess."""
    head = read(len(MAGIC))
    if head == MAGIC:
        return npy_blocks(read, hints.pools)
    if hints.format == "npy":
        raise ValueError("it does not begin as an npy file does")
    return _text_blocks(read_chunks(head, read), hints, note)


def _text_blocks(chunks: Iterator[Chunk], hints: Hints, note: Note) -> Iterator[Block]:
    pools, alphabet = hints.pools, hints.alphabet
    n = None if pools is None else len(pools)
    known: Pools = pools or [alphabet or ()]
    letters = frozenset(str(x) for pool in known if not isinstance(pool, range) for x in pool)
    held: list[Chunk] = []
    sample: list[Line] = []
    for chunk in chunks:
        chunk = _without_lines(chunk, hints.header or 0)
        lines = _first_lines(chunk)
        held += [chunk] if sample or lines else []
        sample += lines
        if len(sample) > 16:
            break
    if not sample:
        return
    if hints.numbered:
        sample = [Line(line.number, line.fields[1:] or line.fields) for line in sample]
    if hints.header is None and (count := count_header(sample, n == 1, letters)):
        for line in sample[:count]:
            note(f"{line} is taken for a header; pass --header 0 if it is a word")
        held = [_without_lines(chunk, sample[count - 1].number) for chunk in held]
        sample = sample[count:]
    if n is None and not hints.numbered:
        check_not_numbered(sample)

    format = hints.format or ("hex" if hints.name.lower().endswith(".hex") else None)
    if format is None and not hints.pad:
        format = guess_format(sample, None if pools is None else list(map(len, pools)))
        if format == "text" and not letters and may_be_hex(sample):
            note("if the lines are hexadecimal numbers, pass --format hex with -n and -p")
    base = {"bin": 2, "int": 10, "hex": 16}.get(format or "")
    if base and not hints.format:
        binary = ", of binary words; -n and -p say otherwise" if pools is None else ""
        note(f"the lines are taken for numbers in base {base}{binary}")
    if base and pools is None and alphabet not in (None, range(2)):
        raise ValueError(f"--format {format} needs -n, unless the letters are 0 and 1")
    texts = ["".join(line.fields) for line in sample]
    dialect = Dialect(
        base=base,
        pools=pools,
        letters=letters,
        n=max(map(len, texts)) if n is None else n,
        is_one_letter=n == 1,
        is_numbered=hints.numbered,
        pad=hints.pad,
        keeps_zeros=any(map(has_leading_zero, texts)) or not "".join(texts).isdigit(),
    )
    for chunk in chain(held, chunks):
        yield from text_blocks(chunk, dialect)


def _without_lines(chunk: Chunk, last: int) -> Chunk:
    """Drop the lines up to number `last`."""
    return chunk.after(min(max(last + 1 - chunk.number, 0), len(chunk.data)))


def _first_lines(chunk: Chunk) -> list[Line]:
    lines, size = [], 0
    for line in islice(parse_lines(chunk, lenient=True), SAMPLE_LINES):
        lines.append(line)
        size += sum(map(len, line.fields))
        if size > SAMPLE_BYTES and len(lines) > 16:
            break
    return lines
