# The counter of a short plan, cut into parts that are small enough to tabulate.
#
# The letters that a part drives depend on its own digits, on the rank above it modulo a small
# number, and perhaps on the phase: the rank modulo the beat. The family's closed form fills the
# tables. "Rank" here means one whose base has been turned round, if the plan reads it backwards.

cdef enum:
    MAX_PARTS = 32
    FEWEST_ENTRIES = 64
    USUAL_ENTRIES = 1 << 14  # a table is larger only if it cannot be cut
    MOST_ENTRIES = 1 << 16
    SNUG_BYTES = 1 << 20  # for all tables together, if they can be cut smaller
    MAX_TABLE_BYTES = 1 << 22
    ROWS_PER_ENTRY = 16  # an entry costs as much to make as one row without tables


cdef struct Part:
    uint32_t end  # the level after its last
    uint64_t weight  # of its lowest digit in a rank
    uint32_t count  # of the values that its digits take
    uint32_t runs  # the modulus of the rank above it
    uint32_t phases  # the beat if it needs the phase and cannot tell it from its digits, or 1
    Field field  # its digits, with the run above them


cdef struct Parts:
    const Plan* plan
    Scale scale  # of ranks
    Field beat
    Field base  # the ranks of the base, if it is read backwards
    int count
    Part part[MAX_PARTS]  # the fastest first


cdef inline bint has_grown(Cache* cache) noexcept nogil:
    """If the rows so far repay larger tables, drop the old ones and return True. The cache's
    `stage` is the most entries in a table that they have been found to repay."""
    cdef uint32_t entries = 4 * cache.stage if cache.stage else FEWEST_ENTRIES
    cdef uint32_t most = USUAL_ENTRIES if cache.memory else MOST_ENTRIES
    if entries > most or cache.rows < ROWS_PER_ENTRY * entries:
        return False
    while entries < MOST_ENTRIES and cache.rows >= ROWS_PER_ENTRY * 4 * entries:
        entries *= 4
    free(cache.memory)
    cache.stage, cache.memory = entries, NULL
    return True


cdef uint32_t runs_in_shape(const Plan* plan, int cut) noexcept nogil:
    """The levels below the cut know those above it only by the number that they make, modulo
    this; and their letters tell that much in any phase. 0 forbids the cut."""
    cdef const SubstitutionPlan* shape = <const SubstitutionPlan*>plan
    if cut < shape.base:
        return 2 if shape.level[cut - 1].period == 2 else shape.level[cut].size
    if cut < shape.paired:  # the phase cancels out of a whole pair
        return 0 if (cut - shape.base) & 1 else 2
    return 1


cdef bint cut_parts(Parts* parts, const Plan* plan, uint32_t most, double crowd) noexcept nogil:
    """Make tables of `most` entries at most, though the first has `crowd` times as many as its
    part implies. False if that cannot be done."""
    cdef const Place* places = plan.counter.places
    cdef uint64_t top = plan.counter.top
    cdef uint32_t level = 0
    cdef bint needs_room = False
    cdef Part* part = parts.part
    if not top:
        return False
    while level < <uint32_t>plan.counter.count:
        if part == parts.part + MAX_PARTS:
            return False
        part[0] = next_part(plan, level, most, 1 if level else crowd)
        if not part.end:
            return False
        level = part.end
        needs_room |= (top // part.weight // part.count + 1) % part.runs != 0
        part += 1
    if needs_room and top >> 63:  # a parity, which needs an even whole
        return False
    parts.plan, parts.count = plan, part - parts.part
    parts.scale, parts.base.count = scale_of(2 * top + 1 if needs_room else top), 0
    parts.beat = field_of(parts.scale, 1, roles_of(plan).beat)
    while part != parts.part:
        part -= 1
        part.field = field_of(parts.scale, part.weight, part.count * part.runs)
    if roles_of(plan).backwards:
        places += roles_of(plan).base - 1
        if not places.weight * places.size:  # 2**64, which no field can count
            return False
        parts.base = field_of(parts.scale, 1, places.weight * places.size)
    return True


cdef Part next_part(const Plan* plan, uint32_t low, uint32_t most, double crowd) noexcept nogil:
    """Return the longest part of the usual size that begins at level `low`, or else the shortest
    one. Its end is 0 if that is too large."""
    cdef const Place* places = plan.counter.places
    cdef uint32_t end, runs, phases, levels = plan.counter.count
    cdef uint32_t usual = min(most, <uint32_t>USUAL_ENTRIES)
    cdef uint64_t count = 1
    cdef Part best
    memset(&best, 0, sizeof(Part))
    best.weight = places[low].weight
    for end in range(low + 1, levels + 1):
        count *= places[end - 1].size
        if count > most:
            break
        if end < levels and places[end].weight % roles_of(plan).beat:
            continue
        runs = runs_in_shape(plan, end) if end < levels else 1
        phases = roles_of(plan).beat if low and <int>end > roles_of(plan).base else 1
        if 0 < crowd * count * runs * phases <= (usual if best.end else most):
            best.end, best.count, best.runs, best.phases = end, count, runs, phases
    return best


cdef inline int owner_of(const Parts* parts, int position) noexcept nogil:
    """Return the part that drives a position. The first has those with no level."""
    cdef uint32_t level = roles_of(parts.plan).level_of[position]
    cdef int i = 0
    while level != NO_LEVEL and level >= parts.part[i].end:
        i += 1
    return i


cdef inline void turn_round(const Parts* parts, uint64_t* ranks, size_t count) noexcept nogil:
    """Negate the base of each rank, if the plan reads it backwards. This is its own inverse."""
    cdef Scale scale = parts.scale
    cdef Field base = parts.base
    cdef uint64_t low
    cdef size_t i
    for i in range(count if base.count else 0):
        low = read_field(base, fraction_of(scale, ranks[i]))
        ranks[i] += base.count - 2 * low if low else 0


cdef inline void sample(
    const Parts* parts, const Part* part, uint64_t value, uint64_t phase, uint32_t* word
) noexcept nogil:
    """Store a word in which the part's digits, with its run above them, make `value`."""
    cdef uint64_t rank = value * part.weight + phase
    turn_round(parts, &rank, 1)
    word_at(parts.plan, rank, word)
