"""`graygen plot`: draws a sequence with `_plot`, and saves the picture to a file."""

import os

from .._arguments import show
from .._export.output import writing
from .._plot import check_size, plot
from .families import sequence_for
from .options import CodeOptions, SliceOptions


def run(options: CodeOptions, part: SliceOptions, output: str) -> int:
    words = part.of(sequence_for(options))
    check_size(words.size, words.n, "--count {}")
    os.environ["MPLBACKEND"] = "agg"  # no window, whatever the user's settings
    ax = plot(words)
    if part.skip:
        ax.set_xlabel(f"rank - {show(part.skip)}")
    suffix = os.path.splitext(output)[1]
    with writing(output, 0) as out:
        try:
            ax.figure.canvas.figure.savefig(out, format=suffix[1:] or "png", dpi=150)
        except RuntimeError as error:  # some formats need another program
            raise ValueError(f"Matplotlib cannot write {output}: {error}") from None
    return 0
