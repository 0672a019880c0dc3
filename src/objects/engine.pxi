# What Python and other Cython modules see: Engine and Stepper.

from graygen._engines.interface import Mapped


@cython.final
@cython.no_gc_clear
cdef class Engine:
    """Implements graygen._engines.interface.Engine."""

    piece = 1 << 25

    cdef Layout layout
    cdef Alphabet alphabet
    cdef Radix number  # between words and ints, for that form only
    cdef readonly object form
    cdef str sep  # for strings only
    cdef bint is_ascii  # they are made of single ASCII characters
    cdef Tiler spare  # from the last fill
    cdef object spare_cells
    cdef bint is_ready

    def __cinit__(self, plan, form):
        cdef int i
        self.layout = Layout(plan)
        self.form = form
        kind = form.kind
        self.alphabet = Alphabet(self.layout, form.letters, kind == "strings")
        if kind == "ints":
            sizes = [self.layout.shape.size[i] for i in range(self.layout.shape.n)]
            self.number = Radix(sizes[::-1])
        elif kind == "strings":
            self.sep = form.sep
            self.is_ascii = self.alphabet.is_ascii and self.sep.isascii()
        self.is_ready = True

    cdef inline int require_ready(self) except -1:
        # The garbage collector can hand out an object before __cinit__ has finished.
        return require(self.is_ready)

    def word(self, rank):
        cdef uint32_t count[MAX_POSITIONS]
        cdef uint32_t word[MAX_POSITIONS]
        self.require_ready()
        cdef const Shape* shape = &self.layout.shape
        self.layout.split_rank(rank, count)
        decode(shape, count, word)
        if self.number is not None:
            reverse_digits(word, count, shape.n)
            return self.number.join(count)
        made = self.alphabet.new_tuple(shape.n)
        self.alphabet.spell(word, made)
        if not self.alphabet.is_direct:
            return self.form.word(made)
        return made if self.sep is None else self.sep.join(made)

    def rank(self, word):
        cdef uint32_t count[MAX_POSITIONS]
        cdef uint32_t digits[MAX_POSITIONS]
        cdef int i
        self.require_ready()
        cdef const Shape* shape = &self.layout.shape
        if not self.recognise(word, digits, count):
            found = self.form.digits(word)
            if found is None:
                return None
            for i in range(shape.n):
                digits[i] = found[i]
        return self.layout.counter.join(count) if encode(shape, digits, count) else None

    cdef bint recognise(self, word, uint32_t* digits, uint32_t* scratch) except -1:
        """Read a word that is spelled as the engine spells it. False: ask the form."""
        cdef const Shape* shape = &self.layout.shape
        cdef const Column* column = self.alphabet.column
        cdef int i
        if self.number is not None:
            if type(word) is not int or not 0 <= word < self.number.total:
                return False
            self.number.split(word, scratch)
            reverse_digits(scratch, digits, shape.n)
            return True
        if self.sep is not None:
            if not self.is_ascii or self.sep or type(word) is not str or len(word) != shape.n:
                return False
            word = tuple(word)
        if type(word) is not tuple or len(<tuple>word) != shape.n or not self.alphabet.is_direct:
            return False
        for i in range(shape.n):
            if not recognise(&column[i], shape.size[i], items_of(<void*>word)[i], &digits[i]):
                return False
        return True

    def words(self, ranks, resume):
        self.require_ready()
        if self.number is not None:
            kind = PackedIterator if self.number.limbs == 1 else IntIterator
        else:
            kind = TextIterator if self.is_ascii else TupleIterator
        words = kind(self, ranks, None, resume)
        if kind is not TupleIterator:
            return words
        if not self.alphabet.is_direct:
            return Mapped(self.form.word, words)
        return words if self.sep is None else Mapped(self.sep.join, words)

    def changes(self, ranks, close, resume):
        steps = ChangeIterator(self, ranks, close, resume)
        return steps if self.alphabet.is_direct else Mapped(self.form.change, steps)

    def fill(self, ranks, cells, out):
        self.require_ready()
        cdef Buffer target = Buffer(out, True)
        cdef Walk walk = Walk(self.layout, ranks)
        # Taking the spare tiler makes it this call's own. Other threads make theirs.
        cdef Tiler tiler = self.spare
        self.spare = None
        if not (
            tiler is not None
            and cells is self.spare_cells
            and tiler.rows.format.itemsize == target.itemsize
            and tiler.backward == walk.state.backward
        ):
            tiler = Tiler(RowFormat(self.layout, cells, target.itemsize), walk.state.backward)
        tiler.rows.expect(target, walk.length)
        cdef size_t rows = walk.length
        if target.items:
            with nogil:
                tiler.fill(walk.state, walk.advance, rows, target.data)
        self.spare, self.spare_cells = tiler, cells

    def fill_changes(self, ranks, close, positions, old, new):
        self.require_ready()
        cdef Buffer where = Buffer(positions, True)
        cdef Buffer before = Buffer(old, True)
        cdef Buffer after = Buffer(new, True)
        cdef Walk walk = Walk(self.layout, ranks, close)
        walk.require_steps()
        items = (<object>walk.steps + walk.state.closing) * self.layout.shape.k
        where.expect(items)
        before.expect(items)
        after.expect(items, before.itemsize)
        cdef Changes out = Changes(
            where.data, before.data, after.data, where.itemsize, before.itemsize
        )
        with nogil:
            fill_changes(out, walk.state, walk.advance)

    def take(self, ranks, indexes, cells, out):
        self.require_ready()
        cdef Buffer target = Buffer(out, True)
        format = RowFormat(self.layout, cells, target.itemsize)
        return take_words(self.layout, ranks, indexes, format, target)

    def find(self, ranks, items, bint packed, out):
        self.require_ready()
        require(not packed or self.number is not None)
        return find_words(
            self.layout, self.number if packed else None, ranks, Buffer(items, False), out
        )


@cython.final
@cython.no_gc
cdef class Stepper:
    """Steps through a GraySequence from Cython, without the GIL."""

    def __cinit__(self, sequence, *, wrap=False):
        from graygen._sequence import GraySequence

        if not isinstance(sequence, GraySequence):
            raise TypeError(f"sequence must be a GraySequence, not {type(sequence).__name__}")
        if not sequence:
            raise ValueError("sequence is empty, so there is no first word to stand on")
        close = sequence._closing_rank(wrap)
        cdef Walk walk = Walk(Layout(sequence._code.plan), sequence._ranks, close)
        cdef State* s = walk.state
        self._owner, self._state, self._advance = walk, s, walk.advance
        self.n, self.k = s.shape.n, s.shape.k
        self.word, self.positions = s.word, s.positions
        self.old_digits, self.new_digits = s.old, s.new
