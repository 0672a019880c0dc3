"""The public Cython interface, from a module compiled against the installed package."""

import pytest
from support import differences

import graygen
from graygen import reference

pytestmark = [pytest.mark.native, pytest.mark.compiler]


CYCLES = [((2,) * 6, 1), ((2,) * 7, 3), ((2,) * 6, 4), ((3,) * 4, 2), ((3, 5, 1, 2, 4), 3)]


@pytest.mark.slow
@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(("sizes", "k"), CYCLES)
def test_a_stepper_goes_round_the_cycle(replay, engine, sizes, k, direction):
    words = list(reference.product(*map(range, sizes), k=k))[::direction]
    s = engine.product(*map(range, sizes), k=k)[::direction]
    assert replay(s) == (words, differences(words))
    assert replay(s, wrap=True) == (words + words[:1], differences(words + words[:1]))


@pytest.mark.slow
def test_it_starts_from_any_slice_of_any_view(replay):
    s, oracle = graygen.cycle(100, 3, "ACGT").strings(), reference.cycle(100, 3, 4)
    window = slice(4**99 - 20, 4**99 + 20)
    assert replay(s[window]) == (list(oracle[window]), differences(list(oracle[window])))
    assert replay(s[5:6]) == ([oracle[5]], [])
    assert replay(graygen.cycle(0)) == ([()], [])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sequence", "wrap", "error"),
    [
        ([(0,), (1,)], False, TypeError),
        (graygen.cycle(3)[:0], False, ValueError),
        (graygen.cycle(3)[::2], False, ValueError),
        (graygen.cycle(3)[:3], True, ValueError),
    ],
    ids=["list", "empty", "strided", "open"],
)
def test_what_has_no_steps_is_refused(replay, sequence, wrap, error):
    with pytest.raises(error):
        replay(sequence, wrap)
