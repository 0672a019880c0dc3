"""take and indices."""

import random
import re

import numpy as np
import pytest

import graygen

CODES = [
    "cycle(20).ints()",
    "cycle(64).ints()",
    "cycle(64, 6, first='10' * 32).ints()[::-3]",
    "cycle(30, 7).ints()[1000:]",
    "cycle(13, 4, 3).ints()",
    "cycle(9, 3)",
    "cycle(100, 3)[5::7]",
    "cycle(40, 3, 'ACGT')",
    "cycle(40, 3, 'ACGT').strings()",
    "product([-1, 1], range(5, 50, 5), [7], k=2)",
    "product('ab', [None, 1.5, (1,)], range(4))",
]


@pytest.mark.parametrize("text", CODES)
def test_take_is_indexing_and_indices_undoes_it(engine, text):
    code, oracle = (eval(text, dict(vars(module))) for module in (engine, graygen.reference))
    rng = random.Random(0)
    ranks = [0, -1, *(rng.randrange(-code.size, code.size) for _ in range(58))]
    words = code.take(ranks)
    expected = [oracle[rank] for rank in ranks]
    assert [tuple(w) if words.ndim == 2 else w for w in words.tolist()] == expected
    found = [rank % code.size for rank in ranks]
    assert code.indices(words).tolist() == code.indices(expected).tolist() == found


def test_the_binary_code_is_the_xor_formula(kernel):
    ranks = np.random.default_rng(0).integers(0, 2**64, 10_001, np.uint64)
    words = ranks ^ (ranks >> np.uint64(1))
    code = graygen.cycle(64).ints()
    assert np.array_equal(code.take(ranks), words)
    assert np.array_equal(code.indices(words), ranks)


@pytest.mark.parametrize("dtype", ["i1", "u2", ">i4", "u8", "O"])
def test_arrays_of_any_integer_type_shape_and_stride(engine, dtype):
    code = engine.cycle(5, 3)
    ranks = np.arange(24).astype(dtype).reshape(4, 6).T[::2]
    assert np.array_equal(code.take(ranks), np.array(list(code))[ranks.astype(int)])
    assert np.array_equal(code.indices(code.take(ranks).astype(dtype)), ranks)
    assert code.take([]).shape == (0, 5) and code.indices([]).shape == (0,)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        ("s.take([0, 32])", IndexError, "ranks[1] is 32, which is out of range"),
        ("s.ints().take(np.array([[0, 1], [-33, 2]]))", IndexError, "ranks[1, 0] is -33"),
        ("s.ints().take(np.array([2**64 - 1], 'u8'))", IndexError, "is 18446744073709551615"),
        ("s.take([1, 2**70])", IndexError, "ranks[1]"),
        ("s.take([1, 2.0])", TypeError, "ranks[1] is 2.0, not an integer"),
        ("s.take(np.ones(2))", TypeError, "not an array of float64"),
        ("s.take(np.ones(2, bool))", TypeError, "not an array of bool"),
        ("s.take(np.ma.array([1, 2], mask=[0, 1]))", ValueError, "masked"),
        ("s.ints().indices(np.array([0, 64]))", ValueError, "words[1] is 64"),
        ("s.ints().indices(np.array([0, 3, -1]))", ValueError, "words[2] is -1"),
        ("s.ints().indices(np.array([0, 1]))", ValueError, "words[1] is 1, which is not in"),
        ("s[1:].ints().indices(np.array([0]))", ValueError, "words[0] is 0"),
        ("s.indices(np.array([[0, 0, 0, 0, 2, 0]]))", ValueError, "words[0] is [0, 0, 0, 0, 2, 0]"),
        ("s.indices(np.full((1, 6), 2**32))", ValueError, "words[0]"),
        ("s.indices(np.full((1, 6), 0.5))", ValueError, "words[0]"),
        ("s.indices(np.zeros((2, 5), int))", ValueError, "shape (..., 6)"),
    ],
)
def test_a_bad_entry_is_named(engine, call, error, message):
    with pytest.raises(error, match=re.escape(message)):
        eval(call, {"s": engine.cycle(6, 4), "np": np})


def test_a_bad_entry_deep_in_a_long_array_is_named(kernel):
    entries = np.zeros(50_000, np.int64)
    entries[[43_210, 44_000]] = 2**20
    with pytest.raises(IndexError, match=re.escape("ranks[43210]")):
        graygen.cycle(20).ints().take(entries)
    with pytest.raises(ValueError, match=re.escape("words[43210]")):
        graygen.cycle(20).ints().indices(entries)


def test_nested_lists_keep_their_shape(engine):
    s, ranks = engine.cycle(3), [[1, 2], [3, 4]]
    for view in s, s.ints(), s.strings():
        assert view.indices(view.take(ranks).tolist()).tolist() == ranks


def test_a_numpy_float_equals_an_integer_among_huge_ones(engine):
    assert engine.cycle(2000).ints().index(np.float64(3)) == 2
