"""Strands in which a bit that has changed rests for many steps. See docs/orders.md."""

from functools import cache
from typing import NamedTuple

from .strands import Strand, Table, Weave, reflected

# The bit that each step flips, in two cycles of run 4 that a depth-first search found.
LEAVES = {
    5: "01230124032103240123012403210324",
    6: "3154235013201342530245310231053201320432513201523102513254320452",
}
_SHORT_RUNS = 0, 1, 2, 2, 2, 4, 4, 5, 5  # by width


class Stream(NamedTuple):
    """A strand that takes every other step, below `lanes` bits and a spare one.

    In each lap of the strand the high bits flip in turn: first in long rounds, with the spare,
    and then in short ones without it. There the spare stands in for some lanes, so as to add one
    to a count of laps that is xored into them. The idea is Goddyn and Gvozdjak's.
    """

    low: Strand
    lanes: int
    long_rounds: int

    @property
    def bits(self) -> int:
        return self.low.bits + self.lanes + 1

    def _place(self, steps: int) -> tuple[int, int]:
        """Return, so far into a lap, the lanes as rounds alone leave them, and a mask of the
        count's bits that are already those of the next lap."""
        chances = steps // (self.lanes + 1)
        rounds, flipped = divmod(steps - min(chances, self.long_rounds), self.lanes)
        counted = min(max(chances - self.long_rounds, 0), self.lanes)
        return (1 << flipped) - 1 ^ rounds % 2 * ((1 << self.lanes) - 1), (1 << counted) - 1

    def word(self, steps: int) -> int:
        laps, taken = divmod(steps // 2, 1 << self.low.bits)
        plain, counted = self._place(taken)
        lanes = (plain ^ (laps & ~counted | laps + 1 & counted)) % (1 << self.lanes)
        high = (lanes.bit_count() + taken) % 2 << self.lanes | lanes
        return high << self.low.bits | self.low.word(steps - steps // 2)

    def rank(self, word: int) -> int:
        length, is_odd = 1 << self.low.bits, word.bit_count() % 2
        taken = (self.low.rank(word % length) - is_odd) % length
        plain, counted = self._place(taken)
        count = word // length % (1 << self.lanes) ^ plain
        return 2 * ((count & ~counted | count - 1 & counted) * length + taken) + is_odd


@cache
def strand(bits: int) -> Strand:
    """Return the long-run strand of this width."""
    if bits < 5:
        return reflected(bits)
    if bits in LEAVES:
        return Table(map(int, LEAVES[bits]))
    if bits < len(_SHORT_RUNS):
        return Weave(strand(2), strand(bits - 2), 1)
    lanes = _best(bits)[1]
    lap = 1 << bits - lanes - 1
    # An even number of each kind of round, and enough short ones to count in.
    short_rounds = -lap % (2 * lanes + 2)
    short_rounds += (2 * lanes + 2) * (short_rounds <= lanes)
    return Stream(strand(bits - lanes - 1), lanes, (lap - short_rounds * lanes) // (lanes + 1))


@cache
def _best(bits: int) -> tuple[int, int]:
    """Return the longest run at this width, and the most lanes that give it."""
    if bits < len(_SHORT_RUNS):
        return _SHORT_RUNS[bits], 0
    return max((2 * min(m, _best(bits - m - 1)[0]), m) for m in range(1, bits // 2))
