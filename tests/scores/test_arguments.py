"""What `scores` and its members accept, and how they refuse the rest."""

from collections import deque
from decimal import Decimal
from fractions import Fraction
from math import inf, nan

import numpy as np
import pandas as pd
import pytest

import graygen

Q = [[1, -2, 0], [0, 3, 5], [7, 0, -1]]
BY_HAND = [0, -1, 7, 3, 2, 13, 7, 1]  # x @ Q @ x along cycle(3)


def sparse(name):
    return lambda rows: getattr(pytest.importorskip("scipy.sparse"), name)(rows)


@pytest.mark.parametrize(
    "convert",
    [
        list,
        lambda rows: tuple(map(tuple, rows)),
        lambda rows: list(np.array(rows)),
        lambda rows: np.array(rows, ">i2"),
        lambda rows: np.array(rows, object),
        lambda rows: np.asfortranarray(rows),
        lambda rows: np.repeat(rows, 2, 1)[:, ::2],
        np.ma.array,
        pd.DataFrame,
        lambda rows: pd.DataFrame(rows).astype({0: "Int64", 1: "int8"}),
        lambda rows: pytest.importorskip("polars").DataFrame(rows, orient="row"),
        sparse("csr_matrix"),
        sparse("coo_array"),
    ],
)
def test_any_container_of_integers(engine, convert):
    scores = engine.cycle(3).scores(quadratic=convert(Q))
    assert list(scores) == BY_HAND and scores.dtype == np.int64


@pytest.mark.parametrize(
    ("linear", "dtype"),
    [
        ([True, False], np.int64),
        (np.array([True, False]), np.int64),
        (range(1, -1, -1), np.int64),
        (deque([1, 0]), np.int64),
        (pd.Series([1, 0], ["a", "b"]), np.int64),
        (np.array([1, 0], np.uint64), np.int64),
        ([np.uint64(1), np.int64(0)], np.int64),
        ([1, 0.0], np.float64),
        ([Fraction(1), Decimal(0)], np.float64),
        (np.array([1, 0], np.float16), np.float64),
        (np.array([1, 0], np.longdouble), np.float64),
    ],
)
def test_the_dtype_follows_the_inputs(engine, linear, dtype):
    scores = engine.cycle(2).scores(linear)
    assert (list(scores), scores.dtype, scores.to_numpy().dtype) == ([0, 0, 1, 1], dtype, dtype)
    assert {type(scores[1]), type(scores.min()), *map(type, scores)} == {type(dtype(0).item())}


def test_and_the_letters_that_they_multiply(engine):
    assert engine.cycle(2, 1, (False, np.int8(3))).scores([1, 2]).dtype == np.int64
    halves = engine.product((0.5, Fraction(3, 2)), range(2))
    assert list(halves.scores([2, 1])) == [1.0, 2.0, 4.0, 3.0]
    assert (halves.scores([2, 1]).dtype, halves.scores([[0, 1]] * 2).dtype) == (float, np.int64)
    assert list(engine.cycle(1).scores([2**70], [[0.5]])) == [0, 2.0**70]


def test_views_have_the_scores_of_their_words(engine):
    spins, weights = engine.cycle(2, alphabet=(-1, 1)), [10, 1]
    for view in spins, spins.ints(), spins.strings(" "), spins.subsets("ab"):
        assert list(view.scores(weights)) == [-11, -9, 11, 9]
    assert list(spins.digits().scores(weights)) == [0, 1, 11, 10]
    assert list(engine.combinations("abc", 2).scores([1, 10, 100])) == [11, 110, 101]


def test_a_table_is_padded_for_smaller_pools(engine):
    scores = engine.product("ab", "xyz").scores([[1, 2, 2**63 - 1], [10, 20, 30]])
    assert list(scores) == [11, 21, 31, 32, 22, 12]


def test_inputs_are_copied(engine):
    for dtype in np.int64, np.float64:
        linear, quadratic, between = (
            np.ones(2, dtype),
            np.ones((2, 2), dtype),
            np.eye(2, dtype=dtype),
        )
        scores = engine.cycle(2).scores(linear, quadratic, between=between)
        linear[:], quadratic[:], between[:] = 7, 7, 7
        assert list(scores) == [4, 3, 6, 3]


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({}, ValueError, "needs linear or quadratic"),
        ({"linear": [1, 2, 3], "between": [[1, 2]] * 2}, ValueError, "between needs quadratic"),
        ({"linear": [1, 2]}, ValueError, r"linear must .*\(3,\) or .*\(3, 2\), not \(2,\)"),
        ({"linear": []}, ValueError, r"linear must have the shape .* not \(0,\)"),
        ({"linear": range(10**20)}, ValueError, "linear must .* not more than 3"),
        ({"linear": Q}, ValueError, r"linear must .* not \(3, 3\); p is the size"),
        ({"linear": [[1, 2], [3], [4, 5]]}, ValueError, "linear .* different lengths; pad"),
        ({"quadratic": [1, 2, 3]}, ValueError, r"quadratic must .*\(3, 3\), not \(3,\)"),
        ({"quadratic": Q, "between": Q}, ValueError, r"between must .*\(2, 2\), not"),
        ({"linear": [1, nan, 3]}, ValueError, r"linear\[1\] is nan.*finite"),
        ({"linear": [[0, 1], [0, 1], [-inf, 0]]}, ValueError, r"linear\[2, 0\] is -inf.*penalty"),
        ({"quadratic": np.diag([0, inf, 0])}, ValueError, r"quadratic\[1, 1\] is inf"),
        ({"quadratic": np.zeros((3, 3)), "between": [[nan, 0], [0, 0]]}, ValueError, r"between\["),
        ({"linear": [1, 2j, 3]}, TypeError, "linear must hold real .* imaginary"),
        ({"linear": [1, None, 3]}, TypeError, r"linear\[1\] is None"),
        ({"linear": ["1", "2", "3"]}, TypeError, "linear must hold real"),
        ({"linear": np.ones(3, "m8[s]")}, TypeError, "linear must hold real"),
        ({"linear": "123"}, TypeError, "linear must be an array or a list"),
        ({"linear": 5}, TypeError, "linear must be an array or a list"),
        ({"quadratic": {(0, 1), 2}}, TypeError, "quadratic must be an array or a list"),
        ({"linear": iter([1, 2, 3])}, TypeError, "linear must be an array or a list"),
        ({"linear": np.ma.array([1, 2, 3], mask=[0, 1, 0])}, ValueError, "linear has masked"),
        ({"quadratic": list(np.ma.array(Q, mask=np.eye(3)))}, ValueError, "quadratic has masked"),
        ({"linear": [Decimal("sNaN"), 1, 2]}, ValueError, r"linear\[0\] is nan"),
        ({"linear": pd.Series([1, None, 3], dtype="Int64")}, TypeError, r"linear\[1\] is <NA>"),
        ({"linear": [10**400, 0.5, 0]}, ValueError, "linear has a number too large"),
    ],
)
def test_refusals_name_the_argument(engine, arguments, error, message):
    with pytest.raises(error, match=message):
        engine.cycle(3).scores(**arguments)


