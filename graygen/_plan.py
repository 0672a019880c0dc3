"""The case analysis: which position plays which part. See docs/algorithm.md."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import Literal, NamedTuple

from ._arguments import show

Order = Literal["auto", "reflected", "modular"]
ORDERS = ("auto", "reflected", "modular")

# How a base position orders its letters in each run, a run being one pass over all of them.
REFLECTED = 0  # up, down, up, ...
MODULAR = 1  # always up, around the end of the pool
MENDED = 2  # reflected, but closed over each odd number of runs by relabelling the last two


class Plan(NamedTuple):
    """A sequence of digit words, as plain data.

    Each role lists its positions slowest first. A rank is read as a counter with one digit
    for each of `lifts + pairs + base`. A position with one letter has no role.
    """

    sizes: tuple[int, ...]  # letters at each position
    k: int
    shift: tuple[int, ...]  # the first word, which is added to every word
    size: int  # words in all
    base: tuple[int, ...] = ()  # one of these changes in each step
    rules: tuple[int, ...] = ()  # REFLECTED, MODULAR or MENDED, for each of `base`
    backwards: bool = False  # the base is read backwards from word 0, as the paper's gamma is
    pairs: tuple[int, ...] = ()  # binary positions, lifted two at a time
    lifts: tuple[int, ...] = ()  # positions of three or more letters, lifted one at a time
    followers: tuple[int, ...] = ()  # binary positions that flip in every step


def make_plan(sizes: tuple[int, ...], k: int, order: str, shift: tuple[int, ...]) -> Plan:
    """Return the plan for these pool sizes, or raise ValueError if there is none."""
    if not isinstance(order, str) or order not in ORDERS:
        raise ValueError(f"order must be 'auto', 'reflected' or 'modular', not {show(order)}")
    varying = [position for position, size in enumerate(sizes) if size != 1]
    if k > max(len(varying), 1):
        raise ValueError(
            f"k must be at most the number of positions that can vary, {len(varying)}, "
            f"not {show(k)}; lower k or add positions"
        )
    if not varying or 0 in sizes:
        return Plan(sizes, k, shift, prod(sizes))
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
        sizes, k, shift, size, tuple(base), tuple(rules), backwards,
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
