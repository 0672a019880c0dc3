"""Integers are exact. Floats stay within their bound, and do not depend on how they are found."""

from decimal import Decimal
from fractions import Fraction
from math import inf, nextafter

import numpy as np
import pytest
from formulas import FORMS, check_reductions, check_values, draw, exact

import graygen

LEAST, GREATEST = -(2**63), 2**63 - 1


@pytest.mark.sampled
@pytest.mark.parametrize("kind", ["float", "wide", "vast"])
@pytest.mark.parametrize("form", FORMS)
def test_each_score_is_within_the_bound_of_its_own_terms(engine, form, kind):
    letters = (0, 1e-3, -7.25)
    for s in engine.cycle(5), engine.cycle(3, 2, letters), engine.cycle(9)[2**8 - 9 :][:20]:
        arguments = draw(s, form, kind)
        wanted, tolerance = exact(s, **arguments)
        found = np.array(list(map(Fraction, s.scores(**arguments))))
        assert (np.abs(found - wanted) <= tolerance).all()


@pytest.mark.sampled
@pytest.mark.native
@pytest.mark.parametrize("kind", ["wide", "vast"])
@pytest.mark.parametrize("form", ["linear", "both", "table and between"])
@pytest.mark.parametrize(
    "call", ["cycle(13)", "cycle(13, 3)", "fixed_weight(15, 6)", "permutations(range(7))"]
)
def test_a_word_has_one_score_however_it_is_reached(kernel, call, form, kind):
    s = eval(call, dict(vars(graygen)))
    arguments = draw(s, form, kind)
    scores = s.scores(**arguments)
    values = check_values(scores, s, arguments)
    check_reductions(scores, values, threads=3)
    assert [scores[i] for i in range(0, s.size, 97)] == values[::97].tolist()
    assert list(scores[::-3]) == values[::-3].tolist()


@pytest.mark.parametrize("penalty", [1e9, 1e18, 1e30, 1e300])
def test_a_huge_penalty_does_not_swallow_the_other_costs(engine, penalty):
    costs = np.random.default_rng(0).random((5, 5)) / 1000
    costs[[0, 0, 1, 2, 2, 4], [1, 3, 0, 2, 4, 4]] = penalty
    orders = engine.permutations(range(5))
    plain = costs[range(5), orders.to_numpy()].sum(1)
    ranks, least = orders.scores(costs).smallest(10)
    assert ranks.tolist() == plain.argsort()[:10].tolist()
    assert least == pytest.approx(plain[ranks], rel=1e-12, abs=0)


def test_the_error_does_not_grow_along_a_walk(engine):
    weights = [1e15, 0.1, 3e-9, -1e15, 0.7, 1e-30]
    scores = engine.cycle(6, order="long-run").scores(weights)
    for word, score in zip(engine.cycle(6, order="long-run"), scores, strict=True):
        if not word[0] and not word[3]:
            assert score == pytest.approx(np.dot(word, weights), rel=1e-12, abs=0)


@pytest.mark.parametrize("size", [5e-324, 1e-310, 1e-300, 1e306])
def test_the_ends_of_the_floats(engine, size):
    scores = engine.cycle(2).scores([size, -2 * size])
    assert list(scores) == [0, -2 * size, -size, size]
    assert (scores.argmin(), scores.count_between(-size, 0)) == (1, 2)


def test_no_score_is_minus_zero(engine):
    scores = engine.cycle(2).scores([-1.0, -0.0])
    assert not np.signbit(scores.to_numpy()[:2]).any()
    assert scores.count_between(-0.0, -0.0) == scores.count_between(0, 0) == 2


