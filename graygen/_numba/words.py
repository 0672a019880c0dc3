"""The further operations on a word in compiled code: slices, `==`, `in` and arrays.

A word offers only operations that behave as on a tuple. The basic ones are in `parts`.
"""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numba import types
from numba.core.errors import TypingError
from numba.extending import intrinsic, lower_cast, overload, overload_method, register_jitable

from .batches import copy_letters, open_word, word_of_array
from .emit import INT, Code, Typed
from .kinds import LETTERS, WORD, SequenceType, WordType


def _is_word(kind: Any) -> bool:
    return isinstance(kind, WordType)


@intrinsic
def _copy_letters(context: Any, word: Any, out: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        code = Code(context, builder)
        data = context.make_array(LETTERS)(context, builder, arguments[1]).data
        address = code.int(builder.ptrtoint(data, INT))
        copy_letters(code, open_word(code, Typed(word, arguments[0])), address)
        return context.get_dummy_value()

    return types.none(word, LETTERS), lower


@register_jitable
def letters_of(word: Any) -> Any:
    """Return a word's letters as a new array."""
    letters = np.empty(len(word), np.int64)
    _copy_letters(word, letters)
    return letters


@intrinsic
def _as_word(context: Any, letters: Any) -> Any:
    """Return a word that shares an array, which nothing may change afterwards."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        context.nrt.incref(builder, LETTERS, arguments[0])
        return word_of_array(Code(context, builder), arguments[0])

    return WORD(LETTERS), lower


@overload(operator.getitem, strict=False)
def _slice(word: Any, index: Any) -> Any:
    if _is_word(index):
        raise TypingError(
            "in compiled code, a word is no index; unpack it first, as in y, x = word, or use "
            "numpy.array(word) to pick several items"
        )
    if _is_word(word) and isinstance(index, types.SliceType):
        return lambda word, index: _as_word(letters_of(word)[index].copy())
    return None


def _are_equal(a: Any, b: Any) -> Any:
    if len(a) != len(b):
        return False
    for i, letter in enumerate(a):  # noqa: SIM110 (Numba has no generator expressions)
        if letter != b[i]:
            return False
    return True


def _are_words(a: Any, b: Any) -> bool:
    is_alike = all(isinstance(x, (WordType, types.UniTuple)) for x in (a, b))
    return is_alike and (_is_word(a) or _is_word(b))


@overload(operator.eq, strict=False)
def _equal(a: Any, b: Any) -> Any:
    return _are_equal if _are_words(a, b) else None


@overload(operator.ne, strict=False)
def _unequal(a: Any, b: Any) -> Any:
    return (lambda a, b: not a == b) if _are_words(a, b) else None  # noqa: SIM201


@overload(operator.contains, strict=False)
def _contains(word: Any, value: Any) -> Any:
    def contains(word: Any, value: Any) -> Any:
        for letter in word:  # noqa: SIM110
            if letter == value:
                return True
        return False

    return contains if _is_word(word) else None


@overload(bool, strict=False)
def _is_true(word: Any) -> Any:
    return (lambda word: len(word) > 0) if _is_word(word) else None


@overload(operator.setitem, strict=False)
def _store(array: Any, index: Any, word: Any) -> Any:
    def store(array: Any, index: Any, word: Any) -> None:
        array[index] = letters_of(word)

    return store if isinstance(array, types.Array) and _is_word(word) else None


_NO_TUPLE = (
    "in compiled code, a word is no tuple, as its length is not known yet; unpack it first, as in "
    "a, b = word, or use numpy.array(word)"
)


@overload(tuple, strict=False)
@overload_method(WordType, "__hash__", strict=False)
def _refuse_one(word: Any) -> None:
    if _is_word(word):
        raise TypingError(_NO_TUPLE)


@overload_method(WordType, "count", strict=False)
@overload_method(WordType, "index", strict=False)
def _refuse_two(a: Any, b: Any) -> None:
    if _is_word(a) or _is_word(b):
        raise TypingError(_NO_TUPLE)


for _function in np.sum, np.prod, np.min, np.max, np.argsort, np.sort:
    overload(_function, strict=False)(_refuse_one)
for _name in "lt", "le", "gt", "ge", "add", "sub", "mul", "matmul":
    overload(getattr(operator, _name), strict=False)(_refuse_two)
overload(np.dot, strict=False)(_refuse_two)


@lower_cast(types.BaseTuple, WordType)
def _refuse_mixed(context: Any, builder: Any, source: Any, target: Any, value: Any) -> None:
    raise TypingError(
        "in compiled code, one variable or list cannot hold both words and tuples; start it as "
        "s[0] or None, or unpack each word"
    )


@overload(np.array, strict=False)
@overload(np.asarray, strict=False)
def _table(words: Any, dtype: Any = np.int64) -> Any:
    def table(words: Any, dtype: Any = np.int64) -> Any:
        made = np.empty((len(words), len(words[0]) if words else 0), dtype)
        for i, word in enumerate(words):
            if len(word) != made.shape[1]:
                raise ValueError("words of different lengths make no array")
            made[i] = word
        return made

    return table if isinstance(words, types.List) and _is_word(words.dtype) else None


def is_row(kind: Any) -> bool:
    """Whether it is a word or an `ints()` view."""
    if isinstance(kind, SequenceType) and not kind.is_ints:
        raise TypingError(
            "in compiled code, sum and numpy.array take a word or s.ints(); for a sequence of "
            "tuples, use numpy.array(list(s)), or call to_numpy() outside"
        )
    return _is_word(kind) or isinstance(kind, SequenceType)


@overload(np.array, strict=False)
@overload(np.asarray, strict=False)
def _array(row: Any, dtype: Any = np.int64) -> Any:
    if _is_word(row) and (dtype is np.int64 or isinstance(dtype, types.Omitted)):
        return lambda row, dtype=np.int64: letters_of(row)

    def array(row: Any, dtype: Any = np.int64) -> Any:
        made = np.empty(len(row), dtype)
        for i, number in enumerate(row):
            made[i] = number
        return made

    return array if is_row(row) else None
