# Long iterations replay what they did in an earlier block with the same tile, and take no steps.
#
# Only a cut below SubstitutionPlan.quiet serves, so that no seam lies within a block. At its gate, a few
# ranks into each block, an iterator starts a script. When that ends, one seek puts the walk there.
# Scripts are played by a C function in front of __next__, which then has no registers to save.

cdef enum:
    WARM_UP = 512  # items, before an iterator spends anything on going faster
    MAX_SCRIPTS = 64  # each takes a bit of one word
    MAX_SCRIPTED = 1 << 14  # items, in the scripts of all tiles together

cdef uint64_t NEVER = UINT64_MAX  # as a value of State.steps_left


cdef struct Replay:
    uint64_t gate  # State.steps_left at which to call `pass_gate`
    Cut cut  # level 0 until it is chosen
    size_t head  # the place of the gate in a block
    uint64_t entered  # State.steps_left at the last gate


cdef void plan_replay(
    Replay* replay, State* s, uint64_t taken, size_t head, double life, double step
) noexcept:
    """The walk has taken so many steps from `s.count`. A script will hold for `life` ranks, and
    saves about `step` nanoseconds an item."""
    cdef const Plan* plan = s.plan
    cdef Cut cut = no_cut()
    cdef double cost, least = 0.7 * step
    cdef int last = min(<int>roles_of(plan).quiet, plan.counter.count - 1)
    while cut.level < last and plan.counter.places[cut.level].size <= MAX_SCRIPTED // cut.rows:
        cut.rows *= plan.counter.places[cut.level].size
        cut.level += 1
        cut.tiles = count_shape_tiles(plan, cut.level)
        if cut.tiles > MAX_SCRIPTS or cut.tiles * cut.rows > MAX_SCRIPTED or cut.rows < head + RIM:
            continue
        cost = (100 + 16.0 * plan.n + step * (head + 2)) / cut.rows
        cost += cut.tiles * cut.rows * (step / life + 1e-3)  # long scripts crowd the cache
        if cost < least:
            replay.cut, least = cut, cost
    replay.gate, replay.head = NEVER, head
    if replay.cut.level:
        taken += place_in_block(s, replay.cut.level, replay.cut.rows)
        for _ in range(taken // replay.cut.rows):
            next_block(s, replay.cut.level)
        set_gate(replay, s.steps_left, replay.cut.rows - taken % replay.cut.rows + head)


cdef inline void set_gate(Replay* replay, uint64_t steps_left, size_t distance) noexcept:
    """Unless the walk ends within that block."""
    replay.gate = steps_left - distance if steps_left >= distance + replay.cut.rows else NEVER


cdef inline size_t enter_block(Replay* replay, State* s) noexcept:
    """At a gate: set the next, and return the block's tile."""
    replay.entered = s.steps_left
    set_gate(replay, s.steps_left, replay.cut.rows)
    next_block(s, replay.cut.level)
    return tile_in_shape(s.plan, replay.cut.level, s.count)


cdef inline void start_script(Replay* replay, State* s) noexcept:
    """The walk now waits at a gate of its own, until `end_script`."""
    replay.gate = s.steps_left = replay.entered


cdef void end_script(Replay* replay, State* s, size_t played) noexcept:
    """Put the walk so many steps past the gate, as if it had taken the last of them."""
    count_items(s.plan, played)
    stand_in_block(s, replay.cut.level, replay.cut.rows, replay.head + played - 1)
    s.steps_left = replay.entered - played + 1
    s.advance(s)
    set_gate(replay, replay.entered, replay.cut.rows)
