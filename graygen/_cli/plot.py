"""`graygen plot`."""

import os

from .._arguments import show
from .._export.output import writing
from .._plot import most_words, plot
from .families import sequence_for
from .options import Cycle, Window
from .progress import note


def run(cycle: Cycle, window: Window, output: str) -> int:
    words = window.of(sequence_for(cycle))
    limit = most_words(words.n)
    if words.size > limit:
        raise ValueError(
            f"more than {limit} words of {words.n} letters are too many to draw; "
            f"take a slice, such as --count {min(limit, 256)}"
        )
    os.environ["MPLBACKEND"] = "agg"  # no window, whatever the user's settings
    ax = plot(words)
    if window.skip:
        ax.set_xlabel(f"rank - {show(window.skip)}")
    suffix = os.path.splitext(output)[1]
    with writing(output, 0, note) as out:
        try:
            ax.figure.canvas.figure.savefig(out, format=suffix[1:] or "png", dpi=150)
        except RuntimeError as error:  # some formats need another program
            raise ValueError(f"Matplotlib cannot write {output}: {error}") from None
    return 0
