"""`graygen plot`: draws a sequence with `_plot`, and saves the picture to a file."""

import os

from .._arguments import show
from .._export.output import writing
from .._plot import most_words, plot
from .families import sequence_for
from .options import CodeOptions, SliceOptions
from .progress import note


def run(options: CodeOptions, part: SliceOptions, output: str) -> int:
    words = part.of(sequence_for(options))
    limit = most_words(words.n)
    if words.size > limit:
        raise ValueError(
            f"more than {limit} words of {words.n} letters are too many to draw; "
            f"take a slice, such as --count {min(limit, 256)}"
        )
    os.environ["MPLBACKEND"] = "agg"  # no window, whatever the user's settings
    ax = plot(words)
    if part.skip:
        ax.set_xlabel(f"rank - {show(part.skip)}")
    suffix = os.path.splitext(output)[1]
    with writing(output, 0, note) as out:
        try:
            ax.figure.canvas.figure.savefig(out, format=suffix[1:] or "png", dpi=150)
        except RuntimeError as error:  # some formats need another program
            raise ValueError(f"Matplotlib cannot write {output}: {error}") from None
    return 0
