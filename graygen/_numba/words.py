"""The operations on a word in compiled code: `len`, indexing, iteration, `==`, `sum` and arrays.

A word (`kinds.WordType`) wraps an array, but offers only operations that behave as on a tuple.
"""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numba import types
from numba.core.errors import TypingError
from numba.core.imputils import call_getiter
from numba.extending import lower_builtin, overload

from .kinds import LETTERS, WORD, SequenceType, WordType
from .native import INLINED, assemble


@overload(len, **INLINED)
def _len(word: Any) -> Any:
    return (lambda word: len(word._letters)) if word == WORD else None


def _letter(word: Any, index: Any) -> Any:
    if not -len(word) <= index < len(word):
        raise IndexError("index is out of range for a word of n letters")
    return word._letters[index]


@overload(operator.getitem, **INLINED)
def _getitem(word: Any, index: Any) -> Any:
    if index == WORD:
        raise TypingError("in compiled code, a word is no index; unpack it first: y, x = s[i]")
    if word == WORD and isinstance(index, types.SliceType):
        return lambda word, index: assemble(WORD, (word._letters[index].copy(),))
    return _letter if word == WORD and isinstance(index, types.Integer) else None


@lower_builtin("getiter", WordType)
def _iterate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return call_getiter(context, builder, LETTERS, builder.extract_value(arguments[0], 0))


def _are_equal(a: Any, b: Any) -> Any:
    if len(a) != len(b):
        return False
    for i, letter in enumerate(a):  # noqa: SIM110 (Numba has no generator expressions)
        if letter != b[i]:
            return False
    return True


def _are_words(a: Any, b: Any) -> bool:
    return WORD in (a, b) and all(isinstance(x, (WordType, types.UniTuple)) for x in (a, b))


@overload(operator.eq, strict=False)
def _equal(a: Any, b: Any) -> Any:
    return _are_equal if _are_words(a, b) else None


@overload(operator.ne, strict=False)
def _unequal(a: Any, b: Any) -> Any:
    return (lambda a, b: not a == b) if _are_words(a, b) else None  # noqa: SIM201


# The overloads below accept an `ints()` view as well as a word.


def _is_row(kind: Any) -> bool:
    return kind == WORD or (isinstance(kind, SequenceType) and kind.is_ints)


@overload(np.array, strict=False)
@overload(np.asarray, strict=False)
def _array(row: Any, dtype: Any = np.int64) -> Any:
    def array(row: Any, dtype: Any = np.int64) -> Any:
        made = np.empty(len(row), dtype)
        for i, number in enumerate(row):
            made[i] = number
        return made

    return array if _is_row(row) else None


@overload(sum, strict=False)
def _sum(row: Any, start: Any = 0) -> Any:
    def total(row: Any, start: Any = 0) -> Any:
        result = start
        for number in row:
            result += number
        return result

    return total if _is_row(row) else None
