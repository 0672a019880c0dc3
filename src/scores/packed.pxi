# Scores words from their keys, which `fill` writes.
#
# Offers: `packed_rows` and `scan_packed`.
# Needs: scan.pxi, generic/fill.pxi and objects/rows.pxi.
#
# `fill` can write each word as one item, in which every group has some bits for its key. It has the
# family's accelerators, so that is faster than steps.pxi if there are few groups, or if the words
# lie far apart.

cdef enum:
    FEW_GROUPS = 6  # with more, following a few changes is faster than reading every pair of groups


cdef inline size_t key_bits(const Groups* groups, int g) noexcept nogil:
    cdef size_t bits = 0
    while (groups.first_slot[g + 1] - groups.first_slot[g] - 1) >> bits:
        bits += 1
    return bits


cdef Rows packed_rows(const Groups* groups, const Plan* plan, bint leaps):
    """Return the Rows that `scan_packed` needs, or None if that way does not apply or pay."""
    cdef size_t position, index, shift = 0
    cdef int g
    if groups.own == NULL or not is_short(plan):
        return None
    if groups.pairs and groups.count > FEW_GROUPS + plan.k // 4 and not leaps:
        return None
    cdef Rows rows = blank_rows(plan, True, 8)
    for g in range(groups.count):
        if shift + key_bits(groups, g) > 64:
            return None
        for index in range(groups.start[g], groups.start[g + 1]):
            position = groups.position[index]
            rows.writer.format.cell[position] = Cell(
                0, <uint64_t>groups.member[position].weight << shift, NULL
            )
        shift += key_bits(groups, g)
    return rows.classified(plan)


cdef void scan_packed(Scan* scan, Writer* writer, size_t stride) noexcept nogil:
    """Deliver the span's words. The walk was opened as `fill_rows` needs it."""
    cdef State* s = scan.state
    cdef Span rest = scan.span
    cdef size_t count
    while has_time(scan):
        count = words_left(scan, scan.batch)
        rest.start = scan.span.start + scan.span.step * scan.done
        to_digits(&s.plan.counter, rest.start, s.count)
        seek(s)
        fill_rows(writer, s, &rest, stride, count, <uint8_t*>scan.units)
        score_keys(scan.groups, scan.units, count)
        deliver(scan, count, 5 * scan.groups.count + (s.plan.seek_time if rest.leaps else 0))


cdef void score_keys(const Groups* groups, uint64_t* items, size_t count) noexcept nogil:
    """Replace the packed keys of each word by the units of its score."""
    # With a constant number of groups, the compiler unrolls the loops over them.
    if groups.count == 3:
        score_keys_of(groups, 3, items, count)
    elif groups.count == 4:
        score_keys_of(groups, 4, items, count)
    elif groups.count == 5:
        score_keys_of(groups, 5, items, count)
    elif groups.count == 6:
        score_keys_of(groups, 6, items, count)
    else:
        score_keys_of(groups, groups.count, items, count)


cdef inline void score_keys_of(
    const Groups* shared, int group_count, uint64_t* items, size_t count
) noexcept nogil:
    cdef Groups groups = shared[0]
    cdef uint32_t[64] slots, masks, firsts, shifts
    cdef size_t i, shift = 0
    cdef int g
    for g in range(group_count):
        masks[g], firsts[g], shifts[g] = low_bits(key_bits(shared, g)), groups.first_slot[g], shift
        shift += key_bits(shared, g)
    for i in range(count):
        for g in range(group_count):
            slots[g] = firsts[g] + (<uint32_t>(items[i] >> shifts[g]) & masks[g])
        items[i] = groups_units(&groups, slots, 0, group_count)
