"""Test vectors that toggle the same number of a bus's lines in every clock cycle.

The output loads with Verilog's $readmemh, and can be played in a loop.
"""

from collections.abc import Iterator

import graygen


def vectors(width: int, toggles: int, reset: int) -> Iterator[str]:
    """Yield each value that can be reached from `reset`, once."""
    for value in graygen.cycle(width, k=toggles, first=f"{reset:0{width}b}").ints():
        yield f"{value:0{-(-width // 4)}x}"


if __name__ == "__main__":
    print(*vectors(width=8, toggles=3, reset=0xA5), sep="\n")
