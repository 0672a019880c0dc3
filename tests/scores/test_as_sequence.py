"""Scores as a sequence and as a value."""

import copy
import pickle
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
import pytest

import graygen
from graygen._scores import ranked

VALUES = [0, 1, -1, -2, 3, 4, 6, 5]


@pytest.fixture
def scores(engine):
    return engine.cycle(3).scores([5, -2, 1])


def test_it_is_a_sequence(scores):
    assert isinstance(scores, graygen.Scores) and isinstance(scores, Sequence)
    assert list(scores) == [scores[i] for i in range(8)] == list(reversed(scores))[::-1] == VALUES
    assert (len(scores), scores.size, scores[-1], scores[np.int8(-8)]) == (8, 8, 5, 0)
    assert list(scores[6:1:-2]) == VALUES[6:1:-2] and scores[3:].argmax() == 3
    assert (6 in scores, 2 in scores, "6" in scores, scores.count(1.0)) == (True, False, False, 1)
    assert (scores.index(3), scores.index(-2.0, -6, 4)) == (4, 3)
    for absent in (2,), (3, 5), (3, 0, 4), ("3",):
        with pytest.raises(ValueError, match="no score"):
            scores.index(*absent)
    assert repr(scores[1:]) == "<graygen.Scores: int64, of graygen.cycle(3)[1:8]>"
    with pytest.raises(TypeError, match=r"scores\(\)"):
        graygen.Scores()
    with pytest.raises(AttributeError):
        scores.size = 3


def test_arrays(scores):
    assert np.asarray(scores).tolist() == np.concatenate(list(scores.chunks(3))).tolist() == VALUES
    for dtype in np.int8, np.float32, complex, object, ">i8":
        for array in (
            scores.to_numpy(dtype),
            np.asarray(scores, dtype),
            next(scores.chunks(9, dtype)),
        ):
            assert array.dtype == dtype and array.tolist() == VALUES
    found = np.min(scores), np.max(scores), np.argmin(scores), np.argmax(scores), np.sum(scores)
    assert found == (-2, 6, 3, 6, 16)


def test_take(engine, scores):
    assert scores.take([[3, -1], [0, 3]]).tolist() == [[-2, 5], [0, -2]]
    assert scores[::-2].take(np.array([1], np.uint8)).tolist() == [VALUES[5]]
    assert scores.take([]).dtype == scores[:0].take([]).dtype == np.int64
    assert engine.cycle(0).scores([]).take([0, -1]).tolist() == [0, 0]
    assert engine.cycle(2).scores([Fraction(1, 4), 1]).take([2]).tolist() == [1.25]
    words, ranks = engine.cycle(100), [0, 10**29, -(10**25)]
    assert (
        words.scores(range(100)).take(ranks).tolist() == (words.take(ranks) @ range(100)).tolist()
    )
    with pytest.raises(IndexError, match=r"ranks\[1, 0\] is 8, which is out of range"):
        scores.take([[0], [8]])
    with pytest.raises(TypeError, match="flatnonzero"):
        scores.take(np.ones(8, bool))


@pytest.mark.parametrize("kind", [int, float])
@pytest.mark.parametrize("m", [600, 5000, 2**13])
def test_many_best_scores_with_ties(monkeypatch, kind, m):
    monkeypatch.setattr(ranked, "SORTED_AT_A_TIME", 2**10)
    scores = graygen.cycle(13).scores(np.arange(-6, 7, dtype=kind) ** 3)
    values = scores.to_numpy()
    for best, key in (scores.smallest, values), (scores.largest, -values):
        order = np.argsort(key, kind="stable")[:m]
        for threads in 1, 3:
            assert np.array_equal(best(m, threads=threads), [order, values[order]])


@pytest.mark.parametrize("unit", [1, 0.1, Fraction(1, 10), Fraction(1, 3), 2**57 + 1, 2.0**57])
def test_edges_in_an_array_count_as_each_would_alone(engine, unit):
    scores = engine.cycle(4).scores([unit, -2 * unit, 4 * unit, 8 * unit])
    on = np.sort(scores.to_numpy()).astype(float)
    near = np.sort([*on, *np.nextafter(on, -np.inf), *np.nextafter(on, np.inf)])
    lists = [-np.inf, *near, np.inf], on.astype(np.int64).tolist(), near.astype(np.float32)
    large = np.array([0, 2**58 + 1, 2**64 - 1], np.uint64), [-0.5, 2**57 + 1, 2**57 + 2, 1e300]
    for edges in *lists, *map(np.array, lists), *large:
        below = [(scores < edge).sum() for edge in edges[:-1]]
        wanted = np.diff([*below, (scores <= edges[-1]).sum()])
        assert scores.histogram(edges).tolist() == wanted.tolist()


