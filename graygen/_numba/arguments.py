"""The constructors' arguments: their types are checked at compile time, and their values read.

A "row" here is a range, a word, or a tuple, list or flat array of integers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from numba import types
from numba.core.errors import TypingError
from numba.core.imputils import for_iter
from numba.extending import register_jitable

from .._families.base import ENDS, ORDERS
from .emit import INT64_MAX, Code, Int, Typed
from .kinds import WordType

OUTSIDE = "make the sequence outside compiled code, and pass it in"


def constant(argument: Typed) -> Any:
    """Return the value of an argument that is a constant or was left out, or else its type."""
    if isinstance(argument.type, types.Omitted):
        return argument.type.value
    if isinstance(argument.type, types.Literal):
        return argument.type.literal_value
    return None if argument.type == types.none else argument.type


def _when_given(argument: Typed) -> Any:
    """Return the type that an argument has unless it is None."""
    return argument.type.type if isinstance(argument.type, types.Optional) else argument.type


def _is_integer(kind: Any) -> bool:
    return isinstance(kind, (types.Integer, types.Boolean))


def require_integers(**arguments: Typed) -> None:
    for name, argument in arguments.items():
        if not (_is_integer(_when_given(argument)) or isinstance(constant(argument), int)):
            way_out = f"; for other letters, {OUTSIDE}" * (name == "alphabet")
            kind = constant(argument)
            raise TypingError(f"in compiled code, {name} must be an integer, not {kind}{way_out}")


def require_row(name: str, argument: Typed) -> None:
    row = _when_given(argument)
    if isinstance(row, types.BaseTuple):
        is_row = all(map(_is_integer, row.types))  # type: ignore[attr-defined]
    else:
        is_listed = isinstance(row, (types.List, types.ListType)) or getattr(row, "ndim", 0) == 1
        is_row = isinstance(row, (types.RangeType, WordType))
        is_row |= is_listed and _is_integer(row.dtype)
    if not is_row:
        raise TypingError(
            f"in compiled code, {name} must be a tuple, list or flat array of integers, or a "
            "range; for other items, loop over range(len(items)) and index them"
        )


def read_integer(code: Code, argument: Typed) -> Int:
    """Return an integer argument. One that is too large for an int64 becomes the greatest."""
    number, is_huge = code.integer(argument)
    return is_huge.choose(INT64_MAX, number)


@contextmanager
def unless_none(code: Code, argument: Typed) -> Iterator[Typed]:
    """Emit instructions that run only if an argument, whose type is not None's, is not None."""
    is_given = code.int(1)
    if isinstance(argument.type, types.Optional):
        optional = code.context.make_helper(code.builder, argument.type, argument.value)
        is_given = code.integer(Typed(types.boolean, optional.valid))[0]
        argument = Typed(argument.type.type, optional.data)
    with code.when(is_given):
        yield argument


class Choice:
    """An argument that is one of a few strings."""

    def __init__(self, name: str, choices: tuple[str, ...]) -> None:
        self._choices = choices
        self._message = message = f"{name} must be one of {', '.join(map(repr, choices))}"

        def find(given: Any) -> int:
            for i, known in enumerate(choices):
                if given == known:
                    return i
            raise ValueError(message)

        self._find = register_jitable(find)

    def require(self, argument: Typed) -> None:
        if not isinstance(constant(argument), (str, types.UnicodeType)):
            raise TypingError(f"{self._message}, not {argument.type}")

    def read(self, code: Code, argument: Typed) -> Int:
        """Return the argument's index among the choices."""
        if not isinstance(given := constant(argument), str):
            return code.int(code.call(self._find, argument))
        code.refuse(code.int(given not in self._choices), ValueError, self._message)
        return code.int(self._choices.index(given) if given in self._choices else 0)


ORDER, FASTEST = Choice("order", ORDERS), Choice("fastest", ENDS)


class Row(NamedTuple):
    """A row's integers are start + step * i, unless they are `listed`."""

    count: Int  # type: ignore[assignment]
    start: Int | int
    step: Int | int
    listed: Typed | None = None


def read_row(code: Code, argument: Typed, name: str) -> Row:
    kind = _when_given(argument)
    argument = Typed(kind, code.cast(argument, kind))
    if isinstance(kind, types.BaseTuple):
        return Row(code.int(len(kind)), 0, 0, argument)
    if not isinstance(kind, types.RangeType):
        return Row(code.int(code.call(len, argument)), 0, 0, argument)
    parts = (code.builder.extract_value(argument.value, i) for i in range(3))
    numbers = (code.integer(Typed(kind.dtype, part)) for part in parts)
    (start, stop, step), are_huge = zip(*numbers, strict=True)
    code.refuse(are_huge[0] | are_huge[1] | are_huge[2], OverflowError, does_not_fit(name))
    code.refuse(step == 0, ValueError, "range() arg 3 must not be zero")
    rises = step > 0
    low, top = rises.choose(start, stop), rises.choose(stop, start)
    count = (low < top).choose((top - low - 1) // rises.choose(step, step * -1) + 1, 0)
    return Row((count < 0).choose(INT64_MAX, count), start, step)


def does_not_fit(name: str) -> str:
    return f"{name} must fit in int64; range(len(items)) gives indexes into any items"


def each_integer(code: Code, row: Row, use: Callable[[Int], object]) -> Int:
    """Emit use(integer) for each of a row's integers, and return whether any is 2**63 or more."""
    any_huge, listed = code.variable(0), row.listed

    def read(item: Typed) -> None:
        number, is_huge = code.integer(item)
        use(number)
        any_huge.set(any_huge.get() | is_huge)

    if listed is None:
        with code.counting(row.count) as i:
            use(i * row.step + row.start)
    elif isinstance(listed.type, types.BaseTuple):
        for slot, kind in enumerate(listed.type.types):  # type: ignore[attr-defined]
            read(Typed(kind, code.builder.extract_value(listed.value, slot)))
    else:
        with for_iter(code.context, code.builder, listed.type, listed.value) as loop:
            read(Typed(listed.type.iterator_type.yield_type, loop.value))
    return any_huge.get()


def store_row(code: Code, row: Row, address: Int) -> Int:
    """Store a row's integers, and return whether any is 2**63 or more."""
    index = code.variable(0)

    def store(number: Int) -> None:
        address.store(index.get(), number)
        index.set(index.get() + 1)

    return each_integer(code, row, store)
