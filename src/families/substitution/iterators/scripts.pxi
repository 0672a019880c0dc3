# Decides when the two iterators in this folder replay a script in place of stepping.
#
# Offers: Replay, `plan_replay`, `enter_block`, `start_script` and `end_script`.
# Needs: ../tiles.pxi, shared/blocks.pxi, objects/interrupts.pxi and objects/tuples.pxi.
#
# A long iteration records what it does in a block as a script, and replays that in later blocks
# with the same tile. A script starts at the block's gate, which is a few ranks into the block. The
# walk does not move while a script plays, and one seek at the script's end lets it catch up. The
# cut is at most SubstitutionPlan.regular_levels, so that no seam lies within a block.
#
# Scripts are played by a small C function that takes the place of __next__, and calls the real one
# for all other items. That spares a replayed item the cost of saving registers.

cdef enum:
    MAX_SCRIPTS = 64  # an iterator notes which are recorded in the bits of one uint64_t
    MAX_SCRIPTED = 1 << 14  # items, in the scripts of all tiles together


cdef struct Replay:
    uint64_t gate  # State.steps_left at which the iterator next calls its `pass_gate`
    Cut cut  # level 0 until it is chosen
    size_t gate_place  # the place of the gate in a block
    uint64_t entered  # State.steps_left at the last gate


cdef void plan_replay(
    Replay* replay, State* s, uint64_t taken, size_t gate_place, double lifetime, double saving
) noexcept:
    """Choose the cheapest cut and set the first gate, which is NEVER if no cut pays.

    The walk has taken `taken` steps since the rank in `s.count`. A script stays valid for
    `lifetime` ranks, and saves about `saving` nanoseconds on each item."""
    cdef const Plan* plan = s.plan
    cdef Cut cut = no_cut()
    cdef double cost, least = 0.7 * saving
    cdef int last = min(<int>roles_of(plan).regular_levels, plan.counter.count - 1)
    while cut.level < last and plan.counter.places[cut.level].size <= MAX_SCRIPTED // cut.rows:
        cut.rows *= plan.counter.places[cut.level].size
        cut.level += 1
        cut.tiles = count_tiles(plan, cut.level)
        if (
            cut.tiles > MAX_SCRIPTS or cut.tiles * cut.rows > MAX_SCRIPTED
            or cut.rows < gate_place + RIM
        ):
            continue
        cost = (100 + 16.0 * plan.n + saving * (gate_place + 2)) / cut.rows
        cost += cut.tiles * cut.rows * (saving / lifetime + 1e-3)  # long scripts miss the cache
        if cost < least:
            replay.cut, least = cut, cost
    replay.gate, replay.gate_place = NEVER, gate_place
    if replay.cut.level:
        taken += place_in_block(s, replay.cut.level, replay.cut.rows)
        for _ in range(taken // replay.cut.rows):
            next_block(s, replay.cut.level)
        set_gate(replay, s.steps_left, replay.cut.rows - taken % replay.cut.rows + gate_place)


cdef inline void set_gate(Replay* replay, uint64_t steps_left, size_t distance) noexcept:
    """Put the next gate `distance` steps ahead, or NEVER if the walk ends within a block's length
    of that."""
    replay.gate = steps_left - distance if steps_left >= distance + replay.cut.rows else NEVER


cdef inline size_t enter_block(Replay* replay, State* s) noexcept:
    """At a gate, move `s.count` on to this block, set the next gate, and return the block's
    tile."""
    replay.entered = s.steps_left
    set_gate(replay, s.steps_left, replay.cut.rows)
    next_block(s, replay.cut.level)
    return tile_of_block(s.plan, replay.cut.level, s.count)


cdef inline void start_script(Replay* replay, State* s) noexcept:
    """Make State.steps_left equal the gate until `end_script`, so that the next call that reaches
    __next__ goes to `pass_gate`."""
    replay.gate = s.steps_left = replay.entered


cdef void end_script(Replay* replay, State* s, size_t played) noexcept:
    """Put the walk `played` steps past the gate. The last of those steps is really taken, so that
    the state lists its changes."""
    count_items(s.plan, played)
    stand_in_block(s, replay.cut.level, replay.cut.rows, replay.gate_place + played - 1)
    s.steps_left = replay.entered - played + 1
    s.advance(s)
    set_gate(replay, replay.entered, replay.cut.rows)
