"""The outcome of a check."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Report:
    """What `verify` found. It is true if the sequence is valid."""

    __module__ = "graygen"

    k: int | None
    """The changes per step, given or inferred; None with a relation, or without a step."""
    count: int
    """How many words there are. If an iterator fails, how many up to the wrong one."""
    is_maximum: bool | None
    """Whether the sequence is valid and none could be longer; None if that does not apply."""
    radices: tuple[int, ...] | None = None
    """For a valid sequence, the letters per position that `is_maximum` rests on."""
    complete_for: str | None = None
    """Names the words of one weight, or the permutations, if a valid sequence has just all of
    them. `is_maximum` is then None."""
    transitions: tuple[int, ...] | None = field(default=None, compare=False)
    """For a valid sequence, how often each position changes; in a cycle, with the closing step."""
    shortest_run: int | None = field(default=None, compare=False)
    """For a valid sequence, the fewest steps from one change of a position to its next, around a
    cycle too. None if no position changes twice."""
    problem: str | None = None
    """The first fault, in words."""
    rank: int | None = None
    """The rank of the first wrong word; 0 for the closing step."""
    notes: tuple[str, ...] = ()
    """What else bears on the verdict: how a file was read, or that 1 and "1" share a position."""

    def __bool__(self) -> bool:
        return self.problem is None


NO_WORDS = "there are no words"
