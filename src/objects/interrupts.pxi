# `sum`, `max` and `deque` run no bytecode, so the iterators do what the interpreter would: now and
# then they run signal handlers, and let other threads have the GIL. One of those may be the main
# thread, which alone hears Ctrl-C.

from cpython.exc cimport PyErr_CheckSignals
from cpython.time cimport monotonic

cdef enum:
    ITEM_WORK = 64  # an item counts as this, and one more for each of its positions
    PATIENCE = 1 << 16

# In seconds. A waiting thread insists on the GIL only after 5 ms without a release.
cdef double TURN = 0.02
# The iterators share these, so that a chain of short ones answers too.
cdef int64_t patience = PATIENCE
cdef double turn_began = 0


cdef inline int poll_signals(int64_t work) except -1:
    """Count work that is about to be done. Any code may run, so the iterator must be at rest."""
    global patience
    patience -= work
    return pause() if patience < 0 else 0


cdef inline void count_items(const Plan* plan, size_t items) noexcept:
    """Count items that were yielded without a call to `poll_signals`."""
    global patience
    patience -= <int64_t>items * (ITEM_WORK + plan.n)


cdef int pause() except -1:
    global patience, turn_began
    patience = PATIENCE
    if not 0 <= monotonic() - turn_began < TURN:
        PyEval_RestoreThread(PyEval_SaveThread())
        turn_began = monotonic()
    return PyErr_CheckSignals()
