"""`dtype=` and `missing=`."""

import numpy as np
import pytest
from support import differences

import graygen
from graygen import reference


@pytest.mark.parametrize("dtype", [np.int8, np.uint64, ">i2", float, object])
def test_every_array_takes_a_dtype(engine, dtype):
    s, words = engine.cycle(3, 2, 3), list(reference.cycle(3, 2, 3))
    rows, steps = list(map(list, words)), np.array(differences(words))
    for array, expected in (
        (s.take(range(27), dtype=dtype), rows),
        (s.to_dask(5, dtype=dtype).compute(), rows),
        *((chunk, rows[i * 20 : i * 20 + 20]) for i, chunk in enumerate(s.chunks(20, dtype=dtype))),
        *zip(s.change_arrays(dtype=dtype), np.moveaxis(steps, -1, 0).tolist(), strict=True),
    ):
        assert (array.dtype, array.tolist()) == (np.dtype(dtype), expected)


@pytest.mark.native
@pytest.mark.parametrize("dtype", [np.int8, np.float32])
def test_signed_changes_subtract_in_long_arrays_too(dtype):
    positions, old, new = graygen.cycle(21).change_arrays(wrap=True, dtype=dtype)
    assert np.unique(new - old).tolist() == [-1, 1] and (new - old).sum(dtype=int) == 0
    assert np.bincount(positions[:, 0].astype(int)).tolist() == [2, *(2**i for i in range(1, 21))]


def test_dask_arrays_of_other_dtypes_are_other_arrays(engine):
    s = engine.cycle(3)
    assert s.to_dask().name == s.to_dask(dtype="i8").name != s.to_dask(dtype="b").name


@pytest.mark.parametrize(
    "call",
    [
        lambda e: e.cycle(2, 1, 200).take([0], np.int8),
        lambda e: e.cycle(2, 1, 200).chunks(9, np.int8),
        lambda e: e.cycle(2, 1, 200).to_dask(dtype=np.int8),
        lambda e: e.cycle(2, 1, 129)[:3].change_arrays(dtype=np.int8),
        lambda e: e.cycle(129)[:3].change_arrays(dtype=np.int8),
        lambda e: e.cycle(3).change_arrays(dtype=str),
    ],
)
def test_a_dtype_that_is_too_narrow_is_refused_at_the_call(engine, call):
    with pytest.raises(ValueError, match="cannot hold"):
        call(engine)


@pytest.mark.parametrize(
    ("missing", "dtype"), [(-1, np.int64), (0, np.int64), (2**63, np.uint64), (-(2**64), object)]
)
def test_an_absent_word_gives_missing(engine, missing, dtype):
    even = engine.cycle(3, 2)  # 000 110 011 101
    for s, words, expected in (
        (even.ints(), np.array([[6, 1], [-1, 5], [8, 3]]), [[1, None], [None, 3], [None, 2]]),
        (even.ints()[1:], [0, 6, "x", 2**70], [None, 0, None, None]),
        (even, np.array([[0, 1, 1], [0, 2, 0], [1, 0, 0], [1, 0, 1]]), [2, None, None, 3]),
        (even, [(1, 1), (1, 1, 0), None], [None, 1, None]),
        (even.strings(), np.array(["1x0", "110"]), [None, 1]),
        (even.ints()[:0], np.array([0]), [None]),
        (engine.product("ab", "xy"), np.array([["b", "?"], ["b", "x"]]), [None, 3]),
        (engine.cycle(70).ints()[:9], np.array([-1, 3, 99]), [None, 2, None]),
    ):
        found, expected = s.indices(words, missing=missing), np.array(expected, object)
        assert found.dtype == dtype
        assert (
            found.tolist()
            == np.where(np.equal(expected, None), np.array(missing, object), expected).tolist()
        )


def test_missing_widens_the_dtype_if_it_must(engine):
    s, words = engine.cycle(64).ints(), np.array([-1, 2**62])
    assert s.indices(words, missing=-1).tolist() == [-1, 2**63 - 1]
    assert s.indices(np.array([2**63], np.uint64), missing=-1).tolist() == [2**64 - 1]
    with pytest.raises(TypeError, match="missing must be an integer"):
        s.indices(words, missing=float("nan"))
