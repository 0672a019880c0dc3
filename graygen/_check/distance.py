"""The three conditions where a step changes k positions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arguments import MAX_POSITIONS, Say, as_keyword, plural, show
from .._words.blocks import ArrayLike, Block, ToBlocks, array_blocks, piece_blocks
from .._words.pools import Pool, pools_of
from .arrangements import Arrangements, subset_notes
from .follow import follow
from .letters import Column, Narrower, Positions
from .reading.hints import Hints
from .report import NO_WORDS, Report
from .seen import Seen
from .tally import Tally
from .whole import RIM, Sweep, sweep

PIECE_LETTERS = 2**18  # examined at a time
FEW_WORDS = 256  # examined where the native loop has stopped, before it is tried again

Fault = tuple[int, str]  # an index in the block, and what is wrong there


class Rules(NamedTuple):
    """What the caller asks of the words. None is to be inferred."""

    k: int | None
    alphabet: Pool | None
    pools: tuple[Pool, ...] | None
    cyclic: bool
    at_most: bool
    n: int | None = None
    trace: bool = False  # words may rest and come back
    say: Say = as_keyword


class _Word(NamedTuple):
    name: str
    digits: NDArray[Any]


def rules_for(hints: Hints, k: int | None, cyclic: bool, at_most: bool) -> Rules:
    """Return the rules for the letters that the hints give. A recording need not close."""
    return Rules(
        k=k or (1 if hints.trace else None),
        alphabet=None if hints.alphabet is None else Pool(hints.alphabet),
        pools=None if hints.pools is None else pools_of(hints.pools),
        cyclic=cyclic and not hints.trace,
        at_most=at_most,
        n=hints.n,
        trace=hints.trace,
        say=hints.say,
    )


def check_blocks(blocks: Iterable[Block], rules: Rules) -> Report:
    """Check the words up to the first fault."""
    return Checker(rules).check(blocks)


def check_array(words: ArrayLike, rules: Rules, to_blocks: ToBlocks = piece_blocks) -> Report:
    """The same for an array, which is far faster if it has no fault before its closing step."""
    checker = Checker(rules)
    swept = sweep(words, rules.k, rules.at_most)
    if swept and checker.add_swept(words, swept, to_blocks):
        return checker.report()
    return check_blocks(array_blocks(words, to_blocks), rules)


def longest(radices: Sequence[int], k: int) -> int:
    """Return how many words can be reached from one by steps of exactly k changes."""
    binary, larger = radices.count(2), [size for size in radices if size > 2]
    if binary and k == binary + len(larger):  # the bits can only flip together
        return 2 * prod(larger)
    if binary and not larger and k % 2 == 0:  # the parity is fixed
        return prod(radices) // 2
    return prod(radices)


class Checker:
    """Judges the words in turn. Digits run from the last position to the first."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.k = rules.k
        self.count = 0
        self.is_bits = False
        self.positions = Positions()
        self.narrower = Narrower()
        self.arrangements = Arrangements()
        self.tally = Tally()
        self.seen = None if rules.trace else Seen()
        self.first = self.last = _Word("", np.zeros(0, np.uint8))

    def check(self, blocks: Iterable[Block]) -> Report:
        for block in blocks:
            if fault := self.add(block):
                rank = self.count + fault[0]
                report = self.failure(fault[1], rank, rank + 1)
                around = block.part(max(fault[0] - 2, 0), 4)
                return replace(report, notes=(*report.notes, *subset_notes(around)))
        return self.report()

    def add(self, block: Block) -> Fault | None:
        """Take in a block up to its first fault, whose index counts from `self.count`."""
        if fault := self._fit(block):
            return fault
        n = len(self.positions.columns)
        if len(block.rows[0]) < n:
            block = block._replace(rows=np.pad(block.rows, ((0, 0), (n - len(block.rows[0]), 0))))
        if len(block.rows) > FEW_WORDS:
            block = self.narrower.narrowed(block)
        start, size = 0, FEW_WORDS
        while start < len(block.rows):
            followed = self._follow(block.part(start, len(block.rows)))
            start += followed
            size = min(FEW_WORDS if followed > size else 4 * size, PIECE_LETTERS // (n + 1) + 1)
            if start < len(block.rows) and (fault := self._examine(block.part(start, size))):
                return fault
            start += size
        if self.seen:
            self.arrangements.add(block)
        return None

    def add_swept(self, words: ArrayLike, swept: Sweep, to_blocks: ToBlocks) -> bool:
        """Take in all the words, or return False if they may have a fault."""
        self._infer_k(swept.farthest)
        count = words.shape[0]
        shown = words[np.array([*range(RIM), *range(count - RIM, count), *swept.witnesses])]
        (block,) = to_blocks(shown, 0)
        if self._fit(block):
            return False
        digits = self.positions.digits(block)
        sizes = np.array(self.positions.sizes())
        varying = np.flatnonzero(sizes > 1)[: len(swept.sizes)]
        # The sizes differ if the sweep told apart two items that are one letter, as 0.0 and -0.0.
        if sizes[varying].tolist() != swept.sizes or self._foreign(block, digits):
            return False
        (end,) = to_blocks(shown[2 * RIM - 1 : 2 * RIM], count - 1)
        head, tail = digits[:RIM], digits[RIM : 2 * RIM]
        self.first, self.last = _Word(block.name(0), head[0]), _Word(end.name(0), tail[-1])
        self.count = count
        self.tally.take_sweep(swept, varying, head, tail, count)
        if self.seen and self.arrangements.add(block):
            all(map(self.arrangements.add, array_blocks(words, to_blocks)))
        return True

    def report(self) -> Report:
        """Judge the closing step, and the whole."""
        if problem := self._close():
            return self.failure(problem, 0, self.count)
        radices = self.positions.radices()
        most = longest(radices, 1 if self.rules.at_most else self.k or 1)
        is_maximum = self.count == most
        complete_for = (
            None if is_maximum else self.arrangements.complete_for(self.count, len(radices))
        )
        closing = (self.first.digits != self.last.digits).tolist() if self.rules.cyclic else None
        transitions, shortest_run = self.tally.result(closing, self.count)
        return Report(
            k=self.k,
            count=self.count,
            is_maximum=None if self.rules.trace or complete_for else is_maximum,
            complete_for=complete_for,
            radices=radices,
            transitions=transitions[::-1],
            shortest_run=shortest_run,
            notes=self.positions.notes(),
        )

    def failure(self, problem: str, rank: int, count: int) -> Report:
        notes = self.positions.notes()
        return Report(
            k=self.k, count=count, is_maximum=False, problem=problem, rank=rank, notes=notes
        )

    def _fit(self, block: Block) -> Fault | None:
        """Make a column for each position, or return the fault of a wrong length."""
        rules, n, columns = self.rules, len(block.rows[0]), self.positions.columns
        if not self.count:
            self.is_bits = block.is_bits
        if block.is_bits != self.is_bits:
            raise TypeError(f"{block.name(0)} and {self.first.name} are words of unlike types")
        if n > MAX_POSITIONS and (self.is_bits or not self.count):
            raise ValueError(
                f"words can have at most {MAX_POSITIONS} positions, and "
                f"{block.name(int(np.argmax(block.rows, 0)[0]) if self.is_bits else 0)} has {n}"
            )
        if self.is_bits:
            self._lengthen(n)
        elif not self.count:
            uniform = (rules.alphabet,) * (n if rules.n is None else rules.n)
            for pool in reversed(uniform if rules.pools is None else rules.pools):
                self.positions.add(Column(pool))
            self.tally.lengthen(len(columns))
        if self.is_bits or n == len(columns):
            return None
        like = f" as {self.first.name} has" if self.count else ""
        return 0, f"{block.name(0)} has {plural(n, 'letter')}, not {len(columns)}{like}"

    def _lengthen(self, n: int) -> None:
        """Give binary numbers at least n positions."""
        rules, more = self.rules, n - len(self.positions.columns)
        if rules.pools is not None or (rules.alphabet and rules.alphabet.letters != range(2)):
            raise ValueError(
                "integers are read as binary; pass other words as tuples, strings or rows"
            )
        if more > 0:
            for _ in range(more):
                self.positions.add(column := Column(None))
                column.digit_of.update({0: 0, 1: 1})
            self.tally.lengthen(n)
            self.first, self.last = (
                _Word(word.name, np.pad(word.digits, (0, more))) for word in (self.first, self.last)
            )

    def _follow(self, block: Block) -> int:
        """Take in the words that are plainly right, and return how many there were."""
        if not (self.count and self.k):
            return 0
        most = min(self.k, MAX_POSITIONS + 1)
        least = 1 if self.rules.at_most else most
        passed, digits = follow(
            block, self.positions, self.last.digits, least, most, self.seen, self.tally, self.count
        )
        if passed:
            self.last = _Word(block.name(passed - 1), digits)
            self.count += passed
            if self.seen and not self.seen.is_dense:
                self.seen.make_room(self.positions.sizes(), self.count)
        return passed

    def _examine(self, block: Block) -> Fault | None:
        """Take in any words, or return their first fault."""
        digits = self.positions.digits(block)
        if not self.count:
            self.first = self.last = _Word(block.name(0), digits[0])
        faults = [check(block, digits) for check in (self._foreign, self._repeat, self._far)]
        if any(faults):
            return min(filter(None, faults), key=lambda fault: fault[0])
        self.last = _Word(block.name(len(digits) - 1), digits[-1])
        self.count += len(digits)
        return None

    def _foreign(self, block: Block, digits: NDArray[Any]) -> Fault | None:
        columns = self.positions.columns
        found = [
            (int(np.isin(digits[:, ~position], list(column.foreign)).argmax()), position)
            for position, column in enumerate(reversed(columns))
            if column.foreign
        ]
        if not found:
            return None
        i, position = min(found)
        letter = columns[~position].foreign[int(digits[i, ~position])]
        return i, f"{block.name(i)} has the foreign letter {show(letter)} at position {position}"

    def _repeat(self, block: Block, digits: NDArray[Any]) -> Fault | None:
        if self.seen is None:
            return None
        self.seen.make_room(self.positions.sizes(), self.count + len(digits))
        i = self.seen.store.add(self.seen.packing.pack(digits))
        if i == len(digits):
            return None
        earlier = "an earlier word"
        if np.array_equal(digits[i], self.first.digits):
            earlier = f"{self.first.name}; a cycle lists each word once"
        hint = f"for a recording, pass {self.rules.say('trace', True)}"
        return i, f"{block.name(i)} repeats {earlier} ({hint})"

    def _far(self, block: Block, digits: NDArray[Any]) -> Fault | None:
        before = np.concatenate([self.last.digits[None], digits[:-1]])
        start = 0 if self.count else 1
        changes = digits != before
        steps = changes[start:].sum(1)
        if not len(steps):
            return None
        self.tally.add(changes, self.count)
        self._infer_k(int(steps.max() if self.rules.at_most else steps[0]))
        k = min(self.k or 0, digits.shape[1] + 1)
        is_wrong = (steps > k if self.rules.at_most else steps != k) & (steps > 0)  # else a repeat
        if not is_wrong.any():
            return None
        i = start + int(is_wrong.argmax())
        previous = _Word(block.name(i - 1), before[i]) if i else self.last
        problem = self._differ(_Word(block.name(i), digits[i]), previous)
        if self.rules.k is None and self.count + i == 2:
            problem += f", which starts at {self.first.name}, so either step may be the wrong one"
        return i, problem

    def _infer_k(self, distance: int) -> None:
        if self.rules.k is None and (self.k is None or self.rules.at_most):
            self.k = max(self.k or 0, distance) or None

    def _differ(self, word: _Word, before: _Word) -> str:
        where = np.flatnonzero((word.digits != before.digits)[::-1]).tolist()
        wanted = f"{'more than' if self.rules.at_most and where else 'not'} {show(self.k or 1)}"
        if where and len(word.digits) > 40 and not self.is_bits:  # the names are abridged
            wanted += f": at {show(where)}"
        if self.rules.k is None and self.k:
            wanted += "; k was inferred from the first step"
        count = plural(len(where), "position")
        return f"{word.name} differs from {before.name} in {count}, {wanted}"

    def _close(self) -> str | None:
        """Return the fault of the closing step, if it has one."""
        if not self.count:
            return NO_WORDS
        # The only word there is makes a cycle. With k given, the letters must be given to show it.
        is_inferred = any(column.pool is None for column in self.positions.columns)
        is_alone = prod(self.positions.radices()) == 1 and not (self.k and is_inferred)
        if is_alone or not self.rules.cyclic:
            return None
        distance = int((self.first.digits != self.last.digits).sum())
        self._infer_k(distance)
        if distance <= (self.k or 0) if self.rules.at_most else distance == self.k:
            return None
        last = self.last._replace(name=f"the last, {self.last.name},")
        return f"the cycle does not close: {self._differ(self.first, last)}"
