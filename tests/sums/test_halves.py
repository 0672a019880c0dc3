"""Counts by halves are those of the listed scores, of closed forms, and of SciPy's exact tests."""

import random
from collections import Counter
from fractions import Fraction
from math import comb, factorial

import numpy as np
import pytest
import random_problems

import graygen
from graygen._scores import halves, methods, scanning

pytestmark = pytest.mark.native


@pytest.fixture
def forced(monkeypatch):
    """Forces the method on, and counts the calls that it answers and those that it gives up."""
    outcomes, split = Counter(), halves.split

    def counted(*arguments):
        result = yield from split(*arguments)
        outcomes[result is not None] += 1
        return result

    monkeypatch.setattr(halves, "FEWEST_WORDS", 1)
    monkeypatch.setattr(halves, "SCAN_WORK", 2**60)
    monkeypatch.setattr(halves, "split", counted)
    monkeypatch.setattr(methods, "SOON", (-1, 1))  # so that it beats the scan for `in` and `index`
    return outcomes


@pytest.fixture
def no_scan(monkeypatch):
    monkeypatch.delattr(scanning.Scan, "run")


def check_problem(seed, monkeypatch):
    r = random.Random(seed)
    monkeypatch.setattr(halves, "MOST_LIST_BYTES", r.choice([16, 100, 500, 2**28]))
    s, threads = random_problems.sequence(r), r.choice([1] * 9 + [3])
    scores = random_problems.scores(r, s, 0)
    written = scores.to_numpy()
    a, b, c = sorted(r.choices([*r.choices(written.tolist(), k=4), 0], k=3))
    for low, high in (None, b), (b, None), (b, b), (a, c):
        mask = (low is None or written >= low) & (high is None or written <= high)
        assert scores.count_between(low, high, threads=threads) == mask.sum(), (seed, s)
    where = (scores != b) & (scores <= c) & (scores != a)
    assert where.sum() == ((written != b) & (written <= c) & (written != a)).sum(), (seed, s)
    assert (b in scores) == (b in written.tolist()), (seed, s)
    assert b not in scores or scores.index(b) == written.tolist().index(b), (seed, s)


@pytest.mark.parametrize(
    "seeds",
    [
        pytest.param(range(400), id="short"),
        pytest.param(range(400, 3000), id="more", marks=[pytest.mark.slow, pytest.mark.unsampled]),
        pytest.param(range(3000, 30_000), id="many", marks=pytest.mark.exhaustive),
    ],
)
def test_counts_are_those_of_the_written_out_scores(monkeypatch, forced, seeds):
    for seed in seeds:
        check_problem(seed, monkeypatch)
    assert forced[True] > 2 * forced[False] > 0


