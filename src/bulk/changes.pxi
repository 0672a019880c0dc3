# Steps as rows of three arrays.
#
# Two blocks with one tile change the same positions. Those below the cut take the same letters
# in both, and the others differ by a pattern. So most of a block is made from an earlier one.


cdef struct Changes:  # three arrays with k items per step
    uint8_t* positions
    uint8_t* old
    uint8_t* new
    size_t position_size
    size_t digit_size


cdef void write_changes(Changes out, State* s, size_t start, size_t stop) noexcept nogil:
    if out.position_size == out.digit_size == 1:  # the usual sizes, as constants
        write_steps(Changes(out.positions, out.old, out.new, 1, 1), s, start, stop)
    else:
        write_steps(out, s, start, stop)


cdef inline void write_steps(Changes out, State* s, size_t start, size_t stop) noexcept nogil:
    cdef Advance advance = s.advance
    cdef const uint32_t* positions = s.positions
    cdef const uint32_t* old = s.old
    cdef const uint32_t* new = s.new
    cdef size_t i, k = s.plan.k, item = start * k
    for _ in range(start, stop):
        advance(s)
        for i in range(k):
            store(out.positions + item * out.position_size, out.position_size, positions[i])
            store(out.old + item * out.digit_size, out.digit_size, old[i])
            store(out.new + item * out.digit_size, out.digit_size, new[i])
            item += 1


cdef struct Model:  # the first steps of a run that later runs are made from
    size_t start  # 0 if there is none yet
    int is_steady  # the positions above the cut keep their slots; -1 until someone asks


cdef void fill_changes(Changes out, State* s) noexcept nogil:
    cdef const Plan* plan = s.plan
    cdef Model[MAX_TILES] models
    cdef size_t done = 0, steps = s.steps_left
    cdef bint closing = s.closing
    cdef Cut cut = choose_cut(plan, steps, 1, 1, plan.k * (out.position_size + 2 * out.digit_size))
    cdef uint8_t* room = NULL
    cdef Model* model
    if cut.rows > cut.beat + RIM and steps > 2 * cut.rows:
        room = <uint8_t*>malloc(pattern_room(cut.beat * plan.k * out.digit_size))
    if room:
        memset(models, 0, cut.tiles * sizeof(Model))
        done = cut.rows - 1 - place_in_block(s, cut.level, cut.rows) + 2
        write_changes(out, s, 0, done)
        while steps - done >= cut.rows:
            next_block(s, cut.level)
            model = &models[plan.family.tile_of(plan, cut.level, s.count)]
            write_changes(out, s, done, done + cut.beat)
            if model.start and copy_run(out, plan, cut, model, done, room):
                stand_in_block(s, cut, cut.rows - 2)
                write_changes(out, s, done + cut.rows - RIM, done + cut.rows)
            else:
                model[0] = Model(done, -1)
                write_changes(out, s, done + cut.beat, done + cut.rows)
            done += cut.rows
        s.steps_left = steps - done
        free(room)
    write_changes(out, s, done, steps + closing)


cdef bint copy_run(
    Changes out, const Plan* plan, Cut cut, Model* model, size_t start, uint8_t* room
) noexcept nogil:
    """Complete the run whose first beat is written, if the model serves."""
    cdef size_t k = plan.k, size = out.digit_size, period = cut.beat * k * size
    cdef size_t source = model.start * k, target = start * k, items = (cut.rows - RIM) * k
    cdef bint differs = memcmp(out.old + source * size, out.old + target * size, period) != 0
    if differs:
        # The kernel needs the whole beat, and would read past a shorter run.
        if cut.beat < plan.beat or items * size < GG_BLOCK:
            return False
        if model.is_steady < 0:
            model.is_steady = is_steady(out, plan, cut, source, items)
        if not model.is_steady:
            return False
    memcpy(
        out.positions + target * out.position_size, out.positions + source * out.position_size,
        items * out.position_size,
    )
    period = period if differs else 0
    copy_digits(out.old + target * size, out.old + source * size, period, items * size, room)
    copy_digits(out.new + target * size, out.new + source * size, period, items * size, room)
    return True


cdef void copy_digits(
    uint8_t* target, const uint8_t* source, size_t period, size_t size, uint8_t* room
) noexcept nogil:
    """Their first `period` bytes show how the two differ."""
    cdef uint8_t* pattern = aligned_like(room, target)
    cdef size_t i
    if not period:
        memcpy(target, source, size)
        return
    for i in range(period):
        pattern[i] = source[i] ^ target[i]
    kernel.flip(target, source, pattern, repeat_pattern(pattern, period, size), size, 1)


cdef bint is_steady(
    Changes out, const Plan* plan, Cut cut, size_t start, size_t items
) noexcept nogil:
    cdef const uint8_t* at = out.positions + start * out.position_size
    cdef size_t i, size = out.position_size, k = plan.k
    cdef uint32_t position
    for i in range(k, items):
        position = load(at + (i - k) * size, size)
        if plan.level_of[position] >= <uint32_t>cut.level and position != load(at + i * size, size):
            return False
    return True
