"""`graygen size`."""

from .families import sequence_for
from .options import Cycle


def run(cycle: Cycle) -> int:
    print(sequence_for(cycle).size)
    return 0
