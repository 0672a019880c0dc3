"""Numbering: replaces each item of an array of any dtype with a one-byte number.

`letters_to_digits` and `_check` use it to look up each distinct letter only once. It needs the
native extension; without that, callers fall back on a slower way.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .._engines.choice import extension
from .dtypes import Array

LONGEST_ITEM = 256  # bytes


class Numbering:
    """Gives the distinct items of arrays the numbers 0 to 255, in order of appearance.

    Items are compared bit by bit, so equal letters may get two numbers, as 0.0 and -0.0 do.
    """

    def __init__(self, dtype: np.dtype[Any]) -> None:
        self.dtype = dtype
        is_plain = not dtype.hasobject and 0 < dtype.itemsize <= LONGEST_ITEM
        native = extension() if is_plain else None
        self._table: Any = native and native.ItemTable(dtype.itemsize)

    def numbers(self, rows: Array) -> Array | None:
        """Return the number of each item of a two-dimensional array of this dtype.

        Return None if there are too many distinct items, or if the extension cannot number them.
        """
        if self._table is None or not rows.size:
            return None
        numbers = np.empty(rows.shape, np.uint8)
        has_room = self._table.number(rows.view(f"S{rows.itemsize}"), numbers)
        return numbers if has_room else None

    def items(self) -> Array:
        """Return the items seen so far, indexed by number."""
        return np.frombuffer(self._table.items(), self.dtype)
