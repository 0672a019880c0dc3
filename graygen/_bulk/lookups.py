"""Indexing and its inverse over whole arrays."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from .._arguments import length, show
from .._engines.interface import Engine
from .._words.forms import Form
from .._words.pools import Pool
from .arrays import PYTHON_SLOWDOWN, build, items_of
from .dtypes import Array, array_format, holding
from .integers import as_array, entry, integer_array
from .pieces import in_pieces


def take(engine: Engine, ranks: range, wanted: Iterable[Any], dtype: DTypeLike | None) -> Array:
    """Implement GraySequence.take."""
    format = array_format(engine.form, dtype)
    indexes = integer_array("ranks", wanted)
    flat = indexes.reshape(-1)

    def write(start: int, stop: int, items: memoryview) -> None:
        piece = flat[start:stop]
        wide = np.uint64 if piece.dtype.kind == "u" else np.int64
        source = (
            piece.tolist() if piece.dtype == object else np.require(piece, wide, ["C", "A"]).data
        )
        done = start + engine.take(ranks, source, format.cells, items)
        if done < stop:
            raise IndexError(
                f"{entry('ranks', done, indexes.shape)} is {show(int(flat[done]))}, which is "
                f"out of range for a sequence of {show(length(ranks))} words"
            )

    return build(engine, flat.size, format, write).reshape(indexes.shape + format.word_shape)


def indices(engine: Engine, ranks: range, words: Iterable[Any], missing: int | None) -> Array:
    """Implement GraySequence.indices."""
    array = as_array("words", words)
    has_rows, n = engine.form.kind == "tuples", len(engine.sizes)
    if array is None:
        array = np.fromiter(words, object)
        if array.size and _is_list_of_words(engine.form, array[0]):
            return indices(engine, ranks, np.array(array.tolist(), object), missing)
    elif has_rows:
        if array.shape[-1:] != (n,):
            raise ValueError(f"words must have shape (..., {n}), not {array.shape}")
        rows = array.reshape(int(np.prod(array.shape[:-1])), n)
        return _find(engine, ranks, rows, missing, array.shape[:-1])
    return _find(engine, ranks, array.reshape(-1), missing, array.shape)


def _is_list_of_words(form: Form, item: object) -> bool:
    if not isinstance(item, list) or form.kind != "tuples":
        return isinstance(item, list)
    # Letters may be lists themselves, unless they are integers.
    return bool(form.bounds and item) and isinstance(item[0], (list, tuple))


def _find(
    engine: Engine, ranks: range, words: Array, missing: int | None, shape: tuple[int, ...]
) -> Array:
    """Return the index of each of `words`, which are its items or its rows."""
    form, ends = engine.form, (0, length(ranks) - 1 if ranks else 0, missing or 0)
    found = np.empty(len(words), holding(min(ends), max(ends)))
    is_packed = form.kind == "ints" and words.dtype.kind in "iu"
    is_digits = words.dtype.kind in "iub" and all(pool.is_digits for pool in form.pools)

    def find_natively(start: int, stop: int) -> int:
        piece = words[start:stop]
        negative = None  # a negative number would pass for a large one
        if is_packed and piece.dtype.kind == "i" and piece.min() < 0:
            negative = piece < 0
        if not is_digits:
            piece = _digit_rows(form.pools, piece)
        # A negative digit becomes a huge one, which the engine refuses.
        items, out = items_of(np.ascontiguousarray(piece, np.uint64)), found[start:stop]
        if found.dtype != object:
            done = engine.find(ranks, items, is_packed, items_of(out), missing and missing % 2**64)
        else:
            listed = out.tolist()
            done = engine.find(ranks, items, is_packed, listed, missing)
            out[:] = listed
        if negative is not None:
            if missing is None:
                return min(done, int(np.argmax(negative)))
            out[negative] = missing
        return done

    def find_one_by_one(start: int, stop: int) -> int:
        for i in range(start, stop):
            word = words[i]
            if form.kind == "tuples" and (isinstance(word, list) or getattr(word, "ndim", False)):
                word = tuple(word)
            rank = engine.rank(word)
            index = missing if rank is None or rank not in ranks else ranks.index(rank)
            if index is None:
                return i - start
            found[i] = index
        return stop - start

    natively = is_packed or (words.ndim == 2 and words.dtype != object)

    def work(start: int, stop: int) -> None:
        done = start + (find_natively if natively else find_one_by_one)(start, stop)
        if done < stop:
            word = words[done : done + 1].tolist()[0]
            raise ValueError(
                f"{entry('words', done, shape)} is {show(word)}, which is not in this "
                f"sequence of {form.kind}"
            )

    if len(words):
        in_pieces(engine, len(words), work, slowdown=8 if natively else PYTHON_SLOWDOWN)
    return found.reshape(shape)


def _digit_rows(pools: tuple[Pool, ...], rows: Array) -> Array:
    """Return the digits of rows of letters, with the pool's size for a foreign letter."""
    digits = np.empty(rows.shape, np.uint64)
    for position, pool in enumerate(pools):
        letters, where = np.unique(rows[:, position], return_inverse=True)
        known = [pool.size if d is None else d for d in map(pool.digit, letters)]
        digits[:, position] = np.array(known, np.uint64)[where]
    return digits
