"""Parses numbers as C, Python, Verilog, VHDL and assemblers write them.

`number` parses one field, and `plain_numbers` a whole batch. `number_block` turns numbers into
words.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arguments import length
from ..._text.spelling import MAX_DIGITS
from ..._words.blocks import Block, bit_rows
from .hints import Hints

_SUFFIX = r"(?:[ul]{1,3}|[ui](?:8|16|32|64))?"
_LITERAL = re.compile(
    rf"""0(?P<prefix>[box])(?P<c>[0-9a-f_']+?){_SUFFIX}
    |(?P<size>[0-9]{{0,4}})(?:'s?(?P<tick>[bodh])(?P<verilog>[0-9a-f_]+)
        |[us]?(?P<mark>[boxd])["'](?P<quoted>[0-9a-f_]+)["'])
    |(?P<radix>2|8|10|16)\#(?P<based>[0-9a-f_]+)\#
    |(?:\$|&h)(?P<signed>[0-9a-f]+)|(?P<suffixed>[0-9][0-9a-f]*)h
    |%(?P<after>[01]+)|(?P<before>[01]{{2,}})[b\u2082]""",
    re.IGNORECASE | re.VERBOSE | re.ASCII,
)
_BARE = {
    2: re.compile(r"([01][01_]*)"),
    10: re.compile(rf"([0-9][0-9_]*)(?:\.0*|{_SUFFIX})", re.IGNORECASE),
    16: re.compile(r"([0-9a-fA-F][0-9a-fA-F_]*)"),
}
_FLOAT = re.compile(r"[0-9]\.[0-9]{16,18}e\+[0-9]{2}")  # with all its digits, as by numpy.savetxt
_BASES = {"b": 2, "o": 8, "d": 10, "h": 16, "x": 16}
_VALUES = np.full(256, 255, np.uint8)  # each digit's value by character code; 255 for others
for _digit in "0123456789abcdefABCDEF":
    _VALUES[ord(_digit)] = int(_digit, 16)


class Literal(NamedTuple):
    value: int
    size: int  # in bits, or 0 if it states none


def literal(text: str) -> Literal | None:
    """Return the number if it states its own base, as 0x1F and 4'b0110 do; else None."""
    found = _LITERAL.fullmatch(text)
    if not found:
        return None
    letter = (found["prefix"] or found["tick"] or found["mark"] or "x").lower()
    letter = "b" if found["after"] or found["before"] else letter
    digits = found[found.lastgroup or 0].replace("_", "").replace("'", "")
    try:
        value = int(digits, int(found["radix"] or _BASES[letter]))
    except ValueError:
        return None
    return Literal(value, int(found["size"] or 0))


def number(text: str, base: int) -> int | None:
    """Return the text's value, read in `base` unless it states another.

    Return None if it is no number, or does not fit in its stated size, as 2'b110 does not.
    """
    if len(text) <= MAX_DIGITS and (found := _BARE[base].fullmatch(text)):
        try:
            return int(found[1].replace("_", ""), base)
        except ValueError:  # more digits than Python converts
            return None
    if base == 10 and _FLOAT.fullmatch(text):
        return int(value) if (value := float(text)).is_integer() and value < 2**53 else None
    stated = literal(text)
    return stated.value if stated and not (stated.size and stated.value >> stated.size) else None


def plain_numbers(codes: NDArray[Any], base: int) -> NDArray[np.uint64] | None:
    """Return the values of rows of character codes that are padded with zeros.

    This is the fast path of `number`. It returns None unless all the rows are plain digits that fit
    in 64 bits.
    """
    if base ** codes.shape[1] > 2**64:
        return None
    numbers = np.zeros(len(codes), np.uint64)
    for column in np.ascontiguousarray(codes.T):
        digits, is_digit = np.frombuffer(column.tobytes().translate(_VALUES), np.uint8), column > 0
        digits = digits * is_digit
        if digits.max() >= base:
            return None
        numbers *= is_digit * np.uint8(base - 1) + np.uint8(1)
        numbers += digits
    return numbers


def number_block(numbers: Any, hints: Hints, name: Callable[[int], str], size: int = 0) -> Block:
    """Return the block of words that the numbers stand for, most significant digit first.

    With the pools "ab" and "xyz", 5 is ("b", "z"). Without pools, words have `size` bits or more.
    """
    if (pools := hints.number_pools) is None:
        return Block(bit_rows(numbers, size), name, is_bits=True)
    space = prod(map(length, pools))
    greatest = int(numbers.max()) if isinstance(numbers, np.ndarray) else max(numbers)
    if greatest >= space:
        i = next(i for i, number in enumerate(numbers) if int(number) >= space)
        raise ValueError(
            f"{name(i)} is too large for {len(pools)} such letters; "
            f"check {hints.say('n', len(pools))} and the letters"
        )
    if all(pool == range(2) for pool in pools):
        return Block(bit_rows(numbers, len(pools)), name)
    rest = np.array(numbers, np.min_scalar_type(space))
    columns = []
    for pool in reversed(pools):
        radix = rest.dtype.type(length(pool))
        quotient = rest // radix
        columns.append((rest - quotient * radix).astype(np.min_scalar_type(length(pool))))
        rest = quotient
    digits = np.array(columns[::-1]).T
    if all(pool == range(length(pool)) for pool in pools):
        return Block(digits, name)
    rows = [[pool[d] for pool, d in zip(pools, row, strict=True)] for row in digits.tolist()]
    return Block(rows, name)
