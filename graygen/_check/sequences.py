"""Judges a `GraySequence` for `verify`, by passing arrays of its words to `distance` in pieces.

No plan is consulted, so the sequence is trusted no more than any other input.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate
from math import prod
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from .._arguments import MAX_POSITIONS
from .._bulk.dtypes import compact_dtype
from .._engines.choice import extension
from .._sequence import GraySequence
from .._words.blocks import Block, array_blocks, listed_blocks, word_name
from .._words.forms import Fastest, Form, Strings
from .._words.pools import Pool, distinct
from .distance import Rules, check_array, check_blocks
from .report import Report

MIN_WORDS = 64  # with fewer, making arrays costs more than it saves


def check_sequence(words: GraySequence[Any], rules: Rules) -> Report:
    """Return the report that a list of the words would get. Subsets are judged as their digits."""
    engine, native = words._parts()[0], extension()
    is_subsets = engine.view == "subsets"
    declared = [pool for pool in rules.pools or [rules.alphabet] if pool]
    if is_subsets and not all(
        _are_digits(pool, max(words.radices, default=2)) for pool in declared
    ):
        raise ValueError(
            "subsets are judged as the bits they spell, or the counts; leave the letters out"
        )
    # The pure-Python engine makes arrays no faster than words, and a list stops sooner at a fault.
    if native and type(engine) is native.Engine and words.size >= MIN_WORDS:
        report = _check_in_bulk(words.digits() if is_subsets else words, rules)
        if report is not None:
            return report
    listed = map(engine.form.digits, words) if is_subsets else iter(words)
    return check_blocks(listed_blocks(listed), rules)


def _are_digits(pool: Pool, most: int) -> bool:
    return pool.size <= most and list(pool.letters) == list(range(pool.size))


def _check_in_bulk(words: GraySequence[Any], rules: Rules) -> Report | None:
    """Return the report, using arrays; or None if the words must be listed one by one.

    That is needed when the positions that `verify` sees are not those of the digits, as for strings
    whose letters have several characters.
    """
    engine = words._parts()[0]
    form, digits = engine.form, _LazyArray(words.digits())
    if form.kind == "ints":
        if prod(words.radices) <= 2**64:
            return check_array(_LazyArray(words), rules)
        if set(words.radices) != {2}:
            return None
        to_blocks = partial(_bit_blocks, form, engine.code.fastest)
        return check_blocks(array_blocks(digits, to_blocks), rules)
    if form.kind == "strings":
        strings = cast(Strings, form)
        if not strings.is_one_character_each or strings.longest > MAX_POSITIONS:
            return None
    elif all(pool.is_digits for pool in distinct(form.pools)):
        return check_array(digits, rules)
    return check_array(digits, rules, _Speller(form).blocks)


def _namer(form: Form, digits: NDArray[Any], start: int) -> Callable[[int], str]:
    """Return a block's `name` function, which shows a row of digits as the form's word."""
    return lambda i: word_name(start + i, form.word(digits[i].tolist()))


def _bit_blocks(form: Form, fastest: Fastest, digits: NDArray[Any], start: int) -> Iterator[Block]:
    """Yield the block of the integers that have these bits, without their leading zeros."""
    bits = digits[:, ::-1] if fastest == "first" else digits
    is_used = bits.max(0).tolist()
    highest = is_used.index(1) if 1 in is_used else len(is_used)
    yield Block(bits[:, highest:], _namer(form, digits, start), is_bits=True)


class _LazyArray:
    """Acts like a compact array of the sequence, but makes only the words that are indexed."""

    def __init__(self, sequence: GraySequence[Any]) -> None:
        self._sequence, self._dtype = sequence, compact_dtype(sequence._parts()[0].form)
        self.shape = (sequence.size, *sequence[:1].to_numpy().shape[1:])

    def __getitem__(self, ranks: slice) -> NDArray[Any]:
        return self._sequence[ranks].to_numpy(self._dtype)


class _Speller:
    """Turns rows of digits into blocks of a form's words.

    An item of such a block is an index into the concatenated letters of all the distinct pools. In
    a string, each character of a separator is a position too, with a pool of one letter.
    """

    def __init__(self, form: Form) -> None:
        self._form = form
        gap = [Pool((character,)) for character in form.sep]
        columns = [pool for letter in form.pools for pool in (*gap, letter)][len(gap) :]
        self._pools = distinct(columns)
        self._starts = list(accumulate((pool.size for pool in self._pools), initial=0))
        start_of = dict(zip(map(id, self._pools), self._starts, strict=False))
        dtype = np.min_scalar_type(self._starts[-1] - 1)
        self._first_row = np.array([start_of[id(pool)] for pool in columns], dtype)
        self._spell = self._letter  # bound once: the checker compares `spell` by identity

    def _letter(self, index: int) -> Any:
        i = bisect_right(self._starts, index) - 1
        letter = self._pools[i].letters[index - self._starts[i]]
        return str(letter) if self._form.kind == "strings" else letter

    def blocks(self, digits: NDArray[Any], start: int) -> Iterator[Block]:
        """Yield the block of these words, of which the first has rank `start`."""
        rows = digits
        if len(self._pools) > 1:
            rows = np.tile(self._first_row, (len(digits), 1))
            rows[:, :: len(self._form.sep) + 1] += digits
        yield Block(rows, _namer(self._form, digits, start), self._spell)
