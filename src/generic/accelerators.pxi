# A family's optional accelerators: faster ways to do whole operations. And `word_at` and `rank_of`,
# the lookups of one word in a short plan, which use them.
#
# Every operation works from a family's step and closed forms alone, so any entry may be NULL. One
# that returns False or None has declined the call, and must have left its arguments fit for the
# generic way. A family's `make` points Plan.accelerators to the table that suits the plan.


cdef struct Block:  # all the adjacent ranks in which only the fastest few positions change
    size_t rows  # how many ranks those are
    size_t place  # of a walk's rank among them, counted in the walk's direction
    size_t tile  # a small number. Blocks with equal ones have the same digits at those positions


cdef struct Segment:  # see families/shared/segments.pxi. It begins at a walk's word
    size_t rows
    uint32_t kind  # the number of units that move, at most Plan.subset_size
    uint32_t end  # for the family's own use
    bint is_reversed  # it goes through its list backwards, so it matches the end of a longer one


cdef struct Accelerators:
    # Arrays: see `fill_rows`, `fill_changes`, `take_rows` and `find_rows`.
    bint (*fill)(Writer*, State*, const Span*, size_t rows, uint8_t* out) noexcept nogil
    bint (*fill_changes)(ChangeWriter*, State*, size_t steps, Changes out) noexcept nogil
    bint (*take)(Take*) noexcept nogil
    bint (*find)(Find*) noexcept nogil
    bint prefers_bytes  # long outputs of 64-bit items are made by `fill_by_widening`

    # Iterators, yet to be started: over tuples (subsets too), and over steps.
    Iterator (*tuple_iterator)(Engine, const Span*)
    ChangeIterator (*step_iterator)(const Span*)

    # Words as numbers, if no position has more than two letters. None of these declines.
    # For 64 bits at most, a table has both or neither of the first two, and they need no walk.
    void (*numbers)(
        const Plan*, uint64_t rank, uint64_t step, size_t count, size_t itemsize, uint8_t* out
    ) noexcept nogil
    bint (*rank_of_number)(const Plan*, uint64_t number, uint64_t* rank) noexcept nogil
    object (*long_number)(Engine, object rank)  # for more bits: the word at a rank, as an int

    # Scores by blocks. `fast_position` names every position that has several letters, from the
    # fastest (i = 0) on, and then gives -1; or it declines, with -1 at once. `block_at` describes
    # the block in which the first `cut` of those change, for the walk's `count` and `word`.
    int (*fast_position)(const Plan*, int i) noexcept nogil
    Block (*block_at)(const State*, int cut) noexcept nogil
    # If `cut` is 1: the 1 or -1 that each step in the walk's block adds to its digit, modulo the
    # pool's size; or 0 if they differ. The walk stands on its `count`.
    int (*sweep_way)(State*) noexcept nogil

    # For the shared `fill_by_segments` and `fill_changes_by_segments`. The first returns the
    # longest segment of at most `most` words, or else one of the walk's word alone. The second goes
    # to a segment's last word, and returns whether it has listed that as one swap, like a step.
    Segment (*next_segment)(const State*, size_t most) noexcept nogil
    bint (*skip_segment)(State*, Segment) noexcept nogil


cdef Accelerators NO_ACCELERATORS


cdef inline uint64_t number_at(const Plan* plan, uint64_t rank) noexcept nogil:
    """Return one word's number, for a plan that has the accelerator `numbers`."""
    cdef uint64_t number = 0
    plan.accelerators.numbers(plan, rank, 1, 1, 8, <uint8_t*>&number)
    return number


cdef inline uint64_t pack_bits(const Plan* plan, const uint32_t* word) noexcept nogil:
    """Return the number of a word whose positions have one or two letters."""
    cdef uint64_t number = 0
    cdef Py_ssize_t position = from_fastest(plan, plan.n - 1), step = -1 if plan.is_mirrored else 1
    for _ in range(plan.n):
        number = number << (plan.size[position] - 1) | word[position]
        position += step
    return number


cdef inline void unpack_bits(const Plan* plan, uint64_t number, uint32_t* word) noexcept nogil:
    """The inverse of `pack_bits`."""
    cdef Py_ssize_t position = from_fastest(plan, 0), step = 1 if plan.is_mirrored else -1
    cdef uint32_t bits
    for _ in range(plan.n):
        bits = plan.size[position] - 1
        word[position] = <uint32_t>number & bits
        number >>= bits
        position += step


cdef inline void word_at(const Plan* plan, uint64_t rank, uint32_t* word) noexcept nogil:
    """`word_of_count` for a short plan."""
    cdef uint32_t count[SHORT_LEVELS]
    if plan.accelerators.numbers:
        unpack_bits(plan, number_at(plan, rank), word)
    else:
        to_digits(&plan.counter, rank, count)
        word_of_count(plan, count, word)


cdef inline bint rank_of(const Plan* plan, uint32_t* word, uint64_t* rank) noexcept nogil:
    """`count_of_word` for a short plan."""
    cdef uint32_t count[SHORT_LEVELS]
    if plan.accelerators.rank_of_number:
        return plan.accelerators.rank_of_number(plan, pack_bits(plan, word), rank)
    if not count_of_word(plan, word, count):
        return False
    rank[0] = from_digits(&plan.counter, count)
    return True
