"""Arguments that could be misread: masks, frames, NaNs, and NumPy's variable-width strings."""

import array
import pickle
from collections import deque
from datetime import date
from decimal import Decimal

import numpy as np
import pytest

import graygen


class Wrapped:
    """Has nothing but __array__."""

    def __init__(self, items):
        self.items = items

    def __array__(self, dtype=None, copy=None):
        return np.array(self.items, dtype)


@pytest.fixture(params=["pandas", "polars"])
def library(request):
    return pytest.importorskip(request.param)


MASK = [True, False]
DAYS = [date(2020, 1, 1), date(2020, 1, 2)]


@pytest.mark.parametrize(
    "mask",
    [
        *(MASK, tuple(MASK), deque(MASK), [MASK], [0, True], Wrapped(MASK), np.True_),
        *(np.array(MASK), np.array(MASK, object), list(np.array(MASK)), [np.array(MASK)]),
        *([np.array(True)], memoryview(np.array(MASK)), np.zeros(0, bool)),
    ],
    ids=lambda mask: type(mask).__name__,
)
def test_a_mask_is_no_list_of_ranks(engine, mask):
    for s in engine.cycle(3), engine.cycle(70).ints():
        with pytest.raises(TypeError, match="flatnonzero"):
            s.take(mask, object)
    with pytest.raises(TypeError):
        graygen.encode(mask)


def test_a_series_of_booleans_is_a_mask(engine, library):
    for mask in library.Series(MASK), library.DataFrame({"a": MASK}):
        with pytest.raises(TypeError, match="flatnonzero"):
            engine.cycle(3).take(mask)
    assert engine.cycle(3).ints().take(array.array("b", [1, 2])).tolist() == [1, 3]


def test_whatever_has_an_array_is_one(engine):
    s, words = engine.cycle(2), [[0, 0], [0, 1], [1, 1], [1, 0]]
    assert s.indices(Wrapped(words)).tolist() == [0, 1, 2, 3]
    assert s.take(Wrapped([3, 1])).tolist() == [[1, 0], [0, 1]]
    assert graygen.encode(Wrapped([2, 3])).tolist() == [3, 2]
    assert graygen.verify(Wrapped(words)) and not graygen.verify(Wrapped(sorted(words)))
    long = engine.cycle(70).ints()
    assert long.indices(long[5:8]).tolist() == [5, 6, 7]


@pytest.mark.parametrize(
    "pools",
    [
        ([0, 1], [0, 1, 2]),
        ("ab", [0.5, 1.5]),
        ([1, 2], DAYS),
        (DAYS, DAYS),
        ([2**53, 2**53 + 1], [0.5, 1.5]),
    ],
)
def test_the_words_of_a_frame_are_its_rows(engine, library, pools):
    s = engine.product(*pools)
    frame = library.DataFrame(dict(zip("xy", map(list, zip(*s, strict=True)), strict=True)))
    assert s.indices(frame).tolist() == list(range(len(s)))
    assert s.take(library.DataFrame({"7": [1, 0]})).tolist() == [[list(s[1])], [list(s[0])]]


def test_no_column_is_rounded_or_recast(engine, library):
    def series(values):
        return library.Series(values, dtype="Int64" if library.__name__ == "pandas" else None)

    s = engine.cycle(60).ints()
    assert s.indices(series([2**59 + 1, None]), missing=-1).tolist() == [s.index(2**59 + 1), -1]
    s = engine.product([2**60, 2**60 + 1], [0, 1])
    frame = library.DataFrame({"a": series([2**60 + 1, None]), "b": series([0, 0])})
    assert s.indices(frame, missing=-1).tolist() == [3, -1]
    with pytest.raises(TypeError, match="flatnonzero"):
        s.take(library.DataFrame({"a": MASK, "b": [2, 3]}))


