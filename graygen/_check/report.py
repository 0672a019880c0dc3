"""`Report`, the public result of `verify`, which every check in this package returns."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Report:
    """What `verify` found. It is true if the sequence is valid."""

    __module__ = "graygen"

    k: int | None
    """The changes per step, given or inferred; None with a relation, or if there is no step."""
    count: int
    """How many words there are. For an invalid file or iterator, up to the first wrong one."""
    is_maximum: bool | None
    """Whether the sequence is valid and none could be longer; None if that does not apply."""
    radices: tuple[int, ...] | None = None
    """For a valid sequence, how many letters `is_maximum` assumes at each position."""
    complete_for: str | None = None
    """If a valid sequence holds exactly all the words of one weight or of one sum, or all the
    permutations of some letters, a description such as "words of 5 bits with weight 2".
    `is_maximum` is then None, except for a sum, where it stays False."""
    transitions: tuple[int, ...] | None = field(default=None, compare=False)
    """For a valid sequence, how often each position changes; in a cycle, with the closing step."""
    shortest_run: int | None = field(default=None, compare=False)
    """For a valid sequence, the fewest steps from one change of a position to its next, around a
    cycle too. None if no position changes twice."""
    problem: str | None = None
    """A description of the first fault; None for a valid sequence."""
    rank: int | None = None
    """The rank of the first wrong word; 0 for the closing step."""
    notes: tuple[str, ...] = ()
    """Remarks on the verdict, such as how a file was read, or that a position has 1 and "1"."""

    def __bool__(self) -> bool:
        return self.problem is None


NO_WORDS = "there are no words"
