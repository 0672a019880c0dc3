"""`npy_pieces` reads an npy file from a `Stream` in pieces, for `files`.

Only a two-dimensional array in Fortran order has to be loaded whole.
"""

from __future__ import annotations

import io
import sys
from collections.abc import Iterator
from math import prod
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from .streams import Stream, read_fully

MAGIC = npy.MAGIC_PREFIX
PIECE_BYTES = 2**20
MAX_UNPACKED_BYTES = 2**28  # of a compressed array that cannot be streamed


def npy_pieces(stream: Stream) -> Iterator[NDArray[Any]]:
    """Yield consecutive pieces of the array. The stream's head must be `MAGIC`."""
    shape, is_fortran, dtype = _header(stream)
    if dtype.kind not in "biufSU" or len(shape) not in (1, 2) or min(shape) < 0:
        raise ValueError(f"an array of {dtype} with shape {shape} is not a list of words")
    row_bytes = prod(shape[1:]) * dtype.itemsize
    if not 0 < row_bytes <= PIECE_BYTES:
        raise ValueError(f"its rows must take from 1 to {PIECE_BYTES} bytes")
    is_by_column = is_fortran and len(shape) == 2  # each word is spread over the whole file
    if is_by_column and stream.is_compressed and shape[0] * row_bytes > MAX_UNPACKED_BYTES:
        raise ValueError(
            f"an array in Fortran order is read whole, and this one expands to more than "
            f"{MAX_UNPACKED_BYTES} bytes; unpack it, or save it in C order"
        )
    size = PIECE_BYTES // max(row_bytes, 16)
    loaded = max(shape[0], 1) if is_by_column else size
    for start in range(0, shape[0], loaded):
        rows = min(loaded, shape[0] - start)
        data = bytearray()
        while missing := rows * row_bytes - len(data):
            if not (more := stream.read(min(missing, 2**24))):
                raise ValueError(f"it is cut short: its header promises {shape[0]} words")
            data += more
        array = np.frombuffer(data, dtype).reshape(
            rows, *shape[1:], order="F" if is_by_column else "C"
        )
        if dtype.kind == "U" and np.frombuffer(data, f"{dtype.str[0]}u4").max() > sys.maxunicode:
            raise ValueError("it is damaged: its strings hold numbers that are no characters")
        yield from (array[i : i + size] for i in range(0, rows, size))
    if stream.read(1):
        raise ValueError(f"it goes on past the {shape[0]} words that its header promises")


def _header(stream: Stream) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    """Read the header, and return the shape, whether it is in Fortran order, and the dtype."""
    version = tuple(read_fully(stream.read, 2))
    if version not in [(1, 0), (2, 0), (3, 0)]:
        raise ValueError(
            f"its npy version is {'.'.join(map(str, version)) or 'missing'}, and only 1.0, 2.0 "
            "and 3.0 are known; save it again with numpy.save"
        )
    prefix = read_fully(stream.read, 2 if version == (1, 0) else 4)
    size = min(int.from_bytes(prefix, "little"), 2**16)
    parse = npy.read_array_header_1_0 if version == (1, 0) else npy.read_array_header_2_0
    header = io.BytesIO(prefix + read_fully(stream.read, size))
    try:
        return parse(header)
    except Exception:  # NumPy lets the errors of Python's tokenizer through
        raise ValueError("its npy header is damaged") from None
