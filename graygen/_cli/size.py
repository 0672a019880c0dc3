"""`graygen size`."""

from .options import Cycle


def run(cycle: Cycle) -> int:
    print(cycle.sequence().size)
    return 0
