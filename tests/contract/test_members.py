"""Every member, view and slice of a sequence, for every family and on both engines.

The expected words are the reference engine's, which tests/codes checks against the definitions.
"""

import copy
import itertools
import operator
import pickle
from functools import cache

import numpy as np
import pytest
from samples import CALLS, LONG, SAMPLES, SMALL, make, oracle, window
from support import differences, distance, number_of, rows, slow, swaps_of

from graygen._families import FAMILIES

VIEWS = ["", ".digits()", ".ints()", ".strings('|')"]


def test_every_family_has_samples(engine):
    assert set(SAMPLES) == set(FAMILIES)
    for family, samples in SAMPLES.items():
        assert all(samples)
        for call in *samples.small, *samples.huge, *samples.long, *samples.commands.values():
            assert make(call, engine)._engine.family is family
        assert all(2 < make(call, engine).size <= 200 for call in samples.small)
        assert all(make(call, engine).size >= 2**63 for call in samples.huge)


@cache
def words_of(call):
    return list(window(oracle(call)))


@pytest.mark.parametrize("call", CALLS)
def test_the_words_are_distinct_and_k_changes_apart(engine, call):
    whole = make(call, engine)
    s, digits = window(whole), words_of(f"{call}.digits()")
    assert len(set(digits)) == len(digits) == len(s)
    assert set(map(distance, digits, digits[1:])) == {s.k}
    assert all(map(int.__lt__, np.max(digits, 0).tolist(), s.radices))
    assert s.n == len(digits[0]) and s.radices == tuple(map(len, s.pools))
    assert s.is_cycle == (distance(digits[0], digits[-1]) == s.k)
    assert tuple(whole._engine.plan) == tuple(oracle(call)._engine.plan)


@pytest.mark.parametrize("call", CALLS)
def test_the_views_spell_the_same_words(engine, call):
    s, digits = window(make(call, engine)), words_of(f"{call}.digits()")
    way = -1 if s._engine.code.fastest == "first" else 1
    letters = [[pool[d] for pool, d in zip(s.pools, word, strict=True)] for word in digits]
    assert list(s.ints()) == [number_of(word[::way], s.radices[::way]) for word in digits]
    assert list(s.strings("|")) == ["|".join(map(str, word)) for word in letters]
    subsets = [tuple(np.repeat(range(s.n), word).tolist()) for word in digits]
    assert list(s.subsets(range(s.n))) == subsets
    assert list(map(s.subsets(range(s.n)).index, subsets)) == list(range(s.size))


@pytest.mark.sampled
@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("view", VIEWS)
def test_all_ways_to_the_words_agree(engine, call, view):
    for step in 1, -1, 3, -2:
        s, words = window(make(call + view, engine))[::step], words_of(call + view)[::step]
        dtype = object if view == ".ints()" and max(words) >= 2**63 else None
        assert list(s) == words == [s[i] for i in range(s.size)] == list(reversed(s))[::-1]
        assert list(map(repr, s)) == list(map(repr, words))  # this lets tuples be reused
        assert list(map(hash, s)) == list(map(hash, words))
        array = s.to_numpy(dtype)
        assert rows(array) == rows(s.take(range(s.size), dtype)) == words
        assert rows(np.concatenate(list(s.chunks(7, dtype)))) == words
        assert [word for part in s.split(3) for word in part] == words
        assert (s.index(words[-1]), words[0] in s[1:]) == (s.size - 1, False)
        for given in words, array, array.astype(object):
            assert s.indices(given).tolist() == list(range(s.size))
        assert s[1:].indices(array, missing=-1).tolist() == list(range(-1, s.size - 1))


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("step", [1, -1])
def test_changes_lead_from_each_word_to_the_next(engine, call, step):
    s, words = window(make(call, engine)).digits()[::step], words_of(f"{call}.digits()")[::step]
    for wrap in {False, s.is_cycle}:
        expected = differences(words + words[:wrap])
        assert list(s.changes(wrap=wrap)) == expected
        steps = np.stack(s.change_arrays(wrap=wrap), -1).tolist()
        assert steps == [list(map(list, step)) for step in expected]


