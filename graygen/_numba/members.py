"""The members of a sequence in compiled code: `n`, `k`, `size`, views, indexing and slicing.

They read the sequence's window, or call `native`. Iteration is in `iterators`.
"""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numba import int64, types, uint64
from numba.core.errors import TypingError
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    lower_cast,
    overload,
    overload_attribute,
    overload_method,
)

from .._sequence import GraySequence
from . import native
from .kinds import BITS, WORD, SequenceType, Window
from .native import INLINED, ONE, ZERO, assemble, inlined

_MOST = np.uint64(2**63 - 1)

_SUPPORTED = {"n", "k", "size", "digits", "ints", "changes"}
_ALTERNATIVES = {
    "change_arrays": "iterate over s.changes()",
    "index": "use decode() for the classic code, or call it outside",
    "split": "take slices s[start:stop]",
    "strings": "use s.ints() or s[i]",
    "subsets": "use combinations(), or make the view outside and pass it in",
    "take": "index s[i] in a loop",
}


@infer_getattr
class _Unsupported(AttributeTemplate):
    key = SequenceType

    def generic_resolve(self, kind: Any, name: str) -> None:
        if name not in _SUPPORTED and name[0] != "_" and hasattr(GraySequence, name):
            way_out = _ALTERNATIVES.get(name, "use it outside, and pass the result in")
            raise TypingError(f"compiled code cannot use a graygen sequence's {name}; {way_out}")


@overload(operator.contains)
def _contains(s: Any, word: Any) -> None:
    if isinstance(s, SequenceType):
        raise TypingError("compiled code cannot search a graygen sequence; use indices() outside")


@lower_cast(SequenceType, SequenceType)
def _forget_kind(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    return value


@overload_attribute(SequenceType, "n", **INLINED)
def _n(s: Any) -> Any:
    return lambda s: s._window.n


@overload_attribute(SequenceType, "k", **INLINED)
def _k(s: Any) -> Any:
    return lambda s: s._window.k


@inlined
def _size(window: Any) -> Any:
    if window.is_empty:
        return 0
    if window.last >= _MOST:
        raise OverflowError("the sequence has too many words to count in 63 bits; take a slice")
    return int64(window.last) + 1


@overload_attribute(SequenceType, "size", **INLINED)
def _size_attribute(s: Any) -> Any:
    return lambda s: _size(s._window)


@overload(len, **INLINED)
def _len(s: Any) -> Any:
    return (lambda s: _size(s._window)) if isinstance(s, SequenceType) else None


@overload(bool, **INLINED)
def _bool(s: Any) -> Any:
    return (lambda s: not s._window.is_empty) if isinstance(s, SequenceType) else None


def _view(s: Any, is_ints: bool) -> Any:
    made = SequenceType(s.kind, is_ints)

    def view(s: Any) -> Any:
        w = s._window
        bare = Window(w[0], ZERO, w[2], w[3], w[4], w[5], w[6], w[7], w[8], w[9], w[10], w[11])
        return assemble(made, (s._owner, bare))

    return view


@overload_method(SequenceType, "digits", **INLINED)
def _digits(s: Any) -> Any:
    return _view(s, False)


@overload_method(SequenceType, "ints", **INLINED)
def _ints(s: Any) -> Any:
    return _view(s, True)


@inlined
def check_width(window: Any) -> None:
    """Raise OverflowError if a word's number might not fit in an int64."""
    if window.is_wide:
        raise OverflowError("in compiled code, ints() has at most 63 bits; use changes() or s[i]")


@inlined
def bits_at(window: Any, index: Any) -> Any:
    """Return the word at `index` of a window of kind BITS, as an unsigned number."""
    rank = window.start + window.step * index
    return rank ^ (rank >> ONE) ^ window.shift


@inlined
def _checked_index(window: Any, index: Any) -> Any:
    """Raise if `index` is out of range. Return it unsigned, counted from the window's start.

    For a negative index, the result is meaningless if `window.is_cut`: the true end is too far off.
    """
    place = uint64(index)
    if window.is_cut and index >= 0 and place > window.last:
        raise OverflowError("the index lies past 2**64 words; slice outside compiled code first")
    is_within = (~place if index < 0 else place) <= window.last
    if window.is_empty or not is_within:
        raise IndexError("index is out of range for the sequence")
    return place + window.last + ONE if index < 0 else place


def _word(s: Any, index: Any) -> Any:
    _checked_index(s._window, index)
    word = np.empty(s._window.n, np.int64)
    letters = native.window_word(s._window, index, index < 0, word.ctypes.data)
    return assemble(WORD, (word[:letters],))


def _number(s: Any, index: Any) -> Any:
    check_width(s._window)
    return native.window_number(s._window, _checked_index(s._window, index))


def _bits_number(s: Any, index: Any) -> Any:
    check_width(s._window)
    return int64(bits_at(s._window, _checked_index(s._window, index)))


@overload(operator.getitem, **INLINED)
def _getitem(s: Any, index: Any) -> Any:
    if not isinstance(s, SequenceType):
        return None
    if isinstance(index, types.Integer):
        return _word if not s.is_ints else _bits_number if s.kind == BITS else _number
    if not isinstance(index, types.SliceType) or index.has_step:
        raise TypingError(
            "in compiled code, a graygen sequence takes an integer or a slice without a step; "
            "take other slices outside, and pass them in"
        )
    made = s

    def part(s: Any, index: Any) -> Any:
        is_done, window = native.slice_window(s._window, index.start, index.stop)
        if not is_done:
            raise OverflowError("the slice's bounds pass 63 bits; take it outside compiled code")
        return assemble(made, (s._owner, window))

    return part
