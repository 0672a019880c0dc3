"""The strands of order="long-run", in which a bit rests for many steps after each change.

Up to 8 bits they are tables or weaves from `strands`, and then a `Stream`. See docs/orders.md.
"""

from functools import cache
from typing import NamedTuple

from .strands import Strand, Table, Weave, reflected

# By width: the bit that each step flips, in a cycle whose shortest run is 4. A depth-first search
# found these.
LEAVES = {
    5: "01230124032103240123012403210324",
    6: "3154235013201342530245310231053201320432513201523102513254320452",
}
_SHORT_RUNS = 0, 1, 2, 2, 2, 4, 4, 5, 5  # the shortest run of the strands of 0 to 8 bits


class Stream(NamedTuple):
    """A strand made of a narrower one, `low`, and above it `lanes` bits and one spare bit.

    `low` takes every other step, and a lap is one whole cycle of it. In the steps between, the high
    bits flip in turn: first in long rounds, which include the spare, and then in short rounds,
    which do not. The number of laps is xored into the lanes. To add one to it, the spare flips in
    place of some lanes during the short rounds. The idea is Goddyn and Gvozdjak's.
    """

    low: Strand
    lanes: int
    long_rounds: int

    @property
    def bits(self) -> int:
        return self.low.bits + self.lanes + 1

    def _lanes_and_mask(self, steps: int) -> tuple[int, int]:
        """Return two values for the point at which the high bits have taken `steps` steps of a lap.

        The first is the lanes without the lap count. The second is a mask of the bits of the count
        that already have their value for the next lap.
        """
        chances = steps // (self.lanes + 1)
        rounds, flipped = divmod(steps - min(chances, self.long_rounds), self.lanes)
        counted = min(max(chances - self.long_rounds, 0), self.lanes)
        return (1 << flipped) - 1 ^ rounds % 2 * ((1 << self.lanes) - 1), (1 << counted) - 1

    def word(self, steps: int) -> int:
        laps, taken = divmod(steps // 2, 1 << self.low.bits)
        plain, counted = self._lanes_and_mask(taken)
        lanes = (plain ^ (laps & ~counted | laps + 1 & counted)) % (1 << self.lanes)
        high = (lanes.bit_count() + taken) % 2 << self.lanes | lanes
        return high << self.low.bits | self.low.word(steps - steps // 2)

    def rank(self, word: int) -> int:
        length, is_odd = 1 << self.low.bits, word.bit_count() % 2
        taken = (self.low.rank(word % length) - is_odd) % length
        plain, counted = self._lanes_and_mask(taken)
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
    lanes = _best_run_and_lanes(bits)[1]
    lap = 1 << bits - lanes - 1
    # A lap needs an even number of each kind of round, and enough short ones to update the count.
    short_rounds = -lap % (2 * lanes + 2)
    short_rounds += (2 * lanes + 2) * (short_rounds <= lanes)
    return Stream(strand(bits - lanes - 1), lanes, (lap - short_rounds * lanes) // (lanes + 1))


@cache
def _best_run_and_lanes(bits: int) -> tuple[int, int]:
    """Return the greatest shortest run that this width allows, and the most lanes that give it."""
    if bits < len(_SHORT_RUNS):
        return _SHORT_RUNS[bits], 0
    return max((2 * min(m, _best_run_and_lanes(bits - m - 1)[0]), m) for m in range(1, bits // 2))
