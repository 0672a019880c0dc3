# The words at any ranks of a short plan.
#
# A row is a few 64-bit lanes, and a lane is the sum of one table entry for each part that shows
# in it. A packed word is one lane.


cdef struct Term:
    const uint64_t* table
    uint32_t part
    uint32_t offset  # of its lane in a row. The last lane may overlap the one before


cdef struct WordTables:  # the terms and their tables follow it
    Parts parts
    Term* terms  # in the order of their lanes
    Term* terms_end
    uint64_t sums[BATCH_ROWS]
    uint16_t phases[BATCH_ROWS]


cdef inline size_t entries_of(const Part* part) noexcept nogil:
    return <size_t>part.count * part.runs * part.phases


cdef inline size_t lane_width(const Format* format) noexcept nogil:
    """How many positions show in a lane."""
    return format.n if format.packed else min(8 // format.itemsize, <size_t>format.n)


cdef size_t list_terms(
    const Parts* parts, const Format* format, Term* terms, size_t* entries
) noexcept nogil:
    """Return how many terms there are, and add up their entries. `terms` may be NULL."""
    cdef size_t lane, i, first, count = 0, n = format.n, width = lane_width(format)
    cdef uint32_t owners
    for lane in range((n + width - 1) // width):
        first, owners = min(lane * width, n - width), 0
        for i in range(first, first + width):
            owners |= <uint32_t>1 << owner_of(parts, i)
        for i in range(<size_t>parts.count):
            if owners >> i & 1:
                if terms:
                    terms[count] = Term(NULL, i, first * format.itemsize)
                count, entries[0] = count + 1, entries[0] + entries_of(&parts.part[i])
    return count


cdef WordTables* make_word_tables(
    const Plan* plan, const Format* format, uint32_t most
) noexcept nogil:
    cdef Parts parts, smaller
    cdef size_t i, count, entries = 0
    if not cut_parts(&parts, plan, most, 1):
        return NULL
    count = list_terms(&parts, format, NULL, &entries)
    if 8 * entries > SNUG_BYTES and cut_parts(&smaller, plan, most // 4, 1):
        return make_word_tables(plan, format, most // 4)
    if 8 * entries > MAX_TABLE_BYTES:
        return NULL
    cdef WordTables* tables = <WordTables*>malloc(
        sizeof(WordTables) + 8 * entries + count * sizeof(Term)
    )
    if tables == NULL:
        return NULL
    cdef uint64_t* table = <uint64_t*>(tables + 1)
    tables.parts, tables.terms = parts, <Term*>(table + entries)
    tables.terms_end = tables.terms + list_terms(&parts, format, tables.terms, &entries)
    for i in range(count):
        tables.terms[i].table = table
        table += entries_of(&parts.part[tables.terms[i].part])
    for i in range(<size_t>parts.count):
        tabulate_words(tables, format, i)
    return tables


cdef void tabulate_words(WordTables* tables, const Format* format, uint32_t index) noexcept nogil:
    """Fill the tables of one part."""
    cdef uint32_t word[MAX_POSITIONS]
    cdef bint shows[MAX_POSITIONS]
    cdef const Part* part = &tables.parts.part[index]
    cdef const Term* term
    cdef size_t i, entry, first, width = lane_width(format), itemsize = format.itemsize
    cdef uint64_t value, lane
    for i in range(<size_t>format.n):
        shows[i] = <uint32_t>owner_of(&tables.parts, i) == index
    for entry in range(entries_of(part)):
        sample(&tables.parts, part, entry // part.phases, entry % part.phases, word)
        term = tables.terms
        while term != tables.terms_end:
            if term.part == index:
                lane, first = 0, term.offset // itemsize
                for i in range(first, first + width):
                    value = value_of(&format.cell[i], word[i]) if shows[i] else 0
                    if format.packed:
                        lane += value
                    else:
                        store(<uint8_t*>&lane + (i - first) * itemsize, itemsize, value)
                (<uint64_t*>term.table)[entry] = lane
            term += 1


cdef void add_terms(const Take* take, uint64_t* ranks, size_t count, uint8_t* out) noexcept nogil:
    cdef WordTables* tables = <WordTables*>take.cache.memory
    cdef Parts* parts = &tables.parts
    cdef Scale scale = parts.scale
    cdef Field beat = parts.beat
    cdef const Term* term = tables.terms
    cdef bint is_first = True
    cdef size_t i
    turn_round(parts, ranks, count)
    for i in range(count):
        ranks[i] = fraction_of(scale, ranks[i])
    for i in range(count if parts.part[parts.count - 1].phases > 1 else 0):
        tables.phases[i] = read_field(beat, ranks[i])
    while term != tables.terms_end:
        add_term(tables, term, is_first, ranks, count)
        term += 1
        is_first = term == tables.terms_end or term.offset != term[-1].offset
        if is_first:
            store_lanes(take.format, tables.sums, count, out + term[-1].offset)


cdef void add_term(
    WordTables* tables, const Term* term, bint is_first, const uint64_t* fractions, size_t count
) noexcept nogil:
    cdef const uint64_t* table = term.table
    cdef Field field = tables.parts.part[term.part].field
    cdef size_t i, entry, phases = tables.parts.part[term.part].phases
    for i in range(count):
        entry = read_field(field, fractions[i])
        if phases > 1:
            entry = entry * phases + tables.phases[i]
        tables.sums[i] = table[entry] if is_first else tables.sums[i] + table[entry]


cdef void store_lanes(
    const Format* format, const uint64_t* lanes, size_t count, uint8_t* out
) noexcept nogil:
    cdef size_t i, size = format.row_bytes
    # A lane runs on past a short row, into those that are yet to be written.
    cdef size_t whole = count if size > 8 else count - min(count, <size_t>8)
    if size == 8 or format.packed:
        store_numbers(lanes, count, size, out)
    else:
        for i in range(whole):
            memcpy(out + i * size, lanes + i, 8)
        for i in range(whole, count):
            memcpy(out + i * size, lanes + i, size)


cdef bint take_by_tables(Take* take) noexcept nogil:
    """Use tables if they pay, and failing those, columns."""
    if has_grown(take.cache):
        take.cache.memory = make_word_tables(take.plan, take.format, take.cache.stage)
    if take.cache.memory:
        return take_in_batches(take, add_terms)
    take.context = new_columns(take.plan, NULL, take.indexes.rows)
    cdef bint is_done = take.context != NULL and take_in_batches(take, write_columns)
    free(take.context)
    return is_done
