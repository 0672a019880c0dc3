"""`graygen rank`."""

from .._files.spelling import read_word
from .options import Cycle


def run(cycle: Cycle, words: list[str]) -> int:
    sequence = cycle.sequence()
    ranks = []
    for text in words:
        word = read_word(text, sequence.pools)
        if word not in sequence:
            raise ValueError(
                f"{text!r} is not in this cycle: no steps of {sequence.k} changes lead there "
                "from its first word; --first chooses the cycle that has it"
            )
        ranks.append(sequence.index(word))
    print(*ranks, sep="\n")
    return 0
