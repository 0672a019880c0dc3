"""Rows of letters of any dtype as rows of bytes, which the native loops read fastest."""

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

    def __init__(self, dtype: np.dtype[Any], columns: int = 1) -> None:
        """If there are several `columns`, each has numbers of its own."""
        self.dtype = dtype
        is_plain = not dtype.hasobject and 0 < dtype.itemsize <= LONGEST_ITEM
        native = extension() if is_plain else None
        self._tables: Any = native and native.ItemTables(columns, dtype.itemsize)

    def numbers(self, rows: Array) -> Array | None:
        """Return the number of each item of a two-dimensional array of this dtype.

        None if there are too many distinct items, or if there is no native loop for them.
        """
        if self._tables is None or not rows.size:
            return None
        numbers = np.empty(rows.shape, np.uint8)
        has_room = self._tables.number(rows.view(f"S{rows.itemsize}"), numbers)
        return numbers if has_room else None

    def items(self) -> Array:
        """Return the items that have a number so far, by number. The columns share them."""
        return np.frombuffer(self._tables.items(), self.dtype)
