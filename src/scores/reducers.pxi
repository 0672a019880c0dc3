# What is done with the scores: they are written, or go to one of three reducers.
#
# Offers: Job, Scan, `set_interval`, `update_interval` and `deliver`.
# Needs: formula.pxi, groups.pxi, moves.pxi and core/.
#
# A scan is one native call: a job, on a stretch of a sequence's words. Its scores are made in
# batches, as units, and `deliver` hands each batch to the job. A reducer wants only the scores in
# an interval, so blocks.pxi can skip a block that has none there.

cdef enum:
    SCORE_BATCH = 2048  # the most words in a batch

cdef double SCAN_TIME = 2e7  # rough nanoseconds after which a scan returns, for Ctrl-C

cdef enum Job:
    WRITE  # stores the scores in `numbers`
    SELECT  # counts the scores in the interval, and stores their indexes unless `indexes` is NULL
    KEEP_BEST  # keeps the best scores in `numbers`, and their indexes in `indexes`
    TALLY  # counts in `indexes` the scores in each bin. `numbers` has the bins' lower edges


cdef struct Interval:  # of units or of order keys, with both ends. It is empty if low > high
    int64_t low
    int64_t high


cdef struct Scan:
    const Formula* formula
    const Groups* groups
    State* state
    Span span
    uint64_t first_index  # the index that the span's first word has in the sequence
    uint64_t done  # words delivered so far
    double time  # rough nanoseconds so far
    size_t batch  # the most words to deliver at a time
    size_t steps_per_word  # for steps.pxi: 1, or a stride that it steps through in place of a leap
    Gains* gains  # NULL until steps are first followed, or if it does not pay
    uint64_t words_for_gains  # the count for `new_gains`; 0 once that has been called, or for leaps
    uint64_t* units  # the batch, and then room for as many numbers
    uint32_t* slots  # scratch, by group, and padded
    uint32_t* word  # scratch, by position
    uint32_t* origin  # for a long plan, the counter digits of the span's first rank
    uint32_t* stride  # and those of its step
    uint32_t* refined_word  # scratch: a word, and then its counter digits

    Job job
    bint wants_largest
    uint64_t* numbers
    uint64_t* indexes
    size_t room  # items in those two
    uint64_t found
    Interval keys  # the scores that the job wants
    Interval possible  # the units that may give such a score
    Interval certain  # those that surely do. It is narrower only at an end near zero


cdef inline bint is_within(Interval interval, int64_t value) noexcept nogil:
    return (interval.low <= value) & (value <= interval.high)


cdef inline bint has_time(const Scan* scan) noexcept nogil:
    """Whether the scan is to go on: it has words left, and has not yet taken too long."""
    return scan.done <= scan.span.last and (scan.time < SCAN_TIME or not scan.done)


cdef inline size_t words_left(const Scan* scan, size_t most) noexcept nogil:
    return min(scan.span.last - scan.done + 1, <uint64_t>most)


cdef void set_interval(Scan* scan, Interval keys) noexcept nogil:
    """Set the interval of wanted scores, and work out their units."""
    cdef const Formula* f = scan.formula
    scan.keys = scan.possible = scan.certain = keys
    if not f.is_float:
        return
    cdef int64_t low = first_units(f, max(keys.low, INT64_MIN + 1) - 1)
    cdef int64_t high = first_units(f, keys.high) - 1
    cdef int64_t below = refinement_reach(f, low), above = refinement_reach(f, high)
    scan.possible = Interval(low - below, high + above)
    scan.certain = Interval(low + below, high - above)
    # The kernel is faster if it can tell that an end is open.
    if keys.low <= order_key(f, bits_of(-INFINITY)):
        scan.possible.low = scan.certain.low = INT64_MIN
    if keys.high >= order_key(f, bits_of(INFINITY)):
        scan.possible.high = scan.certain.high = INT64_MAX


cdef inline int64_t refinement_reach(const Formula* f, int64_t units) noexcept nogil:
    """Return a bound on how many units refining can move a score that lies near these units. Each
    term adds less than one, and rounding to a double fewer than 2,048."""
    cdef int64_t reach = <int64_t>f.n * (f.n + 1) + 2048
    return reach if f.near_zero and max(units, -units) < <int64_t>f.near_zero + 2 * reach else 0


cdef inline uint64_t score_in_batch(Scan* scan, size_t i) noexcept nogil:
    """Return the score of word i of the batch, as a number."""
    if is_near_zero(scan.formula, scan.units[i]):
        return refine(scan, i)
    return plain_score(scan.formula, scan.units[i])


cdef uint64_t refine(Scan* scan, size_t i) noexcept nogil:
    cdef const Plan* plan = scan.state.plan
    cdef uint32_t* word = scan.refined_word
    cdef uint32_t* count = word + plan.n
    if is_short(plan):
        word_at(plan, scan.span.start + scan.span.step * (scan.done + i), word)
    else:
        memcpy(count, scan.origin, plan.n * sizeof(uint32_t))
        add_multiple(&plan.counter, count, scan.stride, scan.done + i)
        word_of_count(plan, count, word)
    scan.time += plan.seek_time + word_time(scan.formula)
    return refined_score(scan.formula, word, scan.units[i], count)


cdef void deliver(Scan* scan, size_t count, double time_per_word) noexcept nogil:
    """Give the job the batch: the units of the next `count` words."""
    if scan.job == WRITE:
        store_scores(scan, count, scan.numbers + scan.done)
    elif scan.job == SELECT:
        select_scores(scan, count)
    elif scan.job == KEEP_BEST:
        keep_best(scan, count)
    else:
        tally_scores(scan, count)
    scan.done, scan.time = scan.done + count, scan.time + count * time_per_word
    if scan.job == KEEP_BEST:
        update_interval(scan)


