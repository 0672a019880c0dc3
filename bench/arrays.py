"""Arrays of words, of steps and of ranks, beside NumPy.

`numpy.ones` makes no words. It shows the least that a new array of that size costs.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import graygen

from .harness import Row, Work, at_most, compare, make

AS_FAST = at_most(1.5)


def _words(call: str) -> Any:
    return make(call).to_numpy()


def _three_parts() -> Any:
    i, j = np.triu_indices(1001)
    return np.stack([i, j - i, 1000 - j], 1)


def _classic(n: int) -> Any:
    i = np.arange(2**n)
    return i ^ (i >> 1)


def _new_arrays() -> Iterator[Row]:
    for call in [
        "cycle(19, 7)",
        "cycle(19, 3, order='balanced')",
        "cycle(21, 7)[::5]",
        "combinations(range(22), 11)",
        "permutations(range(10))[:2**20]",
        "distinct_permutations([0, 1, 2] * 5)",
    ]:
        sides = partial(_words, call), partial(np.ones, _words(call).shape, np.int64)
        yield compare(f"`to_numpy` of `{call}`", "`numpy.ones`", *sides, AS_FAST, agree=False)
    peers: list[tuple[str, Work]] = [
        (
            "combinations_with_replacement(range(1000), 2)",
            lambda: np.stack(np.triu_indices(1000), 1),
        ),
        ("fixed_sum([1001] * 3, 1000)", _three_parts),
        ("fixed_sum([3] * 100, 199)", lambda: 2 - np.eye(100, dtype=int)),
        ("cycle(23).ints()", partial(_classic, 23)),
        ("cycle(5).ints()", partial(_classic, 5)),
    ]
    for call, theirs in peers:
        ours = eval(f"lambda: {call}.to_numpy()", dict(vars(graygen)))
        yield compare(f"`to_numpy` of `{call}`", "NumPy", ours, theirs, AS_FAST)


def _classic_changes(n: int) -> Any:
    words = _classic(n)
    return np.log2(words[1:] ^ words[:-1]).astype(np.int64)


def _buffers_and_steps() -> Iterator[Row]:
    s = graygen.cycle(24, 7)
    out = np.ones((2**28 // s.n, s.n), np.uint8)
    sides = partial(s.fill, out), partial(out.fill, 1)
    yield compare("`fill` of 256 MiB of `cycle(24, 7)`", "`memset`", *sides, agree=False)
    bits = graygen.cycle(23, fastest="first")
    steps = lambda: bits.change_arrays()[0], partial(_classic_changes, 23)
    yield compare("`change_arrays` of `cycle(23)`", "NumPy, for the positions alone", *steps)
    for call in "combinations(range(25), 12)", "fixed_sum([1001] * 3, 1000)":
        ours = make(call).change_arrays
        theirs = partial(np.ones, (3, *ours()[0].shape), np.int64)
        yield compare(
            f"`change_arrays` of `{call}`", "`numpy.ones`", ours, theirs, AS_FAST, agree=False
        )


def _pairs_at(ranks: Any) -> Any:
    high = ((1 + np.sqrt(1 + 8 * ranks)) / 2).astype(np.int64)
    return np.stack([high * (high + 1) // 2 - 1 - ranks, high], 1)


def _decoded(numbers: Any) -> Any:
    ranks = numbers ^ (numbers >> 1)
    for shift in 2, 4, 8, 16, 32:
        ranks ^= ranks >> shift
    return ranks


def _is_gray_cycle(words: Any) -> bool:
    """For bits, with one change in each step."""
    are_steps_right = ((words != np.roll(words, 1, 0)).sum(1) == 1).all()
    numbers = words @ (1 << np.arange(words.shape[1]))
    return bool(are_steps_right and np.bincount(numbers).max() == 1)


def _lookups() -> Iterator[Row]:
    s, rng = graygen.cycle(13, 4, 3), np.random.default_rng(0)
    ranks = rng.integers(0, s.size, 2**18)
    words = s.take(ranks)
    sides = partial(s.take, ranks), partial(np.unravel_index, ranks, s.radices)
    work = "of 2^18 words of `cycle(13, 4, 3)`"
    yield compare(f"`take` {work}", "`numpy.unravel_index`", *sides, agree=False)
    back = partial(s.indices, words), partial(np.ravel_multi_index, tuple(words.T), s.radices)
    yield compare(f"`indices` {work}", "`numpy.ravel_multi_index`", *back, agree=False)
    pairs = graygen.combinations(range(1000), 2)
    ranks = rng.integers(0, pairs.size, 2**18)
    work = "`take` of 2^18 words of `combinations(range(1000), 2)`"
    yield compare(work, "a formula in NumPy", partial(pairs.take, ranks), partial(_pairs_at, ranks))
    numbers = rng.integers(0, 2**52, 2**20)
    work = "`decode` of 2^20 numbers"
    yield compare(work, "NumPy", partial(graygen.decode, numbers), partial(_decoded, numbers))
    words = graygen.cycle(20).to_numpy(np.uint8)
    checks = lambda: bool(graygen.verify(words)), partial(_is_gray_cycle, words)
    yield compare("`verify` of the words of 20 bits", "NumPy", *checks)


def rows() -> Iterator[Row]:
    for some in _new_arrays, _buffers_and_steps, _lookups:
        yield from some()
