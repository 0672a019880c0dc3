"""The strands of order="balanced", whose bits change about equally often. See docs/orders.md.

Up to TABLE_BITS, a strand is a `strands.Table`. A wider one is a weave of two narrower ones.
"""

from functools import cache

from .strands import Strand, Table, Weave, reflected

TABLE_BITS = 20


def strand(bits: int) -> Strand:
    """Return the balanced strand of this width."""
    if bits <= TABLE_BITS:
        return _table(bits)
    high = bits // 2 if bits >= 24 else 8  # tables of 10 or 11 bits are over 1% out of balance
    return Weave(strand(high), strand(bits - high), (high << high) // bits | 1)


@cache
def _table(bits: int) -> Table:
    """Return the balanced table of this width, made by adding two bits to a narrower one.

    The method is Robinson and Cohn's (Knuth, TAOCP 7.2.1.1, Theorem D). It cuts the narrower
    table's flips into pieces, and goes through each forwards, backwards and forwards again.
    """
    if bits < 4:
        return reflected(bits)
    narrower = _table(bits - 2).flips
    old = narrower[1:] + narrower[:1]  # unrotated, the 3-bit table allows no valid choice of cuts
    counts = [old.count(bit) for bit in range(bits - 2)]
    cuts = [
        2 * count - goal // 2 - (bit == old[-1])
        for bit, (count, goal) in enumerate(zip(counts, _target_counts(bits), strict=False))
    ]
    u, v = bytes([bits - 2]), bytes([bits - 1])
    flips, met, start = bytearray(), [0] * len(counts), 0
    for end, bit in enumerate(old):
        met[bit] += 1
        if met[bit] * cuts[bit] % counts[bit] < cuts[bit]:  # cut evenly, and at a bit's last flip
            piece, start = old[start:end], end + 1
            flips += piece + v + piece[::-1] + u + piece + old[end : end + 1]
            u, v = v, u
    return Table(flips[:-1] + bytes([bits - 1]) + old[-2::-1] + bytes([bits - 2]))


def _target_counts(bits: int) -> list[int]:
    """Return how often each bit is to change: even numbers, of which the last two are equal."""
    pairs, spare = divmod(2 ** (bits - 1), bits)
    extra = range(1, bits) if spare == bits - 1 else range(spare)
    return [2 * (pairs + (bit in extra)) for bit in range(bits)]
