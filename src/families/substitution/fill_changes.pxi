# Fills the arrays of `change_arrays` for a substitution cycle, mostly by copying.
#
# Offers: `fill_changes_by_tiles`, for the accelerator `fill_changes`.
# Needs: tiles.pxi, shared/blocks.pxi, shared/patterns.pxi and generic/changes.pxi.
#
# The interiors of two blocks with the same tile change the same positions. The positions below the
# cut take the same letters in both, and the letters of the others differ by a pattern. So only a
# block's first beat and its rim are stepped through, and the rest comes from an earlier block.


cdef struct EarlierBlock:  # a block in the output, from which later ones with its tile are made
    size_t start  # the row of the output at which its interior begins; 0 if there is none yet
    int keeps_slots  # the result of `keeps_slots` for it; -1 until that is needed


cdef bint fill_changes_by_tiles(Changes out, State* s) noexcept nogil:
    """Write all the steps of a new walk and return True, or write nothing and return False."""
    cdef const Plan* plan = s.plan
    cdef EarlierBlock[MAX_TILES] by_tile
    cdef size_t done, steps = s.steps_left, total = steps + s.closing
    cdef Cut cut = choose_cut(plan, steps, 1, 1, plan.k * (out.position_size + 2 * out.digit_size))
    cdef EarlierBlock* earlier
    if cut.rows <= cut.beat + RIM or steps <= 2 * cut.rows:
        return False
    cdef uint8_t* room = <uint8_t*>malloc(pattern_room(cut.beat * plan.k * out.digit_size))
    if room == NULL:
        return False
    memset(by_tile, 0, cut.tiles * sizeof(EarlierBlock))
    done = cut.rows - 1 - place_in_block(s, cut.level, cut.rows) + 2
    write_changes(out, s, 0, done)
    while steps - done >= cut.rows:
        next_block(s, cut.level)
        earlier = &by_tile[tile_of_block(plan, cut.level, s.count)]
        write_changes(out, s, done, done + cut.beat)
        if earlier.start and copy_interior(out, plan, cut, earlier, done, room):
            stand_in_block(s, cut.level, cut.rows, cut.rows - 2)
            write_changes(out, s, done + cut.rows - RIM, done + cut.rows)
        else:
            earlier[0] = EarlierBlock(done, -1)
            write_changes(out, s, done + cut.beat, done + cut.rows)
        done += cut.rows
    free(room)
    s.steps_left = steps - done
    write_changes(out, s, done, total)
    return True


cdef bint copy_interior(
    Changes out, const Plan* plan, Cut cut, EarlierBlock* earlier, size_t start, uint8_t* room
) noexcept nogil:
    """Complete the interior that begins at row `start`, and whose first beat is written, from an
    earlier block. Return False, and write nothing, if that block cannot be used."""
    cdef size_t k = plan.k, size = out.digit_size, period = cut.beat * k * size
    cdef size_t source = earlier.start * k, target = start * k, items = (cut.rows - RIM) * k
    cdef bint differs = memcmp(out.old + source * size, out.old + target * size, period) != 0
    if differs:
        # The kernel needs the whole beat, and would read past a shorter interior.
        if cut.beat < roles_of(plan).beat or items * size < GG_BLOCK:
            return False
        if earlier.keeps_slots < 0:
            earlier.keeps_slots = keeps_slots(out, plan, cut, source, items)
        if not earlier.keeps_slots:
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
    """Copy `size` bytes, xored with a pattern. The target's first `period` bytes are already
    written, and the pattern is how they differ from the source's. With a period of 0 there is no
    pattern."""
    cdef uint8_t* pattern = aligned_like(room, target)
    cdef size_t i
    if not period:
        memcpy(target, source, size)
        return
    for i in range(period):
        pattern[i] = source[i] ^ target[i]
    kernel.flip(target, source, pattern, repeat_pattern(pattern, period, size), size, 1)


cdef bint keeps_slots(
    Changes out, const Plan* plan, Cut cut, size_t start, size_t items
) noexcept nogil:
    """Return whether each position above the cut stays in one slot (one column of the arrays)
    throughout these items. If not, no pattern describes how two blocks differ."""
    cdef const uint8_t* at = out.positions + start * out.position_size
    cdef size_t i, size = out.position_size, k = plan.k
    cdef const uint32_t* level_of = roles_of(plan).level_of
    cdef uint32_t position
    for i in range(k, items):
        position = load(at + (i - k) * size, size)
        if level_of[position] >= <uint32_t>cut.level and position != load(at + i * size, size):
            return False
    return True
