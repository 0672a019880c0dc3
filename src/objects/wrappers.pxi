# Iterators that get their items from another native iterator: `joined_words` makes strings from its
# tuples, and `strided_words` drops some of its words, for a slice with a small stride. They run no
# Python code, so the rules of iterators.pxi hold.

cdef enum:
    ITEM_TIME = 25  # rough nanoseconds for an iterator to step and make an item


@cython.internal
@cython.no_gc_clear
cdef class WrappingIterator:
    cdef object inner
    cdef object source

    def __iter__(self):
        return self

    def __length_hint__(self):
        return self.inner.__length_hint__()

    def __reduce__(self):
        return self.source._reduce_words(self.__length_hint__())


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class JoinedIterator(WrappingIterator):
    """Words as strings, from tuples of their letters' texts."""

    cdef str sep

    def __next__(self):
        return self.sep.join(next(self.inner))


cdef object joined_words(words, str sep, source):
    cdef JoinedIterator made = JoinedIterator.__new__(JoinedIterator)
    made.inner, made.sep, made.source = words, sep, source
    return made


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class StridedIterator(WrappingIterator):
    """Yields one word, drops stride - 1, and so on."""

    cdef size_t stride
    cdef size_t to_drop  # before the next word that it yields

    def __next__(self):
        while True:
            word = next(self.inner)
            if not self.to_drop:
                self.to_drop = self.stride - 1
                return word
            self.to_drop -= 1
            word = None  # so that its tuple can be reused

    def __length_hint__(self):
        # The inner iterator ends on a word that is yielded.
        return (self.inner.__length_hint__() + self.stride - 1) // self.stride


cdef size_t stride_to_step_through(Engine engine, const Span* span, ranks) except? 0:
    """Return the stride of a span that leaps, if making all the words in between is faster than
    finding each word from its rank; otherwise 0."""
    cdef const Plan* plan = engine.c_plan
    cdef size_t stride = stride_of(plan, span, ranks)
    cdef double item_time = ITEM_TIME + (plan.n if engine.shown == INTS else 0)
    return stride if stride * item_time < plan.seek_time else 0


cdef object strided_words(Engine engine, ranks, size_t stride, source):
    cdef StridedIterator made = StridedIterator.__new__(StridedIterator)
    cdef Span span
    direction = 1 if ranks.step > 0 else -1
    every_rank = range(ranks.start, ranks[-1] + direction, direction)
    engine.owner.read_ranks(every_rank, &span)
    made.stride, made.source = stride, source
    made.inner = started(new_word_iterator(engine, &span), engine, &span, every_rank, None)
    return made
