# What a change adds to a score, from the tables of groups.pxi.
#
# Offers: Move, `move_slot`, `gain_of_moves`, Gains and `new_gains`.
# Needs: groups.pxi.
#
# A change moves a group from one slot to another. In a quadratic formula, its gain is the
# difference of two rows of the table of pairs, summed over the word's slots. Moves are taken two at
# a time, which makes four rows. A few such pairs of moves make up most steps, so each thread keeps
# their four rows combined into one, in a hash table.

cdef enum:
    GAIN_BITS = 12  # in an index of the hash table
    GAIN_ITEMS = 1 << 18  # in all its rows
    FEWEST_FOR_GAINS = 1 << 14  # words


cdef struct Move:  # slots
    size_t old
    size_t new


cdef struct GainRow:
    uint64_t key  # the four slots of its two moves; 0 if it has none
    uint64_t* gains  # by slot, and then a 0 for the padding. NULL until it first gets a key


cdef struct Gains:  # followed in memory by the room for its rows
    size_t used  # items of that room
    size_t misses  # since a row was last stored
    GainRow rows[1 << GAIN_BITS]


cdef Gains* new_gains(const Groups* groups, uint64_t words) noexcept nogil:
    """Return a new hash table for so many words, or NULL if it does not pay or memory runs out."""
    if groups.pairs == NULL or words < FEWEST_FOR_GAINS:
        return NULL
    cdef Gains* gains = <Gains*>malloc(sizeof(Gains) + 8 * GAIN_ITEMS)
    if gains:
        memset(gains, 0, sizeof(Gains))
    return gains


cdef inline Move move_slot(
    uint32_t* slots, Member member, uint32_t old_digit, uint32_t new_digit
) noexcept nogil:
    """Apply a change at a position to a word's slots."""
    cdef uint32_t old = slots[member.group]
    cdef uint32_t new = old + (new_digit - old_digit) * member.weight
    slots[member.group] = new
    return Move(old, new)


cdef inline uint64_t key_of_moves(Move first, Move second) noexcept nogil:
    return <uint64_t>(first.old << 16 | first.new) << 32 | second.old << 16 | second.new


cdef inline uint64_t gain_of_moves(
    const Groups* groups, Gains* gains, const uint32_t* slots, Move first, Move second
) noexcept nogil:
    """Return what two moves, one after the other, have added to the score of the word that now has
    these slots. `gains` may be NULL, and the second move may be Move(0, 0), for none."""
    cdef const uint64_t* row = groups.own
    if gains == NULL:
        if groups.pairs:
            return gain_from_pairs(groups, NULL, NULL, slots, first, second)
        return row[first.new] - row[first.old] + row[second.new] - row[second.old]
    cdef uint64_t gain = 0, key = key_of_moves(first, second)
    cdef GainRow* entry = &gains.rows[key * GOLDEN >> 64 - GAIN_BITS]
    if entry.key != key:
        return gain_from_pairs(groups, gains, entry, slots, first, second)
    row = entry.gains
    while True:  # compilers would vectorise a counted loop, which is slower here
        gain += row[slots[0]] + row[slots[1]] + row[slots[2]] + row[slots[3]]
        slots += SLOT_PADDING
        if slots[0] == <uint32_t>groups.slots:
            return gain


cdef uint64_t gain_from_pairs(
    const Groups* groups, Gains* gains, GainRow* entry, const uint32_t* slots,
    Move first, Move second,
) noexcept nogil:
    """The same, for moves that have no row of gains. Now and then it stores theirs in `entry`, but
    so seldom that this costs little if few moves come again."""
    cdef size_t slot, width = groups.slots
    cdef const uint64_t* a = groups.pairs + first.new * width
    cdef const uint64_t* b = groups.pairs + first.old * width
    cdef const uint64_t* c = groups.pairs + second.new * width
    cdef const uint64_t* d = groups.pairs + second.old * width
    # At the first move, the second one's group still had its old slot.
    cdef uint64_t gain = a[second.old] - b[second.old] - (a[second.new] - b[second.new])
    if gains:
        gains.misses += 1
    if gains and gains.misses * groups.count > 2 * width:
        if entry.gains == NULL and gains.used + width < GAIN_ITEMS:
            entry.gains, gains.used = <uint64_t*>(gains + 1) + gains.used, gains.used + width + 1
        if entry.gains:
            entry.key, entry.gains[width], gains.misses = key_of_moves(first, second), 0, 0
            for slot in range(width):
                entry.gains[slot] = a[slot] - b[slot] + c[slot] - d[slot]
            for slot in range(groups.first_slot[1]):  # every word has one slot in group 0
                entry.gains[slot] += gain
    while slots[0] != width:
        gain += a[slots[0]] - b[slots[0]] + c[slots[0]] - d[slots[0]]
        slots += 1
    return gain