def test_a_huge_sparse_matrix_is_refused_before_it_is_made_dense(engine):
    with pytest.raises(ValueError, match="quadratic must have the shape"):
        engine.cycle(3).scores(quadratic=sparse("coo_array")((10**7, 10**7)))


@pytest.mark.parametrize(
    ("letters", "error"),
    [("ab", TypeError), ((1, 2j), TypeError), ((1, nan), ValueError), ((inf, 0), ValueError)],
)
def test_other_letters_point_to_the_forms_that_use_digits(engine, letters, error):
    s = engine.cycle(2, alphabet=letters)
    for name, given in ("linear", [1, 2]), ("quadratic", np.eye(2)):
        with pytest.raises(error, match=rf"{name} .*multiplies the letters.*\(n, p\).*between"):
            s.scores(**{name: given})
    assert list(s.scores([[0, 1]] * 2, np.eye(2), between=[[0, 0], [0, 10]])) == [0, 11, 22, 11]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        ("min(threads=0)", ValueError, "threads must be at least 1"),
        ("to_numpy(threads=1.5)", TypeError, "threads must be an integer"),
        ("min(thread=2)", TypeError, "unexpected keyword argument 'thread'"),
        ("smallest(-1)", ValueError, "m must be at least 0"),
        ("largest(2.0)", TypeError, "m must be an integer"),
        ("count_between('1', 2)", TypeError, "low must be a real number"),
        ("ranks_between(1, float('nan'))", ValueError, "high is NaN"),
        ("histogram(10)", TypeError, "edges must be the edges.*linspace"),
        ("histogram('auto')", TypeError, "edges must be an array or a list"),
        ("histogram([1])", ValueError, "edges must have at least two"),
        ("histogram([1, 3, 2])", ValueError, r"edges must ascend, and edges\[2\]"),
        ("histogram([1, float('nan')])", ValueError, r"edges\[1\] is NaN"),
        ("histogram(np.ones((2, 2)))", ValueError, "edges must have one dimension"),
        ("chunks(0)", ValueError, "size must be at least 1"),
        ("to_numpy(bool)", ValueError, "dtype bool cannot hold scores"),
        ("to_numpy('i1')", ValueError, "dtype int8 cannot hold the score 300"),
        ("to_numpy('u2')", ValueError, "dtype uint16 cannot hold the score -1"),
        ("__getitem__(4)", IndexError, "index 4 is out of range for 4 scores"),
        ("__getitem__(1.0)", TypeError, "index must be an integer"),
    ],
)
def test_the_members_check_their_arguments(engine, call, error, message):
    with pytest.raises(error, match=message):
        eval(f"scores.{call}", {"np": np, "scores": engine.cycle(2).scores([300, -1])})


REDUCTIONS = [
    *("min()", "max()", "argmin()", "argmax()", "smallest(1)", "largest(1)"),
    *("count_between(0, 1)", "ranks_between(0, 1)", "histogram([0, 1])"),
]


@pytest.mark.parametrize("call", REDUCTIONS)
def test_too_many_words_to_go_through(engine, call):
    scores = engine.cycle(600)[: 2**63].scores(quadratic=np.eye(600))  # and too long to search
    with pytest.raises(ValueError, match=r"2\*\*63; take a slice"):
        eval(f"scores.{call}", {"scores": scores})


def test_results_too_large_for_memory(engine):
    scores = engine.cycle(50).scores(np.ones(50))
    assert scores.count_between(0, None) == 2**50
    with pytest.raises(MemoryError, match=f"{2**50} scores .* count_between"):
        scores.ranks_between(None, 60)
    with pytest.raises(MemoryError, match="chunks"):
        scores.to_numpy()
    with pytest.raises(MemoryError, match=f"m={2**49} "):
        scores.smallest(2**49)


def test_the_count_is_given_also_if_it_takes_counting(engine, monkeypatch):
    scores = engine.cycle(10).scores(np.ones(10))
    monkeypatch.setattr(graygen._bulk.arrays, "_installed_memory", lambda: 1000)
    with pytest.raises(MemoryError, match="252 scores"):
        scores.ranks_between(5, 5)
