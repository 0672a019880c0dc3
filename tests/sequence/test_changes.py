"""The change stream, as tuples and as arrays."""

import numpy as np
import pytest
from support import differences

import graygen

CASES = [
    *(((2,) * 7, k) for k in range(1, 8)),
    ((3,) * 4, 1),
    ((3,) * 4, 3),
    ((4,) * 3, 3),
    ((3, 5, 4), 1),
    ((2, 1, 2, 3, 2, 2, 5), 4),
    ((2, 2, 3), 3),
    ((300,), 1),
]


def as_triples(arrays):
    return [tuple(map(tuple, step)) for step in np.stack(arrays, -1).tolist()]


@pytest.mark.sampled
@pytest.mark.parametrize("wrap", [False, True])
@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(("sizes", "k"), CASES)
def test_changes_lead_from_each_word_to_the_next(engine, sizes, k, step, wrap):
    code = engine.product(*map(range, sizes), k=k)[::step]
    words = list(code)
    expected = differences(words + words[:wrap])
    assert list(code.changes(wrap=wrap)) == as_triples(code.change_arrays(wrap=wrap)) == expected


def test_the_closing_step_goes_to_gamma_and_not_on_to_rho(engine):
    # From 01101 to 00000. The paper's phi would lead to 10000.
    assert list(engine.cycle(5, 3).changes(wrap=True))[-1] == ((1, 1, 0), (2, 1, 0), (4, 1, 0))


def test_every_slice_has_its_own_changes(engine):
    code = engine.cycle(5, 3)
    for part in (code[a:b:c] for a in range(32) for b in range(0, 33, 3) for c in (1, -1)):
        words = list(part)
        assert list(part.changes(wrap=part.is_cycle)) == differences(words + words[: part.is_cycle])


def test_tuples_hold_letters_and_arrays_hold_digits(engine):
    code = engine.product("ACGT", [[], [1]], range(10**30, 10**30 + 3), k=2)
    assert list(code.changes()) == differences(list(code))
    assert as_triples(code.change_arrays()) == differences(list(code.digits()))
    assert list(code.ints().changes()) == list(code.digits().changes())


@pytest.mark.parametrize("size", [0, 1])
def test_fewer_than_two_words_make_no_step(engine, size):
    part = engine.cycle(5, 3)[:size]
    assert list(part.changes(wrap=not size)) == []
    assert [array.shape for array in part.change_arrays(wrap=not size)] == [(0, 3)] * 3


@pytest.mark.native
def test_arrays_that_are_written_in_several_pieces():
    positions, old, new = graygen.cycle(22).change_arrays(wrap=True)
    ranks = np.arange(1, 2**22)
    assert np.array_equal(1 << (21 - positions[:-1, 0].astype(int)), ranks & -ranks)
    assert (positions[-1], old[-1], new[-1]) == (0, 1, 0)


def test_one_word_of_a_longer_cycle_does_not_wrap(engine):
    with pytest.raises(ValueError, match="needs a cycle"):
        engine.cycle(3)[2:3].changes(wrap=True)
