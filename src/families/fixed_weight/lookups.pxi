# Goes between ranks and subsets of few items, with no word of n bits in between.
#
# Offers: the accelerators `take_subsets` and `find_subsets`.
# Needs: words.pxi, generic/take.pxi and generic/find.pxi.

cdef enum:
    POSITIONS_FOR_SEARCH = 6  # for each item; with fewer, going through them is as fast


cdef inline size_t slot_of_one(const Plan* plan, size_t t) noexcept nogil:
    """Return the place in a subset of the item that has t faster ones."""
    return t if plan.is_mirrored else plan.subset_size - 1 - t


cdef bint take_subsets(Take* take) noexcept nogil:
    cdef bint is_sparse = take.plan.n >= POSITIONS_FOR_SEARCH * take.plan.subset_size
    cdef bint applies = take.format.is_subset and (<const FixedWeightPlan*>take.plan).table != NULL
    return applies and is_sparse and take_in_batches(take, write_subsets_at)


cdef void write_subsets_at(
    const Take* take, uint64_t* ranks, size_t count, uint8_t* out
) noexcept nogil:
    """As `fixed_weight_word`, but with a binary search for the zeros below each 1."""
    cdef const Plan* plan = take.plan
    cdef Format format = take.format[0]
    cdef const uint64_t* counts
    cdef uint32_t[BATCH_ROWS] zeros
    cdef size_t i, half, width, t = plan.subset_size
    while t:
        counts, t, width = binomial_row(plan, t), t - 1, plan.n - plan.subset_size + 1
        memset(zeros, 0, count * sizeof(uint32_t))
        while half := width // 2:  # all the searches go on together, so that none waits for memory
            for i in range(count):
                zeros[i] += half * (counts[zeros[i] + half - 1] <= ranks[i])
            width -= half
        for i in range(count):
            ranks[i] = counts[zeros[i]] - 1 - ranks[i]
            write_item(
                &format, slot_of_one(plan, t), from_fastest(plan, t + zeros[i]),
                out + i * format.row_bytes,
            )


cdef bint find_subsets(Find* find) noexcept nogil:
    cdef bint applies = find.words.is_subset and find.words.width == <size_t>find.plan.subset_size
    applies &= (<const FixedWeightPlan*>find.plan).table != NULL
    return applies and find_in_batches(find, rank_subsets)


cdef bint rank_subsets(
    const Find* find, size_t start, size_t count, uint64_t* ranks, uint8_t* absent
) noexcept nogil:
    """As `fixed_weight_rank`. Each 1 has as many zeros below it as the last, or more."""
    cdef const Plan* plan = find.plan
    cdef Items words = find.words
    cdef uint64_t position, rank, zeros, fewest, most = plan.n - plan.subset_size
    cdef size_t i, t
    for i in range(count):
        rank = fewest = 0
        for t in range(words.width):
            position = item_at(&words, start + i, slot_of_one(plan, t))
            zeros = (position if plan.is_mirrored else plan.n - 1 - position) - t
            if not fewest <= zeros <= most:
                absent[i] = True
                break
            rank, fewest = binomial_row(plan, t + 1)[zeros] - 1 - rank, zeros
        ranks[i] = rank
    return True
