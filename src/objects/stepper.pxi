# What other Cython modules see. Its fields are in graygen/_native.pxd.


@cython.final
@cython.no_gc
cdef class Stepper:
    """Steps through a GraySequence from Cython, without the GIL."""

    def __cinit__(self, sequence, *, wrap=False):
        cdef Span span
        if not hasattr(type(sequence), "_stepping"):
            raise TypeError(f"sequence must be a GraySequence, not {type(sequence).__name__}")
        engine, ranks, close = sequence._stepping(wrap)
        cdef Layout layout = layout_of(engine)
        layout.read_ranks(ranks, &span)
        require(not span.is_empty and not span.leaps)
        cdef Walk walk = new_walk(layout, &span, ranks, close)
        cdef State* s = walk.state
        self._owner, self._state, self._advance = walk, s, s.advance
        self.n, self.k = layout.plan.n, layout.plan.k
        self.word, self.positions = s.word, s.positions
        self.old_digits, self.new_digits = s.old, s.new


cdef Layout layout_of(engine):
    """Return a native engine's layout, or make one for the code of any other."""
    cdef Layout layout
    cdef int i
    if type(engine) is Engine:
        (<Engine>engine).ready()
        return (<Engine>engine).layout
    code = engine.code
    cdef tuple sizes = tuple(engine.sizes), shift = tuple(code.shift)
    cdef Kind kind = <Kind>KIND_NAMES.index(code.family)
    require(len(sizes) == len(shift) <= MAX_POSITIONS)
    if kind == OF_FIXED_WEIGHT:
        return weight_engine(len(sizes), read_weight("weight", code.weight), code.fastest).layout
    if kind == OF_PERMUTATIONS:
        return permutation_engine(len(sizes), None).layout
    layout = new_layout(len(sizes))
    for i in range(len(sizes)):
        layout.plan.size[i], layout.plan.shift[i] = sizes[i], shift[i]
        require(layout.plan.shift[i] < max(layout.plan.size[i], 1) <= MAX_LETTERS)
    layout.complete(read_k(engine.k), order_of(code.order), mirrors(code.fastest))
    return layout
