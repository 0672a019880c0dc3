"""Chooses the dtype of an array of words, and how an engine's integers become its items.

`array_format` makes that choice from a form, for `arrays`, `lookups` and `dask`. A dtype that would
alter any letter is refused.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .._arguments import show
from .._words.forms import Cells, Form, Strings
from .._words.pools import Pool, distinct

Array = NDArray[Any]
Bounds = tuple[int, int] | None  # the least and the greatest of some integers

_ITEMSIZES = (1, 2, 4, 8)


class ArrayFormat(NamedTuple):
    """The dtype and shape of an array of words, and which of three ways fills it.

    With `cells` alone, the engine writes straight into the array. With `convert` too, it writes
    rows of `raw` items, which `convert` stores in the array. Without `cells`, each word is made as
    a Python object.
    """

    dtype: np.dtype[Any]
    word_shape: tuple[int, ...]  # (n,) for tuples, and () for ints and strings
    cells: Cells | None = None
    raw: np.dtype[Any] = np.dtype(object)  # the items that the engine writes
    convert: Callable[[Array, Array], object] | None = None  # convert(raw rows, destination)
    bounds: Bounds = None  # of the items, if they are integers


def unsigned_for(greatest: int) -> np.dtype[Any]:
    """Return the smallest unsigned dtype that holds `greatest`."""
    return np.min_scalar_type(max(greatest, 0))


def is_plain_integer(dtype: np.dtype[Any]) -> bool:
    """Whether the dtype is an integer or bool in native byte order, which engines can write."""
    return dtype.kind in "iub" and dtype.isnative


def integer_dtype_for(least: int, most: int) -> np.dtype[Any]:
    """Return the first of int64, uint64 and object that holds all from `least` to `most`."""
    dtypes = map(np.dtype, (np.int64, np.uint64))
    return next((x for x in dtypes if _holds_integers(x, least, most)), np.dtype(object))


def read_dtype(wanted: Any) -> np.dtype[Any]:
    """Return a `dtype` argument as a dtype. NumPy would take the class StringDType for `object`."""
    is_class = isinstance(wanted, type) and wanted.__name__ == "StringDType"
    dtype: np.dtype[Any] = wanted() if is_class else np.dtype(wanted)
    return dtype


def narrowest_for(least: int, most: int) -> np.dtype[Any]:
    """Return the smallest integer dtype that holds all from `least` to `most`, or else object."""
    return unsigned_for(most) if least >= 0 else np.min_scalar_type(min(least, -1 - most))


def compact_dtype(form: Form) -> np.dtype[Any] | None:
    """Return the `dtype` argument for an array of words that nobody will compute with.

    That is uint64 for ints, the smallest unsigned one for digits, and otherwise None.
    """
    if form.kind == "ints":
        return np.dtype(np.uint64)
    is_digits = form.kind == "tuples" and all(pool.is_digits for pool in distinct(form.pools))
    return unsigned_for(max(form.sizes, default=0) - 1) if is_digits else None


def change_dtype(wanted: DTypeLike | None, greatest: int) -> np.dtype[Any]:
    """Return the dtype for positions and digits, or raise ValueError if it would alter any."""
    dtype = read_dtype(np.int64 if wanted is None else wanted)
    if dtype.kind != "O" and not _holds_integers(dtype, 0, greatest):
        raise ValueError(
            f"dtype {dtype} cannot hold every position and digit, up to {greatest}; "
            "pass a wider integer dtype"
        )
    return dtype


def array_format(form: Form, wanted: DTypeLike | None) -> ArrayFormat:
    """Return the format for words of `form`, or raise ValueError if `wanted` would alter any."""
    form.check_rows()
    dtype = None if wanted is None else read_dtype(wanted)
    if dtype is not None and dtype.metadata is not None:
        return _new_format(form, dtype)
    key = () if dtype is None else (dtype, dtype.char)  # long and longlong may compare equal
    known = form.last_format
    if known is None or known[0] != key:
        known = form.last_format = key, _new_format(form, dtype)
    return cast(ArrayFormat, known[1])


def _new_format(form: Form, dtype: np.dtype[Any] | None) -> ArrayFormat:
    if form.kind == "strings":
        return _strings_format(cast(Strings, form), dtype)
    if dtype is None:
        dtype = _default_dtype(form)
    if form.bounds is not None and dtype.kind != "O":
        return _integer_format(form, form.bounds, dtype)
    if form.kind != "ints":
        return _letters_format(form, dtype)
    if form.bounds and form.bounds[1] < 2**64:
        return ArrayFormat(dtype, (), form.cells, np.dtype(np.uint64), _cast)
    return ArrayFormat(dtype, ())


def _cast(rows: Array, words: Array) -> None:
    words[:] = rows.reshape(words.shape)


def _listed_letters(form: Form) -> list[Any]:
    """Return the letters of all the pools that are not ranges."""
    pools = distinct(form.pools)
    return [x for pool in pools if isinstance(pool.letters, tuple) for x in pool.letters]


def _default_dtype(form: Form) -> np.dtype[Any]:
    """Return the default dtype for tuples or ints.

    Integers take int64 if they fit, however small they are, as NumPy's arithmetic wraps round
    silently in a narrow or unsigned dtype. Other letters take their common type if that loses
    nothing, and otherwise object.
    """
    listed = _listed_letters(form)
    kinds = set(map(type, listed))
    if form.bounds and all(kind is int or issubclass(kind, np.integer) for kind in kinds):
        return integer_dtype_for(*form.bounds)
    if len(kinds) == 1 and not any(isinstance(pool.letters, range) for pool in form.pools):
        (kind,) = kinds
        if kind in (bool, float, complex, str, bytes) or issubclass(kind, np.generic):
            table = np.array(listed)
            if _is_intact(table, listed):
                return table.dtype
    return np.dtype(object)


def _holds_integers(dtype: np.dtype[Any], least: int, most: int) -> bool:
    if dtype.kind in "iu":
        return np.iinfo(dtype).min <= least and most <= np.iinfo(dtype).max
    if dtype.kind in "fc":
        return bool(max(-least, most) <= 2 ** min(np.finfo(dtype).nmant + 1, 62))
    return dtype.kind == "b" and least >= 0 and most <= 1


def _is_intact(table: Array, letters: Any) -> bool:
    """Whether `table`, an array made from `letters`, holds exactly those letters."""
    if table.shape != (len(letters),):
        return False
    # Plain numbers compare exactly, whereas NumPy's would be rounded to a common type first.
    if table.dtype.kind in "biufc":
        letters = [x.item() if isinstance(x, np.number) else x for x in letters]
    stored = table.tolist() if table.dtype.kind in "biufcSU" else table
    return all(a == b or (a != a and b != b) for a, b in zip(stored, letters, strict=True))


def _integer_format(form: Form, bounds: tuple[int, int], dtype: np.dtype[Any]) -> ArrayFormat:
    """Return the format for words whose items are all integers within `bounds`."""
    least, most = bounds
    if not _holds_integers(dtype, least, most):
        wider = "a wider integer dtype" if least >= -(2**63) and most < 2**64 else "dtype=object"
        raise ValueError(
            f"dtype {dtype} cannot hold every value from {show(least)} to {show(most)}; "
            f"pass {wider}, or use another view such as .digits()"
        )
    shape = () if form.kind == "ints" else (len(form.pools),)
    if is_plain_integer(dtype):
        return ArrayFormat(dtype, shape, form.cells, dtype, None, bounds)
    raw = np.dtype(np.int64) if least < 0 else unsigned_for(most)
    return ArrayFormat(dtype, shape, form.cells, raw, _cast, bounds)


def _letters_format(form: Form, dtype: np.dtype[Any]) -> ArrayFormat:
    """Return the format for tuples of other letters, or for any tuples as objects.

    If the items are 1, 2, 4 or 8 bytes of plain data, the engine copies their bits as integers.
    """
    shape = (len(form.pools),)
    pools = distinct(form.pools)
    if dtype.kind in "SU" and not dtype.itemsize:  # a bare `str` or `bytes` has no length yet
        dtype = np.result_type(*(_table(pool, dtype) for pool in pools))
    tables = {id(pool): _table(pool, dtype) for pool in pools if isinstance(pool.letters, tuple)}
    ranges = [pool for pool in pools if isinstance(pool.letters, range)]
    if not ranges and dtype.itemsize in _ITEMSIZES and not dtype.hasobject:
        raw = np.dtype(f"u{dtype.itemsize}")
        bits = {key: tuple(table.view(raw).tolist()) for key, table in tables.items()}
        cells = Cells(tuple(bits[id(pool)] for pool in form.pools), packed=False)
        return ArrayFormat(dtype, shape, cells, raw)
    for pool in ranges:
        if pool.bounds and dtype.kind != "O" and not _holds_integers(dtype, *pool.bounds):
            raise _cannot_hold(dtype, pool)
    return _looked_up_format(form, dtype, tables)


def _looked_up_format(form: Form, dtype: np.dtype[Any], tables: dict[int, Array]) -> ArrayFormat:
    """Return a format in which the engine writes indexes into one table of all listed letters.

    `tables` has the letters of each pool that is not a range, by the pool's id. For a range, the
    engine writes the letter itself.
    """
    shape = (len(form.pools),)
    starts = dict(zip(tables, accumulate(map(len, tables.values()), initial=0), strict=False))
    values = [
        x.letters if isinstance(x.letters, range) else range(starts[id(x)], starts[id(x)] + x.size)
        for x in form.pools
    ]
    ends = [0, *(end for x in values if x for end in (x[0], x[-1]))]
    raw = unsigned_for(max(ends)) if min(ends) >= 0 else integer_dtype_for(min(ends), max(ends))
    if raw.hasobject:
        return ArrayFormat(dtype, shape)
    cells = Cells(tuple(values), packed=False)
    if not tables:
        return ArrayFormat(dtype, shape, cells, raw, _cast)
    table = np.concatenate(list(tables.values()), dtype=dtype)
    is_listed = np.array([id(pool) in tables for pool in form.pools])

    def convert(rows: Array, words: Array) -> None:
        if is_listed.all():
            table.take(rows.astype(np.intp), out=words, mode="clip")  # "clip" avoids a second copy
        else:
            words[:, is_listed] = table[rows[:, is_listed]]
            words[:, ~is_listed] = rows[:, ~is_listed]

    return ArrayFormat(dtype, shape, cells, raw, convert)


def _table(pool: Pool, dtype: np.dtype[Any]) -> Array:
    """Return the pool's letters as an array, all of them unaltered."""
    if dtype.kind == "O":
        return np.fromiter(pool.letters, object, pool.size)
    if isinstance(pool.letters, range):
        raise _cannot_hold(dtype, pool)
    try:
        with np.errstate(all="ignore"):
            table = np.array(pool.letters, dtype)
    except (TypeError, ValueError, OverflowError):
        raise _cannot_hold(dtype, pool) from None
    if not _is_intact(table, pool.letters):
        raise _cannot_hold(dtype, pool)
    return table


