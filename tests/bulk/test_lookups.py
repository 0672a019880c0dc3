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


@pytest.mark.parametrize("sep", ["", ", "])
def test_only_the_exact_text_of_a_word_is_found(engine, sep):
    s = engine.product("ab", "xyz", range(2), k=2).strings(sep)
    word = s[5]
    near = [word[:-1], word + "0", word.upper(), "é" + word[1:], "x" + word[1:], "", word[::-1]]
    near += [word.replace(" ", ","), word.encode()] * bool(sep)
    assert s.indices([*near, word], missing=-1).tolist() == [-1] * len(near) + [5]


def test_a_long_pool_is_read_for_the_first_call_alone(engine):
    class Letter(str):
        compared = 0

        def __eq__(self, other):
            Letter.compared += 1
            return str(self) == other

        __hash__ = str.__hash__

    s = engine.product(map(Letter, range(500)), "ab")
    assert s.take([5], "U3").tolist() == [["2", "b"]] and Letter.compared >= 500
    Letter.compared = 0
    assert s.take([0], "U3").tolist() == [["0", "a"]] and not Letter.compared
    assert s.take([0], object).dtype == object


@pytest.mark.parametrize(
    ("p", "n", "k"),
    [(2, 200, 1), (2, 200, 7), (2, 130, 6), (2, 70, 70), (3, 333, 4), (10**9, 23, 2)],
)
@pytest.mark.parametrize("fastest", ["last", "first"])
def test_long_numbers(p, n, k, fastest):
    rng = random.Random(n)
    options = {"first": [rng.randrange(p) for _ in range(n)], "fastest": fastest}
    s, oracle = (x.cycle(n, k, p, **options).ints() for x in (graygen, graygen.reference))
    seams = [p**i + d for i in (1, 64, n - k, n - k + 1, n - k + 2, n - 1) for d in (-1, 0, 1)]
    ranks = [rank % s.size for rank in [0, -1, *seams, *(rng.randrange(s.size) for _ in range(5))]]
    assert [s[rank] for rank in ranks] == [oracle[rank] for rank in ranks]
    assert [s.index(s[rank]) for rank in ranks] == ranks
