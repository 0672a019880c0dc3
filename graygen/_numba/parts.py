"""What words and steps share in compiled code: `len`, an integer index, and iteration.

A word's parts are its letters, and a step's are its (position, old, new) triples.
"""

from __future__ import annotations

import operator
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.imputils import RefType, iternext_impl
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from .batches import letter_of, open_step, open_word, triple_of
from .emit import INT, Code, Int, Typed, Variable, lowers
from .kinds import PartsType, StepType, WordType


@infer_global(len)
class _Len(AbstractTemplate):
    def generic(self, arguments: Any, options: Any) -> Any:
        is_ours = len(arguments) == 1 and isinstance(arguments[0], (WordType, StepType))
        return types.int64(*arguments) if is_ours else None


@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):
    def generic(self, arguments: Any, options: Any) -> Any:
        whole, index = arguments
        if isinstance(whole, (WordType, StepType)) and isinstance(index, types.Integer):
            return whole.iterator_type.yield_type(whole, index)
        if isinstance(whole, StepType):
            raise TypingError("in compiled code, a step takes an integer index; or loop over it")
        return None


def _length(code: Code, whole: Typed) -> Int:
    return (open_word if isinstance(whole.type, WordType) else open_step)(code, whole).length


def _part(code: Code, whole: Typed, i: Int) -> Any:
    if isinstance(whole.type, WordType):
        return letter_of(code, open_word(code, whole), i)
    return triple_of(code, open_step(code, whole), i)


@lowers(len, WordType)
@lowers(len, StepType)
def _len(code: Code, result: Any, whole: Typed) -> Any:
    return _length(code, whole)


@lowers(operator.getitem, WordType, types.Integer)
@lowers(operator.getitem, StepType, types.Integer)
def _getitem(code: Code, result: Any, whole: Typed, given: Typed) -> Any:
    (index, is_huge), length = code.integer(given), _length(code, whole)
    index = ((index < 0) ^ is_huge).choose(index + length, index)
    name = "a word of n letters" if isinstance(whole.type, WordType) else "a step of k changes"
    code.refuse(index.is_below(length) == 0, IndexError, f"index is out of range for {name}")
    return _part(code, whole, index)


@lowers("getiter", WordType)
@lowers("getiter", StepType)
def _iterate(code: Code, result: Any, whole: Typed) -> Any:
    at = cgutils.alloca_once_value(code.builder, INT(0))
    return code.share(result, code.cast(whole, result.whole), at)


def count_left(code: Code, iterator: Typed) -> Int:
    """Return how many letters or triples an iterator has yet to give."""
    value, pointer = code.members(iterator)
    at = Variable(code.builder, pointer).get()
    left: Int = _length(code, Typed(iterator.type.whole, value)) - at
    return left


@lower_builtin("iternext", PartsType)
@iternext_impl(RefType.UNTRACKED)
def _next(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    code, (kind,) = Code(context, builder), signature.args
    value, pointer = code.members(Typed(kind, arguments[0]))
    whole, at = Typed(kind.whole, value), Variable(builder, pointer)
    i = at.get()
    found = i < _length(code, whole)
    result.set_valid(found.flag)
    with code.when(found):
        result.yield_(_part(code, whole, i))
        at.set(i + 1)
