"""Problems that no scan could finish, whose best words are known by construction or from a peer."""

import itertools
from fractions import Fraction
from math import comb

import numpy as np
import pytest
from random_problems import qubo, spin_glass

import graygen

pytestmark = pytest.mark.native


def side_by_side(parts):
    whole, start = np.zeros((sum(map(len, parts)),) * 2, parts[0].dtype), 0
    for part in parts:
        whole[start : start + len(part), start : start + len(part)], start = part, start + len(part)
    return whole


@pytest.mark.parametrize(("n", "k"), [(100, 1), (101, 3), (256, 1), (512, 1)])
def test_planted_spins(n, k):
    """Every coupling and field agrees with one word, so no other is as good."""
    rng = np.random.default_rng(n)
    planted, states = rng.choice([-1, 1], n), graygen.cycle(n, k, (-1, 1))
    couplings = -np.outer(planted, planted) * np.triu(rng.integers(1, 9, (n, n)), 1)
    energies = states.scores(-planted, couplings)
    assert states[energies.argmin()] == tuple(planted)
    assert energies.min() == -n - np.abs(couplings).sum()


@pytest.mark.parametrize(("p", "size", "count"), [(2, 10, 8), (2, 8, 25), (3, 5, 12)])
@pytest.mark.parametrize("penalty", [0, 10**15])
def test_separate_parts_that_are_shuffled(p, size, count, penalty):
    parts = [qubo(size, seed) + penalty * np.eye(size, k=3, dtype=int) for seed in range(count)]
    words = np.array(list(itertools.product(range(p), repeat=size)))
    expected = sum(int((words @ part * words).sum(1).min()) for part in parts)
    order = np.random.default_rng(0).permutation(size * count)
    scores = graygen.cycle(size * count, 1, p).scores(
        None, side_by_side(parts)[np.ix_(order, order)]
    )
    assert scores.min() == scores[scores.argmin()] == expected


@pytest.mark.parametrize("penalty", [1e4, 1e9, 1e18])
def test_floats_with_penalties_give_what_integers_do(penalty):
    q, forbidden = qubo(56, 1), np.triu(np.random.default_rng(1).random((56, 56)) < 0.02, 1)
    words = graygen.cycle(56)
    ranks, least = words.scores(quadratic=q + 10**6 * forbidden).smallest(5)
    found = words.scores(quadratic=q + penalty * forbidden).smallest(5)
    assert (found[0].tolist(), found[1].tolist()) == (ranks.tolist(), least.tolist())
    assert not (words.take(ranks) @ forbidden * words.take(ranks)).any()


def test_a_tour_of_points_on_a_line():
    """Any tour that goes out and comes back is shortest."""
    places = np.random.default_rng(0).permutation(12) ** 2
    distances = np.abs(places[:, None] - places)
    tours = graygen.permutations(range(12)).scores(
        None, np.roll(np.eye(12, dtype=int), 1, 1), between=distances
    )
    assert tours.min() == 2 * 11**2


def test_an_assignment_by_the_rearrangement_inequality():
    a, b = np.random.default_rng(0).permutation(14) + 1, np.arange(1, 15)
    plans = graygen.permutations(b.tolist())
    assert plans[plans.scores(quadratic=np.outer(a, a)).argmin()] == tuple(15 - a)


@pytest.mark.parametrize("kind", [int, float])
def test_the_best_subsets_of_a_thousand(kind):
    values = np.random.default_rng(0).permutation(1000).astype(kind) - 300
    assert graygen.cycle(1000).scores(values).min() == values[values < 0].sum()
    halves = graygen.combinations(range(1000), 500)
    ranks, least = halves.scores(values).smallest(7)
    # The excesses are the partitions of 0, 1, 2 and 3.
    assert (least - np.sort(values)[:500].sum()).tolist() == [0, 1, 2, 2, 3, 3, 3]
    assert ranks.dtype == object and values[halves.take(ranks)].sum(1).tolist() == least.tolist()


@pytest.mark.parametrize("extra", [None, 0, 100])
def test_a_knapsack_by_dynamic_programming(extra):
    weights, values = np.random.default_rng(0).integers(1, 1000, (2, 120))
    values, capacity = values if extra is None else weights + extra, 20_000
    best = np.zeros(capacity + 1, int)
    for weight, value in zip(weights, values, strict=True):
        best[weight:] = np.maximum(best[weight:], best[:-weight] + value)
    loads = graygen.cycle(120)
    load = loads[loads.scores(values).argmax(where=loads.scores(weights) <= capacity)]
    assert values @ load == best[-1] and weights @ load <= capacity