cdef void store_scores(Scan* scan, size_t count, uint64_t* out) noexcept nogil:
    """Store the scores of the batch, as numbers."""
    cdef const Formula* f = scan.formula
    cdef size_t i
    if not f.is_float:
        memcpy(out, scan.units, 8 * count)
    elif kernel.scale(out, scan.units, count, f.unit, f.near_zero):
        for i in range(count):
            out[i] = score_in_batch(scan, i)


cdef void select_scores(Scan* scan, size_t count) noexcept nogil:
    cdef Interval possible = scan.possible, certain = scan.certain
    cdef uint64_t found = scan.found
    cdef bint is_wanted
    cdef size_t i
    for i in range(count):
        is_wanted = is_within(certain, scan.units[i])
        if is_wanted != is_within(possible, scan.units[i]):
            is_wanted = is_within(scan.keys, order_key(scan.formula, score_in_batch(scan, i)))
        if found < scan.room:  # always stored, but kept only if this word is wanted
            scan.indexes[found] = scan.first_index + scan.done + i
        found += is_wanted
    scan.found = found


# The best scores are a heap, with the worst of them at index 0. Among equal scores, the one with
# the lower index is the better.

cdef inline bint is_better(
    const Scan* scan, uint64_t score, uint64_t index, size_t entry
) noexcept nogil:
    """Whether a score is better than an entry of the heap."""
    cdef int64_t key = order_key(scan.formula, score)
    cdef int64_t other = order_key(scan.formula, scan.numbers[entry])
    return index < scan.indexes[entry] if key == other else (key > other) == scan.wants_largest


cdef void update_interval(Scan* scan) noexcept nogil:
    """For KEEP_BEST, narrow the interval to the scores with which the next words can enter."""
    cdef int64_t worst = order_key(scan.formula, scan.numbers[0])
    cdef bint ties_lose = scan.indexes[0] < scan.first_index + scan.done
    cdef Interval keys = (
        Interval(worst + (ties_lose and worst < INT64_MAX), INT64_MAX) if scan.wants_largest
        else Interval(INT64_MIN, worst - (ties_lose and worst > INT64_MIN))
    )
    if keys.low != scan.keys.low or keys.high != scan.keys.high:
        set_interval(scan, keys)


cdef void keep_best(Scan* scan, size_t count) noexcept nogil:
    cdef Interval possible = scan.possible
    cdef const uint64_t* units = scan.units
    cdef uint64_t score, index = scan.first_index + scan.done
    cdef size_t i
    for i in range(count if possible.low <= possible.high else 0):
        if units[i] - possible.low <= <uint64_t>possible.high - possible.low:
            score = score_in_batch(scan, i)
            if is_better(scan, score, index + i, 0):
                replace_worst(scan, score, index + i)


cdef void replace_worst(Scan* scan, uint64_t score, uint64_t index) noexcept nogil:
    cdef size_t entry = 0, child = 1
    while child < scan.room:
        if child + 1 < scan.room:
            child += is_better(scan, scan.numbers[child], scan.indexes[child], child + 1)
        if not is_better(scan, score, index, child):
            break
        scan.numbers[entry], scan.indexes[entry] = scan.numbers[child], scan.indexes[child]
        entry, child = child, 2 * child + 1
        scan.time += 10
    scan.numbers[entry], scan.indexes[entry] = score, index


cdef void tally_scores(Scan* scan, size_t count) noexcept nogil:
    cdef Formula f = scan.formula[0]
    cdef uint64_t* scores = scan.units + scan.batch
    store_scores(scan, count, scores)
    scan.time += 5 * count
    if f.is_float:  # this branch lets the compiler drop those inside the loop
        count_in_bins(scan, &f, scores, count)
    else:
        count_in_bins(scan, &f, scores, count)


cdef inline void count_in_bins(
    const Scan* scan, const Formula* f, const uint64_t* scores, size_t count
) noexcept nogil:
    """Each score's bin is guessed as if all were equally wide, and searched for if that fails."""
    cdef const uint64_t* edges = scan.numbers
    cdef uint64_t* counts = scan.indexes
    cdef int64_t bin, last = scan.room - 1
    cdef double guess, first = as_float(f, edges[0]), bins = last
    cdef double bins_per_length = bins / (as_float(f, edges[last]) - first)  # it may be NaN
    cdef Interval keys = scan.keys
    cdef size_t i
    for i in range(count):
        guess = (as_float(f, scores[i]) - first) * bins_per_length
        if 0 <= guess < bins:
            bin = <int64_t>guess
            if not is_below(f, scores[i], edges[bin]) and is_below(f, scores[i], edges[bin + 1]):
                counts[bin] += 1
                continue
        if is_within(keys, order_key(f, scores[i])):
            counts[search_bin(f, edges, last + 1, scores[i])] += 1


cdef inline bint is_below(const Formula* f, uint64_t a, uint64_t b) noexcept nogil:
    return as_double(a) < as_double(b) if f.is_float else <int64_t>a < <int64_t>b


cdef inline double as_float(const Formula* f, uint64_t number) noexcept nogil:
    return as_double(number) if f.is_float else <double><int64_t>number


cdef inline size_t search_bin(
    const Formula* f, const uint64_t* edges, size_t count, uint64_t score
) noexcept nogil:
    """Return the last bin whose lower edge is not above this score."""
    cdef size_t bin = 0
    while count > 1:
        bin += count // 2 * (not is_below(f, score, edges[bin + count // 2]))
        count -= count // 2
    return bin
