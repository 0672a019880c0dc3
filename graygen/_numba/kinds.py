"""Numba's types for sequences, words, iterators and steps, which all of `_numba` uses.

A cached function's signature names `SequenceType` and holds its fields, so those are frozen.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from numba import types
from numba.core.errors import TypingError
from numba.core.types.common import SimpleIteratorType
from numba.extending import make_attribute_wrapper, models, register_model

# The `kind` of a sequence: what is known of it at compile time, from the most to the least.
BITS = 0  # the reflected binary code, whose words and steps come from a formula
SINGLE = 1  # k is 1, so a step is a tuple
GENERAL = 2  # any k, so a step is a StepType


class Window(NamedTuple):
    """A sequence as compiled code holds it. src/numba/windows.pxi explains the fields."""

    source: Any
    cells: Any
    n: Any
    k: Any
    is_mirrored: Any
    start: Any
    step: Any
    last: Any
    shift: Any
    is_empty: Any
    is_cut: Any
    is_wide: Any


class State(NamedTuple):
    """Where an iterator stands. It has items until `at` reaches `end`, and one more if `closes`."""

    at: Any
    end: Any
    closes: Any
    walk: Any  # the address of the native walk, or 0
    extra: Any  # the address of the walk's wheels, or 0; over a step's triples, the step's number


_UNSIGNED = "source", "cells", "start", "step", "last", "shift"

WINDOW = types.NamedTuple(
    [types.uint64 if name in _UNSIGNED else types.int64 for name in Window._fields], Window
)
OWNER = types.MemInfoPointer(types.voidptr)
LETTERS = types.Array(types.int64, 1, "C")
TRIPLE = types.UniTuple(types.int64, 3)
STATE = types.NamedUniTuple(types.uint64, len(State._fields), State)


class SequenceType(types.IterableType):
    def __init__(self, kind: int, is_ints: bool) -> None:
        self.kind, self.is_ints = kind, is_ints
        code = ("bits", "k=1", "any k")[kind]
        super().__init__(f"graygen.GraySequence({code}, {'ints' if is_ints else 'tuples'})")

    @property
    def iterator_type(self) -> IteratorType:
        if not self.is_ints:
            raise TypingError(
                "compiled code cannot iterate over a graygen sequence's tuples; follow "
                "s.changes() from s[0], iterate over s.ints(), or index s[i]"
            )
        return IteratorType("ints", self.kind)

    def unify(self, context: Any, other: Any) -> SequenceType | None:
        if isinstance(other, SequenceType) and other.is_ints == self.is_ints:
            return SequenceType(max(self.kind, other.kind), self.is_ints)
        return None


class WordType(types.IterableType):
    def __init__(self) -> None:
        super().__init__("graygen.Word")

    @property
    def iterator_type(self) -> Any:
        return LETTERS.iterator_type


WORD = WordType()


class StepType(types.IterableType):
    """A step of any number of changes.

    It holds its number in the sequence, so it stays valid after its iterator has moved on.
    """

    def __init__(self) -> None:
        super().__init__("graygen.Step")

    @property
    def iterator_type(self) -> IteratorType:
        return IteratorType("triples", GENERAL)

    def unify(self, context: Any, other: Any) -> StepType | None:
        # Here and below: type inference may take a variable k for the constant 1 at first.
        return self if other == types.UniTuple(TRIPLE, 1) else None


STEP = StepType()


class IteratorType(SimpleIteratorType):
    def __init__(self, items: str, kind: int) -> None:
        self.items, self.kind = items, kind
        step = STEP if kind == GENERAL else types.UniTuple(TRIPLE, 1)
        item = {"ints": types.int64, "changes": step, "triples": TRIPLE}[items]
        super().__init__(f"graygen.Iterator({items}, {kind})", item)

    def unify(self, context: Any, other: Any) -> IteratorType | None:
        if isinstance(other, IteratorType) and other.items == self.items:
            return IteratorType(self.items, max(self.kind, other.kind))
        is_step = other == types.UniTuple(TRIPLE, 1).iterator_type
        return self if is_step and self.items == "triples" else None


def _model(kind: type, **members: Any) -> None:
    class Model(models.StructModel):
        def __init__(self, manager: Any, numba_type: Any) -> None:
            super().__init__(manager, numba_type, list(members.items()))

    register_model(kind)(Model)
    for name in members:
        make_attribute_wrapper(kind, name, f"_{name}")


_model(WordType, letters=LETTERS)
# `owner` keeps alive the memory behind the window and any walk. It is null if there is none.
_model(SequenceType, owner=OWNER, window=WINDOW)
_model(StepType, owner=OWNER, window=WINDOW, walk=types.uint64, number=types.uint64)
_model(IteratorType, owner=OWNER, window=WINDOW, state=types.EphemeralPointer(STATE))
