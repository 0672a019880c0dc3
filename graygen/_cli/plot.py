"""`graygen plot`."""

import os
from argparse import Namespace

import graygen

from .._plot import most_words
from .code import sequence_of, window_of
from .files import replacing


def run(options: Namespace) -> int:
    words = window_of(sequence_of(options), options)
    limit = most_words(words.n)
    if words.size > limit:
        raise ValueError(
            f"more than {limit} words of {words.n} letters are too many to draw; "
            f"take a slice, such as --count {min(limit, 256)}"
        )
    os.environ["MPLBACKEND"] = "agg"  # no window, whatever the user's settings
    ax = graygen.plot(words)
    if options.skip:
        ax.set_xlabel(f"rank - {options.skip}")
    suffix = os.path.splitext(options.output)[1]
    with replacing(options.output) as out:
        try:
            ax.figure.canvas.figure.savefig(out, format=suffix[1:] or "png", dpi=150)
        except RuntimeError as error:  # some formats need another program
            raise ValueError(f"Matplotlib cannot write {options.output}: {error}") from None
    return 0
