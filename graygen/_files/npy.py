"""An npy file as blocks of words, without loading all of it."""

from __future__ import annotations

import io
from collections.abc import Iterator
from math import prod

import numpy as np
from numpy.lib import format as npy

from .._words.blocks import BLOCK_LETTERS, Block, piece_blocks
from .lines import Read
from .numerals import number_block
from .spelling import Pools

MAGIC = npy.MAGIC_PREFIX


def npy_blocks(read: Read, pools: Pools | None) -> Iterator[Block]:
    """Read what follows the magic prefix. `pools` say how integers spell words."""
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
        is_numbers = array.ndim == 1 and dtype.kind in "iu" and array.min() >= 0
        for block in piece_blocks(array, start):  # which reads numbers as binary already
            is_respelled = is_numbers and pools is not None
            yield number_block(array, pools, block.name) if is_respelled else block
    if read(1):
        raise ValueError(f"it goes on past the {shape[0]} words that its header promises")
