"""A picture of a sequence: positions against rank."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arguments import show
from ._sequence import GraySequence
from ._verify.letters import Column
from ._words.blocks import listed_blocks

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_WORDS = 1024
MAX_CELLS = 2**16
MAX_LEGEND = 10
# Paul Tol's "light" scheme, which colour-blind readers can tell apart, with black marks on top.
COLOURS = (
    "#dddddd", "#77aadd", "#ee8866", "#eedd88", "#44bb99",
    "#ffaabb", "#99ddff", "#bbcc33", "#aaaa00", "#ffffff",
)  # fmt: skip


def plot(words: Iterable[Any], *, ax: Axes | None = None) -> Axes:
    """Draw each word as a column, coloured by letter, with a dot on each changed position.

    Words are as `verify` takes them. Returns the Matplotlib axes.

    >>> graygen.plot(graygen.cycle(5, k=3)).get_xlabel()
    'rank'
    """
    try:
        from matplotlib import colormaps, colors, lines, patches, ticker
    except ImportError as error:
        raise ImportError(
            "plot needs Matplotlib, which graygen's 'plot' extra installs: "
            "run `pip install '.[plot]'` in a checkout of graygen"
        ) from error
    grid, letters = _grid(words)
    n, size = grid.shape
    if ax is None:
        from matplotlib import pyplot

        inches = min(max(size / 4, 4), 14) + 1.5, min(max(n / 4, 1), 8) + 1
        ax = pyplot.subplots(figsize=inches, layout="constrained")[1]

    few = len(letters) <= MAX_LEGEND
    palette = colors.ListedColormap(COLOURS[: len(letters)]) if few else colormaps["summer"]
    image = ax.imshow(
        grid, palette, aspect="auto", interpolation="nearest", vmin=-0.5, vmax=len(letters) - 0.5
    )
    positions, steps = np.nonzero(grid[:, 1:] != grid[:, :-1])
    box = ax.get_window_extent()
    dot = min(0.4 * min(box.width / size, box.height / n) * 72 / ax.figure.dpi, 4)
    ax.scatter(steps + 1, positions, dot**2, "black", linewidths=0)

    ax.set(xlabel="rank", ylabel="position")
    for axis in ax.xaxis, ax.yaxis:
        axis.set_major_locator(ticker.MaxNLocator("auto", integer=True, min_n_ticks=1))
    labels = [str(letter)[:30].replace("$", r"\$") for letter in letters]
    handles: list[Any] = [lines.Line2D([], [], color="black", marker="o", ms=4, ls="")]
    if few:
        handles += [patches.Patch(color=colour) for colour in COLOURS[: len(letters)]]
        ax.legend(
            handles, ["changed", *labels], loc="upper left", bbox_to_anchor=(1, 1), frameon=False
        )
    else:
        ticks = np.linspace(0, len(letters) - 1, 5).round().astype(int).tolist()
        bar = ax.figure.colorbar(image, ax=ax, label="letter")
        bar.set_ticks(ticks, labels=[labels[tick] for tick in ticks])
        ax.legend(handles, ["changed"], loc="lower right", bbox_to_anchor=(1, 1), frameon=False)
    return ax


def most_words(n: int) -> int:
    """Return how many words of n letters one picture can show."""
    return min(MAX_WORDS, MAX_CELLS // max(n, 1))


def _as_tuples(words: GraySequence[Any]) -> Iterable[tuple[Any, ...]]:
    """Text and numbers hide where one letter ends and the next begins."""
    if isinstance(words[0], str):
        pools = words.pools
        return (tuple(str(pools[i][d]) for i, d in enumerate(word)) for word in words.digits())
    return words if isinstance(words[0], tuple) else words.digits()


def _grid(words: Iterable[Any]) -> tuple[np.ndarray[Any, Any], list[Any]]:
    """Return a number for the letter at each (position, rank), and the letters by number."""
    if isinstance(words, (str, bytes)) or not hasattr(words, "__iter__"):
        raise TypeError(f"words must be an iterable of words, not {show(words)}")
    if isinstance(words, GraySequence) and words:
        words = _as_tuples(words)
    rows: list[list[Any]] = []
    is_bits = False
    for block in listed_blocks(islice(words, MAX_WORDS + 1)):
        is_bits = block.is_bits
        listed = block.rows.tolist() if isinstance(block.rows, np.ndarray) else block.rows
        rows += [list(map(block.spell, row) if block.spell else row) for row in listed]
    n = max(map(len, rows), default=0)
    if not n:
        raise ValueError("there is nothing to draw: words is empty, or its words are")
    limit = most_words(n)
    if len(rows) > limit:
        raise ValueError(
            f"more than {limit} words of {n} letters are too many to draw; "
            f"take a slice, such as words[:{min(limit, 256)}]"
        )
    if is_bits:
        rows = [[0] * (n - len(row)) + row for row in rows]
    if any(len(row) != n for row in rows):
        raise ValueError("the words are of different lengths, so they make no grid")

    cells = [letter for row in rows for letter in row]
    numbers = np.array(list(map(Column(None).digit, cells)))
    letters = [cells[i] for i in np.unique(numbers, return_index=True)[1]]
    try:  # in order where possible, so that a letter has one colour in every picture
        order = sorted(range(len(letters)), key=letters.__getitem__)
    except (TypeError, ValueError):
        order = list(range(len(letters)))
    return np.argsort(order)[numbers].reshape(-1, n).T, [letters[i] for i in order]
