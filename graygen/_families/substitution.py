"""The paper's cycles of k-character substitutions. See docs/algorithm.md.

The plan is the case analysis: which position plays which part. The words follow the recursive
definitions, each of which puts letters on top of a shorter cycle. `digits_at` peels those
layers off from the outside, in a loop because words can be longer than Python's recursion
limit, and `rank_of` puts them back.
"""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from .._arguments import show

# How a base position orders its letters in each run, a run being one pass over all of them.
REFLECTED = 0  # up, down, up, ...
MODULAR = 1  # always up, around the end of the pool
MENDED = 2  # reflected, but closed over each odd number of runs by relabelling the last two

# The pair that starts each quarter of the paper's gamma and rho.
GAMMA = (0, 0), (0, 1), (1, 1), (1, 0)
RHO = (1, 0), (1, 1), (0, 1), (0, 0)


class Plan(NamedTuple):
    """Implements `base.Plan`.

    Each role lists its positions slowest first. A rank is read as a counter with one digit
    for each of `lifts + pairs + base`. A position with one letter has no role.
    """

    sizes: tuple[int, ...]  # letters at each position
    k: int
    size: int  # words in all
    base: tuple[int, ...] = ()  # one of these changes in each step
    rules: tuple[int, ...] = ()  # REFLECTED, MODULAR or MENDED, for each of `base`
    backwards: bool = False  # the base is read backwards from word 0, as the paper's gamma is
    pairs: tuple[int, ...] = ()  # binary positions, lifted two at a time
    lifts: tuple[int, ...] = ()  # positions of three or more letters, lifted one at a time
    followers: tuple[int, ...] = ()  # binary positions that flip in every step

    def digits_at(self, rank: int) -> list[int]:
        sizes = self.sizes
        word = [0] * len(sizes)
        length = self.size
        for position in self.followers:
            word[position] = rank % 2

        for position in self.lifts:
            length //= sizes[position]
            q, rank = divmod(rank, length)
            beat, sign = _beat(self, position, rank)
            word[position] = (beat + sign * q) % sizes[position]

        is_rho = False
        for left, right in zip(self.pairs[::2], self.pairs[1::2], strict=True):
            length //= 4
            q, rank = divmod(rank, length)
            word[left], word[right] = _theta((RHO if is_rho else GAMMA)[q], rank)
            is_rho = q % 2 == 1

        if self.backwards:
            rank = (rank - 1 if is_rho else -rank) % length
        runs = _Runs()
        for position, rule in zip(self.base, self.rules, strict=True):
            length //= sizes[position]
            place, rank = divmod(rank, length)
            word[position] = runs.letter(rule, sizes[position], place)
            runs.descend(sizes[position], place)

        return word

    def rank_of(self, word: Sequence[int]) -> int | None:
        sizes = self.sizes
        rank, length = 0, 1
        runs = _Runs()
        for position, rule in zip(self.base, self.rules, strict=True):
            place = runs.place(rule, sizes[position], word[position])
            runs.descend(sizes[position], place)
            rank, length = rank * sizes[position] + place, length * sizes[position]

        # Quarters 1 and 3 of gamma, and quarters 0 and 2 of rho, have pairs of unequal bits.
        # So, from the outside in, such a pair switches between gamma and rho below it.
        layers = []
        is_rho = False
        for left, right in zip(self.pairs[::2], self.pairs[1::2], strict=True):
            layers.append((RHO if is_rho else GAMMA, (word[left], word[right])))
            is_rho ^= word[left] != word[right]
        if self.backwards:
            rank = (rank + 1 if is_rho else -rank) % length
        for quarters, pair in reversed(layers):
            rank += quarters.index(_theta(pair, rank)) * length
            length *= 4

        for position in reversed(self.lifts):
            beat, sign = _beat(self, position, rank)
            rank += (word[position] - beat) * sign % sizes[position] * length
            length *= sizes[position]

        return rank if all(word[position] == rank % 2 for position in self.followers) else None


def make_plan(sizes: tuple[int, ...], k: int, order: str) -> Plan:
    """Return the plan for these pool sizes, or raise ValueError if there is none."""
    varying = [position for position, size in enumerate(sizes) if size != 1]
    if k > max(len(varying), 1):
        raise ValueError(
            f"k must be at most the number of positions that can vary, {len(varying)}, "
            f"not {show(k)}; lower k or add positions"
        )
    if not varying or 0 in sizes:
        return Plan(sizes, k, prod(sizes))
    varying_sizes = sorted({sizes[position] for position in varying})
    if order == "modular" and len(varying_sizes) > 1:
        raise ValueError(
            f"order='modular' needs pools of one size, not sizes {show(varying_sizes)}; "
            "use order='auto'"
        )

    base, pairs, lifts, followers = _assign_roles(varying, sizes, k)
    backwards = bool(pairs or followers) and len(base) > 1
    if order == "reflected" and k == 1:
        rules = [REFLECTED] * len(base)
    else:
        base, rules = _close_base(base, sizes, order)
    if order == "reflected" and set(rules) != {REFLECTED}:
        raise ValueError(
            f"order='reflected' would break the rule of k={k} changes: its base, the reflected "
            f"code on sizes {show(tuple(sizes[position] for position in base))}, does not close "
            "because the slowest size is odd; use order='auto'"
        )
    size = prod(sizes[position] for position in base + pairs + lifts)
    return Plan(
        sizes, k, size, tuple(base), tuple(rules), backwards,
        tuple(pairs), tuple(lifts), tuple(followers),
    )  # fmt: skip


def _assign_roles(
    varying: list[int], sizes: Sequence[int], k: int
) -> tuple[list[int], list[int], list[int], list[int]]:
    """Return the positions of the base, the pairs, the lifts and the followers."""
    n0 = len(varying) - k + 1
    binary = [position for position in varying if sizes[position] == 2]
    larger = [position for position in varying if sizes[position] > 2]
    if len(binary) <= n0:
        return sorted(binary + larger[k - 1 :]), [], larger[: k - 1], []
    if n0 == 1:  # every position changes in every step, so the binary ones flip together
        return binary[-1:], [], larger, binary[:-1]
    extra = len(binary) - n0
    if extra % 2 == 0:
        return binary[extra:], binary[:extra], larger, []
    if larger:  # a larger position takes the fastest place, which frees one more bit to pair
        return binary[extra + 1 :] + larger[-1:], binary[: extra + 1], larger[:-1], []
    return binary[extra:], binary[1:extra], [], binary[:1]


def _close_base(base: list[int], sizes: Sequence[int], order: str) -> tuple[list[int], list[int]]:
    """Return the base positions, slowest first, with rules that make them a cycle."""
    slowest = sizes[base[0]]
    uniform = all(sizes[position] == slowest for position in base)
    if uniform and slowest > 2 and (order == "modular" or slowest % 2):
        return base, [REFLECTED] + [MODULAR] * (len(base) - 1)
    # A position closes by itself once a slower one has an even size. Those up to the first
    # even one need mending, which takes three letters, so a binary one goes first instead.
    even = next((i for i, position in enumerate(base) if sizes[position] % 2 == 0), len(base) - 1)
    if sizes[base[even]] == 2:
        base, even = [base[even], *base[:even], *base[even + 1 :]], 0
    return base, [MENDED if 0 < i <= even else REFLECTED for i in range(len(base))]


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
