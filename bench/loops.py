"""Words one at a time in Python, beside `itertools`, more-itertools and SymPy."""

from __future__ import annotations

import itertools
import random
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import more_itertools
from sympy.combinatorics import GrayCode

import graygen

from .harness import Row, compare, make

LOOKUPS = 1000  # in a round

# Each call, the peer that lists the same words, and its name.
PEERS: dict[str, tuple[Callable[[], Iterable[Any]], str]] = {
    "cycle(18, 7)": (partial(itertools.product, (0, 1), repeat=18), "`itertools`"),
    "cycle(9, 9, 4)": (partial(itertools.product, range(4), repeat=9), "`itertools`"),
    "cycle(18, order='balanced')": (partial(itertools.product, (0, 1), repeat=18), "`itertools`"),
    "cycle(5)": (partial(itertools.product, (0, 1), repeat=5), "`itertools`"),
    "grid((3, 5, 7, 9, 11, 13))": (
        partial(more_itertools.gray_product, *map(range, range(3, 14, 2))),
        "more-itertools",
    ),
    "combinations(range(22), 11)": (partial(itertools.combinations, range(22), 11), "`itertools`"),
    "combinations('abcde', 3)": (partial(itertools.combinations, "abcde", 3), "`itertools`"),
    "combinations_with_replacement(range(120), 3)": (
        partial(itertools.combinations_with_replacement, range(120), 3),
        "`itertools`",
    ),
    "permutations(range(9))": (partial(itertools.permutations, range(9)), "`itertools`"),
    "distinct_permutations('abc' * 4)": (
        partial(more_itertools.distinct_permutations, "abc" * 4),
        "more-itertools",
    ),
    "cycle(18).ints()": (lambda: [i ^ (i >> 1) for i in range(2**18)], "a comprehension"),
    "cycle(16).strings()": (lambda: GrayCode(16).generate_gray(), "SymPy"),
}


def _loop(items: Iterable[Any]) -> None:
    for _ in items:
        pass


def _sum_each(words: Iterable[Any]) -> None:
    for word in words:
        sum(word)


USES: dict[str, Callable[[Iterable[Any]], object]] = {
    "an empty loop over": _loop,
    "`sum` of each word of": _sum_each,
    "`list` of": list,
    "`deque(..., 0)` of": partial(deque, maxlen=0),
}


def _use(use: str, call: str) -> Row:
    """Both sides make their sequence too."""
    (theirs, beside), take = PEERS[call], USES[use]
    ours = eval(f"lambda: {call}", dict(vars(graygen)))
    if sorted(ours()) != sorted(theirs()):
        raise SystemExit(f"{call}: {beside} gives other words")
    sides = lambda: take(ours()), lambda: take(theirs())
    return compare(f"{use} `{call}`", beside, *sides, agree=False)


def _algorithm_h(n: int) -> Iterator[tuple[int, int, int]]:
    """Knuth, TAOCP 7.2.1.1, for bits."""
    word, focus = [0] * n, list(range(n + 1))
    while (j := focus[0]) < n:
        focus[0], focus[j], focus[j + 1] = 0, focus[j + 1], j + 1
        word[j] ^= 1
        yield j, word[j] ^ 1, word[j]


def _each(function: Callable[[Any], Any], arguments: list[Any]) -> Callable[[], list[Any]]:
    return lambda: list(map(function, arguments))


def _lookups() -> Iterator[Row]:
    pools = [range(3)] * 20
    peers: list[tuple[str, Callable[[int], Any], Callable[[Any], int]]] = [
        (
            "cycle(20, 4, 3)",
            lambda i: more_itertools.nth_product(i, *pools),
            lambda word: more_itertools.product_index(word, *pools),
        ),
        (
            "permutations(range(40))",
            partial(more_itertools.nth_permutation, range(40), 40),
            lambda word: more_itertools.permutation_index(word, range(40)),
        ),
    ]
    for call, their_word, their_rank in peers:
        s, rng = make(call), random.Random(0)
        ranks = [rng.randrange(s.size) for _ in range(LOOKUPS)]
        words = [s[rank] for rank in ranks]
        for work, sides in [
            ("`s[i]`", (_each(s.__getitem__, ranks), _each(their_word, ranks))),
            ("`s.index(w)`", (_each(s.index, words), _each(their_rank, words))),
        ]:
            work = f"{work} of `{call}`"
            yield compare(work, "more-itertools", *sides, agree=False, calls=LOOKUPS)


def rows() -> Iterator[Row]:
    for use in USES:
        yield _use(use, "cycle(18, 7)")
    for call in list(PEERS)[1:]:
        yield _use("an empty loop over" if make(call).size > 100 else "`list` of", call)
    sides = lambda: _loop(graygen.cycle(18).changes()), lambda: _loop(_algorithm_h(18))
    work = "an empty loop over `cycle(18).changes()`"
    yield compare(work, "Algorithm H in Python", *sides, agree=False)
    yield from _lookups()
