"""A sequence as a lazy Dask array."""

from __future__ import annotations

from collections.abc import Callable
from math import prod
from typing import Any

from numpy.typing import DTypeLike

from .._arguments import show
from .._words.forms import Form
from .dtypes import Array, array_format

MAX_CHUNKS = 100_000  # Dask lists every chunk up front
MAX_WORDS = 2**53  # and passes lengths through floats
CHUNK_BYTES = 2**26


def to_dask(
    form: Form,
    size: int,
    chunk_size: int | None,
    dtype: DTypeLike | None,
    task: Callable[[int, int], Callable[[DTypeLike], Array]],
    identity: object,
) -> Any:
    """Implement GraySequence.to_dask.

    task(start, stop) gives a function that pickles, from a dtype to those of the `size` words.
    Arrays of equal `identity` share their chunks in Dask.
    """
    try:
        import dask.array
        import dask.base
    except ImportError as error:
        raise ImportError(
            "to_dask needs Dask, which graygen's 'dask' extra installs: "
            "run `pip install '.[dask]'` in a checkout of graygen"
        ) from error
    format = array_format(form, dtype)
    if chunk_size is None:
        chunk_size = max(CHUNK_BYTES // max(prod(format.word_shape) * format.dtype.itemsize, 1), 1)
    if size > min(MAX_WORDS, chunk_size * MAX_CHUNKS):
        raise ValueError(
            f"{show(size)} words with chunk_size={show(chunk_size)} are too many for Dask, which "
            f"gets at most {MAX_CHUNKS} chunks and 2**53 words; take a slice, or raise chunk_size"
        )
    # Each task holds its own slice, so Dask never sees a rank, however large.
    parts = [(i, min(i + chunk_size, size)) for i in range(0, max(size, 1), chunk_size)]
    name = f"graygen-{dask.base.tokenize(identity, chunk_size, format.dtype)}"
    column = (0,) * len(format.word_shape)
    graph = {(name, i, *column): (task(*part), format.dtype) for i, part in enumerate(parts)}
    chunks = (tuple(stop - start for start, stop in parts), *((n,) for n in format.word_shape))
    return dask.array.Array(graph, name, chunks, dtype=format.dtype)
