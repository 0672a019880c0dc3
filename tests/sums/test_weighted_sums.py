"""`log_partition` and `marginals` by each method, beside the definition and transfer matrices."""

import math
import random
from collections import Counter, defaultdict
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import partial

import formulas
import numpy as np
import pytest
import random_problems

import graygen
from graygen._scores import boltzmann, methods
from graygen._scores.boltzmann import groups, listed, products
from graygen._scores.search import queries, searcher

BETAS = [0, 1, -1, 0.3, 1e-9, 7, -40, 300, 1e6, -1e30, 1e300]


def by_definition(s, scores, beta):
    """Return the logarithm of the sum, and the probabilities of pairs, given exact scores."""
    costs = [Fraction(beta) * Fraction(x) for x in scores]
    least, best = min(costs), costs.index(min(costs))
    weights = np.array([math.exp(-min(x - least, 1000)) for x in costs])
    others = math.fsum(np.delete(weights, best))
    shift = float(least) if abs(least) < 1e308 else math.inf * (1 if least > 0 else -1)
    hot = s.digits().to_numpy()[:, :, None] == np.arange(max(s.radices))
    pairs = np.tensordot(hot * weights[:, None, None], hot.astype(float), (0, 0))
    return math.log1p(others) - shift, pairs / (1 + others)


def check(s, scores, exact, beta, threads=1):
    logarithm, pairs = by_definition(s, exact, beta)
    found = scores.log_partition(beta, threads=threads)
    assert type(found) is float and found == pytest.approx(logarithm, rel=1e-10, abs=1e-290)
    singles = np.einsum("iaia->ia", pairs)
    for expected in pairs, singles:
        found = scores.marginals(beta, pairs=expected is pairs, threads=threads)
        assert found.shape == expected.shape and np.abs(found - expected).max() < 1e-10


@pytest.fixture(params=["by_scan", "by_products", "by_transfer", "by_search"])
def method(request, monkeypatch):
    """Forces a method on. Gives its name, and counts the calls that it answers."""
    name, answers = request.param, defaultdict(Counter)

    def counted(name, original, question):
        result = yield from original(question)
        answers[name][result is not None] += 1
        return result

    for each in "by_products", "by_transfer", "by_search":
        monkeypatch.setattr(boltzmann, each, partial(counted, each, getattr(boltzmann, each)))
    if name != "by_transfer":  # which would serve large costs on any number of words
        monkeypatch.setattr(boltzmann, "by_transfer", lambda question: iter(()))

    if name == "by_search":
        monkeypatch.setattr(methods, "ALWAYS_SCANNED", 0)
        monkeypatch.setattr(methods, "_least_scan_time", lambda filters: math.inf)
        monkeypatch.setattr(searcher, "FEWEST_SPINS", 1)
        monkeypatch.setattr(queries, "SAMPLES", 3)
    elif name != "by_scan":
        monkeypatch.setattr(methods, "WEIGHED_PER_POSITION", 0)
        monkeypatch.setattr(products, "MOST_SHARE", 100)
        monkeypatch.setattr(products, "FEWEST_IN_A_PRODUCT", 0)
    return name, answers[name], answers["by_transfer"]


@pytest.mark.native
@pytest.mark.parametrize(
    "seeds",
    [
        pytest.param(range(120), id="short"),
        pytest.param(range(120, 700), id="more", marks=[pytest.mark.slow, pytest.mark.unsampled]),
        pytest.param(range(700, 7000), id="many", marks=pytest.mark.exhaustive),
    ],
)
def test_sums_are_those_of_the_written_out_scores(monkeypatch, method, seeds):
    name, answers, transfers = method
    for seed in seeds:
        r = random.Random(f"{name} {seed}")
        monkeypatch.setattr(products, "LONGEST_SIDE", r.choice([3, 2048]))
        monkeypatch.setattr(products, "PLAIN_RANGE", r.choice([0, 600]))
        monkeypatch.setattr(products, "FEWEST_IN_THE_MIDDLE", r.choice([1, 32]))
        monkeypatch.setattr(groups, "BATCH_ENTRIES", r.choice([200, 2**18]))
        monkeypatch.setattr(listed, "WORDS_AT_A_TIME", r.choice([50, 2**17]))
        s = random_problems.sequence(r)
        scores = random_problems.scores(r, s, {"by_products": 1, "by_transfer": 0}.get(name, 0.7))
        exact, beta, before = scores.to_numpy().tolist(), r.choice(BETAS), transfers[True]
        scores.marginals(beta)
        if transfers[True] > before:  # it rounds no score to a float
            exact = formulas.exact(s.digits(), linear=scores._scan().terms().linear.T)[0]
        check(s, scores, exact, beta, r.choice([1] * 9 + [3]))
    assert name == "by_scan" or answers[True] > len(seeds) / 2


@pytest.mark.parametrize("form", formulas.FORMS)
@pytest.mark.parametrize(
    "call", ["grid((3, 2, 4, 2))[5:]", "fixed_weight(7, 3)", "permutations(range(4))"]
)
def test_both_backends_beside_the_formula(engine, monkeypatch, call, form):
    s = eval(call, vars(engine))
    arguments = formulas.draw(s, form, "float")
    for weighed in 2**13, 0:
        monkeypatch.setattr(methods, "WEIGHED_PER_POSITION", weighed)
        monkeypatch.setattr(products, "MOST_SHARE", 100)
        monkeypatch.setattr(products, "FEWEST_IN_A_PRODUCT", 0)
        check(s, s.scores(**arguments), formulas.exact(s, **arguments)[0], 0.7)


