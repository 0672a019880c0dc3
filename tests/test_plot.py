"""What `plot` draws."""

import numpy as np
import pytest
from matplotlib import pyplot
from support import differences

import graygen


@pytest.fixture(autouse=True)
def closed_figures():
    yield
    pyplot.close("all")


@pytest.mark.parametrize("view", [lambda s: s, list, np.asarray, lambda s: s.strings(), "ints"])
def test_cells_show_letters_and_dots_show_changes(engine, view):
    s = engine.cycle(3, k=2, alphabet=3)
    ax = graygen.plot(s.ints() if view == "ints" else view(s))
    assert ax.images[0].get_array().T.tolist() == list(map(list, s))
    dots = {(rank, i) for rank, step in enumerate(differences(list(s)), 1) for i, _, _ in step}
    assert set(map(tuple, ax.collections[0].get_offsets().tolist())) == dots
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("rank", "position")
    assert [text.get_text() for text in ax.get_legend().texts] == ["changed", "0", "1", "2"]


def test_it_draws_on_the_callers_axes():
    ax = pyplot.subplots()[1]
    assert graygen.plot([0, 1, 3, 2], ax=ax) is ax
    assert ax.images[0].get_array().tolist() == [[0, 0, 1, 1], [0, 1, 1, 0]]


def test_many_letters_get_a_colour_bar():
    figure = graygen.plot(graygen.cycle(2, alphabet=20)).figure
    assert figure.axes[1].get_ylabel() == "letter"


@pytest.mark.parametrize(
    ("words", "message"),
    [(graygen.cycle(100), "take a slice"), ([], "nothing to draw"), (["0", "01"], "lengths")],
    ids=["long", "empty", "ragged"],
)
def test_what_cannot_be_drawn_is_refused(words, message):
    with pytest.raises(ValueError, match=message):
        graygen.plot(words)
