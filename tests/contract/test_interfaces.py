"""`Stepper`, Numba and the command line, for every family."""

import math
from functools import cache

import numpy as np
import pytest
from samples import CALLS, COMMANDS, LONG, make, oracle, window
from support import differences, rows, swaps_of

import graygen


@pytest.mark.slow
@pytest.mark.sampled
@pytest.mark.native
@pytest.mark.compiler
@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("direction", [1, -1])
def test_a_stepper_shows_every_word_and_step(replay, engine, call, direction):
    s, words = window(make(call, engine))[::direction], list(window(oracle(call)).digits())
    for wrap in {False, s.is_cycle}:
        expected = words[::direction] + words[::direction][:wrap]
        assert replay(s, wrap=wrap) == (expected, differences(expected))


@pytest.mark.native
@pytest.mark.slow
def test_compiled_code_takes_any_of_them():
    from agreement import agree, numba, passed
    from test_numba_loops import kept, swaps

    @numba.njit
    def ends(s):
        return s[-1], s[-2], s[1]

    def as_integers(s):
        is_taken = all(type(letter) is int and abs(letter) < 2**63 for letter in s[0])
        return s if is_taken else s.digits()

    sequences = [as_integers(made(call)) for call in CALLS for made in (make, oracle)]
    parts = [part for s in sequences for part in (s, s[::-1], s[s.size // 3 :], s.digits()[:-1])]
    agree(passed, [(s, wrap) for s in parts for wrap in (False, True)], [ValueError])
    agree(ends, [(s[::step],) for s in parts for step in (1, -2) if s.size > 5])
    agree(kept, [(s[::step][:70],) for s in parts for step in (1, -2)])
    agree(swaps, [(s[:70], wrap) for s in parts for wrap in (False, True)], [ValueError])


@cache
def compiled_copiers():
    """Return jitted functions that copy a sequence's words, numbers, steps or swaps to an array."""
    from agreement import numba

    def words(s, out):
        for i, word in enumerate(s):
            for j, letter in enumerate(word):
                out[i, j] = letter
        return out

    def numbers(s, out):
        for i, number in enumerate(s):
            out[i] = number
        return out

    def changes(s, out, wrap):
        for i, step in enumerate(s.changes(wrap=wrap)):
            for j, (position, old, new) in enumerate(step):
                out[i, j, 0], out[i, j, 1], out[i, j, 2] = position, old, new
        return out

    def swaps(s, out):
        for i, (a, b) in enumerate(s.swaps()):
            out[i, 0], out[i, 1] = a, b
        return out

    return tuple(map(numba.njit, (words, numbers, changes, swaps)))


@pytest.mark.native
@pytest.mark.slow
@pytest.mark.parametrize("call", LONG)
def test_long_compiled_loops_give_the_words_at_their_ranks(call):
    """`take` uses the closed form, and none of the accelerators behind compiled loops."""
    words, numbers, changes, swaps = compiled_copiers()
    whole = make(call)
    count = 1_000_000 // max(whole.n, 10) if whole.size < 2**64 else 4000
    for s in whole[:count], whole[::-1][whole.size // 7 :][:count], whole[::3][: count // 9]:
        expected = s.take(np.arange(s.size)).astype(np.int64)
        if expected.ndim == 2 or math.prod(s.radices) <= 2**63:
            copy = words if expected.ndim == 2 else numbers
            assert np.array_equal(copy(s, np.zeros_like(expected)), expected)
        if s.size < 2 or whole.index(s[1]) == 3:
            continue
        # Only a view of letters has its letters in its changes.
        s = s if expected.shape[1:] == (s.n,) else s.digits()
        for wrap in {False, s.is_cycle}:
            letters = s.take(np.arange(s.size + wrap) % s.size).astype(np.int64)
            step, position = np.nonzero(letters[1:] != letters[:-1])
            triples = np.stack([position, letters[step, position], letters[step + 1, position]], 1)
            triples = triples.reshape(-1, s.k, 3)
            assert np.array_equal(changes(s, np.zeros_like(triples), wrap), triples)
        if s._engine.family.swaps:
            pairs = np.array(swaps_of(s, triples[: s.size - 1].tolist()))
            assert np.array_equal(swaps(s, np.zeros_like(pairs)), pairs)


@pytest.mark.parametrize(("options", "call"), COMMANDS)
def test_the_command_line(cli, options, call):
    s = oracle(call)
    assert cli(f"size {options}").out == f"{s.size}\n"
    assert cli(f"generate {options} --format csv").out.split() == list(s.strings(","))
    numbers = cli(f"generate {options} --format int --reverse --skip 1").out.split()
    assert list(map(int, numbers)) == list(s.ints()[-2::-1])
    assert cli(f"generate {options} -o a.npy").status == 0 and rows(np.load("a.npy")) == list(s)
    lines = cli(f"generate {options}").out.splitlines()
    assert [line.replace(" ", "") for line in lines] == [x.replace(",", "") for x in s.strings(",")]
    assert cli(f"rank {options} '{lines[-1]}' '{lines[1]}'").out == f"{s.size - 1}\n1\n"
    assert graygen.verify(make(call), s.k, cyclic=s.is_cycle)
