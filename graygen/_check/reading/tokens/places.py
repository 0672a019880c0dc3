"""Checks that indices, case labels and keys agree with the order of the words in the file.

Words are judged in the order written, so code[1] before code[0] is an error. `brackets` and `pairs`
call this.
"""

from __future__ import annotations

from ..hints import Hints
from ..numerals import number


class OrderChecker:
    """Checks the indices or the labels of one list, as they are met."""

    def __init__(self, hints: Hints) -> None:
        # Labels are checked only if `column` puts the words elsewhere, and not in a recording.
        # Otherwise they may be the words themselves, or the times of several recordings.
        self.has_order = bool(hints.columns) and 1 not in hints.columns and not hints.trace
        self.last_index: int | None = None
        self.steps: set[int] = set()
        self.last_label: str | None = None
        self.is_sorted = self.is_chain = True

    def index(self, line: int, index: int, may_stay: bool = False) -> None:
        """Take the i of code[i], and raise a ValueError unless it goes up by one each time.

        With `may_stay` it may instead never change, as when it is part of a signal's name.
        """
        if self.last_index is not None:
            self.steps.add(index - self.last_index)
        if self.steps not in (set(), {1}, {not may_stay}):
            raise ValueError(
                f"line {line} gives the index {index} after {self.last_index}; list them in order"
            )
        self.last_index = index

    def label(self, line: int, label: str, last_row: list[str]) -> None:
        """Take a key or a case label, and raise a ValueError if it is out of order.

        Labels must never decrease, or else each must be the previous word, as in a table of next
        states.
        """
        value = number(label, 16)
        if value is None or not self.has_order:
            return
        if self.last_label is not None:
            self.is_sorted &= value >= (number(self.last_label, 16) or 0)
            self.is_chain &= label in last_row
        if not (self.is_sorted or self.is_chain):
            raise ValueError(
                f"line {line} gives the label {label} after {self.last_label}; list them in order"
            )
        self.last_label = label


def is_last_word(count: int, value: str = "") -> bool:
    """Whether a default branch that follows `count` words gives the last word of the code.

    It does if it is the only case left (after 3, 7, 15, ... words) and its value is not zero.
    """
    return count > 2 and not count & (count + 1) and number(value, 16) != 0
