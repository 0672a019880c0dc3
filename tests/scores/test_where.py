"""`where`, which limits the best scores to the words that meet a condition."""

import itertools
from decimal import Decimal

import numpy as np
import pytest

import graygen

VALUES, WEIGHTS = [4, 3, 6, 1, 3, 8, 2], [5, 2, 9, 1, 2, 7, 4]


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("part", [slice(None), slice(100, 7, -3)])
def test_the_best_words_that_meet_it(engine, threads, part):
    loads = engine.cycle(7)[part]
    values, weights = loads.scores(VALUES), loads.scores(WEIGHTS)
    options = {"where": (weights <= 14) & (weights != 9) & (values > 2), "threads": threads}
    pairs = [
        (sum(itertools.compress(VALUES, x)), sum(itertools.compress(WEIGHTS, x))) for x in loads
    ]
    allowed = [(v, rank) for rank, (v, w) in enumerate(pairs) if w <= 14 and w != 9 and v > 2]
    rising, falling = sorted(allowed), sorted(allowed, key=lambda x: -x[0])
    assert (values.min(**options), values.argmin(**options)) == rising[0]
    assert (values.max(**options), values.argmax(**options)) == falling[0]
    for m in 0, 5, 999:
        assert list(zip(*values.smallest(m, **options)[::-1], strict=True)) == rising[:m]
        assert list(zip(*values.largest(m, **options)[::-1], strict=True)) == falling[:m]


@pytest.mark.native
@pytest.mark.parametrize("threads", [1, 2])
def test_ties_across_stretches_go_to_the_first_ranks(threads):
    words = graygen.cycle(18)
    ones, last = words.scores(np.ones(18)), words.scores(np.arange(18) == 17)
    expected = np.flatnonzero((ones.to_numpy() == 2) & (last.to_numpy() == 1))
    ranks, _ = ones.smallest(17, where=(last == 1) & (ones > 1), threads=threads)
    assert ranks.tolist() == expected.tolist()


@pytest.mark.parametrize("name", ["min", "max", "argmin", "argmax"])
def test_if_no_word_meets_it(engine, name):
    values, weights = engine.cycle(7).scores(VALUES), engine.cycle(7).scores(WEIGHTS)
    for where in weights < 0, weights == 0.5, (weights < 3) & (values > 9):
        with pytest.raises(ValueError, match=f"{name} needs a score, and no word meets"):
            getattr(values, name)(where=where)
        ranks, scores = values.largest(3, where=where)
        assert (ranks.dtype, scores.dtype, len(ranks), len(scores)) == (np.int64, np.int64, 0, 0)


def test_numpy_passes_it_on_and_decimals_stay_exact(engine):
    words = engine.cycle(3)
    prices = words.scores([Decimal("0.1"), Decimal("0.2"), Decimal("0.4")])
    assert np.max(words.scores([5, 5, 9]), where=prices <= Decimal("0.3")) == 10
    assert prices.min(where=prices > 0.2) == 0.3


def test_it_must_be_a_condition_on_the_same_words(engine):
    values = engine.cycle(7).scores(VALUES)
    with pytest.raises(TypeError, match="where must be a condition"):
        values.min(where=np.ones(128, bool))
    for other in values[::-1], values[1:], engine.cycle(7, 3).scores(VALUES):
        with pytest.raises(ValueError, match="where needs a condition on the same words"):
            values.min(where=other > 0)


@pytest.mark.native
def test_a_huge_m_lists_all_that_meet_it():
    ones = graygen.cycle(60).scores(np.ones(60, int))
    assert ones.smallest(2**50, where=ones < 2)[1].tolist() == [0] + [1] * 60
