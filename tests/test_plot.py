"""What `plot` draws."""

import numpy as np
import pytest
from support import differences

import graygen

pyplot = pytest.importorskip("matplotlib.pyplot", reason="it has no wheel for this platform")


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


@pytest.mark.slow
@pytest.mark.parametrize("is_given", [False, True])
@pytest.mark.parametrize("count", [2, 4, 10, 12, 40, 300])
def test_the_legend_is_whole_and_neighbours_differ_in_colour(count, is_given):
    ax = graygen.plot(graygen.cycle(1, 1, count), ax=pyplot.subplots()[1] if is_given else None)
    ax.figure.canvas.draw()
    legend, page = ax.get_legend(), ax.figure.bbox
    assert all(page.contains(*corner) for corner in legend.get_window_extent().corners())
    assert [text.get_text() for text in legend.texts][1:61] == list(map(str, range(count)))[:60]
    colours = ax.images[0].to_rgba(np.arange(count))
    assert np.allclose([x.get_facecolor() for x in legend.get_patches()[:60]], colours[:60])
    assert np.linalg.norm(np.diff(colours, axis=0), axis=1).min() > 0.25
    assert len(np.unique(colours, axis=0)) == min(count, 60)


@pytest.mark.slow
@pytest.mark.filterwarnings("error:constrained_layout")
@pytest.mark.parametrize("layout", [None, "constrained"])
def test_the_legend_fits_beside_low_axes_which_shrink_only_once(layout):
    figure, axes = pyplot.subplots(3, layout=layout)
    widths = []
    for _ in range(3):
        axes[2].clear()
        legend = graygen.plot(graygen.cycle(1, 1, 40), ax=axes[2]).get_legend()
        figure.canvas.draw()
        assert all(figure.bbox.contains(*x) for x in legend.get_window_extent().corners())
        widths.append(axes[2].get_position().width)
    assert min(widths) > 0.3 and widths[2] == pytest.approx(widths[1], rel=0.1)


def test_subsets_are_drawn_as_bits():
    grid = graygen.plot(graygen.combinations("abc", 2)).images[0].get_array()
    assert grid.T.tolist() == [[1, 1, 0], [0, 1, 1], [1, 0, 1]]


def test_a_frame_is_drawn_by_rows():
    pandas = pytest.importorskip("pandas")
    for data in {"ab": [0, 0, 1], "cd": [0, 1, 1]}, {"word": ["00", "01", "11"]}:
        grid = graygen.plot(pandas.DataFrame(data)).images[0].get_array()
        assert grid.tolist() == [[0, 0, 1], [0, 1, 1]]


@pytest.mark.parametrize(
    ("words", "message"),
    [(graygen.cycle(100), "take a slice"), ([], "nothing to draw"), (["0", "01"], "lengths")],
    ids=["long", "empty", "ragged"],
)
def test_what_cannot_be_drawn_is_refused(words, message):
    with pytest.raises(ValueError, match=message):
        graygen.plot(words)
