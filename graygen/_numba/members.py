"""The members of a sequence in compiled code: `n`, `k`, `size`, views and indexing.

They read the sequence's window, or call `native`. Iteration is in `iterators`, and slicing in
`slices`.
"""

from __future__ import annotations

import operator
from typing import Any

from numba import types
from numba.core.errors import TypingError
from numba.core.typing.templates import (
    AbstractTemplate,
    AttributeTemplate,
    bound_function,
    infer_global,
)
from numba.extending import infer_getattr, lower_cast, lower_getattr_generic, overload

from .._sequence import GraySequence
from . import batches, native
from .emit import INT64_MAX, Code, Int, Typed, lowers
from .kinds import BITS, WINDOW, WORD, SequenceType, Window

_FACTS = {"n", "k", "size"}
_METHODS = {"digits", "ints", "changes", "swaps"}
_ALTERNATIVES = {
    "change_arrays": "iterate over s.changes()",
    "index": "use decode() for the classic code, or call it outside",
    "split": "take slices s[start:stop]",
    "strings": "use s.ints() or s[i]",
    "subsets": "use combinations(), or make the view outside and pass it in",
    "take": "index s[i] in a loop",
}


@infer_getattr
class _Members(AttributeTemplate):
    key = SequenceType

    @bound_function("graygen.digits")
    def resolve_digits(self, s: Any, arguments: Any, options: Any) -> Any:
        return None if arguments or options else SequenceType(s.kind, False)()

    @bound_function("graygen.ints")
    def resolve_ints(self, s: Any, arguments: Any, options: Any) -> Any:
        return None if arguments or options else SequenceType(s.kind, True)()

    def generic_resolve(self, s: Any, name: str) -> Any:
        if name in _FACTS:
            return types.int64
        if name not in _METHODS and name[0] != "_" and hasattr(GraySequence, name):
            way_out = _ALTERNATIVES.get(name, "use it outside, and pass the result in")
            raise TypingError(f"compiled code cannot use a graygen sequence's {name}; {way_out}")
        return None


@infer_global(len)
class _Len(AbstractTemplate):
    def generic(self, arguments: Any, options: Any) -> Any:
        is_ours = len(arguments) == 1 and isinstance(arguments[0], SequenceType)
        return types.int64(*arguments) if is_ours else None


@infer_global(bool)
class _Bool(AbstractTemplate):
    def generic(self, arguments: Any, options: Any) -> Any:
        is_ours = len(arguments) == 1 and isinstance(arguments[0], SequenceType)
        return types.boolean(*arguments) if is_ours else None


@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):
    def generic(self, arguments: Any, options: Any) -> Any:
        s, index = arguments
        if not isinstance(s, SequenceType):
            return None
        if isinstance(index, types.Integer):
            return (types.int64 if s.is_ints else WORD)(s, index)
        if not isinstance(index, types.SliceType) or index.has_step:
            raise TypingError(
                "in compiled code, a graygen sequence takes an integer or a slice without a step; "
                "take other slices outside, and pass them in"
            )
        return s(s, index)


@overload(operator.contains)
def _contains(s: Any, word: Any) -> None:
    if isinstance(s, SequenceType):
        raise TypingError("compiled code cannot search a graygen sequence; use indices() outside")


@lower_cast(SequenceType, SequenceType)
def _forget_kind(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    return value


@lower_getattr_generic(SequenceType)
def _fact(context: Any, builder: Any, kind: Any, value: Any, name: str) -> Any:
    code, s = Code(context, builder), Typed(kind, value)
    if name == "size":
        return _size(code, types.int64, s).value
    return getattr(native.open_sequence(code, s)[1], name).value


def count_words(code: Code, window: Window) -> Int:
    last = window.is_empty.choose(-1, window.last)
    too_many = "the sequence has too many words to count in 63 bits; take a slice"
    code.refuse((window.is_empty == 0) & (last.is_below(INT64_MAX) == 0), OverflowError, too_many)
    size: Int = last + 1
    return size


@lowers(len, SequenceType)
def _size(code: Code, result: Any, s: Typed) -> Any:
    return count_words(code, native.open_sequence(code, s)[1])


@lowers(bool, SequenceType)
def _is_true(code: Code, result: Any, s: Typed) -> Any:
    return (native.open_sequence(code, s)[1].is_empty == 0).flag


@lowers("graygen.digits", SequenceType)
@lowers("graygen.ints", SequenceType)
def _view(code: Code, result: Any, s: Typed) -> Any:
    owner, window = native.open_sequence(code, s)
    return code.share(result, owner, code.pack(WINDOW, *window._replace(cells=0)))


def check_width(code: Code, window: Window) -> None:
    """Raise OverflowError if a word's number might not fit in an int64."""
    message = "in compiled code, ints() has at most 63 bits; use changes() or s[i]"
    code.refuse(window.is_wide, OverflowError, message)


def bits_at(window: Window, index: Int) -> Int:
    """Return the number of the word at `index`, for a window of kind BITS."""
    rank: Int = window.start + window.step * index
    number: Int = rank ^ rank >> 1 ^ window.shift
    return number


@lowers(operator.getitem, SequenceType, types.Integer)
def _word_at(code: Code, result: Any, s: Typed, given: Typed) -> Any:
    window = native.open_sequence(code, s)[1]
    if s.type.is_ints:
        check_width(code, window)
    index, is_huge = code.integer(given)
    is_negative = (index < 0) ^ is_huge
    is_beyond = window.last.is_below(is_negative.choose(index ^ -1, index))
    too_far = "the index lies past 2**64 words; slice outside compiled code first"
    code.refuse(is_beyond & (window.is_cut != 0) & (is_negative == 0), OverflowError, too_far)
    code.refuse(is_beyond | window.is_empty, IndexError, "index is out of range for the sequence")
    if s.type.is_ints:
        index = is_negative.choose(index + window.last + 1, index)
        if s.type.kind == BITS:
            return bits_at(window, index)
        return native.call(code, "window_number", native.place_window(code, window), index)
    placed = native.place_window(code, window)
    owner, letters = native.allocate(code, native.call(code, "most_letters", placed) * 8)
    length = native.call(code, "window_word", placed, index, is_negative, letters)
    return batches.own_word(code, owner, letters, length)
