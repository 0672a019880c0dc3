# Setting up a SubstitutionState.


cdef size_t machine_bytes(const Plan* plan) noexcept nogil:
    return sizeof(SubstitutionState) + (plan.counter.count + 1) * sizeof(Wheel) + (plan.k - 1) * sizeof(Lift)


cdef Advance prepare_machine(State* s) noexcept nogil:
    cdef const Plan* plan = s.plan
    cdef const SubstitutionPlan* shape = <const SubstitutionPlan*>plan
    cdef SubstitutionState* m = machine(s)
    cdef const Level* level
    cdef Lift* lift
    cdef int i, phase, slot = 0
    m.lift = <Lift*>(wheels(s) + shape.levels + 1)
    m.lifts_end, m.top = m.lift + plan.k - 1, shape.base - 1
    m.moved, m.seam_at = 0, s.steps_left
    m.edge = shape.level[0].size - 1 if s.backward else 1
    for i in range(shape.levels):
        level = &shape.level[i]
        wheels(s)[i].size, wheels(s)[i].position = level.size, level.position
        wheels(s)[i].period = level.period
    for i in range(plan.n if plan.k > 1 else 0):
        if shape.level_of[i] != NO_LEVEL:
            wheels(s)[shape.level_of[i]].slot = slot
        slot += slot < plan.k - 1 and shape.lifted[slot] == <uint32_t>i

    for i in range(plan.k - 1):
        lift = &m.lift[i]
        lift.position = shape.lifted[i]
        lift.size, lift.level = plan.size[lift.position], shape.level_of[lift.position]
        for phase in range(4):
            lift.move[phase] = 1
        if lift.level < <uint32_t>shape.paired:
            lift.level -= (lift.level - shape.base) & 1  # both bits share the pair's seam
        elif lift.level != NO_LEVEL:
            level = &shape.level[lift.level]
            lift.move[EDGE] = sub_mod(
                level.last_beat, beat_of(shape, level, shape.level[0].size - 2), lift.size
            )
            lift.move[WRAP] = lift.size - level.last_beat
            lift.move[SEAM] = add_mod(lift.move[WRAP], signed_by(level, 1), lift.size)
            if s.backward:
                for phase in range(4):
                    lift.move[phase] = lift.size - lift.move[phase]
    if plan.k > 1:
        return step_pairs if shape.backwards else step_lifts
    return step_bits if shape.is_binary else step_base


cdef void seek_machine(State* s) noexcept nogil:
    cdef const SubstitutionPlan* shape = <const SubstitutionPlan*>s.plan
    cdef SubstitutionState* m = machine(s)
    cdef const uint32_t* count = s.count
    cdef Wheel* wheel
    cdef uint32_t run, odd = 0, above = 0
    cdef int i

    m.gap = NO_LEVEL
    # A wheel at the end of its run is at rest, and already set up for the next run.
    wheels(s)[shape.levels].focus = shape.levels
    for i in range(shape.levels - 1, -1, -1):
        wheel = &wheels(s)[i]
        if i == shape.base - 1:
            odd = above = 0
        run = odd if wheel.period == 2 else (above if wheel.period > 2 else 0)
        odd, above = (odd & wheel.size ^ count[i]) & 1, count[i]
        wheel.left = count[i] if s.backward else wheel.size - 1 - count[i]
        wheel.focus = i
        if wheel.left == 0:
            wheel.left = wheel.size - 1
            refocus(wheel, i)
            run = add_mod(run, unit(wheel.period, s.backward), wheel.period)
        aim(wheel, run, s.backward)

    if shape.backwards:
        m.lagged = trailing_zeros(count, shape.base)
        m.sweep = unit(wheels(s)[0].size, (count[1] ^ (count[0] != 0)) == <uint32_t>s.backward)
        for i in range(shape.base, shape.paired, 2):
            above = count[i + 2] if i + 2 < shape.paired else 0
            wheels(s)[i].run = count[i] + 2 * count[i + 1] + 4 * above
