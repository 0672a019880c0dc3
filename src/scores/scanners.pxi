# The objects through which graygen/_scores makes scores. They implement the protocols in
# graygen/_scores/scanning.py.
#
# A Scorer holds a formula and its tables, and threads share it. Each thread gets its own Scanner
# from it, which chooses among blocks.pxi, packed.pxi and steps.pxi, and keeps what they record.


@cython.final
@cython.no_gc
cdef class Scorer:
    """Owns the Formula and the Groups for the words at some ranks, one at least."""

    cdef PlanOwner owner
    cdef object ranks
    cdef Span span
    cdef Formula formula
    cdef Groups groups
    cdef list buffers  # that the formula points into
    cdef Rows letters

    def __cinit__(self, engine, ranks, formula):
        cdef Formula* f = &self.formula
        cdef bint has_memory
        cdef size_t cell
        cdef int i
        self.owner, self.ranks, self.buffers = plan_of(engine), ranks, []
        self.owner.read_ranks(ranks, &self.span)
        require(not self.span.is_empty)
        cdef const Plan* plan = self.owner.plan
        f.n, f.is_float = plan.n, formula.is_float
        for i in range(plan.n):
            f.p = max(f.p, <size_t>plan.size[i])
        linear, n, p = formula.linear, <object>plan.n, <object>f.p
        f.is_linear_by_digit = linear is not None and linear.ndim == 2
        f.linear = self.hold(linear, n * p if f.is_linear_by_digit else n)
        f.quadratic = self.hold(formula.quadratic, n * n)
        f.between_size = 0 if formula.between is None else len(formula.between)
        f.between = self.hold(formula.between, <object>f.between_size * <object>f.between_size)
        f.between_index = self.hold(formula.between_index, n * p)
        require(f.between_index or not f.between or f.between_size == f.p)
        for cell in range(f.n * f.p if f.between_index else 0):
            require(f.between_index[cell] < f.between_size)
        letters = formula.letters
        if letters is None:
            require((f.linear == NULL or f.is_linear_by_digit) and (not f.quadratic or f.between))
        else:
            self.letters = rows_of_cells(plan, letters.cells(f.is_float), 8, False)
            f.letters = self.letters.writer.format.cell
        if f.is_float:
            choose_unit(f, formula.magnitude, 1 if letters is None else letters.least_magnitude)
        cdef PyThreadState* thread = release_gil(min(self.span.last, <uint64_t>UINT32_MAX))
        has_memory = make_groups(&self.groups, f, plan, &self.span)
        regain_gil(thread)
        if not has_memory:
            raise MemoryError("no memory for the tables of these scores")

    def __dealloc__(self):
        free_groups(&self.groups)

    cdef const uint64_t* hold(self, array, items) except? NULL:
        if array is None:
            return NULL
        cdef Buffer buffer = number_buffer(array, False)
        buffer.expect(items)
        self.buffers.append(buffer)
        return <const uint64_t*>buffer.data

    def scanner(self):
        return Scanner(self)

    @property
    def unit(self):
        return self.formula.unit if self.formula.is_float else 1

    def units_between(self, low, high):
        """Return the ends of the units that may give a score from `low` to `high`, and of those
        that surely do."""
        cdef Wanted wanted = wanted_between(&self.formula, keys_between(&self.formula, low, high))
        cdef Interval possible = wanted.possible, certain = wanted.certain
        return (possible.low, possible.high), (certain.low, certain.high)

    def score_words(self, words, out):
        """Store the scores of any words of the pools, which are rows of 32-bit digits."""
        cdef const Formula* f = &self.formula
        cdef Buffer digits = engine_buffer(words), scores = number_buffer(out, True)
        digits.expect(<object>scores.items * f.n, 4)
        cdef const uint32_t* word = <const uint32_t*>digits.data
        cdef size_t i
        for i in range(digits.items):
            require(word[i] < self.owner.plan.size[i % f.n])
        cdef uint32_t* paired = <uint32_t*>allocate(4 * f.n + 4)
        cdef uint64_t units
        cdef PyThreadState* thread = release_gil(<size_t>(scores.items * word_time(f)))
        for i in range(scores.items):
            units = word_units(f, word)
            (<uint64_t*>scores.data)[i] = (
                refined_score(f, word, units, paired) if is_near_zero(f, units)
                else plain_score(f, units)
            )
            word += f.n
        regain_gil(thread)
        PyMem_Free(paired)


cdef Interval keys_between(const Formula* f, low, high) except *:
    """Return the order keys of two scores."""
    if not f.is_float:
        return Interval(low, high)
    return Interval(order_key(f, bits_of(low)), order_key(f, bits_of(high)))


cdef Buffer number_buffer(array, bint is_output):
    """Hold a contiguous array of 64-bit integers or floats."""
    cdef Buffer buffer = strided_buffer(array, b"lqd")
    require(buffer is not None and buffer.itemsize == 8 and buffer.is_contiguous())
    require(<size_t>buffer.data % 8 == 0 or not buffer.items)
    require(not (is_output and buffer.view.readonly))
    return buffer


