"""At any rank, every way to get words agrees with the reference engine's indexing."""

import functools
from math import prod

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import differences, distance, number_of

import graygen

ENDS = ["last", "first"]
SIZES = st.one_of(
    st.builds(lambda p, n: [p] * n, st.sampled_from([2, 2, 3, 4, 5, 6, 7]), st.integers(1, 80)),
    st.builds(lambda p, n: [p] * n, st.sampled_from([256, 257, 2**31]), st.integers(1, 5)),
    st.lists(st.sampled_from([1, 2, 2, 2, 3, 4, 5, 9, 300, 2**31 - 1]), min_size=1, max_size=60),
)


@st.composite
def codes(draw):
    """A function from an engine to a sequence."""
    sizes = draw(SIZES)
    k = draw(st.just(1) | st.integers(1, max(sum(size > 1 for size in sizes), 1)))
    orders = ["auto"] + ["reflected"] * (k == 1) + ["modular"] * (len(set(sizes)) == 1)
    order = draw(st.sampled_from(orders))
    first = draw(st.none() | st.tuples(*(st.integers(0, size - 1) for size in sizes)))
    options = {"k": k, "order": order, "first": first, "fastest": draw(st.sampled_from(ENDS))}
    return lambda engine: engine.product(*map(range, sizes), **options)


def falling(code):
    """The step of a slice of a word from its slowest end."""
    return -1 if code._engine.code.fastest == "first" else 1


def numbers_of(words, code):
    return [number_of(word[:: falling(code)], code.radices[:: falling(code)]) for word in words]


def seams(code):
    """Ranks at which many counter digits wrap, or a machine word overflows."""
    plan = graygen.reference.product(*code.pools[:: falling(code)], k=code.k)._engine.plan
    counter = [plan.sizes[position] for position in plan.lifts + plan.pairs + plan.base]
    weights = [prod(counter[i:]) for i in range(len(counter) + 1)]
    return st.one_of(
        st.sampled_from([2**31, 2**32, 2**63, 2**64]),
        st.sampled_from(weights),
        st.builds(lambda w, x: x // w * w, st.sampled_from(weights), st.integers(0, code.size)),
    )


def check_window(window, expected):
    numbers = numbers_of(expected, window)
    assert list(window) == [window[i] for i in range(len(expected))] == expected
    assert list(map(hash, window)) == list(map(hash, expected))  # lets tuples be reused
    assert list(map(window.index, expected)) == list(range(len(expected)))
    assert list(map(tuple, window.to_numpy().tolist())) == expected
    assert list(window.ints()) == window.ints().to_numpy(object).tolist() == numbers
    assert list(window.strings(" ")) == [" ".join(map(str, word)) for word in expected]
    steps = differences(expected)
    assert list(window.changes()) == steps
    assert np.stack(window.change_arrays(), -1).tolist() == [list(map(list, s)) for s in steps]


@pytest.mark.slow
@settings(max_examples=150)
@given(make=codes(), data=st.data())
def test_windows_across_seams(engine, make, data):
    code, oracle = make(engine), make(graygen.reference)
    start = max(data.draw(seams(code)) % (code.size + 1) - data.draw(st.integers(1, 8)), 0)
    expected = [oracle[rank] for rank in range(code.size)[start : start + 12]]
    assert set(map(distance, expected, expected[1:])) <= {code.k}
    check_window(code[start : start + 12], expected)
    check_window(code[start : start + 12][::-1], expected[::-1])


@pytest.mark.parametrize("rank", [2**31, 2**32, 2**63, 2**64])
@pytest.mark.parametrize(
    ("p", "n", "k"),
    [(2, 64, 1), (2, 65, 1), (2, 64, 7), (2, 65, 6), (2, 66, 41), (3, 41, 4), (4, 33, 33)],
)
def test_windows_at_the_ends_of_machine_words(engine, p, n, k, rank):
    expected = list(graygen.reference.cycle(n, k, p)[rank - 5 : rank + 5])
    check_window(engine.cycle(n, k, p)[rank - 5 : rank + 5], expected)


@settings(max_examples=60)
@given(make=codes(), data=st.data(), stride=st.integers(-(2**70), 2**70).filter(bool))
def test_strided_windows(engine, make, data, stride):
    code, oracle = make(engine), make(graygen.reference)
    start = data.draw(seams(code)) % code.size
    expected = [oracle[rank] for rank in range(code.size)[start::stride][:9]]
    window = code[start::stride][:9]
    assert list(window) == list(map(tuple, window.to_numpy().tolist())) == expected
    assert list(window.ints()) == numbers_of(expected, code)


@settings(max_examples=100)
@given(make=codes(), data=st.data(), count=st.integers(1, 30_000), backward=st.booleans())
def test_long_bulk_windows_equal_stepping(kernel, make, data, count, backward):
    """Long enough for tiles. The reference checks the ends, and the step joins them."""
    code, oracle = make(graygen), make(graygen.reference)
    start = max(data.draw(seams(code)) % (code.size + 1) - count // 2 - 1, 0)
    window, ends = (s[start : start + count][:: -1 if backward else 1] for s in (code, oracle))
    dtype = data.draw(st.sampled_from([None, np.uint32, np.int64]))
    rows = window.to_numpy(dtype)
    assert (tuple(rows[0]), tuple(rows[-1])) == (ends[0], ends[-1])

    positions, old, new = window.change_arrays()
    assert np.array_equal(np.take_along_axis(rows[:-1], positions, 1), old)
    replayed = rows[:-1].copy()
    np.put_along_axis(replayed, positions, new, 1)
    assert np.array_equal(replayed, rows[1:])
    assert (old != new).all()
    assert np.array_equal(window.take(np.arange(0, len(rows), 7)), rows[::7])

    if prod(code.radices) <= 2**64:
        columns = zip(rows.T.astype(np.uint64), map(np.uint64, code.radices), strict=True)
        columns = list(columns)[:: falling(code)]
        zeros = np.zeros(len(rows), np.uint64)
        numbers = functools.reduce(lambda x, column: x * column[1] + column[0], columns, zeros)
        assert np.array_equal(window.ints().to_numpy(), numbers)
        assert list(window.ints()) == numbers.tolist()
