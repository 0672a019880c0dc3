# Eades and McKay's list of the ways to choose `ones` of some places, as a tree of moves.
#
# Offers: Choosing, `count_moves`, `exchange_of`, `inner_choosing` and `has_moves`; and the scripts
# of its short lists: `script_moves`, `most_zeros` and `write_script`.
# Needs: core/long_ranks.pxi.
#
# With ' for a list read backwards, E(n, w) is E(n-1, w) 0, then E(n-2, w-1)' 01, then
# E(n-2, w-2) 11. It begins with its ones at the left and ends with them at the right, and a one
# only ever moves across zeros. E(4, 2) is 1100 1010 0110 0101 1001 0011.
#
# Unrolling the first part, the last one goes right a place at a time. At each place it makes two
# moves, with an inner list after each: it moves itself, and then another one joins it.

cdef enum:
    LONGEST_CHOICES = 1024  # the most words in a list that has a script
    MOST_SCRIPTED_ONES = 64


cdef struct Exchange:  # the two places that change
    uint16_t low
    uint16_t high


cdef struct Choosing:  # a list, and how far a walk has got in it
    uint16_t ones
    uint16_t zeros
    uint16_t made  # how many of its own moves lead from its first word to the walk's
    uint16_t forward


cdef inline bint has_moves(Choosing c) noexcept nogil:
    return c.ones > 0 and c.zeros > 0


cdef inline bint is_sweep(Choosing c) noexcept nogil:
    """Whether a single one or zero goes from end to end. Such a list has no inner lists."""
    return c.ones == 1 or c.zeros == 1


cdef inline size_t count_moves(Choosing c) noexcept nogil:
    """Return a list's own moves, without those of its inner lists."""
    return c.ones + c.zeros - 1 if is_sweep(c) else 2 * c.zeros


cdef inline Exchange exchange_of(Choosing c, size_t i) noexcept nogil:
    """Return a list's own move number i."""
    cdef size_t low = i if c.ones == 1 else c.ones - 1 - i, last_one = c.ones + i // 2
    if is_sweep(c):
        return Exchange(low, low + 1)
    return Exchange(c.ones - 2, last_one - 1) if i & 1 else Exchange(last_one - 1, last_one)


cdef inline Choosing inner_choosing(Choosing c) noexcept nogil:
    """Return the inner list that comes after the moves made. It may have no moves."""
    if is_sweep(c) or not c.made:
        return Choosing(0, 0, 0, 0)
    cdef bint is_alone = c.made & 1  # the last one has moved, and none has joined it
    return Choosing(c.ones - 2 + is_alone, c.made // 2, 0, c.forward ^ is_alone)


# A script has all the moves of a list. The script of a list begins that of one with more zeros, so
# one is kept for each number of ones.


cdef inline size_t script_moves(Choosing c) noexcept nogil:
    """Return the moves in a list's script, or 0 if it has none."""
    cdef double words = rough_binomial(c.ones, c.zeros, LONGEST_CHOICES)
    return <size_t>words - 1 if c.ones <= MOST_SCRIPTED_ONES and words <= LONGEST_CHOICES else 0


cdef inline size_t most_zeros(size_t ones, size_t limit) noexcept nogil:
    """Return the most zeros, up to a limit, with which a list has a script."""
    cdef size_t zeros = 1, words = ones + 1
    while zeros < limit and words * (ones + zeros + 1) <= LONGEST_CHOICES * (zeros + 1):
        zeros += 1
        words = words * (ones + zeros) // zeros
    return zeros


cdef Exchange* write_script(Choosing c, Exchange** scripts) noexcept nogil:
    """Write a list's script, from those with fewer ones. Return where it ends."""
    cdef Exchange* out = scripts[c.ones]
    cdef Choosing inner
    cdef size_t i, j, count
    for i in range(count_moves(c)):
        c.made, out[0] = i + 1, exchange_of(c, i)
        inner = inner_choosing(c)
        count = script_moves(inner)
        for j in range(count):
            out[1 + j] = scripts[inner.ones][j if inner.forward else count - 1 - j]
        out += 1 + count
    return out
