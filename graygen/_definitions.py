"""The cycles by their recursive definitions: the oracle for the native step rules.

Each definition puts letters on top of a shorter cycle. `digits_at` peels those layers off
from the outside, in a loop because words can be longer than Python's recursion limit, and
`rank_of` puts them back. docs/algorithm.md states the definitions.
"""

from __future__ import annotations

from collections.abc import Sequence

from ._plan import MENDED, MODULAR, Plan

# The pair that starts each quarter of the paper's gamma and rho.
GAMMA = (0, 0), (0, 1), (1, 1), (1, 0)
RHO = (1, 0), (1, 1), (0, 1), (0, 0)


def digits_at(plan: Plan, rank: int) -> tuple[int, ...]:
    """Return word number `rank` of the plan."""
    sizes = plan.sizes
    word = [0] * len(sizes)
    length = plan.size
    for position in plan.followers:
        word[position] = rank % 2

    for position in plan.lifts:
        length //= sizes[position]
        q, rank = divmod(rank, length)
        beat, sign = _beat(plan, position, rank)
        word[position] = (beat + sign * q) % sizes[position]

    is_rho = False
    for left, right in zip(plan.pairs[::2], plan.pairs[1::2], strict=True):
        length //= 4
        q, rank = divmod(rank, length)
        word[left], word[right] = _theta((RHO if is_rho else GAMMA)[q], rank)
        is_rho = q % 2 == 1

    if plan.backwards:
        rank = (rank - 1 if is_rho else -rank) % length
    runs = _Runs()
    for position, rule in zip(plan.base, plan.rules, strict=True):
        length //= sizes[position]
        place, rank = divmod(rank, length)
        word[position] = runs.letter(rule, sizes[position], place)
        runs.descend(sizes[position], place)

    if any(plan.shift):
        return tuple([(d + s) % m for d, s, m in zip(word, plan.shift, sizes, strict=True)])
    return tuple(word)


def rank_of(plan: Plan, digits: Sequence[int]) -> int | None:
    """Return the rank of a word, or None if the plan does not hold it."""
    sizes = plan.sizes
    if not all(0 <= digit < size for digit, size in zip(digits, sizes, strict=True)):
        return None
    word = [(d - s) % m for d, s, m in zip(digits, plan.shift, sizes, strict=True)]

    rank, length = 0, 1
    runs = _Runs()
    for position, rule in zip(plan.base, plan.rules, strict=True):
        place = runs.place(rule, sizes[position], word[position])
        runs.descend(sizes[position], place)
        rank, length = rank * sizes[position] + place, length * sizes[position]

    # Quarters 1 and 3 of gamma, and quarters 0 and 2 of rho, have pairs of unequal bits.
    # So, from the outside in, such a pair switches between gamma and rho below it.
    layers = []
    is_rho = False
    for left, right in zip(plan.pairs[::2], plan.pairs[1::2], strict=True):
        layers.append((RHO if is_rho else GAMMA, (word[left], word[right])))
        is_rho ^= word[left] != word[right]
    if plan.backwards:
        rank = (rank + 1 if is_rho else -rank) % length
    for quarters, pair in reversed(layers):
        rank += quarters.index(_theta(pair, rank)) * length
        length *= 4

    for position in reversed(plan.lifts):
        beat, sign = _beat(plan, position, rank)
        rank += (word[position] - beat) * sign % sizes[position] * length
        length *= sizes[position]

    return rank if all(word[position] == rank % 2 for position in plan.followers) else None


def _theta(pair: tuple[int, int], times: int) -> tuple[int, int]:
    """The paper's theta moves each letter to the next one; on bits it is the complement."""
    return (1 - pair[0], 1 - pair[1]) if times % 2 else pair


def _beat(plan: Plan, position: int, rank: int) -> tuple[int, int]:
    """Return a lifted position's letter in the first copy of the cycle below it, and the
    amount by which each further copy moves it. For equal pools these are rank % p and 1."""
    size, fastest = plan.sizes[position], plan.sizes[plan.base[-1]]
    last = (fastest - 1) % size or 1  # it must differ from the 0 that follows it
    place = rank % fastest
    return (last if place == fastest - 1 else place % size), (-1 if last == 1 else 1)


class _Runs:
    """Tracks which run a base position is in, going from the slowest position inwards."""

    def __init__(self) -> None:
        self.number = 0  # the run's number, modulo 2
        self.outer_size = 1  # the next slower position's size
        self.outer_place = 0  # and how far it is into its own run

    def descend(self, size: int, place: int) -> None:
        self.number = (self.number * size + place) % 2
        self.outer_size, self.outer_place = size, place

    def letter(self, rule: int, size: int, place: int) -> int:
        """Return the letter at `place` in the current run."""
        if rule == MODULAR:
            return (place - self.outer_place) % size
        run = self.outer_place if rule == MENDED else self.number
        letter = size - 1 - place if run % 2 else place
        if rule == MENDED and run == self.outer_size - 2 and letter < 2:
            return 1 - letter
        if rule == MENDED and run == self.outer_size - 1:
            return (letter + 1) % size
        return letter

    def place(self, rule: int, size: int, letter: int) -> int:
        """Return where `letter` lies in the current run."""
        if rule == MODULAR:
            return (letter + self.outer_place) % size
        # Every run counts up or down from its first letter, but for a swap of 0 and 1.
        guesses = letter, (letter - 1) % size, size - 1 - letter, size - 1, size - 2
        return next(place for place in guesses if self.letter(rule, size, place) == letter)
