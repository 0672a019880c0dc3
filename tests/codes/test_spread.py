"""The balanced and long-run orders keep their promises, as counted from the words."""

import random
from functools import cache

import numpy as np
import pytest
from support import distance

from graygen import cycle, reference, verify
from graygen._families.spread import balanced, strands

ORDERS = ["balanced", "long-run"]


def widths(first, last):
    """Python takes seconds to list the wider ones."""
    return [pytest.param(n, marks=[pytest.mark.native] * (n > 14)) for n in range(first, last + 1)]


def steps_of(s):
    """The bits that each step of a whole cycle changes, having checked that it is one."""
    numbers = s.ints().to_numpy(np.uint32)
    assert numbers[0] == 0 and np.array_equal(np.sort(numbers), np.arange(2**s.n))
    steps = numbers ^ np.roll(numbers, -1)
    assert (sum(steps >> bit & 1 for bit in range(s.n)) == s.k).all()
    return steps


def counts_of(s):
    steps = steps_of(s)
    return [np.count_nonzero(steps & 1 << bit) for bit in range(s.n)]


def run_of(steps):
    return next(run for run in range(1, len(steps)) if (steps[run:] & steps[:-run]).any())


@cache
def woven_run(n):
    """The run that Goddyn, Lawrence and Nemeth's weave is sure to give, from leaves of run 4."""
    best = 4 if n in (5, 6) else min(n, 2)
    for a in range(1, n // 2 + 1):
        for run in range(best + 1, n):
            most, other = (min(woven_run(bits) * 2**a // run, 2**a - 1) for bits in (a, n - a))
            best = run if (2**a - other | 1) <= most else best
    return best


def test_the_weaves_bound_is_the_published_one():
    runs = [2, 2, 2, 4, 4, 5, 5, 6, 7, 8, 8, 8, 9, 10, 11, 11, 12, 12, 13, 16, 21, 41]
    assert [woven_run(n) for n in [*range(2, 21), 24, 32, 64]] == runs


def least_run(n):
    """Or more, as docs/orders.md promises. Goddyn and Gvozdjak have 8 at 10 bits, and 9 at 13."""
    promised = {10: 8, 13: 10, 16: 12, 18: 14, 19: 16, 24: 20, 32: 26, 48: 40, 64: 56}
    return max([woven_run(n), *(run for bits, run in promised.items() if bits <= n)])


@pytest.mark.sampled
@pytest.mark.parametrize("n", widths(1, 20))
def test_balanced_counts_differ_by_2k_at_most(n):
    for k in range(1, max(n, 2), 2):
        counts = counts_of(cycle(n, k, order="balanced"))
        assert max(counts) - min(counts) <= (0 if n.bit_count() == 1 else 2 * k)


@pytest.mark.sampled
@pytest.mark.parametrize("n", widths(1, 22))
def test_long_runs(n):
    steps = steps_of(cycle(n, order="long-run"))
    assert run_of(np.concatenate([steps, steps[:64]])) >= least_run(n)


def woven_counts(strand):
    """In one cycle of a weave, each half goes round as often as it takes steps."""
    if isinstance(strand, strands.Table):
        return [strand.flips.count(bit) for bit in range(strand.bits)]
    high, low = strand.high, strand.low
    rounds = 2**high.bits - strand.share, strand.share * 2 ** (low.bits - high.bits)
    return [
        count * x
        for half, x in zip((low, high), rounds, strict=True)
        for count in woven_counts(half)
    ]


@pytest.mark.native
@pytest.mark.parametrize(("n", "k"), [(21, 1), (21, 5), (22, 1)])
def test_the_first_weaves_are_balanced(n, k):
    counts = counts_of(cycle(n, k, order="balanced"))
    assert counts == pytest.approx([k * 2**n / n] * n, rel=0.01)
    assert k > 1 or counts == woven_counts(balanced.strand(n))


@pytest.mark.slow
def test_and_so_are_the_others_by_that_count():
    for n in range(21, 65):
        assert woven_counts(balanced.strand(n)) == pytest.approx([2**n / n] * n, rel=0.007)


@pytest.mark.native
@pytest.mark.exhaustive
@pytest.mark.parametrize("n", range(23, 30))
def test_the_widest_that_fit_in_memory(n):
    even, long = (verify(cycle(n, order=x).ints().to_numpy(np.uint32)) for x in ORDERS)
    assert even.is_maximum and long.is_maximum and long.shortest_run >= least_run(n)
    assert list(even.transitions[::-1]) == woven_counts(balanced.strand(n))


def seams(n, rng):
    """Where tables, laps and periods end, and somewhere else."""
    return [
        *(rng.randrange(2**n) >> bits << bits for bits in range(n + 1)),
        2**n - 2 ** (n // 2),
    ]


@pytest.mark.sampled
@pytest.mark.native
@pytest.mark.parametrize("n", range(23, 65))
def test_long_runs_in_far_windows(n):
    s = cycle(n, order="long-run").ints()
    for seam in seams(n, random.Random(n)):
        parts = s[seam - 9000 : seam or None], s[seam:][:9000]
        numbers = np.concatenate([part.to_numpy(np.uint64) for part in parts])
        steps = numbers[1:] ^ numbers[:-1]
        assert steps.all() and not (steps & steps - 1).any() and run_of(steps) >= least_run(n)


@pytest.mark.sampled
@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("n", range(7, 65))
def test_windows_and_inverses_at_far_ranks(n, order):
    rng = random.Random(n)
    k = rng.choice([1, rng.randrange(1, n, 2)]) if order == "balanced" else 1
    options = {"first": rng.choices([0, 1], k=n), "fastest": rng.choice(["first", "last"])}
    s, oracle = (make(n, k, order=order, **options) for make in (cycle, reference.cycle))
    assert list(s[0]) == options["first"] and distance(s[0], s[-1]) == k
    for seam in rng.sample(seams(n, rng), 6):
        ranks = range(s.size)[max(seam - 20, 0) : seam + 20]
        words = list(s[ranks.start : ranks.stop])
        assert words == [oracle[rank] for rank in ranks] == [s[rank] for rank in ranks]
        assert set(map(distance, words, words[1:])) == {k}
        assert list(map(s.index, words)) == list(ranks) == list(map(oracle.index, words))
        word = tuple(rng.choices([0, 1], k=n))
        assert s[s.index(word)] == word


@pytest.mark.parametrize("order", ORDERS)
def test_first_and_fastest_move_and_mirror_the_words(engine, order):
    plain, first = list(engine.cycle(9, order=order)), (1, 0, 0, 1, 1, 0, 1, 0, 0)
    s = engine.cycle(9, order=order, first=first, fastest="first")
    assert list(s) == [tuple(map(int.__xor__, word[::-1], first)) for word in plain]
    assert list(engine.cycle(0, order=order)) == [()]
    assert list(engine.grid([2] * 9, order=order)) == plain
    assert list(engine.product("ab", repeat=9, order=order).digits()) == plain


@pytest.mark.native
def test_what_the_docs_say_of_slices():
    def counts(n, size):
        rows = cycle(n, order="balanced")[:size].to_numpy()
        return (rows[1:] != rows[:-1]).sum(0)

    assert [counts(n, 10_000).min() for n in (20, 40, 64)] == [0, 0, 0]
    assert counts(64, 10**6).tolist() == pytest.approx([10**6 / 64] * 64, rel=0.05)


def test_the_example_of_the_docs(engine):
    assert counts_of(engine.cycle(8, 3, order="balanced")) == [96] * 8


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        ("cycle(4, 1, 3, order='balanced')", "two letters at every position, not 3"),
        ("grid([2, 1, 2], order='long-run')", "two letters at every position, not 1"),
        ("grid([2, 0], order='balanced')", "two letters at every position, not 0"),
        ("cycle(65, order='balanced')", "at most 64 positions, not 65"),
        ("cycle(4096, order='long-run')", "at most 64 positions, not 4096"),
        ("cycle(8, 2, order='balanced')", "an odd k, not k=2: .* one parity"),
        ("cycle(7, 7, order='balanced')", "a k below n=7, not k=7"),
        ("cycle(4, 5, order='balanced')", "at most the number of positions, 4, not 5; lower k$"),
        ("cycle(8, 3, order='long-run')", "needs k=1, not k=3"),
        ("cycle(8, order='balanced', length=100)", "only the whole cycle closes"),
        ("cycle(8, order='long-run', length=256)", "only the whole cycle closes"),
    ],
)
def test_refusals_give_the_reason(engine, call, reason):
    with pytest.raises(ValueError, match=reason):
        eval(f"engine.{call}")
