"""`graygen size`."""

from argparse import Namespace

from .code import sequence_of


def run(options: Namespace) -> int:
    print(sequence_of(options).size)
    return 0
