# `fill_changes_by_tiles`: the arrays of steps, made mostly by copying.
#
# Two blocks with one tile change the same positions. Those below the cut take the same letters
# in both, and the others differ by a pattern. So most of a block is made from an earlier one.


cdef struct Model:  # the first steps of a run that later runs are made from
    size_t start  # 0 if there is none yet
    int is_steady  # the positions above the cut keep their slots; -1 until someone asks


cdef bint fill_changes_by_tiles(Changes out, State* s) noexcept nogil:
    cdef const Plan* plan = s.plan
    cdef Model[MAX_TILES] models
    cdef size_t done, steps = s.steps_left, total = steps + s.closing
    cdef Cut cut = choose_cut(plan, steps, 1, 1, plan.k * (out.position_size + 2 * out.digit_size))
    cdef Model* model
    if cut.rows <= cut.beat + RIM or steps <= 2 * cut.rows:
        return False
    cdef uint8_t* room = <uint8_t*>malloc(pattern_room(cut.beat * plan.k * out.digit_size))
    if room == NULL:
        return False
    memset(models, 0, cut.tiles * sizeof(Model))
    done = cut.rows - 1 - place_in_block(s, cut.level, cut.rows) + 2
    write_changes(out, s, 0, done)
    while steps - done >= cut.rows:
        next_block(s, cut.level)
        model = &models[tile_in_shape(plan, cut.level, s.count)]
        write_changes(out, s, done, done + cut.beat)
        if model.start and copy_run(out, plan, cut, model, done, room):
            stand_in_block(s, cut.level, cut.rows, cut.rows - 2)
            write_changes(out, s, done + cut.rows - RIM, done + cut.rows)
        else:
            model[0] = Model(done, -1)
            write_changes(out, s, done + cut.beat, done + cut.rows)
        done += cut.rows
    free(room)
    s.steps_left = steps - done
    write_changes(out, s, done, total)
    return True


cdef bint copy_run(
    Changes out, const Plan* plan, Cut cut, Model* model, size_t start, uint8_t* room
) noexcept nogil:
    """Complete the run whose first beat is written, if the model serves."""
    cdef size_t k = plan.k, size = out.digit_size, period = cut.beat * k * size
    cdef size_t source = model.start * k, target = start * k, items = (cut.rows - RIM) * k
    cdef bint differs = memcmp(out.old + source * size, out.old + target * size, period) != 0
    if differs:
        # The kernel needs the whole beat, and would read past a shorter run.
        if cut.beat < roles_of(plan).beat or items * size < GG_BLOCK:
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
        if roles_of(plan).level_of[position] >= <uint32_t>cut.level and position != load(at + i * size, size):
            return False
    return True
