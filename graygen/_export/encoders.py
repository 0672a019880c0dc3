"""The output formats."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable, Sequence
from math import prod
from typing import Any, NamedTuple

from .._arguments import MAX_POSITIONS
from .._engines.choice import extension
from .._sequence import GraySequence
from .._text.spelling import Pools
from .._text.syntax import csv_guarded, is_plain, quoted

View = GraySequence[Any]
Words = GraySequence[tuple[Any, ...]]
Remake = Callable[[Pools, Sequence[Any] | None], Words]


class Encoder(NamedTuple):
    """`encode` takes any slice of `words` to bytes, which are valid until its next call."""

    words: View
    encode: Callable[[View], bytes | memoryview]
    header: Callable[[int], bytes] = lambda size: b""


def encoder_for(format: str, words: Words, remake: Remake, may_pad: bool) -> Encoder:
    """Return the encoder for a cycle. remake(pools, first) gives the same one in other letters,
    and if `may_pad`, with further positions of one letter."""
    if format == "npy":
        return _npy(words)
    if format in ("int", "hex"):
        return _numerals(words.ints(), format == "hex")
    spell = quoted if format == "text" else lambda letter: quoted(csv_guarded(letter))
    pools = [
        pool if isinstance(pool, range) else [spell(str(letter)) for letter in pool]
        for pool in words.pools
    ]
    # The first eleven numbers of a range show whether its text is one character each.
    texts = [list(map(str, pool[:11] if isinstance(pool, range) else pool)) for pool in pools]
    letters = {letter for pool in texts for letter in pool}
    separator = "," if format == "csv" else "" if all(map(is_plain, letters)) else " "
    first = words.digits()[0] if words else None
    is_bytes = all(len(letter.encode()) == 1 for letter in letters)
    if may_pad and first and is_bytes and words.n * (1 + len(separator)) < MAX_POSITIONS:
        return _bytes_in_place(texts, separator, remake, first)
    respelled = _respelled(remake, pools, first).strings(separator)
    return Encoder(respelled, _lines)


def _numerals(numbers: View, is_hex: bool) -> Encoder:
    greatest, native = max(prod(numbers.radices) - 1, 0), extension()
    width = len(f"{greatest:x}") if is_hex else 0
    if native is None or greatest >= 2**64:
        line = b"%%0%dx\n" % width if is_hex else b"%d\n"
        return Encoder(numbers, lambda part: line * part.size % tuple(part))

    def encode(part: View) -> bytes:
        items = memoryview(bytearray(8 * part.size + 8)).cast("Q")
        text: bytes = native.numerals(items[: part.fill(items)], width)
        return text

    return Encoder(numbers, encode)


def _lines(texts: Iterable[str]) -> bytes:
    return "\n".join([*texts, ""]).encode()


def _respelled(remake: Remake, pools: Pools, first: Sequence[int] | None) -> Words:
    word = None if first is None else [pool[d] for pool, d in zip(pools, first, strict=True)]
    return remake(pools, word)


def _bytes_in_place(
    texts: list[list[str]], separator: str, remake: Remake, first: Sequence[int]
) -> Encoder:
    """A line is itself a word of bytes, in which separators are positions with one letter."""
    pools: list[bytes] = []
    digits: list[int] = []
    for position, (letters, digit) in enumerate(zip(texts, first, strict=True), 1):
        pools.append("".join(letters).encode())
        digits.append(digit)
        if after := separator if position < len(texts) else "\n":
            pools.append(after.encode())
            digits.append(0)
    buffer = bytearray()

    def encode(part: View) -> memoryview:
        nonlocal buffer
        if len(buffer) != part.size * part.n:
            buffer = bytearray(part.size * part.n)
        part.fill(buffer)
        return memoryview(buffer)

    return Encoder(_respelled(remake, pools, digits), encode)


def _npy(words: Words) -> Encoder:
    from numpy.lib import format

    descr = format.dtype_to_descr(words[:0].to_numpy().dtype)

    def header(size: int) -> bytes:
        out = io.BytesIO()
        fields = {"descr": descr, "fortran_order": False, "shape": (size, words.n)}
        if size >= 2**63:
            raise ValueError("an npy file holds fewer than 2**63 words; pass --count")
        format.write_array_header_1_0(out, fields)
        return out.getvalue()

    return Encoder(words, lambda part: part.to_numpy().tobytes(), header)
