"""Scores, for every family and on both engines. tests/scores has their other tests."""

import numbers

import pytest
from formulas import DIGIT_FORMS, FORMS, check_reductions, check_sums, check_values, draw
from samples import CALLS, LONG, make, window


def forms_for(s):
    """The forms whose inputs these letters allow, and whose terms stay small."""
    letters = [x for pool in s.pools for x in (*pool[:9], pool[-1])]
    are_small = all(isinstance(x, numbers.Real) and abs(x) < 2**20 for x in letters)
    forms = FORMS if are_small else DIGIT_FORMS
    return forms if max(s.radices) <= 300 else [x for x in forms if x in ("linear", "both")]


@pytest.mark.sampled
@pytest.mark.parametrize("call", CALLS)
def test_every_form_on_every_slice(engine, call):
    whole = window(make(call, engine))[: 3000 // make(call).n]
    for seed, form in enumerate(forms_for(whole)):
        s = whole[:: (1, -1, 3, -2)[seed % 4]]
        arguments = draw(s, form, ("int", "float")[seed // 2 % 2], seed)
        scores = s.scores(**arguments)
        values = check_values(scores, s, arguments)
        assert [scores[0], scores[-1]] == values[[0, -1]].tolist() == scores.take([0, -1]).tolist()
        if seed == len(call) % 3:
            check_reductions(scores, values)
            check_sums(scores, s, values)


@pytest.mark.slow
@pytest.mark.sampled
@pytest.mark.native
@pytest.mark.parametrize("call", LONG)
def test_long_stretches(call):
    whole = make(call)
    for seed, form in enumerate(forms_for(whole)):
        step = (1, -1, 1, 3, -1, -70)[(seed + len(call)) % 6]
        terms = whole.n if form in ("linear", "table") else whole.n**2
        if terms < 10**6:
            s = whole[whole.size // 7 :][::step][: min(2 * 10**6 // terms, 20_000)]
            arguments = draw(s, form, ("float", "int")[seed % 2], seed)
            scores = s.scores(**arguments)
            check_reductions(scores, values := check_values(scores, s, arguments))
            check_sums(scores, s, values)