@pytest.mark.parametrize("most", [2**16, 2**28])
@pytest.mark.parametrize("greatest", [10**3, 10**5, 10**17, None])
@pytest.mark.parametrize("call", ["cycle(29)", "fixed_weight(32, 15)[999:-10**7]"])
def test_long_lists_beside_a_scan(monkeypatch, call, greatest, most):
    s, rng = eval(call, vars(graygen)), np.random.default_rng(most)
    scores = s.scores(rng.integers(0, greatest, s.n) if greatest else rng.normal(size=s.n))
    low, high = sorted([scores[s.size // 3], scores[s.size // 7]])
    with monkeypatch.context() as patch:
        patch.setattr(halves, "FEWEST_WORDS", 2**63)
        expected = scores.count_between(low, high), scores.tails(s[s.size // 5])
    monkeypatch.setattr(halves, "MOST_LIST_BYTES", most)
    monkeypatch.delattr(scanning.Scan, "run")
    assert (scores.count_between(low, high, threads=2), scores.tails(s[s.size // 5])) == expected


@pytest.mark.usefixtures("no_scan")
class TestClosedForms:
    @pytest.mark.parametrize("one", [1, 0.1, Fraction(1, 3), 10**15])
    @pytest.mark.parametrize("n", [63, 64, 65, 128, 129, 1000])
    def test_binomials(self, n, one):
        sums = graygen.cycle(n).scores([one] * n)
        low, high = (Fraction(one) * x / 2 for x in (2 * (n // 3) - 1, 2 * (n // 2) + 1))
        expected = sum(comb(n, k) for k in range(n // 3, n // 2 + 1))
        assert sums.count_between(low, high) == expected

    def test_the_hypergeometric_distribution(self):
        marked = graygen.combinations(range(300), 120).scores(np.arange(300) < 100)
        assert marked.count(40) == comb(100, 40) * comb(200, 80)
        assert (marked != 40).sum() == comb(300, 120) - comb(100, 40) * comb(200, 80)

    def test_dice(self):
        ways = sum((-1) ** k * comb(60, k) * comb(209 - 6 * k, 59) for k in range(26))
        assert graygen.cycle(60, 7, range(1, 7)).scores([1] * 60).count(210) == ways

    def test_numbers_in_binary_whose_sums_never_tie(self):
        numbers = graygen.cycle(44).scores([2**i for i in range(44)])
        assert numbers.count_between(12345, 10**13) == 10**13 - 12344
        assert numbers.index(10**13) == graygen.decode(int(f"{10**13:044b}"[::-1], 2))

    def test_derangements(self):
        fixed = graygen.permutations(range(18)).scores(np.eye(18, dtype=int))
        assert fixed.count(0) == sum((-1) ** k * factorial(18) // factorial(k) for k in range(19))

    def test_a_multiset_and_a_fixed_sum(self):
        orders = graygen.distinct_permutations([0, 1, 2] * 20)
        ways = comb(30, 7) * comb(30, 13) * comb(40, 20)  # 7 of the twos in the first half
        assert orders.scores(np.outer(np.arange(60) < 30, [0, 0, 1])).count(7) == ways
        parts = graygen.fixed_sum([51] * 30, 50).scores(np.arange(30) < 10)
        assert parts.count(20) == comb(29, 9) * comb(49, 19)

    def test_in_and_index_far_along(self):
        words = graygen.cycle(200)
        evens = words.scores(2 * np.ones(200, int))
        assert 200 in evens and 201 not in evens
        assert evens.index(200) == words.index((0,) * 100 + (1,) * 100)
        with pytest.raises(ValueError, match="no score there equals 201"):
            evens.index(201)

    def test_the_parts_of_a_split_add_up(self):
        words, weights = graygen.fixed_weight(80, 30)[::-1], np.arange(80) < 33
        parts = [part.scores(weights).count(12) for part in words.split(3)]
        assert min(parts) > 0 and sum(parts) == comb(33, 12) * comb(47, 18)


@pytest.mark.slow
@pytest.mark.usefixtures("no_scan")
class TestBesideSciPy:
    def test_mann_and_whitney(self):
        stats, ranks = pytest.importorskip("scipy.stats"), np.random.default_rng(0).permutation(90)
        less, equal, greater = (
            graygen.combinations(range(90), 40).scores(ranks).tails((*range(40),))
        )
        expected = stats.mannwhitneyu(ranks[:40], ranks[40:], alternative="less", method="exact")
        assert (less + equal) / (less + equal + greater) == pytest.approx(expected.pvalue, 1e-9)

    def test_signed_ranks(self):
        stats, x = pytest.importorskip("scipy.stats"), np.random.default_rng(0).normal(0.2, 1, 50)
        ranks = stats.rankdata(np.abs(x))
        tails = graygen.cycle(50).scores(ranks).tails(tuple((x > 0).tolist()))
        expected = stats.wilcoxon(x, alternative="greater", method="exact")
        assert (tails.greater + tails.equal) / 2**50 == pytest.approx(expected.pvalue, 1e-9)

    def test_a_permutation_test_with_ties(self):
        stats, x = pytest.importorskip("scipy.stats"), np.random.default_rng(0).normal(size=20)
        x = x.round(1)
        tails = graygen.combinations(range(20), 9).scores(x).tails((*range(9),))
        expected = stats.permutation_test(
            (x[:9], x[9:]), lambda a, b, axis: a.sum(axis), n_resamples=np.inf, alternative="less"
        )
        assert (tails.less + tails.equal) / sum(tails) == pytest.approx(expected.pvalue, 1e-12)
