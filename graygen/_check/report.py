"""`Report`, the public result of `verify`, which every check in this package returns."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Report:
    """What `verify` found. A report is true if the words are valid.

    Read its fields by name, as a later release may add more.

    Attributes
    ----------
    k : int or None
        The changes per step, given or inferred. None with a relation, or if there is no step.
    count : int
        The number of words. For a faulty file or iterator, the number up to the wrong one.
    is_maximum : bool or None
        Whether the words are valid, and no cycle over the same letters is longer. None where that
        does not apply: with a relation, for a valid recording, or if `complete_for` names a weight
        or permutations.
    radices : tuple of int, or None
        For valid words, the number of letters at each position, on which `is_maximum` rests.
    complete_for : str or None
        A description, if the words are valid and are all the words of one weight or of one sum,
        or all the permutations of one word: for example, "permutations of 4 letters". None for a
        longest cycle, and for a recording. A sum needs the letters 0, 1, 2 and so on. If you did
        not pass them, each position is assumed to allow 0 up to its largest value, or up to its
        entry in `radices` minus 1 if that is larger.
    transitions : tuple of int, or None
        How often each position changes, with the closing step of a cycle. The positions of
        integers are the bits of the greatest one, highest first. None for faulty words, and with a
        relation. `==` on reports ignores this field and the next.
    shortest_run : int or None
        The fewest steps from one change of a position to its next. In a cycle this goes round the
        end too, and in a recording a rest counts as a step. None if no position changes twice,
        and whenever `transitions` is None.
    problem : str or None
        A description of the first fault. None for valid words.
    rank : int or None
        The rank of the first wrong word, or 0 if the cycle does not close. None for valid words.
    notes : tuple of str
        How a file or a frame was read, and which of its words were judged. A note also points
        out inferred letters that may be a slip, such as 1 and "1" at one position.

    Examples
    --------
    >>> report = graygen.verify([0, 1, 3, 2, 6], k=1)
    >>> bool(report), report.rank
    (False, 0)
    >>> print(report.problem)
    the cycle does not close: word 0 (0 = 0b0) differs from the last, word 4 (6 = 0b110),
    in 2 positions, not 1
    """

    __module__ = "graygen"

    # Add a new field last, so that `dataclasses.astuple` keeps the places of the others.
    k: int | None
    count: int
    is_maximum: bool | None
    radices: tuple[int, ...] | None = None
    complete_for: str | None = None
    transitions: tuple[int, ...] | None = field(default=None, compare=False)
    shortest_run: int | None = field(default=None, compare=False)
    problem: str | None = None
    rank: int | None = None
    notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.problem is None


NO_WORDS = "there are no words"
