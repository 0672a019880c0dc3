# cython: language_level=3, binding=False, boundscheck=False, cdivision=True, wraparound=False
# cython: freethreading_compatible=True, initializedcheck=False
"""The inner loops of the search. graygen/_scores/search prepares their arrays, and owns them.

Both walks go depth first through a tree, whose level d has the choices for the first d positions.
A walk's whole state is in its arrays. So it can stop after some work and go on later, and a copy of
it can take over a part of the tree.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t


cdef enum:  # the columns of `levels`, which has a row for each level. See walks.py
    NEXT  # the nodes from NEXT up to STOP are yet to be visited
    STOP
    COUNT  # how many nodes the level was given
    TAKEN  # how many of them the next level came from


cdef Py_ssize_t deepest_level(const int64_t[:, ::1] levels) noexcept nogil:
    """Return the last level that has nodes to visit, or -1."""
    cdef Py_ssize_t d = levels.shape[0] - 1
    while d >= 0 and levels[d, NEXT] == levels[d, STOP]:
        d -= 1
    return d


include "squares.pxi"
include "tables.pxi"
