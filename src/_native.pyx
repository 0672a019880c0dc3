"""The native engine. Its parts are compiled as one unit, so that the step can be inlined.

Each folder uses only those above it here, and only the last needs the GIL to do its work.
"""

include "common.pxi"

include "plan/radix.pxi"
include "plan/bits.pxi"
include "plan/plan.pxi"
include "plan/span.pxi"

include "step/state.pxi"
include "step/walk.pxi"

include "codes/substitution/family.pxi"

include "bulk/cells.pxi"
include "bulk/kernels.pxi"
include "bulk/blocks.pxi"
include "bulk/tiles.pxi"
include "bulk/changes.pxi"
include "bulk/fractions.pxi"
include "bulk/parts.pxi"
include "bulk/items.pxi"
include "bulk/take.pxi"
include "bulk/ranks.pxi"
include "bulk/find.pxi"
include "bulk/judge.pxi"
include "bulk/numerals.pxi"

include "compiled/windows.pxi"
include "compiled/walks.pxi"

include "objects/cpython.pxi"
include "objects/numbers.pxi"
include "objects/layout.pxi"
include "objects/walk.pxi"
include "objects/letters.pxi"
include "objects/buffers.pxi"
include "objects/rows.pxi"
include "objects/engine.pxi"
include "objects/iterators.pxi"
include "objects/replay.pxi"
include "objects/tuples.pxi"
include "objects/changes.pxi"
include "objects/lookups.pxi"
include "objects/arrays.pxi"
include "objects/sequence.pxi"
include "objects/construct.pxi"
include "objects/reflected.pxi"
include "objects/helpers.pxi"
include "objects/stepper.pxi"
include "objects/loans.pxi"