def test_floats_are_rounded_to_narrower_floats_but_not_to_infinity_or_integers(engine):
    assert engine.cycle(1).scores([0.1]).to_numpy("f4")[1] == np.float32(0.1)
    with pytest.raises(ValueError, match=r"float32 cannot hold the score 1e\+50"):
        engine.cycle(1).scores([1e50]).to_numpy("f4")
    with pytest.raises(ValueError, match="int64 cannot hold scores of float64"):
        engine.cycle(1).scores([0.5]).to_numpy(np.int64)


def test_a_huge_sequence_is_lazy(engine):
    s = engine.cycle(200, 3)
    scores = s.scores(range(200))
    assert scores.size == 2**200 and scores
    assert scores[9] in scores
    for i in 0, 10**50, -1:
        assert scores[i] == np.dot(s[i], range(200))
    assert next(scores[::-1].chunks(2)).tolist() == [scores[-1], scores[-2]]
    assert next(iter(scores[10**50 :: 10**9])) == scores[10**50]
    with pytest.raises(OverflowError, match=r"use \.size"):
        len(scores)


@pytest.mark.parametrize("call", ["cycle(3)[:0]", "fixed_weight(3, 4)", "grid((2, 0, 2))"])
def test_an_empty_sequence(engine, call):
    scores = eval(f"engine.{call}").scores([1.0, 2, 3], np.eye(3))
    assert not scores and list(scores) == list(scores.chunks(2)) == []
    assert scores.to_numpy().shape == scores.ranks_between(None, None).shape == (0,)
    assert [(x.size, x.dtype) for x in scores.smallest(3)] == [(0, np.int64), (0, np.float64)]
    assert scores.count_between(None, None) == 0 and scores.histogram([0, 1, 2]).tolist() == [0, 0]
    for name in "min", "max", "argmin", "argmax":
        with pytest.raises(ValueError, match=f"{name} needs a score.*empty"):
            getattr(scores, name)()


def test_one_word(engine):
    for s in engine.cycle(0), engine.permutations([]), engine.fixed_weight(0, 0):
        assert list(s.scores([], [], between=[])) == [0] and s.scores([]).argmin() == 0
        assert s.scores([]).dtype == np.int64
    assert engine.product([3], [4]).scores([1, 1], [[1, 0], [1, 0]]).smallest(5)[1].tolist() == [28]
    assert [x.size for x in engine.cycle(2).scores([1, 1]).smallest(0)] == [0, 0]


def test_they_are_values(engine, scores):
    equal = graygen.cycle(3).ints().scores(np.array([5, -2, 1], np.int8))
    assert scores == equal and hash(scores) == hash(equal) and copy.copy(scores) is scores
    others = [
        scores[1:],
        engine.cycle(3).scores([5, -2, 2]),
        engine.cycle(3).scores([5.0, -2, 1]),
        engine.cycle(3, alphabet=(0, 2)).scores([5, -2, 1]),
        engine.cycle(3, fastest="first").scores([5, -2, 1]),
        VALUES,
    ]
    assert scores not in others
    assert engine.cycle(2, 1, (0, 3)).scores([1, 2]) == engine.cycle(2, 1, range(0, 4, 3)).scores(
        [1, 2]
    )


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_pickles(engine, protocol):
    s = engine.cycle(70, 3, (0.5, -1, 2))[10**30 :][:9:2]
    for scores in (
        s.scores(np.arange(70), np.eye(70)),
        s.digits().scores(np.arange(70)),
        s.strings(" ").scores(np.ones((70, 3), int), np.eye(70, dtype=int), between=np.eye(3) > 0),
    ):
        loaded = pickle.loads(pickle.dumps(scores, protocol))
        assert loaded == scores == copy.deepcopy(scores) and list(loaded) == list(scores)
        for items in iter(scores), scores.chunks(2):
            next(items)
            again = pickle.loads(pickle.dumps(items, protocol))
            assert np.array_equal(np.hstack(list(again)), np.hstack(list(items)))


def test_a_damaged_pickle_is_refused(scores):
    restore, (version, s, linear, *rest) = scores.__reduce__()
    for fields in (None, linear), (s, 5), (s, (*linear[:2], b"short")), (s, ("O", *linear[1:])):
        with pytest.raises(ValueError, match="damaged"):
            restore(version, *fields, *rest)


def test_a_progress_bar_counts_every_word(engine, capsys):
    scores = engine.cycle(11).scores(np.ones(11))
    scores.min()
    assert capsys.readouterr().err == ""
    for call in scores.min, scores.to_numpy, lambda **x: scores.histogram([0, 5], **x):
        call(progress=True, threads=2)
        assert "2.05k/2.05k" in capsys.readouterr().err
