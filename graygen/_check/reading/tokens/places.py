"""Indices, labels and keys. They say where a word belongs, so they must agree with where it is."""

from __future__ import annotations

from ..hints import Hints
from ..numerals import number


class Places:
    """Follows those of one list."""

    def __init__(self, hints: Hints) -> None:
        # The labels may be the words themselves, or the times of several recordings.
        self.has_order = bool(hints.columns) and 1 not in hints.columns and not hints.trace
        self.last_index: int | None = None
        self.steps: set[int] = set()
        self.last_label: str | None = None
        self.is_sorted = self.is_chain = True

    def index(self, line: int, index: int, may_stay: bool = False) -> None:
        """Take the i of code[i]. It counts up; or it never moves, as part of a signal's name."""
        if self.last_index is not None:
            self.steps.add(index - self.last_index)
        if self.steps not in (set(), {1}, {not may_stay}):
            raise ValueError(
                f"line {line} gives the index {index} after {self.last_index}; list them in order"
            )
        self.last_index = index

    def label(self, line: int, label: str, last_row: list[str]) -> None:
        """Take a key or a case. They never fall; or else each is the word before, its state."""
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
    """Whether a default branch after so many words is the one case left, and no catch-all zero."""
    return count > 2 and not count & (count + 1) and number(value, 16) != 0
