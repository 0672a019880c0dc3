"""Draws k = 1 beside k = 3, into the file that the first argument names."""

import sys

from matplotlib.figure import Figure

import graygen


def draw() -> Figure:
    figure = Figure((11, 2.1), layout="constrained")
    for ax, k in zip(figure.subplots(1, 2), (1, 3), strict=True):
        graygen.plot(graygen.cycle(5, k), ax=ax).set_title(f"cycle(5, k={k})")
    figure.axes[0].legend([], [], frameon=False)  # one legend serves both
    return figure


if __name__ == "__main__":
    draw().savefig(sys.argv[1] if sys.argv[1:] else "cycles.png", dpi=110)
