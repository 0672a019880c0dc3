"""With the search forced on, and each bound in turn, results are those of the listed scores."""

import random
from math import inf

import numpy as np
import pytest
import random_problems

import graygen
from graygen._scores import methods
from graygen._scores.search import queries, searcher, squares, tables, walks

pytestmark = pytest.mark.native

BOUNDS = {
    "racing": searcher.bounds_for,
    "the favourite": lambda problem, chosen=searcher.bounds_for: chosen(problem)[:1],
    "tables": lambda problem: [tables.search_tables],
}


@pytest.fixture(autouse=True)
def forced(monkeypatch):
    monkeypatch.setattr(methods, "ALWAYS_SCANNED", 0)
    monkeypatch.setattr(methods, "_least_scan_time", lambda filters: inf)
    monkeypatch.setattr(searcher, "FEWEST_SPINS", 1)


def with_small_limits(r, monkeypatch):
    """Bring what large problems do down to small ones. Return a number of threads."""
    is_shared = r.random() < 0.1
    for module, name, choices in [
        (searcher, "MOST_IDLE_WORDS", [1, 256]),
        (searcher, "PENALTY_DELAY", [0, 1]),
        (searcher, "RIVAL_DELAY", [0, 1]),
        (searcher, "TERMS_AT_A_TIME", [2**11, 2**21]),
        (queries, "MOST_TIES", [0, 1, 3, 512]),
        (queries, "SAMPLES", [1, 2]),
        (tables, "COSTLY_TAIL", [0, 2e4]),
        (squares, "BATCH", [4] if is_shared else [2, 512]),
        (walks, "FIRST_STEP", [5e-7 if is_shared else 5e-4]),
        (walks, "LONG_STEP", [5e-7 if is_shared else 1e-2]),
        (walks, "LONGEST_STEP", [5e-7 if is_shared else 1e-2]),
    ]:
        monkeypatch.setattr(module, name, r.choice(choices))
    # Among so few words, a scan would always find the first ties before the search does.
    monkeypatch.setattr(queries, "SCAN_LEAD", r.choice([-1, -1, 0.01]))
    return 3 if is_shared else 1


def check_problem(seed, monkeypatch):
    r = random.Random(seed)
    threads, s = with_small_limits(r, monkeypatch), random_problems.sequence(r)
    scores = random_problems.scores(r, s, 0.7)
    where, mask = random_problems.condition(r, s, scores)
    written, passing, options = scores.to_numpy(), np.flatnonzero(mask), {"threads": threads}
    descending = -written if written.dtype == float else ~written
    for key, few, best in (
        (written, scores.smallest, scores.min),
        (descending, scores.largest, scores.max),
    ):
        expected = passing[np.argsort(key[passing], kind="stable")][
            : (m := r.choice([1, 2, 5, 40]))
        ]
        ranks, found = few(m, where=where, **options)
        assert ranks.tolist() == expected.tolist(), (seed, s)
        assert found.tobytes() == written[expected].tobytes(), (seed, s)
        assert not len(ranks) or best(where=where, **options) == found[0], (seed, s)
    if where is not None:
        assert (where.sum(**options), where.any(**options)) == (mask.sum(), mask.any()), (seed, s)
    places = r.choices([0, 1, 2, -1, -2, -3, r.randrange(s.size)], k=2)
    low, high = sorted(np.sort(written).take(places, mode="wrap").tolist())
    expected = np.flatnonzero((low <= written) & (written <= high)).tolist()
    assert scores.ranks_between(low, high, **options).tolist() == expected, (seed, s)
    assert scores.count_between(low, high, **options) == len(expected), (seed, s)


@pytest.mark.parametrize("bound", BOUNDS)
@pytest.mark.parametrize(
    "seeds",
    [
        pytest.param(range(150), id="short"),
        pytest.param(range(150, 1500), id="more", marks=[pytest.mark.slow, pytest.mark.unsampled]),
        pytest.param(range(1500, 15_000), id="many", marks=pytest.mark.exhaustive),
    ],
)
def test_results_are_those_of_the_written_out_scores(monkeypatch, bound, seeds):
    monkeypatch.setattr(searcher, "bounds_for", BOUNDS[bound])
    for seed in seeds:
        check_problem(f"{bound} {seed}", monkeypatch)


def test_that_fails_without_the_margin(monkeypatch):
    monkeypatch.setattr(searcher, "bounds_for", BOUNDS["the favourite"])
    monkeypatch.setattr(squares, "_margin", lambda *arguments: 0)
    with pytest.raises(AssertionError):
        for seed in range(500):
            check_problem(seed, monkeypatch)


def test_the_extremes_of_int64():
    for weights in [-(2**63), 0, 2**63 - 1], [2**62, -(2**62), 2**62 - 1, -(2**62)]:
        scores = graygen.cycle(len(weights)).scores(weights)
        written = sorted(scores)
        assert scores.smallest(16)[1].tolist() == written
        assert scores.largest(16)[1].tolist() == written[::-1]


@pytest.mark.parametrize("call", ["product([], [1, 2])", "fixed_weight(3, 4)", "cycle(3)[2:2]"])
def test_an_empty_sequence(call):
    s = eval(call, vars(graygen))
    scores = s.scores(quadratic=np.ones((s.n, s.n)))
    assert not len(scores.smallest(2, where=scores < 9)[0]) and not (scores < 9).any()
    with pytest.raises(ValueError, match="the sequence is empty"):
        scores.min()
