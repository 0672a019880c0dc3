"""Judges a GraySequence from arrays of its words, made a piece at a time. No plan is consulted."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from math import prod
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from .._engines.choice import extension
from .._sequence import GraySequence
from .._words.blocks import Block, listed_blocks, word_name
from .._words.forms import Form, Strings
from .._words.pools import Pool, distinct
from .distance import Rules, check_array, check_blocks
from .report import Report
from .whole import FEW_WORDS


def check_sequence(words: GraySequence[Any], rules: Rules) -> Report:
    """Give the report that a list of the words would get; for subsets, a list of their bits."""
    engine, native = words._parts()[0], extension()
    form = engine.form
    # The pure-Python engine makes arrays no faster than words, and a list stops sooner at a fault.
    is_fast = native and type(engine) is native.Engine and words.size >= FEW_WORDS
    if engine.view == "subsets":
        if any(
            list(pool.letters[:3]) != [0, 1] for pool in rules.pools or [rules.alphabet] if pool
        ):
            raise ValueError("subsets are judged as the bits they spell; leave the letters out")
        if is_fast:
            return check_array(_LazyArray(words.digits()), rules)
        return check_blocks(listed_blocks(map(form.digits, words)), rules)
    if is_fast and form.kind == "ints" and prod(words.radices) <= 2**64:
        return check_array(_LazyArray(words), rules)
    if is_fast and form.kind == "tuples" and all(x.is_digits for x in distinct(form.pools)):
        return check_array(_LazyArray(words), rules)
    has_letters = form.kind == "tuples" or (
        form.kind == "strings" and cast(Strings, form).is_one_character_each
    )
    if is_fast and has_letters:
        return check_array(_LazyArray(words.digits()), rules, _Speller(form).blocks)
    return check_blocks(listed_blocks(iter(words)), rules)


class _LazyArray:
    """Stands for `sequence.to_numpy()`, and makes only the words that it is asked for."""

    def __init__(self, sequence: GraySequence[Any]) -> None:
        self._sequence = sequence
        self.shape = (sequence.size, *sequence[:1].to_numpy().shape[1:])

    def __getitem__(self, ranks: slice | NDArray[Any]) -> NDArray[Any]:
        if isinstance(ranks, slice):
            return self._sequence[ranks].to_numpy()
        return self._sequence.take(ranks)


class _Speller:
    """Turns rows of digits into blocks of a form's words.

    An item of such a block is an index into the letters of all distinct pools, laid end to end.
    In a string, each character of a separator is a position too, with a pool of one letter.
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
        self._spell = self._letter  # one object, by which the checker knows blocks that are alike

    def _letter(self, index: int) -> Any:
        i = bisect_right(self._starts, index) - 1
        letter = self._pools[i].letters[index - self._starts[i]]
        return str(letter) if self._form.kind == "strings" else letter

    def blocks(self, digits: NDArray[Any], start: int) -> Iterator[Block]:
        """Yield the block of these words, of which the first has rank `start`."""

        def name(i: int) -> str:
            return word_name(start + i, self._form.word(digits[i].tolist()))

        rows = digits
        if len(self._pools) > 1:
            rows = np.tile(self._first_row, (len(digits), 1))
            rows[:, :: len(self._form.sep) + 1] += digits
        yield Block(rows, name, self._spell)
