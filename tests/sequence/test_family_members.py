"""Every member of a sequence, on the families other than the paper's."""

import copy
import itertools
import pickle

import numpy as np
import pytest
from support import differences

import graygen

CALLS = [
    "cycle(7, k=3, order='balanced').strings()",
    "cycle(64, order='long-run', fastest='first').ints()",
    "fixed_weight(7, 3)",
    "fixed_weight(7, 4, fastest='first').ints()",
    "fixed_weight(200, 71).strings()",
    "fixed_weight(6, 2).subsets('uvwxyz')",
    "combinations(range(7), 3)",
    "combinations(range(-300, 900, 6), 71)",
    f"combinations(range({2**70}, {2**70 + 6}), 3)",
    "combinations((0.5, 1.5, 2.5, 3.5), 2)",
    "combinations(('a', 'bb', None, 7), 3)",
    "permutations('abcd')",
    "permutations('abcd').strings('-')",
    "permutations((5, -1, 9, 700))",
    "permutations(range(5)).ints()",
    "permutations(range(40))",
]


def part(s):
    return s[s.size // 3 :][:50] if s.size > 200 else s


def rows(array):
    return [tuple(x) if isinstance(x, list) else x for x in array.tolist()]


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("step", [1, -1, 3, -2])
def test_all_ways_to_the_words_agree(engine, call, step):
    s = part(eval(f"engine.{call}"))[::step]
    words = [*part(eval(f"graygen.reference.{call}"))][::step]
    assert list(s) == words == rows(s.to_numpy()) == rows(s.take(range(s.size)))
    assert list(map(repr, s)) == list(map(repr, words))  # this lets tuples be reused
    assert list(map(hash, s)) == list(map(hash, words))
    assert rows(np.concatenate(list(s.chunks(4)))) == words == [w for x in s.split(3) for w in x]
    for given in words, s.to_numpy(), s.to_numpy(object):
        assert s.indices(given).tolist() == list(range(s.size))
    assert s[1:].indices(s.to_numpy(), missing=-1).tolist() == list(range(-1, s.size - 1))
    if abs(step) == 1:
        steps = np.stack(s.change_arrays(), -1).tolist()
        assert steps == [list(map(list, step)) for step in differences(list(s.digits()))]


@pytest.mark.parametrize("call", CALLS)
def test_they_are_values(engine, call):
    s = eval(f"engine.{call}")
    assert repr(s).replace("(0, ", "(") == f"graygen.{call}" and hash(s) == hash(eval(repr(s)))
    assert sum(s == eval(f"graygen.{other}") for other in CALLS) == 1
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        assert pickle.loads(pickle.dumps(s[::-2], protocol)) == s[::-2]
    for items in iter(part(s)), part(s).changes():
        next(items)
        assert list(pickle.loads(pickle.dumps(items))) == list(copy.copy(items)) == list(items)


@pytest.mark.parametrize("call", CALLS[1:2] + CALLS[6:8] + CALLS[-2:])
def test_dask(engine, call):
    pytest.importorskip("dask.array")
    s = part(eval(f"engine.{call}"))
    assert rows(s.to_dask(7).compute()) == list(s)


@pytest.mark.parametrize(
    "call", ["to_numpy()", "fill(bytearray(9))", "chunks(2)", "take([0])", "indices([()])"]
)
def test_subsets_of_unequal_size_make_no_array(engine, call):
    with pytest.raises(ValueError, match=r"differ in size.*\.digits\(\)"):
        eval(f"engine.cycle(3).subsets(range(3)).{call}")


def test_rows_that_are_no_words_are_missing(engine):
    wrong = np.array([[1, 0], [1, 1], [0, 4], [-1, 2], [0, 2]] * 500)
    assert engine.combinations(range(4), 2).indices(wrong, missing=-1).tolist() == (
        [-1, -1, -1, -1, 2] * 500
    )
    found = engine.permutations(range(2)).indices(wrong, missing=-1)
    assert found.tolist() == [1, -1, -1, -1, -1] * 500


@pytest.mark.parametrize(("n", "r"), [(3, 0), (0, 0), (3, 3), (3, 5), (0, 2)])
def test_arrays_at_the_edges(engine, n, r):
    s, words = engine.combinations(range(n), r), list(itertools.combinations(range(n), r))
    assert s.to_numpy().shape == (len(words), r) and rows(s.to_numpy()) == words
    assert s.indices(s.to_numpy()).tolist() == list(range(len(words)))
    assert s.fill(np.zeros((2, r), int)) == len(words)
    assert s.change_arrays()[0].shape == (0, 2)


@pytest.mark.native
@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    "call",
    [
        *(f"fixed_weight({x})" for x in ("20, 9", "300, 2", "40, 37", "200, 71", "4096, 1")),
        *(f"fixed_weight({x}).ints()" for x in ("20, 10", "64, 3", "63, 58, fastest='first'")),
        *(f"combinations({x})" for x in ("range(21), 8", "range(300), 3", "range(9, 209), 71")),
        "fixed_weight(20, 7).subsets([i * i - 50 for i in range(20)])",
        *(f"permutations(range({n}))" for n in (3, 6, 8, 16, 17, 33, 50, 300)),
        *("permutations([7, -2, 90, 4, 0, 1, 55])", "permutations(range(8)).ints()"),
        *("permutations(range(16)).ints()", "permutations([7, 70_000, 300, 2**30, 0, 1, 5])"),
    ],
)
def test_long_outputs_equal_the_words_at_their_ranks(kernel, call, step):
    """`take` uses the closed form, and none of the runs and tables that `fill` and loops do."""
    whole = eval(call, {**vars(graygen)})
    for start in 0, whole.size // 7:
        s = whole[::step][start:][: 400_000 // whole.n if whole.size < 2**64 else 3000]
        expected = s.take(np.arange(s.size))
        for dtype in expected.dtype, np.uint64 if expected.ndim == 1 else np.int32:
            guarded = np.full(expected.size + 65, 77, dtype)
            for _ in range(2):  # the second call meets the runs that the first has kept
                assert s.fill(guarded[1:-64]) == s.size
                assert (guarded[1:-64] == expected.ravel()).all()
                assert guarded[0] == 77 and (guarded[-64:] == 77).all()
        assert all(a == b for a, b in zip(s, rows(expected), strict=True))
        assert list(map(hash, s)) == list(map(hash, rows(expected)))
        steps = np.stack(s.digits().change_arrays(), -1).tolist()
        assert [list(map(list, step)) for step in s.digits().changes()] == steps


@pytest.mark.native
@pytest.mark.parametrize("call", ["combinations(range(300, 312), 5)", "permutations('abcdef')"])
@pytest.mark.parametrize("every", [2, 3, 7])
def test_a_word_that_is_kept_never_changes(call, every):
    kept = list(itertools.islice(eval(f"graygen.{call}"), 0, None, every))
    assert kept == list(eval(f"graygen.reference.{call}")[::every])
