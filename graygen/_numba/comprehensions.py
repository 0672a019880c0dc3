"""Compiles `numpy.array([... for word in s])`, by telling Numba how long such a loop is.

Numba turns a list that only goes to `numpy.array` into an array of the loop's length. It asks for
that length with a function of its own, which knows only Numba's iterators.
"""

from __future__ import annotations

from typing import Any

from numba import types
from numba.core import inline_closurecall
from numba.core.typing.templates import AbstractTemplate, infer_global

from . import iterators, parts
from .emit import Code, Typed, lowers
from .kinds import ItemsType, PartsType


class _Length(AbstractTemplate):
    def generic(self, arguments: Any, options: Any) -> Any:
        is_ours = isinstance(arguments[0], (ItemsType, PartsType))
        return types.int64(*arguments) if is_ours else None


def _items_left(code: Code, result: Any, iterator: Typed) -> Any:
    module = iterators if isinstance(iterator.type, ItemsType) else parts
    return module.count_left(code, iterator)


# The function is private. If Numba drops it, everything else must still compile.
if _length := getattr(inline_closurecall, "length_of_iterator", None):
    infer_global(_length)(_Length)
    for _kind in ItemsType, PartsType:
        lowers(_length, _kind)(_items_left)
