"""Limits, and the checks that every public call applies to its arguments."""

from __future__ import annotations

import operator
import reprlib
from collections.abc import Callable
from typing import SupportsIndex

MAX_POSITIONS = 4096
MAX_LETTERS = 2**31
DECIMAL_BITS = 2000  # Python can be set to refuse decimal text of more, but never hexadecimal

Say = Callable[[str, object], str]  # writes an option and its value as the caller would


class _Abridged(reprlib.Repr):
    def repr_int(self, x: int, level: int) -> str:
        # Python refuses to print very long integers, and ranks can be very long.
        if x.bit_length() > 200:
            return f"<{'negative ' * (x < 0)}{x.bit_length()}-bit integer>"
        return repr(x)

    def repr_range(self, x: range, level: int) -> str:
        parts = (x.start, x.stop, x.step)[: 2 + (x.step != 1)]
        return f"range({', '.join(self.repr_int(part, level) for part in parts)})"


_abridged = _Abridged()
_abridged.maxtuple = _abridged.maxlist = 40
_abridged.maxstring = _abridged.maxother = 80


def show(value: object) -> str:
    """Return a repr that is short enough for an error message."""
    return _abridged.repr(value)


class Blank(str):
    """Stands for a value that the caller is to choose, as the K in k=K."""

    def __repr__(self) -> str:
        return str(self)


def as_keyword(option: str, value: object) -> str:
    """The `Say` of Python."""
    return f"{option}={show(value)}"


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def integer(
    name: str, value: SupportsIndex, least: int | None = None, most: int | None = None
) -> int:
    """Return the argument called `name` as a plain int within its bounds."""
    if not hasattr(type(value), "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__} {show(value)}")
    number = operator.index(value)
    if least is not None and number < least:
        raise ValueError(f"{name} must be at least {least}, not {show(number)}")
    if most is not None and number > most:
        raise ValueError(f"{name} must be at most {most}, not {show(number)}")
    return number


def length(ranks: range) -> int:
    """Return len(ranks), which itself overflows on long ranges."""
    return (ranks[-1] - ranks.start) // ranks.step + 1 if ranks else 0


def equal_integer(value: object, least: int, most: int) -> int | None:
    """Return the integer in [least, most] that equals `value`, as 2.0 equals 2, or None."""
    if type(value) is not int:
        try:
            value = operator.index(value)  # type: ignore[arg-type]
        except TypeError:
            real = getattr(value, "real", None)
            if real is None or getattr(value, "ndim", False):
                return None
            real = real.item() if hasattr(real, "item") else real  # NumPy would round the bounds
            try:
                # The bounds come first: int(Decimal("1e999999999")) would take hours.
                whole = int(real) if least <= real <= most else None
            except (TypeError, ArithmeticError):
                return None
            return whole if whole is not None and whole == value else None
    return value if least <= value <= most else None
