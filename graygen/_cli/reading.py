"""A file of words as the blocks that the checker takes."""

from __future__ import annotations

import io
import sys
from argparse import Namespace
from collections.abc import Iterator
from itertools import chain, islice
from math import prod

import numpy as np
from numpy.lib import format as npy

from .._verify.blocks import BLOCK_LETTERS, Block, array_blocks
from .code import Pools, alphabet_of, pools_of
from .lines import Chunk, Read, read_chunks
from .sniffing import (
    Line,
    check_not_numbered,
    count_header,
    guess_format,
    has_leading_zero,
    may_be_hex,
)
from .text import Dialect, parse_lines, text_blocks

SAMPLE_LINES = 256
SAMPLE_BYTES = 2**17


def read_file(read: Read, options: Namespace) -> Iterator[Block]:
    """Read any format, by its content where --format does not say."""
    head = read(len(npy.MAGIC_PREFIX))
    if head == npy.MAGIC_PREFIX:
        return _npy_blocks(read)
    if options.format == "npy":
        raise ValueError("it does not begin as an npy file does")
    return _text_blocks(read_chunks(head, read), options)


def _text_blocks(chunks: Iterator[Chunk], options: Namespace) -> Iterator[Block]:
    pools = pools_of(options)
    n = None if pools is None else len(pools)
    held: list[Chunk] = []
    sample: list[Line] = []
    for chunk in chunks:
        chunk = _without_lines(chunk, options.header or 0)
        lines = _first_lines(chunk)
        held += [chunk] if sample or lines else []
        sample += lines
        if len(sample) > 16:
            break
    if not sample:
        return
    if options.numbered:
        sample = [Line(line.number, line.fields[1:] or line.fields) for line in sample]
    if options.header is None and (count := count_header(sample, n == 1)):
        for line in sample[:count]:
            _note(f"{line} is taken for a header; pass --header 0 if it is a word")
        held = [_without_lines(chunk, sample[count - 1].number) for chunk in held]
        sample = sample[count:]
    if n is None and not options.numbered:
        check_not_numbered(sample)

    format = options.format or ("hex" if options.file.lower().endswith(".hex") else None)
    if format is None and not options.pad:
        format = guess_format(sample, None if pools is None else list(map(len, pools)))
        if format != "text":
            _note(f"the lines are taken for --format {format}")
        elif pools is None and may_be_hex(sample):
            _note("if the lines are hexadecimal numbers, pass --format hex with -n and -p")
    base = {"int": 10, "hex": 16}.get(format or "")
    alphabet = alphabet_of(options)
    if base and pools is None and alphabet not in (None, range(2)):
        raise ValueError(f"--format {format} needs -n, unless the letters are 0 and 1")
    known: Pools = pools or [alphabet or ()]
    texts = ["".join(line.fields) for line in sample]
    dialect = Dialect(
        base=base,
        pools=pools,
        letters=frozenset(str(x) for pool in known if not isinstance(pool, range) for x in pool),
        n=max(map(len, texts)) if n is None else n,
        is_one_letter=n == 1,
        is_numbered=options.numbered,
        pad=options.pad,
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


def _note(message: str) -> None:
    print(f"graygen: note: {message}", file=sys.stderr)


def _npy_blocks(read: Read) -> Iterator[Block]:
    version = read(2)
    prefix = read(2 if version[:1] == b"\x01" else 4)
    header = io.BytesIO(prefix + read(min(int.from_bytes(prefix, "little"), 2**16)))
    try:
        parse = npy.read_array_header_1_0 if len(prefix) == 2 else npy.read_array_header_2_0
        shape, is_fortran, dtype = parse(header)
    except Exception as error:  # NumPy lets the errors of Python's tokenizer through
        raise ValueError(f"its npy header is damaged: {error}") from None
    if dtype.kind not in "biufSU" or len(shape) not in (1, 2) or min(shape) < 0:
        raise ValueError(f"an array of {dtype} with shape {shape} is not a list of words")
    width = prod(shape[1:])
    if not 0 < width * dtype.itemsize <= 2**20:
        raise ValueError(f"its rows must take from 1 to {2**20} bytes")
    # Words in Fortran order lie across the whole file.
    size = max(shape[0] if is_fortran else BLOCK_LETTERS // max(width, dtype.itemsize, 8), 1)
    for start in range(0, shape[0], size):
        rows = min(size, shape[0] - start)
        data = bytearray()
        while missing := rows * width * dtype.itemsize - len(data):
            if not (more := read(min(missing, 2**24))):
                raise ValueError(f"it is cut short: its header promises {shape[0]} words")
            data += more
        array = np.frombuffer(data, dtype).reshape(
            rows, *shape[1:], order="F" if is_fortran else "C"
        )
        yield from array_blocks(array, start)
    if read(1):
        raise ValueError(f"it goes on past the {shape[0]} words that its header promises")
