"""The paper's cycles of k-character substitutions, for `cycles`. See docs/algorithm.md.

`make_plan` gives each position a role: base, pair, lift or follower. The words follow the recursive
definitions, each of which adds positions to a shorter cycle.
"""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from .._arguments import show
from .base import Integers

# How a base position orders its letters in each sweep, which is one pass through all of them.
REFLECTED = 0  # up, down, up, ...
MODULAR = 1  # always up, wrapping from the last letter to the first
MENDED = 2  # reflected, but the last two of an odd number of sweeps are relabelled so as to close

# The pair that starts each quarter of the paper's gamma and rho.
GAMMA = (0, 0), (0, 1), (1, 1), (1, 0)
RHO = (1, 0), (1, 1), (0, 1), (0, 0)


class Plan(NamedTuple):
    """Implements `base.Plan`.

    Each role lists its positions slowest first. A rank is read as a counter with one digit
    for each of `lifts + pairs + base`. A position with one letter has no role.

    `digits_at` unwinds the recursion from the outermost layer inwards, and `rank_of` goes the
    other way. Both are loops, because n can exceed Python's recursion limit.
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
            offset, sign = _lift_offset(self, position, rank)
            word[position] = (offset + sign * q) % sizes[position]

        is_rho = False
        for left, right in zip(self.pairs[::2], self.pairs[1::2], strict=True):
            length //= 4
            q, rank = divmod(rank, length)
            word[left], word[right] = _theta((RHO if is_rho else GAMMA)[q], rank)
            is_rho = q % 2 == 1

        if self.backwards:
            rank = (rank - 1 if is_rho else -rank) % length
        sweeps = _Sweeps()
        for position, rule in zip(self.base, self.rules, strict=True):
            length //= sizes[position]
            place, rank = divmod(rank, length)
            word[position] = sweeps.letter(rule, sizes[position], place)
            sweeps.descend(sizes[position], place)

        return word

    def rank_of(self, word: Sequence[int]) -> int | None:
        sizes = self.sizes
        rank, length = 0, 1
        sweeps = _Sweeps()
        for position, rule in zip(self.base, self.rules, strict=True):
            place = sweeps.place(rule, sizes[position], word[position])
            sweeps.descend(sizes[position], place)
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
            offset, sign = _lift_offset(self, position, rank)
            rank += (word[position] - offset) * sign % sizes[position] * length
            length *= sizes[position]

        return rank if all(word[position] == rank % 2 for position in self.followers) else None


def make_plan(sizes: tuple[int, ...], k: int, order: str) -> Plan:
    """Return the plan for these pool sizes, or raise ValueError if there is none."""
    varying = tuple([position for position, size in enumerate(sizes) if size != 1])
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
        rules = (REFLECTED,) * len(base)
    else:
        base, rules = _close_base(base, sizes, order)
    if order == "reflected" and set(rules) != {REFLECTED}:
        raise ValueError(
            f"order='reflected' would break the rule of k={k} changes: its base, the reflected "
            f"code on sizes {show(tuple(sizes[position] for position in base))}, does not close "
            "because the slowest size is odd; use order='auto'"
        )
    size = prod(sizes[position] for position in base + pairs + lifts)
    return Plan(sizes, k, size, base, rules, backwards, pairs, lifts, followers)


def _assign_roles(varying: Integers, sizes: Integers, k: int) -> tuple[Integers, ...]:
    """Return the positions of the base, the pairs, the lifts and the followers."""
    n0 = len(varying) - k + 1
    binary = tuple([position for position in varying if sizes[position] == 2])
    larger = tuple([position for position in varying if sizes[position] > 2])
    if len(binary) <= n0:
        return tuple(sorted(binary + larger[k - 1 :])), (), larger[: k - 1], ()
    if n0 == 1:  # every position changes in every step, so the binary ones flip together
        return binary[-1:], (), larger, binary[:-1]
    extra = len(binary) - n0
    if extra % 2 == 0:
        return binary[extra:], binary[:extra], larger, ()
    if larger:  # a larger position becomes the base's fastest, which frees one more bit to pair
        return binary[extra + 1 :] + larger[-1:], binary[: extra + 1], larger[:-1], ()
    return binary[extra:], binary[1:extra], (), binary[:1]


def _close_base(base: Integers, sizes: Integers, order: str) -> tuple[Integers, Integers]:
    """Return the base positions, slowest first, with rules that make them a cycle."""
    slowest = sizes[base[0]]
    uniform = all(sizes[position] == slowest for position in base)
    if uniform and slowest > 2 and (order == "modular" or slowest % 2):
        return base, (REFLECTED,) + (MODULAR,) * (len(base) - 1)
    # A reflected position returns to its first letter if a slower one has an even size. So those
    # after the slowest, up to the first of even size, must be MENDED. That needs three letters: if
    # the first of even size is binary, it becomes the slowest instead, and none is mended.
    even = next((i for i, position in enumerate(base) if sizes[position] % 2 == 0), len(base) - 1)
    if sizes[base[even]] == 2:
        base, even = (base[even], *base[:even], *base[even + 1 :]), 0
    return base, tuple([MENDED if 0 < i <= even else REFLECTED for i in range(len(base))])


def _theta(pair: tuple[int, int], times: int) -> tuple[int, int]:
    """Apply the paper's theta to a pair `times` times. On bits, theta is the complement."""
    return (1 - pair[0], 1 - pair[1]) if times % 2 else pair


def _lift_offset(plan: Plan, position: int, rank: int) -> tuple[int, int]:
    """Return (offset, sign) for a lifted position, at `rank` in the cycle below it.

    In copy q of that cycle, the position holds (offset + sign * q) % size. If all pools have p
    letters, the offset is rank % p and the sign is 1.
    """
    size, fastest = plan.sizes[position], plan.sizes[plan.base[-1]]
    last = (fastest - 1) % size or 1  # it must differ from the 0 that follows it
    place = rank % fastest
    return (last if place == fastest - 1 else place % size), (-1 if last == 1 else 1)


class _Sweeps:
    """Tracks which sweep a base position is in, while a loop goes from slowest to fastest.

    A `place` is an index within a sweep: in the downward sweep 2, 1, 0, place 0 has the letter 2.
    """

    def __init__(self) -> None:
        self.parity = 0  # of the number of sweeps that this position has completed
        self.outer_size = 1  # the next slower position's size
        self.outer_place = 0  # that position's place in its own sweep

    def descend(self, size: int, place: int) -> None:
        """Move to the next faster position, from one of `size` letters that stands at `place`."""
        self.parity = (self.parity * size + place) % 2
        self.outer_size, self.outer_place = size, place

    def letter(self, rule: int, size: int, place: int) -> int:
        """Return the letter at `place` in the current sweep."""
        if rule == MODULAR:
            return (place - self.outer_place) % size
        sweep = self.outer_place if rule == MENDED else self.parity
        letter = size - 1 - place if sweep % 2 else place
        if rule == MENDED and sweep == self.outer_size - 2 and letter < 2:
            return 1 - letter
        if rule == MENDED and sweep == self.outer_size - 1:
            return (letter + 1) % size
        return letter

    def place(self, rule: int, size: int, letter: int) -> int:
        """Return where `letter` lies in the current sweep."""
        if rule == MODULAR:
            return (letter + self.outer_place) % size
        # Every sweep counts up or down from its first letter, except that 0 and 1 may be swapped.
        guesses = letter, (letter - 1) % size, size - 1 - letter, size - 1, size - 2
        return next(place for place in guesses if self.letter(rule, size, place) == letter)
