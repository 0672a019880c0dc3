"""The three conditions where a step changes k positions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arguments import show
from .._words.pools import Pool
from .blocks import Block, array_blocks, piece_blocks
from .letters import Column
from .report import NO_WORDS, Report
from .seen import Seen
from .whole import Sweep, sweep

Fault = tuple[int, str]  # an index in the block, and what is wrong there


class Rules(NamedTuple):
    """What the caller asks of the words. None is to be inferred."""

    k: int | None
    alphabet: Pool | None
    pools: tuple[Pool, ...] | None
    cyclic: bool
    at_most: bool
    n: int | None = None


class _Word(NamedTuple):
    name: str
    digits: list[int]


def _word_at(block: Block, digits: list[NDArray[Any]], i: int) -> _Word:
    return _Word(block.name(i), [int(column[i]) for column in digits])


def check_blocks(blocks: Iterable[Block], rules: Rules) -> Report:
    """Check the words up to the first fault."""
    checker = _Checker(rules)
    for block in blocks:
        if fault := checker.add(block):
            rank = checker.count + fault[0]
            return Report(
                k=checker.k, count=rank + 1, is_maximum=False, problem=fault[1], rank=rank
            )
    return checker.report()


def check_array(words: NDArray[Any], rules: Rules) -> Report:
    """The same for an array, which is far faster if it has no fault before its closing step."""
    checker = _Checker(rules)
    swept = sweep(words, rules.k, rules.at_most)
    if swept and checker.add_swept(words, swept):
        return checker.report()
    return check_blocks(array_blocks(words), rules)


def longest(radices: Sequence[int], k: int) -> int:
    """Return how many words can be reached from one by steps of exactly k changes."""
    binary, larger = radices.count(2), [size for size in radices if size > 2]
    if binary and k == binary + len(larger):  # the bits can only flip together
        return 2 * prod(larger)
    if binary and not larger and k % 2 == 0:  # the parity is fixed
        return prod(radices) // 2
    return prod(radices)


class _Checker:
    """Columns run from the last position to the first, so that integers can grow longer."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.k = rules.k
        self.count = 0
        self.is_bits = False
        self.columns: list[Column] = []
        self.seen = Seen()
        self.first = self.last = _Word("", [])

    def add(self, block: Block) -> Fault | None:
        """Take in a block, or return its first fault."""
        if fault := self._fit(block):
            return fault
        digits, size = self._digits(block), len(block.rows)
        if not self.count:
            self.first = self.last = _word_at(block, digits, 0)
        faults = [
            self._foreign(block, digits),
            self._repeat(block, digits),
            self._far(block, digits),
        ]
        if any(faults):
            return min(filter(None, faults), key=lambda fault: fault[0])
        self.last = _word_at(block, digits, size - 1)
        self.count += size
        return None

    def add_swept(self, words: NDArray[Any], swept: Sweep) -> bool:
        """Take in all the words, or return False if they may have a fault."""
        self._infer_k(swept.farthest)
        few = words[[0, -1, *swept.witnesses]]
        (block,) = piece_blocks(few, 0)
        if few.ndim == 2:
            block = block._replace(rows=few.tolist())  # so few are faster as objects
        if self._fit(block):
            return False
        digits = self._digits(block)
        if self._foreign(block, digits):
            return False
        (end,) = piece_blocks(words[-1:], len(words) - 1)
        self.first = _word_at(block, digits, 0)
        self.last = _word_at(block, digits, 1)._replace(name=end.name(0))
        self.count = len(words)
        return True

    def report(self) -> Report:
        """Judge the closing step, and the whole."""
        problem = self._close()
        if problem:
            return Report(k=self.k, count=self.count, is_maximum=False, problem=problem, rank=0)
        radices = self.radices()
        is_maximum = self.count == longest(radices, 1 if self.rules.at_most else self.k or 1)
        return Report(k=self.k, count=self.count, is_maximum=is_maximum, radices=radices)

    def _fit(self, block: Block) -> Fault | None:
        """Make a column for each position, or return the fault of a wrong length."""
        rules, n = self.rules, len(block.rows[0])
        if not self.count:
            self.is_bits = block.is_bits
        if block.is_bits != self.is_bits:
            raise TypeError(f"{block.name(0)} and {self.first.name} are words of unlike types")
        if self.is_bits:
            if rules.pools is not None or (rules.alphabet and rules.alphabet.letters != range(2)):
                raise ValueError(
                    "integers are read as binary; pass other words as tuples, strings or rows"
                )
            while len(self.columns) < n:
                self.columns.append(Column(None))
                self.columns[-1].read_objects((0, 1))
                self.first, self.last = (
                    _Word(word.name, [*word.digits, 0]) for word in (self.first, self.last)
                )
        elif not self.count:
            uniform = (rules.alphabet,) * (n if rules.n is None else rules.n)
            pools = uniform if rules.pools is None else rules.pools
            self.columns = [Column(pool) for pool in reversed(pools)]
        if self.is_bits or n == len(self.columns):
            return None
        like = f" as {self.first.name} has" if self.count else ""
        return 0, f"{block.name(0)} has {_plural(n, 'letter')}, not {len(self.columns)}{like}"

    def _digits(self, block: Block) -> list[NDArray[Any]]:
        rows = block.rows
        if not isinstance(rows, np.ndarray):
            letters = list(zip(*rows, strict=True))[::-1]
            return list(map(Column.read_objects, self.columns, letters))
        items = list(np.ascontiguousarray(rows.T[::-1]))
        if self.is_bits:
            return items + [np.zeros(len(rows), np.uint8)] * (len(self.columns) - len(items))
        return [c.read_array(x, block.spell) for c, x in zip(self.columns, items, strict=True)]

    def _foreign(self, block: Block, digits: list[NDArray[Any]]) -> Fault | None:
        found = [
            (int(np.isin(digits[~position], list(column.foreign)).argmax()), position)
            for position, column in enumerate(reversed(self.columns))
            if column.foreign
        ]
        if not found:
            return None
        i, position = min(found)
        letter = self.columns[~position].foreign[int(digits[~position][i])]
        return i, f"{block.name(i)} has the foreign letter {show(letter)} at position {position}"

    def _repeat(self, block: Block, digits: list[NDArray[Any]]) -> Fault | None:
        sizes = [len(column.digit_of) for column in self.columns]
        i = self.seen.add(digits, sizes, len(block.rows))
        if i is None:
            return None
        if [column[i] for column in digits] == self.first.digits:
            return i, f"{block.name(i)} repeats {self.first.name}; a cycle lists each word once"
        return i, f"{block.name(i)} repeats an earlier word"

    def _far(self, block: Block, digits: list[NDArray[Any]]) -> Fault | None:
        distances = np.zeros(len(block.rows), np.min_scalar_type(len(digits)))
        for column, before in zip(digits, self.last.digits, strict=True):
            distances[0] += column[0] != before
            distances[1:] += (column[1:] != column[:-1]).view(np.uint8)
        start = 0 if self.count else 1
        if start == len(distances):
            return None
        self._infer_k(int(distances[start:].max() if self.rules.at_most else distances[start]))
        steps, k = distances[start:].astype(np.int64), min(self.k or 0, len(digits) + 1)
        is_wrong = steps > k if self.rules.at_most else steps != k
        if not is_wrong.any():
            return None
        i = start + int(is_wrong.argmax())
        previous = _word_at(block, digits, i - 1) if i else self.last
        return i, self._differ(_word_at(block, digits, i), previous)

    def _infer_k(self, distance: int) -> None:
        if self.rules.k is None and (self.k is None or self.rules.at_most):
            self.k = max(self.k or 0, distance) or None

    def _differ(self, word: _Word, before: _Word) -> str:
        pairs = zip(word.digits[::-1], before.digits[::-1], strict=True)
        where = [position for position, (a, b) in enumerate(pairs) if a != b]
        wanted = f"more than {self.k}" if self.rules.at_most and where else f"not {self.k or 1}"
        if where and len(word.digits) > 40 and not self.is_bits:  # the names are abridged
            wanted += f": at {show(where)}"
        count = _plural(len(where), "position")
        return f"{word.name} differs from {before.name} in {count}, {wanted}"

    def _close(self) -> str | None:
        """Return the fault of the closing step, if it has one."""
        if not self.count:
            return NO_WORDS
        # The only word there is makes a cycle. With k given, the letters must be given to show it.
        is_inferred = any(column.pool is None for column in self.columns)
        if not self.rules.cyclic or (prod(self.radices()) == 1 and not (self.k and is_inferred)):
            return None
        distance = sum(a != b for a, b in zip(self.first.digits, self.last.digits, strict=True))
        self._infer_k(distance)
        if distance <= (self.k or 0) if self.rules.at_most else distance == self.k:
            return None
        last = self.last._replace(name=f"the last, {self.last.name},")
        return f"the cycle does not close: {self._differ(self.first, last)}"

    def radices(self) -> tuple[int, ...]:
        """Return the size of each position's pool, as given or as the words show it."""
        varying = [column.digit_of for column in self.columns if len(column.digit_of) > 1]
        is_uniform = all(column.keys() == varying[0].keys() for column in varying)
        letters = set(varying[0] if varying and is_uniform else ())

        def size(column: Column) -> int:
            if column.pool is not None:
                return column.pool.size
            # A position that is stuck on a letter of the others' one alphabet could have had all.
            is_stuck = len(column.digit_of) == 1 and letters.issuperset(column.digit_of)
            return len(letters if is_stuck else column.digit_of)

        return tuple(map(size, reversed(self.columns)))


def _plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
