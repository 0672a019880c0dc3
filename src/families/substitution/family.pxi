# The paper's cycles of k-character substitutions, as a Family. See docs/algorithm.md.

include "bits.pxi"
include "roles.pxi"
include "words.pxi"
include "step.pxi"
include "seek.pxi"
include "tiles.pxi"
include "fill.pxi"
include "fill_changes.pxi"
include "lookups/fractions.pxi"
include "lookups/column_formulas.pxi"
include "lookups/columns.pxi"
include "lookups/tables.pxi"
include "lookups/take.pxi"
include "lookups/find.pxi"
include "iterators/scripts.pxi"
include "iterators/tuples.pxi"
include "iterators/steps.pxi"


cdef tuple describe_shape(const Plan* plan, tuple sizes, size):
    cdef const SubstitutionPlan* shape = <const SubstitutionPlan*>plan
    cdef int i, last = plan.n - 1
    driven = [shape.level[i].position for i in range(shape.levels)]
    positions = tuple([last - from_fastest(plan, i) for i in driven])
    periods = [shape.level[i].period for i in range(shape.base)]
    lifted = [shape.lifted[i] for i in range(plan.k - 1 if shape.levels else 0)]
    # The rules are 0 for reflected, as the slowest counts, 1 for modular and 2 for mended.
    rules = [0] * (shape.base > 0) + [{1: 1, 2: 0}.get(period, 2) for period in periods[-2::-1]]
    return (
        sizes[::-1] if plan.is_mirrored else sizes, plan.k, size,
        positions[:shape.base][::-1], tuple(rules), shape.backwards,
        positions[shape.base:shape.paired][::-1], positions[shape.paired:][::-1],
        tuple(sorted([last - from_fastest(plan, i) for i in lifted if shape.level_of[i] == NO_LEVEL])),
    )


cdef Family SUBSTITUTION = Family(
    shape_bytes, make_shape, word_of_shape, rank_in_shape,
    machine_bytes, prepare_machine, seek_machine, describe_shape,
)

# For any pools; for at most 64 bits; and for more bits.
cdef Accelerators FOR_LETTERS, FOR_BITS, FOR_LONG_BITS
FOR_LETTERS.fill, FOR_LETTERS.fill_changes = fill_by_tiles, fill_changes_by_tiles
FOR_LETTERS.take, FOR_LETTERS.find = take_by_tables, find_by_tables
FOR_LETTERS.tuple_iterator, FOR_LETTERS.step_iterator = ring_iterator, scripted_change_iterator
FOR_BITS = FOR_LONG_BITS = FOR_LETTERS
FOR_BITS.fill, FOR_BITS.take, FOR_BITS.find = fill_bits, take_bits, find_bits
FOR_BITS.numbers, FOR_BITS.rank_of_number = write_bits, rank_of_bits
FOR_LONG_BITS.long_number = long_bits_at
