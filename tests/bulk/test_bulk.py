"""fill, to_numpy and chunks."""

import array
import ctypes
import mmap

import numpy as np
import pytest

import graygen

GUARD = 0xA5


def rows_of(code):
    return list(map(list, code))


@pytest.mark.parametrize(
    ("pools", "dtype"),
    [
        ([range(2)], "i8"),
        ([range(2**31)], "i8"),
        ([[-1, 1], range(5, 9)], "i8"),
        ([[0, 2**63]], "u8"),
        ([[-1, 2**63]], "O"),
        (["AC", "GT"], "U1"),
        ([["red", "green"], "ab"], "U5"),
        ([[0.5, -1.0]], "f8"),
        ([[False, True]], "?"),
        ([[1, 2], "ab"], "O"),
        ([[1, 2], [0.5]], "O"),
        ([["a", "a\0"]], "O"),
        ([[(1, 2), (3, 4)], [[5], [6]]], "O"),
    ],
)
def test_an_array_holds_the_words_that_iteration_yields(engine, pools, dtype):
    code = engine.product(*pools, repeat=2)[::-1][:40]
    words = np.asarray(code)
    assert (words.dtype, words.shape) == (np.dtype(dtype), (code.size, code.n))
    assert repr(words.tolist()) == repr(rows_of(code))


@pytest.mark.parametrize("dtype", ["i1", "u2", ">i4", "u8", "f4", "c16", "O"])
def test_any_dtype_that_keeps_the_values(engine, dtype):
    for code in engine.cycle(4, 2, 3), engine.cycle(4, 2, 3).ints():
        words = code.to_numpy(dtype)
        assert words.dtype == np.dtype(dtype) and np.array_equal(words, list(code))


def test_the_shapes_and_dtypes_of_views(engine):
    code = engine.cycle(4, 3, "ACGT")
    views = code.digits(), code.ints(), code.strings(), code[:0], engine.cycle(0)
    assert [(words.shape, words.dtype) for words in map(np.asarray, views)] == [
        ((256, 4), "i8"), ((256,), "i8"), ((256,), "U4"), ((0, 4), "U1"), ((1, 0), "i8"),
    ]  # fmt: skip
    assert code.strings().to_numpy().tolist() == list(code.strings())


def test_chunks_are_safe_to_keep(engine):
    code = engine.cycle(5, 2, 3)
    chunks = list(code.chunks(100))
    assert list(map(len, chunks)) == [100, 100, 43]
    assert np.concatenate(chunks).tolist() == rows_of(code)
    assert next(engine.cycle(500, 3).chunks(2)).shape == (2, 500)


@pytest.mark.parametrize(
    "make",
    [
        bytearray,
        lambda size: array.array("q", [0] * size),
        lambda size: mmap.mmap(-1, size),
        lambda size: np.zeros(size, np.int16),
        lambda size: (ctypes.c_uint32 * size)(),
    ],
)
@pytest.mark.parametrize(("size", "count"), [(2, 0), (10, 3), (81, 27), (100, 27)])
def test_fill_stops_when_either_ends(engine, make, size, count):
    code, out = engine.cycle(3, 2, 3, first="111"), make(size)
    assert code.fill(out) == count
    letters = [letter for word in code[:count] for letter in word]
    assert [out[i] for i in range(size)] == letters + [0] * (size - len(letters))


def test_fill_writes_integer_letters(engine):
    spins, out = engine.cycle(9, 3, (-1, 1)), np.zeros((512, 9), np.int8)
    assert spins.fill(out) == 512 and out.tolist() == rows_of(spins)


def read_only():
    out = np.zeros(24, np.uint16)
    out.flags.writeable = False
    return out


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (read_only, ValueError, "read-only"),
        (lambda: np.zeros(24, np.uint8), ValueError, "too narrow"),
        (lambda: np.zeros((8, 4), np.uint16), ValueError, r"shape \(words, 3\)"),
        (lambda: np.zeros((2, 4, 3), np.uint16), ValueError, "shape"),
        (lambda: np.zeros((), np.uint16), ValueError, "shape"),
        (lambda: np.zeros(48, np.uint16)[::2], ValueError, "strided"),
        (lambda: np.zeros((8, 3), np.uint16, order="F"), ValueError, "strided"),
        (lambda: np.zeros(24, np.dtype("u2").newbyteorder()), ValueError, "byte-swapped"),
        (lambda: np.zeros(24), TypeError, "must hold integers"),
        (lambda: np.zeros(24, object), TypeError, "must hold integers"),
        (lambda: [0] * 24, TypeError, "must be an integer buffer"),
    ],
)
def test_an_unfit_buffer_is_refused_untouched(engine, make, error, message):
    out = make()
    with pytest.raises(error, match=message):
        engine.cycle(3, 2, 300).fill(out)
    assert not np.any(out)


def test_fill_refuses_words_that_are_not_integers(engine):
    for code in engine.cycle(3, 1, "ab"), engine.cycle(3).strings():
        with pytest.raises(TypeError, match=r"fill from \.digits\(\)"):
            code.fill(bytearray(24))


@pytest.mark.parametrize("dtype", ["u1", "u2", "u4", "u8"])
@pytest.mark.parametrize(
    ("p", "n", "k"), [(2, 13, 1), (2, 17, 7), (2, 20, 6), (3, 11, 4), (5, 7, 1)]
)
def test_guard_bytes_stay_intact_at_every_alignment(kernel, p, n, k, dtype):
    code = graygen.cycle(n, k, p)[1234:][:5000]
    for view in [code, code.ints()] if dtype in ("u4", "u8") else [code]:
        expected = np.array(list(view), dtype)
        for offset in range(64, 128):
            words = expected[: [0, 1, 2, 3, 70, 2049, 4999, 5000][offset % 8] - offset // 120]
            memory = np.full(words.nbytes + 256, GUARD, np.uint8)
            inside = slice(offset, offset + words.nbytes)
            assert view.fill(memory[inside].view(dtype)) == len(words)
            assert memory[inside].tobytes() == words.tobytes()
            memory[inside] = GUARD
            assert (memory == GUARD).all()


def test_one_sequence_fills_buffers_of_many_kinds_in_turn(kernel):
    """Tiles are kept from one call to the next, and must not outlive their format."""
    code = graygen.cycle(14, 5)
    expected = np.array(list(code))
    for dtype, step in ("u1", 1), ("u1", -1), ("u2", -1), ("u1", 3), ("u8", 1), ("u1", 1):
        assert np.array_equal(code[::step].to_numpy(dtype), expected[::step])
