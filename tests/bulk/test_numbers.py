"""`encode` and `decode`."""

import enum
import random
import types

import numpy as np
import pytest

import graygen
from graygen import _numbers

A003188 = [0, 1, 3, 2, 6, 7, 5, 4, 12, 13, 15, 14, 10, 11, 9, 8, 24, 25, 27, 26, 30, 31, 29, 28]
A006068 = [0, 1, 3, 2, 7, 6, 4, 5, 15, 14, 12, 13, 8, 9, 11, 10, 31, 30, 28, 29, 24, 25, 27, 26]
DTYPES = [*"bBhHiIlLqQ", ">i2", ">u8"]


@pytest.fixture(params=[pytest.param("native", marks=pytest.mark.native), "python"])
def code(request, monkeypatch):
    """An object with `encode` and `decode`."""
    if request.param == "native":
        return graygen
    for name in "encode", "decode":
        function = getattr(_numbers, name)
        monkeypatch.setattr(_numbers, name, getattr(function, "__wrapped__", function))
    return types.SimpleNamespace(encode=_numbers.encode, decode=_numbers.decode)


def test_the_published_terms(code):
    numbers = list(range(24))
    assert list(map(code.encode, numbers)) == code.encode(numbers).tolist() == A003188
    assert list(map(code.decode, numbers)) == code.decode(range(24)).tolist() == A006068


@pytest.mark.parametrize("bits", [1, 2, 31, 62, 63, 64, 65, 128, 129, 10_000])
def test_integers_of_any_size(code, bits):
    for x in 2**bits - 1, 2**bits, random.Random(0).getrandbits(bits):
        assert (code.encode(x), code.decode(x ^ (x >> 1))) == (x ^ (x >> 1), x)


def check_dtype(code, dtype):
    rng, most = random.Random(0), np.iinfo(np.dtype(dtype).type).max
    numbers = [0, 1, most // 2, most // 2 + 1, most, *(rng.randint(0, most) for _ in range(200))]
    codes = [x ^ (x >> 1) for x in numbers]
    for function, given, expected in (code.encode, numbers, codes), (code.decode, codes, numbers):
        array = np.array(given, dtype)
        assert (function(array).dtype, function(array).tolist()) == (array.dtype, expected)
        assert (type(function(array[4])), function(array[4])) == (type(array[4]), expected[4])
        assert array.tolist() == given


@pytest.mark.parametrize("dtype", DTYPES)
def test_each_dtype_to_its_limits(code, dtype):
    check_dtype(code, dtype)


@pytest.mark.parametrize("dtype", "BHIQ")
def test_each_kernel(kernel, dtype):
    check_dtype(graygen, dtype)


SHAPES = [
    *(lambda x: x, lambda x: x.T, lambda x: x[::-1, ::2], lambda x: x.swapaxes(0, 1)[1:]),
    *(lambda x: x[:0], lambda x: x[1, 2, 1, ...], lambda x: np.broadcast_to(x[0, 0], (2, 4))),
]


@pytest.mark.parametrize("shape", SHAPES)
def test_arrays_keep_their_shape(code, shape):
    given, expected = (shape(np.array(x, np.int16).reshape(2, 3, 4)) for x in (range(24), A003188))
    result = code.encode(given)
    assert (type(result), result.dtype, result.shape) == (np.ndarray, np.int16, given.shape)
    assert result.tolist() == expected.tolist()
    out = np.zeros((*given.shape, 2), np.uint8)[..., 0]
    assert code.decode(expected, out=out) is out and out.tolist() == given.tolist()


def test_out_may_be_the_input_or_overlap_it(code):
    for given, out in (slice(24), slice(24)), (slice(24), slice(1, 25)):
        memory = np.arange(25)
        code.encode(memory[given], out=memory[out])
        assert memory[out].tolist() == A003188


def test_lists_and_other_integers(code):
    assert code.encode([[1, 2], [3, 4]]).tolist() == [[1, 3], [2, 6]]
    for numbers, dtype in ([], np.int64), ((4, 2**63), np.uint64), ([4, 2**64], object):
        result = code.encode(numbers)
        assert (result.dtype, result.tolist()) == (dtype, [x ^ (x >> 1) for x in numbers])
    assert code.encode(np.array([4], object)).dtype == object
    assert repr((code.encode(True), code.encode(enum.IntEnum("E", "a b").b))) == "(1, 3)"
    assert code.encode(4, out=np.zeros((), np.uint8)) == 6
    masked = code.encode(np.ma.array([4, -1], np.int8, mask=[0, 1]))
    assert (masked.dtype, masked.tolist()) == (np.int8, [6, None])
    assert code.decode(masked, out=masked).tolist() == [4, None]
    with pytest.raises(ValueError, match="mask"):
        code.decode(masked, out=np.zeros(2, int))


def test_pandas_objects_keep_their_labels(code):
    pandas = pytest.importorskip("pandas")

    def frame(a, b):
        columns = {"a": np.array(a, np.uint8), "b": pandas.array(b, "Int64"), "c": [2**70, 0]}
        return pandas.DataFrame(columns, index=["x", "x"])

    given, expected = frame([4, 255], [2**62, None]), frame([6, 128], [2**62 + 2**61, None])
    expected["c"] = [2**70 + 2**69, 0]
    pandas.testing.assert_frame_equal(code.encode(given), expected)
    pandas.testing.assert_frame_equal(code.decode(expected), frame([4, 255], [2**62, None]))
    pandas.testing.assert_series_equal(code.encode(given["a"]), expected["a"])
    index = code.encode(pandas.RangeIndex(4, name="i"))
    pandas.testing.assert_index_equal(index, pandas.Index([0, 1, 3, 2], name="i"))
    pandas.testing.assert_extension_array_equal(code.encode(given["b"].array), expected["b"].array)
    with pytest.raises(TypeError, match=r"column 'f'.*float"):
        code.encode(pandas.DataFrame({"i": [1], "f": [1.0]}))


@pytest.mark.parametrize("name", ["encode", "decode"])
@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        *((x, ValueError, "negative") for x in (-1, -(2**70), np.int8(-1), [2**70, -1])),
        *((np.array([[0, 1], [-2, 3]], x), ValueError, r"\[1, 0\] is -2") for x in "bhiq"),
        (np.array([0, 9, -2])[::2], ValueError, r"\[1\] is -2"),
        *((x, TypeError, "integer") for x in (1.0, np.float32(1), [1, 2.0], "1", None, {1})),
        *((x, TypeError, "integer") for x in (np.ones(2), np.ones(0), np.ones(2, bool), iter([1]))),
    ],
)
def test_what_is_no_natural_number_is_refused(code, name, given, error, message):
    with pytest.raises(error, match=message):
        getattr(code, name)(given)


@pytest.mark.parametrize(
    ("given", "out", "error"),
    [
        (np.array([1, 2, -3], np.int8), np.full(3, 7, np.int8), ValueError),
        (np.array([1] * 9 + [-3] * 9, np.int16), np.full(18, 7, np.int16), ValueError),
        (np.array([1, 300]), np.full(2, 7, np.uint8), ValueError),
        (np.array([1, 2]), np.full(3, 7), ValueError),
        (np.array([1, 2]), np.broadcast_to(7, 2), ValueError),
        (np.array([1, 2]), np.full(2, 7.0), TypeError),
        (np.array([1, 2]), [7, 7], TypeError),
    ],
)
def test_out_is_untouched_by_a_refusal(code, given, out, error):
    with pytest.raises(error):
        code.encode(given, out=out)
    assert set(out) == {7}
