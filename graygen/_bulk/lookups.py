"""Indexing and its inverse over whole arrays."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sized
from typing import Any

import numpy as np

from .._arguments import length, show
from .._engines.interface import Engine
from .._words.forms import Form
from .._words.pools import Pool
from .arrays import PYTHON_SLOWDOWN, build, check_room, items_of
from .dtypes import Array, array_format
from .pieces import in_pieces


def take(engine: Engine, ranks: range, wanted: Iterable[Any]) -> Array:
    """Implement GraySequence.take."""
    format = array_format(engine.form, None)
    indexes = _integer_array(wanted)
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
                f"{_entry('ranks', done, indexes.shape)} is {show(int(flat[done]))}, which is "
                f"out of range for a sequence of {show(length(ranks))} words"
            )

    return build(engine, flat.size, format, write).reshape(indexes.shape + format.word_shape)


def _integer_array(ranks: Any) -> Array:
    """Return `ranks` as an array of a NumPy integer type, or of Python ints."""
    array = _as_array("ranks", ranks)
    if array is None:
        # Left to itself, NumPy would turn [-1, 2**63] into floats.
        array = np.array(ranks, object)
    if array.dtype.kind in "iu":
        return array
    if array.dtype != object and array.size:
        raise TypeError(f"ranks must be integers, not an array of {array.dtype}")
    numbers = array.ravel().tolist()
    for i, entry in enumerate(numbers):
        if not hasattr(type(entry), "__index__"):
            raise TypeError(f"{_entry('ranks', i, array.shape)} is {show(entry)}, not an integer")
        numbers[i] = operator.index(entry)
    try:
        return np.array(numbers, np.int64).reshape(array.shape)
    except OverflowError:
        return np.array(numbers, object).reshape(array.shape)


def _as_array(name: str, values: Any) -> Array | None:
    """Return `values` if it is an array, or None if it is a collection of Python objects."""
    if hasattr(values, "dtype"):
        if np.ma.is_masked(values):
            raise ValueError(f"{name} has masked entries; fill or drop them first")
        return np.asarray(values)
    if not isinstance(values, Sized) or isinstance(values, (str, set, frozenset, dict)):
        raise TypeError(f"{name} must be an array or a list, not {show(values)}")
    check_room(len(values), 64)
    return None


def indices(engine: Engine, ranks: range, words: Iterable[Any]) -> Array:
    """Implement GraySequence.indices."""
    array = _as_array("words", words)
    has_rows, n = engine.form.kind == "tuples", len(engine.sizes)
    if array is None:
        array = np.fromiter(words, object)
        if array.size and _is_list_of_words(engine.form, array[0]):
            return indices(engine, ranks, np.array(array.tolist(), object))
    elif has_rows:
        if array.shape[-1:] != (n,):
            raise ValueError(f"words must have shape (..., {n}), not {array.shape}")
        return _find(
            engine, ranks, array.reshape(int(np.prod(array.shape[:-1])), n), array.shape[:-1]
        )
    return _find(engine, ranks, array.reshape(-1), array.shape)


def _is_list_of_words(form: Form, item: object) -> bool:
    if not isinstance(item, list) or form.kind != "tuples":
        return isinstance(item, list)
    # Letters may be lists themselves, unless they are integers.
    return bool(form.bounds and item) and isinstance(item[0], (list, tuple))


def _find(engine: Engine, ranks: range, words: Array, shape: tuple[int, ...]) -> Array:
    """Return the index of each of `words`, which are its items or its rows."""
    form, size = engine.form, length(ranks)
    found = np.empty(
        len(words), np.int64 if size <= 2**63 else np.uint64 if size <= 2**64 else object
    )
    is_packed = form.kind == "ints" and words.dtype.kind in "iu"
    is_digits = words.dtype.kind in "iub" and all(pool.is_digits for pool in form.pools)

    def find_natively(start: int, stop: int) -> int:
        piece = words[start:stop]
        if is_packed and piece.dtype.kind == "i" and piece.min() < 0:
            piece = piece[: np.argmax(piece < 0)]
        if not is_digits:
            piece = _digit_rows(form.pools, piece)
        # A negative digit becomes a huge one, which the engine refuses.
        items = items_of(np.ascontiguousarray(piece, np.uint64))
        out = found[start : start + len(piece)]
        if found.dtype != object:
            return engine.find(ranks, items, is_packed, items_of(out))
        listed = out.tolist()
        done = engine.find(ranks, items, is_packed, listed)
        out[:] = listed
        return done

    def find_one_by_one(start: int, stop: int) -> int:
        for i in range(start, stop):
            word = words[i]
            if form.kind == "tuples" and (isinstance(word, list) or getattr(word, "ndim", False)):
                word = tuple(word)
            rank = engine.rank(word)
            if rank is None or rank not in ranks:
                return i - start
            found[i] = ranks.index(rank)
        return stop - start

    natively = is_packed or (words.ndim == 2 and words.dtype != object)

    def work(start: int, stop: int) -> None:
        done = start + (find_natively if natively else find_one_by_one)(start, stop)
        if done < stop:
            word = words[done : done + 1].tolist()[0]
            raise ValueError(
                f"{_entry('words', done, shape)} is {show(word)}, which is not in this "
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


def _entry(name: str, flat_index: int, shape: tuple[int, ...]) -> str:
    where = ", ".join(map(str, np.unravel_index(flat_index, shape))) if shape else "()"
    return f"{name}[{where}]"
