"""`graygen size`: prints the number of words in a sequence."""

from .families import sequence_for
from .options import CodeOptions


def run(options: CodeOptions) -> int:
    print(sequence_for(options).size)
    return 0