def test_a_condition_picks_from_the_best_words_in_their_order():
    energies = spin_glass(50, 0)
    others = energies._words.scores(quadratic=qubo(50, 1)), energies._words.scores(np.arange(50))
    ranks = energies.smallest(400)[0].tolist()
    for other in others:
        listed = [other[rank] for rank in ranks]
        most = sorted(listed)[20]
        expected = [rank for rank, score in zip(ranks, listed, strict=True) if score <= most]
        assert energies.smallest(10, where=other <= most)[0].tolist() == expected[:10]


@pytest.mark.usefixtures("without_halves")
def test_counts_near_an_end():
    sums = graygen.cycle(200).scores(np.ones(200, int))
    assert sums.count_between(None, 2) == sums.count_between(198, 999) == 1 + 200 + comb(200, 2)
    assert sums.count_between(2, None) == 2**200 - 201 and sums.count(199) == 200
    assert sums.ranks_between(1, 1).tolist() == [2**i - 1 for i in range(1, 201)]
    assert (sums > 199).any() and not (sums < 0).any() and (sums != 200).sum() == 2**200 - 1


@pytest.mark.parametrize("weight", [0, 1, 0.0, 0.1, Fraction(1, 3)])
@pytest.mark.parametrize(
    "call", ["fixed_weight(100, 50)", "fixed_sum([4] * 40, 60)[5::-1]", "permutations(range(25))"]
)
def test_if_all_words_tie_the_first_win(call, weight):
    s = eval(call, vars(graygen))
    scores = s.scores(
        quadratic=np.full((s.n, s.n), weight),
        between=1 - np.eye(max(s.radices), dtype=int) if "perm" in call else None,
        by="digit",
    )
    assert scores.smallest(3)[0].tolist() == [0, 1, 2] and scores.max() == scores[0]


@pytest.mark.parametrize("fastest", ["first", "last"])
@pytest.mark.parametrize("weight", [1, 0.1])
def test_the_first_of_very_many_ties(fastest, weight):
    """The best words have as many ones as zeros. Those come in the order of `fixed_weight`."""
    spins = graygen.cycle(70, 1, (-1, 1), fastest=fastest)
    balanced = graygen.fixed_weight(70, 35, fastest=fastest)
    scores = spins.scores(quadratic=np.full((70, 70), weight))
    assert scores.smallest(3)[0].tolist() == spins.digits().indices(list(balanced[:3])).tolist()
    assert spins.digits()[::-1][scores[::-1].argmin()] == balanced[-1]


def test_positions_that_change_nothing():
    q = np.random.default_rng(0).normal(size=(40, 40))
    rank, words = graygen.cycle(40).scores(quadratic=q).argmin(), graygen.cycle(90)
    ranks, _ = words.scores(quadratic=np.pad(q, (0, 50))).smallest(3)
    assert ranks.tolist() == [rank * 2**50 + i for i in range(3)]


@pytest.mark.parametrize(
    ("first", "last", "above"), [(0, (2**53, 2**53 + 1), 2**53), (1e300, (0, 1e-30), 0)]
)
def test_a_position_that_changes_only_a_condition_by_very_little(first, last, above):
    words, weights = graygen.cycle(40), np.zeros((40, 2), np.array(last).dtype)
    weights[0, 1], weights[-1] = first, last
    scores = words.scores(quadratic=np.pad([[5, -1], [0, 0]], (0, 38)))
    where = words.scores(weights) > above
    assert scores.min(where=where) == 0
    assert words[scores.argmin(where=where)] == (0,) * 39 + (1,)


@pytest.mark.parametrize("one", [1, 1.0, 0.75])
def test_a_strict_or_impossible_condition_on_multiples(one):
    words = graygen.cycle(100)
    values, ones = words.scores(np.arange(1, 101)), words.scores([2 * one] * 100)
    assert values.max(where=ones < 60 * one) == sum(range(72, 101))
    assert values.min(where=words.scores([0] * 99 + [one]) > 0) == 100
    assert len(values.largest(1, where=ones == 61 * one)[0]) == 0


@pytest.mark.parametrize("call", ["cycle(52)", "fixed_weight(54, 27)", "grid([3, 2, 4] * 8)"])
def test_the_parts_of_a_split_hold_the_best_words(call):
    s = eval(call, vars(graygen))
    q, found, start = qubo(s.n, 2), [], 0
    for part in s.split(3):
        ranks, least = part.scores(quadratic=q).smallest(6)
        found += zip(least.tolist(), (start + ranks).tolist(), strict=True)
        start += part.size
    ranks, least = s.scores(quadratic=q).smallest(6)
    assert sorted(found)[:6] == list(zip(least.tolist(), ranks.tolist(), strict=True))


def test_large_pools():
    costs = np.random.default_rng(0).normal(size=(4, 2**16))
    cells = graygen.grid([2**16] * 4)
    assert cells[cells.scores(costs).argmin()] == tuple(costs.argmin(1))