NANS = {
    "float": lambda: float("nan"),
    "float32": lambda: np.float32("nan"),
    "complex": lambda: complex("nan"),
    "decimal": lambda: Decimal("nan"),
    "time": lambda: np.datetime64("NaT", "s"),
    "in a tuple": lambda: (1, float("nan")),
    "deep in a tuple": lambda: ((float("nan"),),),
    "in a list": lambda: [float("nan")],
}


@pytest.mark.parametrize("name", NANS)
def test_all_nans_are_one_letter(engine, name):
    nan = NANS[name]
    other = {"time": np.datetime64(1, "s"), "float32": np.float32(1)}.get(name, 0.5)
    s = engine.cycle(2, 1, [other, nan()])
    assert s.indices(s.to_numpy()).tolist() == [0, 1, 2, 3]
    assert s.index((nan(), other)) == 3 and pickle.loads(pickle.dumps(s)) == s
    assert engine.cycle(2, 1, [other, nan()], first=(nan(), other)).digits()[0] == (1, 0)
    assert graygen.verify(s.to_numpy(), pools=s.pools).radices == (2, 2)
    for others in [], range(2, 40):
        with pytest.raises(ValueError, match="repeats the letter"):
            engine.product([nan(), *others, nan()])


def test_a_stored_pool_of_two_nans_still_loads():
    stored = (  # 0.1.0's pickle of product([float("nan"), float("nan")]), in protocol 2
        b"\x80\x02cgraygen._pickles\nrestore_sequence"
        b"\nq\x00(K\x01G\x7f\xf8\x00\x00\x00\x00\x00\x00G\x7f\xf8\x00\x00\x00\x00\x00\x00\x86q\x01\x85q\x02K\x01X\x04\x00\x00"
        b"\x00autoq\x03NX\x07\x00\x00\x00lettersq\x04X\x00\x00\x00\x00q\x05c__buil"
        b"tin__\nxrange\nq\x06K\x00K\x02K\x01\x87q\x07Rq\x08tq\tRq\n."
    )
    s = pickle.loads(stored)
    assert np.isnan(s.to_numpy()).all() and list(map(s.index, s)) == [0, 1]
    pool = (1, float("nan")), (1, float("nan"))
    s = graygen._pickles.restore_sequence(1, (pool,), 1, "auto", None, "letters", "", range(2))
    assert list(s) == [(letter,) for letter in pool]


@pytest.mark.skipif(np.__version__ < "2", reason="NumPy 2 brought StringDType")
@pytest.mark.parametrize("spell", [lambda kind: kind, lambda kind: kind(), lambda kind: "T"])
def test_variable_width_strings(engine, spell):
    kind = np.dtypes.StringDType
    s = engine.product(["a", "bb\0"], "xyz")
    for view in s, s.strings(" "), engine.cycle(3).strings():
        words = view.to_numpy(spell(kind))
        assert words.dtype == kind() and words.tolist() == np.array(list(view), object).tolist()
        assert view.indices(words).tolist() == list(range(len(view)))
        for made in view.take([0, 1], spell(kind)), next(view.chunks(2, spell(kind))):
            assert made.dtype == kind() and np.array_equal(made, words[:2])
        assert np.array_equal(view.to_dask(4, spell(kind)).compute(scheduler="sync"), words)
    assert graygen.verify(s.to_numpy(spell(kind)))
    for numbers in engine.cycle(2), engine.product("ab", range(3)), engine.product("ab", [3, 5]):
        with pytest.raises(ValueError, match="cannot hold"):
            numbers.to_numpy(spell(kind))


@pytest.mark.parametrize(
    ("view", "word", "hint"),
    [
        ("digits", [0, 1], "tuple(...)"),
        ("digits", np.array([0, 1]), "tuple(...)"),
        ("digits", "01", ".strings()"),
        ("strings", 1, ".ints()"),
        ("ints", (0, 1), "for tuples"),
    ],
)
def test_a_word_of_another_form_gets_a_hint(engine, view, word, hint):
    with pytest.raises(ValueError, match="not in this sequence") as raised:
        getattr(engine.cycle(2), view)().index(word)
    assert hint in str(raised.value)
