"""`graygen rank`."""

from argparse import Namespace

from .code import read_word, sequence_of


def run(options: Namespace) -> int:
    sequence = sequence_of(options)
    ranks = []
    for text in options.words:
        word = read_word(text, sequence.pools)
        if word not in sequence:
            raise ValueError(
                f"{text!r} is not in this cycle: no steps of {sequence.k} changes lead there "
                "from its first word; --first chooses the cycle that has it"
            )
        ranks.append(sequence.index(word))
    print(*ranks, sep="\n")
    return 0
