# A state as an object.


@cython.internal
@cython.no_gc_clear
cdef class Walk:
    """Owns a State, once it is opened."""

    cdef State* state
    cdef Layout layout

    def __dealloc__(self):
        PyMem_Free(self.state)

    @cython.final
    cdef int open(self, Layout layout, const Span* span, ranks, close) except -1:
        """Stand on the first rank of a span that has one. After its last, go to rank `close`."""
        cdef const Plan* plan = layout.plan
        cdef State* s = place_state(allocate(state_bytes(plan, span)), plan, span)
        self.layout, self.state = layout, s
        if is_short(plan):
            aim_at_span(s, span)
        else:
            layout.split_rank(ranks.start, s.count)
            if span.leaps:
                layout.split_stride(ranks.step, s.stride)
        if close is not None:
            require(not span.leaps)
            layout.split_rank(close, s.stride)
            s.closing = True
        begin(s)
        return 0


cdef inline Walk new_walk(Layout layout, const Span* span, ranks, close):
    cdef Walk walk = Walk.__new__(Walk)
    walk.open(layout, span, ranks, close)
    return walk