@pytest.mark.parametrize("n", [2, 12])
def test_integers_are_exact_up_to_the_ends_of_int64(engine, n):
    scores = engine.cycle(n)[-4:].scores([LEAST, *[0] * (n - 2), GREATEST])
    ends = engine.cycle(n).scores([LEAST, *[0] * (n - 2), GREATEST])
    assert set(scores) <= {0, GREATEST, -1, LEAST} and scores[-1] == LEAST
    assert (ends.min(), ends.max(), ends.argmax()) == (LEAST, GREATEST, 1)
    assert ends.count_between(GREATEST, None) == ends.count_between(None, LEAST) == 2**n // 4
    assert ends.count_between(GREATEST + 1, None) == ends.count_between(None, LEAST - 1) == 0
    assert ends.histogram([-inf, -1, 0, GREATEST, inf]).tolist() == [2**n // 4] * 4
    ranks, values = ends.smallest(2**n)
    assert sorted(ranks) == list(range(2**n)) and values[-1] == GREATEST
    assert ends.largest(2**n)[1][-1] == LEAST


def test_integers_that_floats_would_round(engine):
    scores = engine.cycle(2, alphabet=(3, 2**31 - 1)).scores([1, 0], [[1, 0], [0, 1]])
    assert scores.max() == 2 * (2**31 - 1) ** 2 + 2**31 - 1 and type(scores.max()) is int


@pytest.mark.parametrize(
    ("alphabet", "arguments"),
    [
        (2, {"linear": [GREATEST, 1]}),
        (2, {"linear": [LEAST, -1]}),
        (2, {"linear": [2**63, -1]}),
        (2, {"linear": [10**400, 0]}),
        (2, {"linear": np.array([2**63, 0], np.uint64)}),
        (2, {"linear": [[0, 2**62], [2**62, 0]]}),
        ((0, 2**32), {"quadratic": [[1, 0], [0, 0]]}),
        ((-3, 1), {"quadratic": [[0, 2**62], [0, 0]]}),
        ((0, 10**400), {"linear": [1, 0]}),
        ("ab", {"quadratic": [[2**32, 0], [0, 0]], "between": [[0, 0], [0, 2**31]]}),
    ],
)
def test_integers_that_could_overflow_are_refused(engine, alphabet, arguments):
    with pytest.raises(ValueError, match=f"{next(iter(arguments))}.*int64.*floats"):
        engine.cycle(2, alphabet=alphabet).scores(**arguments)


def test_huge_letters_are_taken_if_the_scores_fit(engine):
    s = engine.product(range(2**70, 2**70 + 2), (1, 2))
    assert list(s.scores([0, 5])) == [5, 10, 10, 5]
    assert list(s.scores([0.5, 0])) == [2.0**69] * 4


@pytest.mark.parametrize(
    ("alphabet", "arguments"),
    [
        (2, {"linear": [1e308, 1e308]}),
        ((0, 1e200), {"quadratic": [[1e-300, 0], [0, 0]]}),
        ((0, 10**400), {"linear": [1.0, 0]}),
    ],
)
def test_floats_that_could_overflow_are_refused(engine, alphabet, arguments):
    with pytest.raises(ValueError, match="overflow float64; scale"):
        engine.cycle(2, alphabet=alphabet).scores(**arguments)


def test_bounds_are_compared_exactly(engine):
    integers = engine.cycle(2).scores([2**53, 1])  # 0, 1, 2**53 + 1, 2**53
    assert integers.ranks_between(0.5, float(2**53)).tolist() == [1, 3]
    assert integers.count_between(Fraction(1, 3), Decimal("1.5")) == 1
    assert integers.count_between(-inf, 10**400) == 4
    assert integers.count(np.longdouble(2**53) + 1) == 1
    assert integers.count_between(0.25, 0.75) == integers.count_between(1, 0) == 0
    floats = engine.cycle(2).scores([2.0**53, 0.1])  # 0, 0.1, 2**53, 2**53
    assert floats.count_between(2**53 + 1, None) == floats.count_between(inf, inf) == 0
    assert floats.count_between(Fraction(1, 10), 0.1) == floats.count_between(np.array(0.1), 1) == 1
    assert floats.count_between(None, Fraction(1, 10)) == 1  # the float 0.1 is a little more
    assert floats.count_between(nextafter(0.1, 1), 10**400) == 2


@pytest.mark.parametrize("weights", [[1, 2, 4], [1.0, 2.0, 4.0]])
@pytest.mark.parametrize(
    "edges",
    [[0, 7], [2, 2], [1, 1, 3, 3], [0.5, 0.7, 6.5], [-inf, 3, inf], [9, 10], [-5, -1], [2.2, 2.8]],
)
def test_the_edges_of_bins(engine, weights, edges):
    counts = engine.cycle(3).scores(weights).histogram(edges)
    assert counts.tolist() == np.histogram(range(8), edges)[0].tolist()
    assert counts.dtype == np.int64
