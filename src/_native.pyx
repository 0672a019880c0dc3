"""The native engine. Its parts are compiled as one unit, so that the step can be inlined.

Each folder uses only those above it here, and only the last needs the GIL to do its work.
"""

import sys

_package = sys.modules["graygen"]  # whose classes it holds; see graygen/_reimport.py

include "common.pxi"
include "kernels/kernels.pxi"

include "plan/radix.pxi"
include "plan/bits.pxi"
include "plan/plan.pxi"
include "plan/span.pxi"
include "plan/naturals.pxi"

include "step/state.pxi"
include "step/walk.pxi"
include "step/members.pxi"

include "codes/families.pxi"

include "bulk/cells.pxi"
include "bulk/numbers.pxi"
include "bulk/blocks.pxi"
include "bulk/tiles.pxi"
include "bulk/runs.pxi"
include "bulk/shuffles.pxi"
include "bulk/strides.pxi"
include "bulk/changes.pxi"
include "bulk/fractions.pxi"
include "bulk/parts.pxi"
include "bulk/items.pxi"
include "bulk/columns.pxi"
include "bulk/take.pxi"
include "bulk/ranks.pxi"
include "bulk/find.pxi"
include "bulk/numbering.pxi"
include "bulk/keys.pxi"
include "bulk/judge.pxi"
include "bulk/follow.pxi"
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
include "objects/interrupts.pxi"
include "objects/iterators.pxi"
include "objects/replay.pxi"
include "objects/tuples.pxi"
include "objects/bits.pxi"
include "objects/subsets.pxi"
include "objects/wrappers.pxi"
include "objects/changes.pxi"
include "objects/swaps.pxi"
include "objects/lookups.pxi"
include "objects/arrays.pxi"
include "objects/sequence.pxi"
include "objects/construct.pxi"
include "objects/reflected.pxi"
include "objects/helpers.pxi"
include "objects/tables.pxi"
include "objects/stepper.pxi"
include "objects/loans.pxi"