@cython.final
@cython.no_gc
cdef class Scanner:
    """Owns the memory of a Scan. Each method scans the words from index `start` towards `stop`,
    and returns the index that it has reached."""

    cdef Scorer scorer
    cdef Scan scan
    cdef ScoreTiles* tiles  # NULL unless the words are scored by blocks
    cdef Rows packed  # None unless they are scored by `scan_packed`
    cdef size_t stride  # as `stride_of` gives it
    cdef bint leaps  # its walks do
    cdef bint is_busy

    def __cinit__(self, Scorer scorer not None):
        cdef const Plan* plan = scorer.owner.plan
        cdef const Formula* f = &scorer.formula
        cdef Scan* scan = &self.scan
        cdef size_t n = plan.n
        self.scorer, scan.formula, scan.groups = scorer, f, &scorer.groups
        scan.batch = min(scorer.span.last, <uint64_t>SCORE_BATCH - 1) + 1
        if f.near_zero:  # every word of a batch may have to be refined
            scan.batch = <size_t>min(SCAN_TIME / (word_time(f) + plan.seek_time) + 1, scan.batch)
        scan.units = <uint64_t*>allocate(16 * scan.batch + 4 * (6 * n + SLOT_PADDING))
        scan.word = <uint32_t*>(scan.units + 2 * scan.batch)
        scan.origin, scan.stride = scan.word + n, scan.word + 2 * n
        scan.refined_word, scan.slots = scan.word + 3 * n, scan.word + 5 * n
        if not is_short(plan):
            scorer.owner.split_stride(scorer.ranks.step, scan.stride)
        self.tiles = new_score_tiles(&scorer.groups)
        if self.tiles == NULL:
            self.packed = packed_rows(&scorer.groups, plan, scorer.span.leaps)
        self.stride, scan.steps_per_word = stride_of(plan, &scorer.span, scorer.ranks), 1
        if self.packed is None:
            scan.steps_per_word = choose_steps_per_word(scan, plan, self.stride)
            self.leaps = scan.steps_per_word != self.stride
            scan.words_for_gains = 0 if self.leaps else scorer.span.last

    def __dealloc__(self):
        free(self.scan.gains)
        PyMem_Free(self.scan.units)
        free_score_tiles(self.tiles)

    def write(self, start, stop, out):
        cdef Buffer scores = number_buffer(out, True)
        scores.expect(stop - start)
        cdef Writing writing = Writing(new_reducer(write_scores), <uint64_t*>scores.data)
        return self.run(start, stop, &writing.reducer, Interval(INT64_MIN, INT64_MAX))

    def select(self, start, stop, low, high, out):
        cdef Selection selection = Selection(new_reducer(select_scores), NULL, 0)
        cdef Reducer* reducer = &selection.reducer
        cdef Buffer indexes
        if out is not None:
            indexes = number_buffer(out, True)
            selection.indexes, selection.room = <uint64_t*>indexes.data, indexes.items
        reducer.only_counts = not selection.room
        reached = self.run(start, stop, reducer, keys_between(self.scan.formula, low, high))
        return reached, reducer.counts.below, reducer.counts.within

    def keep_best(self, start, stop, bint wants_largest, best_indexes, best_scores):
        cdef Buffer indexes = number_buffer(best_indexes, True)
        cdef Buffer scores = number_buffer(best_scores, True)
        require(0 < indexes.items == scores.items)
        cdef Heap heap = Heap(
            new_reducer(keep_best), self.scan.formula, wants_largest,
            <uint64_t*>scores.data, <uint64_t*>indexes.data, indexes.items,
        )
        cdef Interval keys = keys_that_enter(&heap, PyLong_AsUnsignedLongLongMask(start))
        return self.run(start, stop, &heap.reducer, keys)

    def tally(self, start, stop, lower_edges, high, counts):
        cdef Buffer edges = number_buffer(lower_edges, False), out = number_buffer(counts, True)
        require(0 < edges.items == out.items)
        cdef Bins bins = Bins(
            new_reducer(tally_scores), <uint64_t*>edges.data, <uint64_t*>out.data, out.items
        )
        cdef Interval keys = keys_between(self.scan.formula, lower_edges[0], high)
        return self.run(start, stop, &bins.reducer, keys)

    cdef object run(self, start, stop, Reducer* reducer, Interval keys):
        cdef Scorer scorer = self.scorer
        cdef PlanOwner owner = scorer.owner
        cdef Scan* scan = &self.scan
        cdef Span span
        ranks = scorer.ranks[start:stop]
        owner.read_ranks(ranks, &span)
        require(not span.is_empty and 0 <= start < stop and span.last < <uint64_t>INT64_MAX)
        require(span.last + 1 == stop - start)
        # A single word has no direction of its own, but what is recorded has one.
        span.step, span.leaps = scorer.span.step, scorer.span.leaps
        span.backward = scorer.span.backward
        cdef uint64_t first_index = PyLong_AsUnsignedLongLongMask(start)
        cdef Walk walk = Walk.__new__(Walk)
        if self.leaps:
            walk.open(owner, &span, ranks, None)
        else:
            walk.open_to_fill(owner, &span, ranks)
            walk.state.steps_left = UINT64_MAX  # words are counted here
            seek(walk.state)
        require(not self.is_busy)
        if not is_short(owner.plan):
            memcpy(scan.origin, walk.state.count, owner.plan.n * sizeof(uint32_t))
        scan.reducer, scan.state, scan.span = reducer, walk.state, span
        scan.first_index, scan.done, scan.time = first_index, 0, 0
        reducer.wanted = wanted_between(scan.formula, keys)
        cdef Writer* writer = NULL if self.packed is None else &self.packed.writer
        self.is_busy = True
        cdef double time = span.last * step_time(scan, owner.plan, span.leaps)
        time = min(time + word_time(scan.formula), SCAN_TIME)
        cdef PyThreadState* thread = release_gil(<size_t>time)
        if self.tiles:
            scan_blocks(scan, self.tiles)
        elif writer:
            scan_packed(scan, writer, self.stride)
        else:
            scan_steps(scan, UINT64_MAX)
        regain_gil(thread)
        self.is_busy = False
        return start + scan.done