def _cannot_hold(dtype: np.dtype[Any], pool: Pool) -> ValueError:
    return ValueError(
        f"dtype {dtype} cannot hold the letters {show(pool.letters)} unaltered; "
        "leave dtype out, or use .digits() or .strings()"
    )


def _strings_format(form: Strings, dtype: np.dtype[Any] | None) -> ArrayFormat:
    """Return the format for strings.

    If each letter is one character and there is no `sep`, the engine writes the code points.
    """
    # NumPy's fixed-width strings drop trailing NUL characters.
    has_nul = any(text.endswith("\0") for text in (form.sep, *_listed_letters(form)))
    if dtype is None:
        dtype = np.dtype(object if has_nul else str)
    if dtype.kind == "U" and not dtype.itemsize:
        dtype = np.dtype(f"U{max(form.longest, 1)}")
    if dtype.kind not in "OT" and (
        dtype.kind != "U" or dtype.itemsize < 4 * form.longest or has_nul
    ):
        raise ValueError(
            f"dtype {dtype} cannot hold strings of up to {form.longest} characters unaltered; "
            "leave dtype out, or use dtype=object"
        )
    if form.sep or not (form.is_one_character_each and form.pools and dtype.kind == "U"):
        return ArrayFormat(dtype, ())
    points = {id(x): tuple(map(ord, map(str, x.letters))) for x in distinct(form.pools)}
    cells = Cells(tuple(points[id(pool)] for pool in form.pools), packed=False)
    exact = np.dtype(f"U{len(form.pools)}")

    def convert(rows: Array, words: Array) -> None:
        _cast(rows.view(exact), words)

    return ArrayFormat(dtype, (), cells, np.dtype(np.uint32), None if dtype == exact else convert)
