# The substitution family: the paper's cycles, in which each step changes exactly k positions.
# docs/algorithm.md and docs/mixed-alphabets.md give the constructions.
#
# Offers: the Family SUBSTITUTION, and its accelerators FOR_LETTERS, FOR_BITS and FOR_LONG_BITS.
# Needs: the files that it includes, and shared/.
#
# Read roles.pxi (the plan) first, then words.pxi (the closed forms), step.pxi and seek.pxi. They
# are the whole family. All the other files are accelerators.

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


cdef tuple describe_substitution(const Plan* plan, tuple sizes, size):
    """Return the fields of `Plan` in graygen/_families/substitution.py, as a tuple."""
    cdef const SubstitutionPlan* roles = <const SubstitutionPlan*>plan
    cdef int i, last = plan.n - 1
    driven = [roles.level[i].position for i in range(roles.levels)]
    positions = tuple([last - from_fastest(plan, i) for i in driven])
    periods = [roles.level[i].period for i in range(roles.base)]
    lifted = [roles.lifted[i] for i in range(plan.k - 1 if roles.levels else 0)]
    # A base position's rule is 0 if it is reflected or the slowest, 1 if modular, and 2 if mended.
    rules = [0] * (roles.base > 0) + [{1: 1, 2: 0}.get(period, 2) for period in periods[-2::-1]]
    return (
        sizes[::-1] if plan.is_mirrored else sizes, plan.k, size,
        positions[:roles.base][::-1], tuple(rules), roles.reversed_base,
        positions[roles.base:roles.pairs_end][::-1], positions[roles.pairs_end:][::-1],
        tuple(sorted([
            last - from_fastest(plan, i) for i in lifted if roles.level_of[i] == NO_LEVEL
        ])),
    )


cdef Family SUBSTITUTION = Family(
    substitution_plan_bytes, make_substitution_plan, substitution_word, substitution_rank,
    substitution_state_bytes, prepare_substitution_state, seek_substitution, describe_substitution,
)

# FOR_BITS is for binary plans of at most 64 bits, FOR_LONG_BITS for longer binary plans, and
# FOR_LETTERS for all others.
cdef Accelerators FOR_LETTERS, FOR_BITS, FOR_LONG_BITS
FOR_LETTERS.fill, FOR_LETTERS.fill_changes = fill_by_tiles, fill_changes_by_tiles
FOR_LETTERS.take, FOR_LETTERS.find = take_by_tables, find_by_tables
FOR_LETTERS.tuple_iterator, FOR_LETTERS.step_iterator = ring_iterator, scripted_change_iterator
FOR_LETTERS.fast_position, FOR_LETTERS.block_at = substitution_fast_position, substitution_block_at
FOR_LETTERS.sweep_way = substitution_sweep_way
FOR_BITS = FOR_LONG_BITS = FOR_LETTERS
FOR_BITS.fill, FOR_BITS.take, FOR_BITS.find = fill_bits, take_bits, find_bits
FOR_BITS.numbers, FOR_BITS.rank_of_number = write_bits, rank_of_bits
FOR_LONG_BITS.long_number = long_bits_at
