"""`Searcher` pursues a goal through blocks of words, with the bounds that suit each block."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import prod
from time import perf_counter

import numpy as np

from ..._bulk.dtypes import Array
from ..blocks import Blocks
from ..bounds import Interval
from ..filters import Filter
from ..jobs import Steps, race
from ..terms import idle_positions
from .goals import Goal
from .linear import possible_digits, search_linear
from .lowering import Lowering
from .problem import Problem, Task
from .squares import search_squares
from .tables import search_tables

Bound = Callable[[Task], Steps[None]]

NO_LIMIT = 2**63 - 1
FEWEST_SPINS = 16  # with fewer, the tables are done before the squares are set up
# Squares are mostly far better on bits, but tables can be on sparse problems. So a rival starts
# after so many seconds, and then gets a share of the time that is smaller the denser the pairs are.
RIVAL_DELAY, HANDICAP_IF_DENSE = 0.02, 24
PENALTY_DELAY = 2e-3  # seconds, before which a search does not look for penalties
TERMS_AT_A_TIME = 2**21  # of the words in one offer, which then takes a few milliseconds
MOST_IDLE_WORDS = 2**8  # if idle positions make more copies of each word, only one is searched


def bounds_for(problem: Problem) -> list[Bound]:
    """Return the bounds that are to race on a problem, the likeliest to win first."""
    is_linear = problem.pairs is None and problem.counts is None
    are_spins = len(problem.singles) == 2 and len(problem.sizes) >= FEWEST_SPINS
    has_squares = are_spins and (problem.pairs is not None or bool(problem.sides))
    general: Bound = search_linear if is_linear else search_tables
    return [search_squares, general] if has_squares else [general]


class Searcher:
    """It looks for the least scores of the first filter, or for the greatest."""

    def __init__(self, filters: Sequence[Filter], blocks: Blocks, wants_largest: bool) -> None:
        self._blocks, self._threads = blocks, filters[0].scan.threads
        self._lowering = Lowering(filters, blocks, wants_largest)
        n, is_quadratic = len(blocks.sizes), any(x.scan.formula.is_quadratic for x in filters)
        self._batch = TERMS_AT_A_TIME // (n * max(n * is_quadratic, 32)) + 1
        self._idle: Array | None = None
        self._winner: Bound | None = None  # of the last race

    def skip_idle_positions(self, filters: Sequence[Filter]) -> None:
        """If many words differ only where no term depends on it, search one of them from now on.

        They tie, but the margin of the squares hides that.
        """
        first, *others = (each.scan.formula.is_quadratic for each in filters)
        if first and not any(others) and not self._blocks.has_quota and self._blocks.are_exact():
            idle = np.all([idle_positions(each.scan.terms()) for each in filters], 0)
            self._idle = idle if prod(self._blocks.sizes[idle].tolist()) > MOST_IDLE_WORDS else None

    @property
    def skips(self) -> bool:
        return self._idle is not None

    def cover(self, wanted: Interval) -> Iterator[Array]:
        """Yield the sequence's blocks, without digits that plainly no wanted word has."""
        problem, possible = self._lowering.problem, self._blocks.whole
        if problem.pairs is None:
            possible = possible_digits(problem, self._lowering.limit(wanted))
        return (x for block in self._blocks.cover() if (x := block & possible).any(0).all())

    def pursue(self, goal: Goal) -> Steps[None]:
        """Offer a goal all the words of the sequence that it wants."""
        for block in self._blocks.cover():
            yield from self.pursue_in(goal, block)
            if goal.is_reached():
                return
            yield 0

    def pursue_in(self, goal: Goal, block: Array) -> Steps[None]:
        """The same for one block. It starts afresh whenever penalties have been cut."""
        if self._idle is not None:
            block = block & ~(self._idle & (block.cumsum(0) > 1))
        self._lowering.cut_penalties(goal.wanted, goal.good_word)
        started = perf_counter()
        while True:
            for share in self._race(goal, block):
                if goal.is_reached():
                    return
                is_slow = perf_counter() > started + PENALTY_DELAY
                if is_slow and self._lowering.cut_penalties(goal.wanted, goal.good_word):
                    break
                yield share
            else:
                return

    def _race(self, goal: Goal, block: Array) -> Steps[None]:
        problem, widened = self._lowering.problem.within(block)

        def limit() -> int:
            if goal.is_reached():
                return -NO_LIMIT
            most = self._lowering.limit(goal.wanted) - problem.constant
            return min(max(most, -NO_LIMIT), NO_LIMIT)

        def offer(bound: Bound | None, words: Array) -> None:
            goal.offer(bound, widened(words))

        def run(bound: Bound) -> Steps[Bound]:
            task = Task(problem, limit, partial(offer, bound), goal.m, self._batch, self._threads)
            yield from bound(task)
            return bound

        if any(each.low > each.high for each in problem.conditions):
            return
        if not len(problem.sizes):
            offer(None, np.zeros((1, 0), int))
            goal.settle(None)
            return
        bounds = sorted(bounds_for(problem), key=lambda bound: bound is not self._winner)
        density = 1 if problem.pairs is None else float(problem.pairs[-1].any(0).mean())
        clocks = (0, 1), (RIVAL_DELAY, 1 + HANDICAP_IF_DENSE * density)
        self._winner = yield from race(dict(zip(map(run, bounds), clocks, strict=False)))
        goal.settle(self._winner)
