"""The native engine's blocks, on sequences long enough to have many, beside the definition."""

import random

import numpy as np
import pytest
from formulas import FORMS, check_reductions, check_sums, check_values, draw

import graygen

pytestmark = pytest.mark.native

CALLS = [
    "cycle(15)",
    "cycle(14, alphabet=(-1, 1), fastest='first')",
    "cycle(14, first='01101110010110')",
    "cycle(9, alphabet=3)",
    "cycle(7, alphabet=(2, -1, 5, 0), order='modular', first=(5,) * 7)",
    "cycle(4, alphabet=13, order='reflected')",
    "cycle(2, alphabet=301)",
    "cycle(1, alphabet=20_000)",
    "cycle(15, length=20_000)",
    "product(*map(range, (3, 5, 7, 3, 5, 4, 3)))",
    "product(*map(range, (5, 3, 6, 3, 7, 5, 3)), fastest='first')",
    "product(*map(range, (3, 2, 5, 7, 3, 3, 5, 3)))",
    "grid((1, 4, 1, 1, 5, 3, 1, 4, 3, 2, 5, 1, 3, 1))",
    "grid((50, 300, 2))",
    "grid((3, 2, 3000))",
    "product(range(3), range(17_001), first=(1, 77))",
    "fixed_weight(18, 9)",
    "fixed_weight(19, 6, fastest='first')",
    "fixed_weight(22, 17)",
    "combinations(range(45), 3)",
]


def make(call):
    return eval(call, dict(vars(graygen)))


def forms_for(s):
    return FORMS if max(s.radices) < 1000 else ["linear", "table", "both"]


@pytest.mark.sampled
@pytest.mark.parametrize("kind", ["int", "float"])
@pytest.mark.parametrize("call", CALLS)
def test_whole_sequences_and_their_slices(kernel, call, kind):
    s, rng = make(call), random.Random(call + kind)
    arguments = draw(s, rng.choice(forms_for(s)), kind)
    scores = s.scores(**arguments)
    values = check_values(scores, s, arguments)
    check_reductions(scores, values)
    check_sums(scores, s, values)
    for step in 1, -1, 7:
        start, stop = sorted(rng.sample(range(s.size // 4), 2))
        part = slice(start, -stop) if step > 0 else slice(-stop, start)
        part = slice(part.start, part.stop, step)
        assert np.array_equal(scores[part].to_numpy(), values[part])
        check_reductions(scores[part], values[part], threads=rng.choice([1, 2, 5]))
    assert np.array_equal(np.concatenate(list(scores[::-1].chunks(777))), values[::-1])


@pytest.mark.slow
@pytest.mark.sampled
@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    "call",
    [
        "cycle(64)",
        "cycle(70, fastest='first')",
        "cycle(45, alphabet=3)",
        "product(*map(range, (3, 5, 4, 7) * 9))",
        "fixed_weight(80, 40)",
        "fixed_weight(66, 30, fastest='first')",
    ],
)
def test_far_ranks_and_both_ends(call, step):
    whole = make(call)[::step]
    for seed, start in enumerate([0, whole.size // 2 - 3000, whole.size // 7, whole.size - 7000]):
        s = whole[start:][:7000]
        arguments = draw(s, FORMS[seed], "wide", seed)
        scores = s.scores(**arguments)
        check_reductions(scores, check_values(scores, s, arguments))


@pytest.mark.sampled
@pytest.mark.parametrize("step", [2, -3, 11])
@pytest.mark.parametrize(
    "call", ["cycle(70)", "cycle(66, 3)", "fixed_weight(90, 3)", "permutations(range(30))"]
)
def test_small_strides_of_long_words(call, step):
    s = make(call)
    s = s[s.size // 5 :][:60_000]
    arguments = draw(s, "both", "float")
    scores = s.scores(**arguments)
    values = scores.to_numpy()
    assert np.array_equal(scores[::step].to_numpy(threads=2), values[::step])
    assert np.array_equal(check_values(scores[::997], s[::997], arguments), values[::997])


@pytest.mark.slow
@pytest.mark.parametrize("call", ["cycle(22)", "cycle(22, 3)[:2**19]", "fixed_weight(24, 12)"])
def test_the_longest_tiles_agree_with_single_words(kernel, call):
    s = make(call)
    arguments = draw(s, "both", "float")
    scores = s.scores(**arguments)
    values = scores.to_numpy(threads=3)
    sample = slice(5, None, 4099)
    assert np.array_equal(check_values(scores[sample], s[sample], arguments), values[sample])
    assert scores.argmin(threads=2) == values.argmin()
    assert scores.count_between(values[7], None) == (values >= values[7]).sum()


def test_equal_scores_go_by_rank_whatever_the_threads():
    scores = graygen.cycle(20).scores(np.zeros(20))
    for threads in 1, 2, 7:
        assert scores.argmin(threads=threads) == scores.argmax(threads=threads) == 0
        assert scores.largest(3000, threads=threads)[0].tolist() == list(range(3000))


def test_scores_that_only_fall_or_rise():
    scores = graygen.grid([3_000_000]).scores([-0.5])
    assert (scores.argmin(), scores.min(), scores.argmax()) == (2_999_999, -1_499_999.5, 0)
    assert graygen.grid([2**31])[-5:].scores([3], [[1]])[-1] == (2**31 - 1) * (2**31 + 2)


@pytest.mark.slow
@pytest.mark.parametrize(
    "call", ["fixed_weight(1100, 2)[:300]", "permutations(range(60))[10**70:][:900]"]
)
def test_formulas_too_large_for_tables(call):
    s = make(call)
    arguments = draw(s, "linear and between", "float")
    scores = s.scores(**arguments)
    values = scores.to_numpy()
    sample = slice(None, None, -97)
    assert np.array_equal(check_values(scores[sample], s[sample], arguments), values[sample])
