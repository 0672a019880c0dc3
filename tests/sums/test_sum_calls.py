"""How counts and sums behave as calls: their choice of method, limits, Ctrl-C and progress."""

import time
from math import comb, exp

import numpy as np
import pytest
from random_problems import spin_glass
from support import Alarm, linux_only, posix_only, ring, run_python

import graygen
from graygen._scores import boltzmann, halves, scanning

pytestmark = pytest.mark.native


def distinct(call, is_quadratic=False):
    s, rng = eval(call, vars(graygen)), np.random.default_rng(0)
    return (
        s.scores(quadratic=rng.normal(size=(s.n, s.n)) / 9)
        if is_quadratic
        else s.scores(rng.normal(size=s.n))
    )


@pytest.mark.parametrize(
    "call",
    [
        "cycle(24)",
        "cycle(25, 3)",
        "fixed_weight(26, 13)",
        "grid((3, 4, 5) * 4)",
        "permutations(range(10))",
        "cycle(28)[77:-10**7]",
    ],
)
def test_no_word_is_visited(monkeypatch, call):
    monkeypatch.delattr(scanning.Scan, "run")
    linear = distinct(call)
    assert sum(linear.tails(linear._words[99])) == linear.size
    for scores in linear, distinct(call, True):
        assert scores.log_partition(1e-15) == pytest.approx(np.log(scores.size), rel=1e-12)
        assert scores.marginals().sum(1) == pytest.approx(1)


def test_a_penalty_on_the_number_of_ones_needs_no_scan(monkeypatch):
    monkeypatch.delattr(scanning.Scan, "run")
    scores = graygen.cycle(30).scores(np.full(30, -120), np.full((30, 30), 4))
    ways = [comb(30, k) * exp(-4 * (k - 15) ** 2) for k in range(31)]
    assert scores.log_partition() == pytest.approx(900 + np.log(sum(ways)), rel=1e-10)
    assert scores.marginals() == pytest.approx(0.5, abs=1e-10)


def test_a_scan_is_chosen_where_it_is_faster(monkeypatch):
    scans, run = [], scanning.Scan.run
    monkeypatch.setattr(scanning.Scan, "run", lambda *x: scans.append(run(*x)))
    distinct("fixed_weight(300, 2)").count_between(0, 1)
    distinct("fixed_weight(300, 3)", True).log_partition()
    assert len(scans) == 2


REFUSED = [
    "linear.count_between(0, 1)",
    "0.5 in linear",
    "linear.index(0.5)",
    "linear.tails(linear._words[10**20])",
    "0.5 in quadratic",
    "quadratic.index(0.5)",
    "quadratic.log_partition(0.1)",
    "quadratic.marginals(0.1)",
]


@pytest.mark.parametrize("call", REFUSED)
def test_a_call_that_would_visit_too_many_words_is_refused(monkeypatch, call):
    sizes, never_ties = [], halves._never_ties
    monkeypatch.setattr(halves, "_never_ties", lambda x: sizes.append(x[0]) or never_ties(x))
    scores = {"linear": distinct("cycle(100)"), "quadratic": spin_glass(100, 0)}
    with pytest.raises(ValueError, match=r"too many to go through.*take a slice"):
        eval(call, scores)
    assert max(sizes, default=0) <= 2**20


def test_an_early_score_is_still_found_among_too_many(engine):
    scores = engine.cycle(70, 2).scores(quadratic=np.random.default_rng(0).normal(size=(70, 70)))
    assert scores[40] in scores and scores.index(scores[40]) == 40


def test_the_first_rank_of_a_score_near_an_end():
    energies = spin_glass(70, 0)
    ranks, least = energies.smallest(5)
    assert least[4] in energies and energies.index(least[4]) == ranks[4]


LONG = {
    "halves": lambda threads: distinct("cycle(64)").count_between(0, 1, threads=threads),
    "tails": lambda threads: distinct("cycle(50)", True).tails((1,) * 50, threads=threads),
    "products": lambda threads: spin_glass(50, 0).log_partition(0.1, threads=threads),
    "pairs": lambda threads: spin_glass(50, 0).marginals(0.1, pairs=True, threads=threads),
    "scan": lambda threads: spin_glass(50, 0)[::3].marginals(0.1, threads=threads),
    "index": lambda threads: spin_glass(50, 0).index(0.5),
}


@posix_only
@pytest.mark.resources
@pytest.mark.parametrize("name", LONG)
@pytest.mark.parametrize("threads", [1, 2])
def test_each_stops_on_a_signal(alarm, name, threads):
    began = time.monotonic()
    with pytest.raises(Alarm):
        alarm(ring, 0.5)
        LONG[name](threads)
    assert time.monotonic() - began < 3


@pytest.mark.parametrize("is_quadratic", [False, True])
@pytest.mark.parametrize("call", ["cycle(23)", "cycle(20)[::3]"])
def test_each_shows_one_bar_that_ends_full(capsys, call, is_quadratic):
    scores = distinct(call, is_quadratic)
    for member in (
        scores.log_partition,
        scores.marginals,
        lambda **x: scores.tails(scores._words[9], **x),
    ):
        member(progress=True, threads=2)
        shown = capsys.readouterr().err
        assert shown.count("\n") == 1 and "100%" in shown.rpartition("\r")[2]


def test_a_product_that_underflows_is_not_trusted(monkeypatch):
    energies, answers, by_products = spin_glass(22, 0), [], boltzmann.by_products

    def recorded(question):
        answers.append((yield from by_products(question)))
        return answers[-1]

    monkeypatch.setattr(boltzmann, "by_products", recorded)
    assert energies.log_partition(300) == pytest.approx(-300 * energies.min(), rel=1e-9)
    assert answers == [None]


@linux_only
@pytest.mark.resources
@pytest.mark.parametrize(
    "call",
    [
        "graygen.cycle(54).scores(x[0, :54]).count_between(0, 1, threads=2)",
        "graygen.grid([5] * 22).scores(x[0, :22]).count_between(0, 1)",
        "graygen.cycle(34).scores(None, x[:34, :34]).marginals(0.1, pairs=True, threads=8)",
        "graygen.permutations(range(20)).scores(x[:20, :20]).marginals()",
    ],
)
def test_memory_stays_near_a_gigabyte(call):
    code = f"""
    import numpy, graygen

    x = numpy.random.default_rng(0).normal(size=(60, 60))
    {call}
    print(int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) * 1024)
    """
    assert int(run_python(code).stdout) < 1.2e9