def ring_by_transfer_matrices(fields, couplings, beta):
    """Return the logarithm of the sum for a ring of spins, in decimals, which do not underflow."""
    product = np.eye(2, dtype=int).astype(object)
    for h, j in zip(fields, couplings, strict=True):
        costs = [[Decimal(h) * a + Decimal(j) * a * b for b in (-1, 1)] for a in (-1, 1)]
        product = product @ np.array([[(-Decimal(beta) * x).exp() for x in row] for row in costs])
    return np.trace(product).ln()


@pytest.mark.native
@pytest.mark.parametrize(
    ("n", "beta"),
    [*((27, x) for x in (0, 0.5, -3, 30, 200, -1000, 10**4)), (64, 100), (70, -1000)],
)
def test_a_ring_of_spins_at_any_temperature(n, beta):
    fields, couplings = np.random.default_rng(n).normal(size=(2, n))
    energies = graygen.cycle(n, 1, (-1, 1)).scores(fields, np.roll(np.diag(couplings), 1, 1))
    expected = ring_by_transfer_matrices(fields, couplings, beta)
    assert energies.log_partition(beta) == pytest.approx(float(expected), rel=1e-10)
    if beta:  # the slope of the logarithm in a field or a coupling is a mean
        step, spins = Decimal("1e-16") * (np.arange(n) == 3).astype(object), np.array([-1, 1])
        h, j = (np.array(list(map(Decimal, x))) for x in (fields, couplings))
        with localcontext() as context:
            context.prec = 60
            base = ring_by_transfer_matrices(h, j, beta)
            slopes = [
                float((base - ring_by_transfer_matrices(*x, beta)) / step[3]) / beta
                for x in ((h + step, j), (h, j + step))
            ]
        means = (
            energies.marginals(beta)[3] @ spins,
            spins @ energies.marginals(beta, pairs=True)[3, :, 4] @ spins,
        )
        assert means == pytest.approx(slopes, abs=1e-10)


@pytest.mark.parametrize("beta", [0, 1, -2.5, 1e4])
def test_a_linear_score_of_any_length(engine, beta):
    weights = np.random.default_rng(0).normal(size=300)
    sums = engine.cycle(300).scores(weights)
    each = np.logaddexp(0, -beta * weights)
    assert sums.log_partition(beta) == pytest.approx(each.sum(), rel=1e-10)
    assert np.abs(sums.marginals(beta)[:, 0] - np.exp(-each)).max() < 1e-10


@pytest.mark.native
def test_very_many_heavy_words_outweigh_one_light_one():
    words = graygen.cycle(2000)[2**1999 - 1 :]  # one word begins with 0, and all others with 1
    scores = words.scores([1200] + [0] * 1999)
    assert scores.log_partition() == pytest.approx(1999 * math.log(2) - 1200, rel=1e-10)


def test_a_fixed_weight_with_a_huge_offset(engine):
    marked = engine.combinations(range(90), 40).scores(10**16 + (np.arange(90) < 30))
    ways = [math.comb(30, k) * math.comb(60, 40 - k) * math.exp(-k) for k in range(31)]
    mean = np.arange(31) @ np.array(ways) / sum(ways)
    assert marked.marginals()[:30, 1].sum() == pytest.approx(mean, abs=1e-10)


@pytest.mark.native
def test_a_sum_that_is_nearly_one_keeps_its_digits():
    energies = graygen.cycle(24).scores(quadratic=np.diag(np.arange(1, 25)))
    expected = math.fsum(math.log1p(math.exp(-20 * k)) for k in range(1, 25))
    assert energies.log_partition(20) == pytest.approx(expected, rel=1e-10, abs=0)


def test_decimals_are_weighed_by_their_values(engine):
    s = engine.cycle(3)
    check(
        s,
        s.scores([Decimal("0.1"), Fraction(2, 3), 4]),
        s.to_numpy(object) @ [Fraction(1, 10), Fraction(2, 3), 4],
        2,
    )


@pytest.mark.parametrize("huge", [-1e9, -1e18])
def test_a_huge_reward_leaves_the_other_positions_precise(engine, huge):
    weights = np.array([huge, 0.3, -1.7, 0.01])
    with np.errstate(all="raise"):
        found = engine.cycle(4).scores(weights).marginals()
    assert found[1:, 1] == pytest.approx(1 / (1 + np.exp(weights[1:])), abs=1e-10)


def test_words_of_no_positions_and_a_beta_of_zero(engine):
    scores = engine.cycle(0).scores([])
    assert scores.log_partition() == 0 and scores.marginals(pairs=True).shape == (0,) * 4
    assert scores.tails(()) == (0, 1, 0)
    assert engine.cycle(90).scores(None, np.eye(90)).log_partition(0) == math.log(2**90)


def test_bad_arguments_and_no_words(engine):
    scores = engine.cycle(3).scores([1, 2, 3])
    for beta in math.inf, math.nan, 10**400:
        with pytest.raises(ValueError, match="beta must be a finite float"):
            scores.log_partition(beta)
    with pytest.raises(TypeError, match="beta must be a real number"):
        scores.marginals("1")
    assert scores[:0].log_partition() == -math.inf
    with pytest.raises(ValueError, match="the sequence is empty"):
        scores[:0].marginals()
    with pytest.raises(MemoryError):
        engine.grid((2**24, 2)).scores([1, 1]).marginals(pairs=True)
