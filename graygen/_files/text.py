"""Lines of text as blocks of words: all at once where they are regular, else one by one."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import compress, count, groupby
from typing import Any, NamedTuple

import numpy as np

from .._arguments import show
from .._words.blocks import Block
from .lines import Chunk
from .numerals import number_block
from .sniffing import Line, has_leading_zero
from .spelling import Pools
from .syntax import CELL_ERROR, COMMENT, PLAIN, csv_guarded, letters_of, split_fields

Name = Callable[[int], str]

_OUTLINE = bytes.maketrans(PLAIN.encode(), b"x" * len(PLAIN))
_NIBBLES = bytes(int(c, 16) if c in "0123456789abcdefABCDEF" else 16 for c in map(chr, range(256)))
_COMMENTS = re.compile(rf"(?!{CELL_ERROR})(?:{COMMENT}).*".encode(), re.MULTILINE)
_ROUNDED = re.compile(r"[0-9]([.,][0-9]+)?E\+[0-9]+", re.IGNORECASE)
_NUMERALS = {
    2: ("binary", re.compile(r"0b[01]+")),
    10: ("decimal", re.compile(r"[0-9]{1,40000}")),
    16: ("hexadecimal", re.compile(r"(0[xX])?[0-9a-fA-F]{1,40000}")),
}


class Dialect(NamedTuple):
    """How the words of one file are written."""

    base: int | None  # if each is one number
    pools: Pools | None  # if -n or --pool gives them
    letters: frozenset[str]  # those that the options name
    n: int  # given, or the most characters on a sampled line
    is_one_letter: bool
    is_numbered: bool
    pad: bool
    keeps_zeros: bool  # the sample shows that no spreadsheet has taken words for numbers


def parse_lines(chunk: Chunk, lenient: bool = False) -> Iterator[Line]:
    """Split the lines that are not blank. `lenient` keeps a malformed one, as a title may be."""
    for number, text in enumerate(chunk.lines(), chunk.number):
        if not text:
            continue
        try:
            fields = [text] if text.isalnum() else split_fields(text)
        except ValueError as error:
            if not lenient:
                raise ValueError(f"line {number} ({show(text)}) is damaged: {error}") from None
            fields = re.findall(r'[^\s,;"]+', text) or [text]
        if fields:
            yield Line(number, fields)


def text_blocks(chunk: Chunk, dialect: Dialect) -> Iterator[Block]:
    """Return the words of a chunk."""
    for data, indexes in () if dialect.is_numbered else _tables(chunk.data):
        if not data:
            return

        def name(i: int, indexes: Sequence[int] = indexes) -> str:
            return f"line {chunk.number + indexes[i]} ({show(chunk.line(indexes[i]).strip())})"

        table = Chunk(chunk.number + indexes[0], data)
        if block := _aligned(table, dialect, name) or _numeric(table, dialect, name):
            yield block
            return
    yield from _one_by_one(chunk, dialect)


def _tables(data: bytes) -> Iterator[tuple[bytes, Sequence[int]]]:
    """Yield the lines as they are, then without comments and blanks; each with their indexes."""
    yield data, range(len(data))
    if (b"#" in data or b"//" in data) and data.isascii() and b'"' not in data:
        data = _COMMENTS.sub(b"", data)
    lines = list(map(bytes.strip, data.split(b"\n")))
    yield b"\n".join([*filter(None, lines), b""]), list(compress(count(), lines))


def _aligned(chunk: Chunk, dialect: Dialect, name: Name) -> Block | None:
    """Read lines that differ only in plain characters, each of which is a letter."""
    data = chunk.data
    width = data.index(b"\n") + 1
    outline = data[:width].translate(_OUTLINE)
    if dialect.base in (2, 10) or data.translate(_OUTLINE) != outline * (len(data) // width):
        return None
    columns = np.flatnonzero(np.frombuffer(outline, np.uint8) == ord("x"))
    first = list(parse_lines(Chunk(chunk.number, data[:width])))
    if not first or "".join(first[0].fields).encode() != bytes(data[i] for i in columns):
        return None
    if dialect.base == 16:
        nibbles = np.frombuffer(data.translate(_NIBBLES), np.uint8).reshape(-1, width)[:, columns]
        if len(first[0].fields) > 1 or len(columns) > 16 or nibbles.max() > 15:
            return None
        numbers = np.zeros(len(nibbles), np.uint64)
        for column in nibbles.T:
            numbers = numbers << np.uint64(4) | column
        return number_block(numbers, dialect.pools, name)
    if _letters(first[0], dialect) != [chr(data[i]) for i in columns]:
        return None
    if b"+" in data and (b"E+" in data or b"e+" in data):  # a rounded number, perhaps
        return None
    return Block(np.frombuffer(data, np.uint8).reshape(-1, width)[:, columns], name, chr)


def _numeric(chunk: Chunk, dialect: Dialect, name: Name) -> Block | None:
    """Read a table of plain decimal numbers."""
    data = chunk.data
    marks = data.translate(None, b"0123456789")
    separator = marks[:1].strip(b"\n")
    line = marks[: marks.index(b"\n") + 1]
    if line.strip(separator or b"\0") != b"\n" or marks != line * (len(marks) // len(line)):
        return None
    if separator not in ([b""] if dialect.base == 10 else [b" ", b",", b";", b"\t"]):
        return None
    if dialect.base in (2, 16) or len(marks) == len(data):
        return None
    try:
        table = np.loadtxt(
            io.BytesIO(data), np.int64, delimiter=separator.decode() or None, ndmin=2
        )
    except ValueError:
        return None
    # Any leading zero, blank line or overflow shows in the length.
    lengths = np.searchsorted(10 ** np.arange(1, 19), table.ravel(), "right") + 2
    if table.size != len(marks) or lengths.sum() != len(data) or table.max() >= 10**15:
        return None
    return (
        number_block(table[:, 0], dialect.pools, name) if dialect.base else Block(table, name, str)
    )


def _one_by_one(chunk: Chunk, dialect: Dialect) -> Iterator[Block]:
    read: list[tuple[Line, Any]] = []
    damage = None
    try:
        for line in parse_lines(chunk):
            if dialect.is_numbered:
                line = Line(line.number, line.fields[1:])
            read.append(
                (line, _number(line, dialect.base) if dialect.base else _letters(line, dialect))
            )
    except ValueError as error:
        damage = error  # a wrong word on an earlier line comes first
    for _, group in groupby(read, lambda pair: dialect.base or len(pair[1])):
        lines, words = zip(*group, strict=True)

        def name(i: int, lines: Sequence[Line] = lines) -> str:
            return str(lines[i])

        yield number_block(words, dialect.pools, name) if dialect.base else Block(words, name)
    if damage:
        raise damage


def _letters(line: Line, dialect: Dialect) -> list[str]:
    fields = line.fields
    if len(fields) == 1 and not dialect.is_one_letter:
        _check_not_rounded(line)
        text = fields[0]
        if text.isdigit() and len(text) < dialect.n:
            if dialect.pad:
                return list(text.zfill(dialect.n))
            if not (dialect.keeps_zeros or has_leading_zero(text)):
                raise ValueError(
                    f"{line} is shorter than {dialect.n} letters, and no word starts with 0: a "
                    f"spreadsheet may have dropped leading zeros. Pass -n {dialect.n} --pad to "
                    "put them back, or --format int if these are integers"
                )
    letters = letters_of(fields, dialect.is_one_letter)
    if not dialect.letters:
        return letters
    return [
        x[1:] if x not in dialect.letters and x[:1] == "'" and csv_guarded(x[1:]) == x else x
        for x in letters
    ]


def _check_not_rounded(line: Line) -> None:
    if _ROUNDED.fullmatch(line.fields[0]):
        raise ValueError(
            f"{line} is a rounded number: a spreadsheet has lost its digits. "
            "Format the column as text and export it again"
        )


def _number(line: Line, base: int) -> int:
    kind, numeral = _NUMERALS[base]
    if len(line.fields) != 1 or not numeral.fullmatch(line.fields[0]):
        if line.fields:
            _check_not_rounded(line)
        raise ValueError(f"{line} is not one {kind} number")
    return int(line.fields[0], base)
