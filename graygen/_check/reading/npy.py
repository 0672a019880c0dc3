"""`npy_pieces` reads an npy file in pieces, as `numpy.load` cannot from a pipe or from gzip."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from math import prod
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

MAGIC = npy.MAGIC_PREFIX
PIECE_BYTES = 2**20
MAX_WHOLE_BYTES = 2**28  # of an array in Fortran order, whose words are spread over the whole file


def npy_pieces(stream: IO[bytes]) -> Iterator[NDArray[Any]]:
    """Yield consecutive pieces of the array."""
    version = npy.read_magic(stream)
    if version not in [(1, 0), (2, 0), (3, 0)]:
        raise ValueError("its npy version is {}.{}; only 1.0 to 3.0 are known".format(*version))
    try:
        parse = npy.read_array_header_1_0 if version == (1, 0) else npy.read_array_header_2_0
        shape, is_fortran, dtype = parse(stream)
    except Exception:  # NumPy lets the errors of Python's tokenizer through
        raise ValueError("its npy header is damaged") from None
    if dtype.kind not in "biufSU" or len(shape) not in (1, 2) or min(shape) < 0:
        raise ValueError(f"an array of {dtype} with shape {shape} is not a list of words")
    row_bytes = prod(shape[1:]) * dtype.itemsize
    if not 0 < row_bytes <= PIECE_BYTES:
        raise ValueError(f"its rows must take from 1 to {PIECE_BYTES} bytes")
    size = PIECE_BYTES // max(row_bytes, 16)
    loaded = max(shape[0], 1) if is_fortran and len(shape) == 2 else size
    if loaded * row_bytes > MAX_WHOLE_BYTES:
        raise ValueError(f"it is in Fortran order and over {MAX_WHOLE_BYTES} bytes; use C order")
    for start in range(0, shape[0], loaded):
        rows = min(loaded, shape[0] - start)
        if len(data := stream.read(rows * row_bytes)) < rows * row_bytes:
            raise ValueError(f"it is cut short: its header promises {shape[0]} words")
        if dtype.kind == "U" and np.frombuffer(data, f"{dtype.str[0]}u4").max() > sys.maxunicode:
            raise ValueError("it is damaged: its strings hold numbers that are no characters")
        array = np.ndarray((rows, *shape[1:]), dtype, data, order="F" if is_fortran else "C")
        yield from (array[i : i + size] for i in range(0, rows, size))
    if stream.read(1):
        raise ValueError(f"it goes on past the {shape[0]} words that its header promises")
