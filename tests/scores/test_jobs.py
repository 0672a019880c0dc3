"""Whole jobs, beside other tools that do them."""

import numpy as np
import pytest

import graygen


@pytest.mark.parametrize("letters", [(0, 1), (-1, 1)])
def test_the_lowest_states_are_those_of_dimod(engine, letters):
    dimod = pytest.importorskip("dimod")
    n, rng = (
        15 if graygen.backend == "native" and engine is graygen else 8,
        np.random.default_rng(1),
    )
    h, couplings = rng.normal(size=n), np.triu(rng.normal(size=(n, n)), 1)
    model = dimod.BQM(h, couplings, 0, "BINARY" if letters == (0, 1) else "SPIN")
    theirs = list(dimod.ExactSolver().sample(model).truncate(10).data(["sample", "energy"]))
    states = engine.cycle(n, alphabet=letters)
    ranks, energies = states.scores(h, couplings).smallest(10)
    assert energies == pytest.approx([energy for _, energy in theirs], rel=1e-12)
    assert [states[rank] for rank in ranks] == [tuple(map(x.get, range(n))) for x, _ in theirs]


@pytest.mark.slow
@pytest.mark.parametrize("decimals", [1, 15])  # with one, many sums tie but for rounding
def test_p_values_are_those_of_scipy(engine, decimals):
    stats = pytest.importorskip("scipy.stats")
    values = np.random.default_rng(2).normal(size=13).round(decimals)
    a, b = values[:6], values[6:]
    sums = engine.combinations(range(13), 6).scores(values)
    theirs = stats.permutation_test(
        (a, b), lambda x, y: x.mean() - y.mean(), n_resamples=np.inf, alternative="greater"
    )
    assert 1 - sums.tails((*range(6),)).less / sums.size == pytest.approx(theirs.pvalue)


@pytest.mark.slow
def test_the_rank_sum_test_and_an_assignment_are_those_of_scipy(engine):
    scipy = pytest.importorskip("scipy")
    a, b = np.split(np.random.default_rng(3).permutation(12) + 1, [5])
    sums = engine.fixed_weight(12, 5).scores(np.arange(1, 13))
    theirs = scipy.stats.mannwhitneyu(a, b, alternative="less", method="exact")
    assert sums.count_between(None, a.sum()) / sums.size == pytest.approx(theirs.pvalue)
    costs, orders = np.random.default_rng(4).random((6, 6)), engine.permutations(range(6))
    assert orders[orders.scores(costs).argmin()] == tuple(
        scipy.optimize.linear_sum_assignment(costs)[1]
    )


@pytest.mark.slow
@pytest.mark.native
def test_two_dask_workers_give_the_results_of_one_process():
    distributed = pytest.importorskip("distributed")
    rng = np.random.default_rng(5)
    states = graygen.cycle(18, alphabet=(-1, 1))
    scores, others = (states.scores(rng.normal(size=18), rng.normal(size=(18, 18))) for _ in "ab")
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with distributed.Client(host="127.0.0.1", **options) as client:
        difference = scores.to_dask(50_001) - others.to_dask(50_001)
        assert np.array_equal(difference.compute(), scores.to_numpy() - others.to_numpy())
        parts = [scores[i : i + 70_000] for i in range(0, scores.size, 70_000)]
        assert min(client.gather(client.map(graygen.Scores.min, parts))) == scores.min()