@pytest.mark.parametrize("call", CALLS)
def test_swaps_are_the_positions_of_the_changes_or_are_refused(engine, call):
    whole, words = window(make(call, engine)), words_of(f"{call}.digits()")
    if call.startswith(("cycle", "product", "grid")):
        for s in whole, whole[:0]:
            with pytest.raises(ValueError, match=r"use changes\(\)"):
                s.swaps()
        return
    for step, wrap in itertools.product((1, -1), {False, whole.is_cycle}):
        if wrap and "permutations" not in call and np.ptp([words[0], words[-1]], 0).max() > 1:
            with pytest.raises(ValueError, match="moves several units"):
                whole[::step].swaps(wrap=True)
            continue
        expected = swaps_of(whole, differences(words[::step] + words[::step][:wrap]))
        pairs = whole[::step].swaps(wrap=wrap)
        assert list(whole.ints()[::step].swaps(wrap=wrap)) == expected and next(pairs)
        assert list(pickle.loads(pickle.dumps(pairs))) == list(copy.copy(pairs)) == expected[1:]
        assert operator.length_hint(pairs) == len(expected) - 1 == len(list(pairs))
    assert list(whole[:0].swaps(wrap=True)) == list(whole[:1].swaps()) == []
    with pytest.raises(ValueError, match="slice with step 1"):
        whole[::2].swaps()


@pytest.mark.parametrize("call", CALLS)
def test_they_are_values(engine, call):
    s = make(call, engine)
    assert repr(s).replace("range(0, ", "range(") == f"graygen.{call}"
    assert hash(s) == hash(make(call)) and sum(s == make(other) for other in CALLS) == 1
    for view in VIEWS:
        part = make(call + view, engine)[::-2]
        assert make(repr(part).removeprefix("graygen.")) == part
        for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
            assert pickle.loads(pickle.dumps(part, protocol)) == part
    for items in iter(window(s)), window(s).changes():
        next(items)
        assert list(pickle.loads(pickle.dumps(items))) == list(copy.copy(items)) == list(items)


@pytest.mark.parametrize("call", [samples.huge[0] for samples in SAMPLES.values()])
def test_dask(engine, call):
    pytest.importorskip("dask.array")
    assert rows(window(make(call, engine)).to_dask(7).compute()) == words_of(call)


@pytest.mark.native
@pytest.mark.parametrize("call", SMALL)
def test_a_walk_starts_at_any_rank_and_goes_either_way(call):
    s, words = make(call), words_of(call)
    for start, step in itertools.product(range(s.size), (1, -1)):
        assert list(s[start::step]) == words[start::step]


@pytest.mark.parametrize("call", CALLS)
def test_a_word_that_is_kept_never_changes(engine, call):
    for every in 2, 3, 7:
        kept = list(itertools.islice(window(make(call, engine)), 0, None, every))
        assert kept == words_of(call)[::every]


@pytest.mark.sampled
@pytest.mark.native
@pytest.mark.parametrize("step", [1, slow(-1)])
@pytest.mark.parametrize("call", LONG)
def test_long_outputs_equal_the_words_at_their_ranks(kernel, call, step):
    """`take` uses the closed form, and none of the accelerators of `fill` and of loops."""
    whole = make(call)
    for start in 0, whole.size // 7:
        s = whole[::step][start:][: 400_000 // whole.n if whole.size < 2**64 else 3000]
        expected = s.take(np.arange(s.size))
        for dtype in expected.dtype, np.uint64 if expected.ndim == 1 else np.int32:
            guarded = np.full(expected.size + 65, 77, dtype)
            for _ in range(2):  # the second call meets the tables that the first has kept
                assert s.fill(guarded[1:-64]) == s.size
                assert (guarded[1:-64] == expected.ravel()).all()
                assert guarded[0] == 77 and (guarded[-64:] == 77).all()
        assert all(a == b for a, b in zip(s, rows(expected), strict=True))
        assert list(map(hash, s)) == list(map(hash, rows(expected)))
        steps = np.stack(s.digits().change_arrays(), -1).tolist()
        assert [list(map(list, step)) for step in s.digits().changes()] == steps
