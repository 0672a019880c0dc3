"""Bulk output into new NumPy arrays."""

from __future__ import annotations

import ctypes
import os
import sys
from collections.abc import Callable, Iterator
from itertools import chain
from math import prod
from threading import RLock
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import DTypeLike

from .._arguments import length, show
from .._engines.interface import Engine, Source
from .._words.forms import Cells
from .buffers import flat_items
from .dtypes import Array, ArrayFormat, array_format, change_dtype, is_plain_integer, unsigned_for
from .pieces import check_threads, in_pieces, leap_slowdown

# How much more a letter costs if NumPy converts it, or if its word is made as a Python object.
NUMPY_SLOWDOWN = 16
OBJECT_SLOWDOWN = 256


def check_room(count: int, bytes_each: int) -> None:
    """Refuse what the machine cannot hold. The allocator might promise it and fail later."""
    if count * bytes_each > (_installed_memory() or sys.maxsize):
        raise _no_room(count, bytes_each)


def _installed_memory() -> int:
    """Return it in bytes, or 0 if the system does not tell."""
    try:
        if hasattr(os, "sysconf"):
            return max(os.sysconf("SC_PHYS_PAGES"), 0) * os.sysconf("SC_PAGE_SIZE")
        # Windows' MEMORYSTATUSEX: its own size and the load in 32 bits each, then the total.
        status = (ctypes.c_uint64 * 8)(64)
        vars(ctypes)["windll"].kernel32.GlobalMemoryStatusEx(status)
        return int(status[1])
    except (KeyError, ValueError, OSError):
        return 0


def _no_room(count: int, bytes_each: int) -> MemoryError:
    return MemoryError(
        f"an array of {show(count)} rows needs {show(count * bytes_each)} bytes, more than is "
        "available; take a slice, or go through the words with chunks()"
    )


def allocate(count: int, row_shape: tuple[int, ...], dtype: np.dtype[Any]) -> Array:
    """Return an empty array of `count` rows, or raise a MemoryError that names the way out."""
    bytes_each = prod(row_shape) * dtype.itemsize
    check_room(count, bytes_each)
    try:
        return np.empty((count, *row_shape), dtype)
    except MemoryError:
        raise _no_room(count, bytes_each) from None


def items_of(array: Array, itemsize: int | None = None) -> memoryview:
    """View a contiguous array of any plain dtype as an engine's buffer."""
    return flat_items(array.reshape(-1).view(np.uint8), itemsize or array.itemsize)


def build(
    engine: Engine,
    count: int,
    format: ArrayFormat,
    write: Callable[[int, int, Cells, memoryview], None],
    iterate: Callable[[int, int], Iterator[Any]],
    threads: int = 1,
    step: int = 0,
) -> Array:
    """Return an array of `count` words, whose ranks are `step` apart, or in any order if that is 0.

    The words from `start` to `stop` come from write(start, stop, cells, items), or, if the format
    has no cells, from iterate(start, stop).
    """
    words, cells = allocate(count, format.word_shape, format.dtype), format.cells

    def work(start: int, stop: int) -> None:
        part = words[start:stop]
        if cells is None:
            items = iterate(start, stop)
            items = chain.from_iterable(items) if format.word_shape else items
            part[:] = np.fromiter(items, object, part.size).reshape(part.shape)
        elif format.convert is None:
            write(start, stop, cells, items_of(part, format.raw.itemsize))
        else:
            rows = np.empty((len(part), 1 if cells.packed else len(cells.values)), format.raw)
            write(start, stop, cells, items_of(rows))
            format.convert(rows, part)

    if count:
        slowdown = OBJECT_SLOWDOWN if cells is None else NUMPY_SLOWDOWN if format.convert else 1
        in_pieces(engine, count, work, threads, max(slowdown, leap_slowdown(engine, step)))
    return words


def to_numpy(
    engine: Engine, ranks: range, dtype: DTypeLike | None, threads: SupportsIndex
) -> Array:
    """Implement GraySequence.to_numpy."""
    return _words(engine, ranks, array_format(engine.form, dtype), check_threads(threads))


def _words(engine: Engine, ranks: range, format: ArrayFormat, threads: int) -> Array:
    def write(start: int, stop: int, cells: Cells, items: memoryview) -> None:
        whole = 0 if format.convert else items.nbytes * length(ranks) // (stop - start)
        engine.fill(ranks[start:stop], cells, items, whole)

    def iterate(start: int, stop: int) -> Iterator[Any]:
        return engine.words(ranks[start:stop], None)

    return build(engine, length(ranks), format, write, iterate, threads, ranks.step)


class Chunks(Iterator[Array]):
    """Implements GraySequence.chunks. It moves on only once a chunk is whole."""

    def __init__(
        self, engine: Engine, ranks: range, size: int, dtype: DTypeLike | None, source: Source
    ) -> None:
        self._format = format = array_format(engine.form, dtype)
        self._size = min(size, length(ranks) or 1)
        check_room(min(size, length(ranks)), prod(format.word_shape) * format.dtype.itemsize)
        self._engine, self._ranks, self._source = engine, ranks, source
        self._dtype = None if dtype is None else format.dtype
        self._lock = RLock()

    def __next__(self) -> Array:
        while True:
            with self._lock:
                if not (ranks := self._ranks):
                    raise StopIteration
                chunk = _words(self._engine, ranks[: self._size], self._format, 1)
                rest = ranks[self._size :]
            # Releasing the lock is a call, after which a signal handler may raise. So the chunk
            # is claimed only now, unless a handler or another thread has taken it.
            if self._ranks is ranks:
                self._ranks = rest
                return chunk

    def close(self) -> None:
        """End it, as one would a generator."""
        self._ranks = range(0)

    def __length_hint__(self) -> int:
        return -(-length(self._ranks) // self._size)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._source._reduce_chunks(length(self._ranks), self._size, self._dtype)


def change_arrays(
    engine: Engine, ranks: range, close: int | None, dtype: DTypeLike | None
) -> tuple[Array, Array, Array]:
    """Implement GraySequence.change_arrays."""
    steps, sizes, k = max(length(ranks) - (close is None), 0), engine.sizes, engine.k
    greatest = len(sizes) - 1, *[max(sizes, default=0) - 1] * 2
    raw = dtypes = list(map(unsigned_for, greatest))
    if dtype is not None:
        dtypes = [change_dtype(dtype, max(greatest))] * 3
    check_room(steps, k * sum(x.itemsize for x in dtypes))
    positions, old, new = (allocate(steps, (k,), x) for x in dtypes)
    is_direct = is_plain_integer(old.dtype)

    def work(start: int, stop: int) -> None:
        parts = [array[start:stop] for array in (positions, old, new)]
        written = parts if is_direct else [np.empty((stop - start, k), x) for x in raw]
        closing = close if stop == steps else None
        engine.fill_changes(ranks[start : stop + 1], closing, *map(items_of, written))
        if not is_direct:
            for part, numbers in zip(parts, written, strict=True):
                part[:] = numbers

    if steps:
        in_pieces(engine, steps, work)
    return positions, old, new
