"""`Stepper`, Numba and the command line, for every family."""

import numpy as np
import pytest
from samples import CALLS, COMMANDS, make, oracle, window
from support import differences, rows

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
    from test_numba import agree, numba, passed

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
