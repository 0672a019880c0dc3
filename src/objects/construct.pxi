# The constructors. They read plain arguments themselves, and leave the others, and so every
# error, to the checks that graygen/reference.py uses, in the same order.

from graygen._arguments import MAX_LETTERS as PY_MAX_LETTERS, integer
from graygen._codes import read_order
from graygen._words import given

cdef int64_t MAX_LETTERS = PY_MAX_LETTERS, MAX_LISTED = given.MAX_LISTED
cdef object SEQUENCE = None  # the class GraySequence

cdef enum:
    FEW_LETTERS = 16  # these are told apart without a set


def construct_as(kind):
    """Name the subclass of Core that the constructors return."""
    global SEQUENCE
    require(isinstance(kind, type) and Core in type.mro(kind))
    SEQUENCE = kind


@cython.binding(True)
def cycle(n, k=1, alphabet=2, *, order="auto", first=None):
    cdef int64_t positions = 0, size = 0
    cdef int i
    if not (read_int(<PyObject*>n, &positions) and 0 <= positions <= MAX_POSITIONS):
        positions = integer("n", n, 0, MAX_POSITIONS)
    k = read_k(k)
    letters = None
    if not (read_int(<PyObject*>alphabet, &size) and 0 <= size <= MAX_LETTERS):
        if is_listed(alphabet) or type(alphabet) is range:
            pool = read_letters(-1, alphabet)
        else:
            pool = given.read_alphabet(alphabet)
        letters, size = (pool,) * positions, len(pool)
    cdef Layout layout = new_layout(positions)
    for i in range(positions):
        layout.plan.size[i] = size
    return whole_sequence(layout, letters, k, order, first)


@cython.binding(True)
def product(*pools, k=1, repeat=1, order="auto", first=None):
    cdef Py_ssize_t i, count = len(pools)
    cdef int64_t times = 0
    k = read_k(k)
    if not (
        read_int(<PyObject*>repeat, &times)
        and 0 <= times <= MAX_POSITIONS
        and count * times <= MAX_POSITIONS
    ):
        times = given.read_repeat(repeat, count)
    cdef tuple letters = read_pools(pools) * times if times else ()
    cdef Layout layout = new_layout(len(letters))
    for i in range(len(letters)):
        layout.plan.size[i] = len(letters[i]) if i < count else layout.plan.size[i - count]
    return whole_sequence(layout, letters, k, order, first)


cdef Core whole_sequence(Layout layout, tuple letters, k, order, first):
    require(SEQUENCE is not None)
    cdef Engine engine = new_engine(layout, letters, LETTERS)
    cdef int i
    if first is not None and not read_first(engine, first):
        shift = given.read_first(first, engine.pools())
        for i in range(layout.plan.n):
            layout.plan.shift[i] = shift[i]
    layout.complete(k, AUTO if order is ORDER_NAMES[AUTO] else order_of(order))
    engine.c_plan = layout.plan
    cdef Span span = whole_span(layout.plan)
    ranks = None
    if not is_short(layout.plan):
        ranks = range(layout.size())
        layout.read_ranks(ranks, &span)
    return new_sequence(SEQUENCE, engine, &span, ranks)


cdef inline object read_k(k):
    cdef int64_t changes = 0
    return k if read_int(<PyObject*>k, &changes) and changes > 0 else integer("k", k, 1)


cdef Order order_of(order) except *:
    if type(order) is not str or order not in ORDER_NAMES:
        order = read_order(order)
    return <Order>ORDER_NAMES.index(order)


cdef inline bint is_listed(pool) except -1:
    kind = type(pool)
    return (kind is tuple or kind is list or kind is str) and len(pool) <= MAX_LISTED


cdef tuple read_pools(tuple pools):
    """Return the letters of each. A collection passed twice is read once."""
    cdef PyObject** items = items_of(<void*>pools)
    cdef Py_ssize_t i, earlier
    letters = []
    for i in range(len(pools)):
        earlier = 0
        while items[earlier] != items[i]:
            earlier += 1
        pool = pools[i]
        is_known = earlier < i and not PyIter_Check(pool)
        letters.append(letters[earlier] if is_known else read_letters(i, pool))
    return tuple(letters)


cdef object read_letters(Py_ssize_t number, pool):
    """Return the range or tuple of letters for the pool with that number; -1 is `alphabet`."""
    cdef int64_t value = 0
    cdef Py_ssize_t digit = 0
    if type(pool) is range:
        return pool if has_few_letters(pool) else given.read_letters(name_of(number), pool)
    cdef tuple letters = (
        tuple(pool) if is_listed(pool) else given.list_letters(name_of(number), pool)
    )
    cdef PyObject** items = items_of(<void*>letters)
    while digit < len(letters) and read_int(items[digit], &value) and value == digit:
        digit += 1
    if digit == len(letters):
        return range(digit)
    if not are_distinct(letters):
        given.check_distinct(name_of(number), letters)
    return letters


cdef str name_of(Py_ssize_t number):
    return "alphabet" if number < 0 else f"pool {number}"


cdef bint has_few_letters(pool) except -1:
    try:
        return len(pool) <= MAX_LETTERS
    except OverflowError:
        return False


cdef bint are_distinct(tuple letters) except -1:
    """False says only that the letters may not be distinct."""
    cdef Py_hash_t hashes[FEW_LETTERS]
    cdef Py_ssize_t i, j
    try:
        if len(letters) > FEW_LETTERS:
            return len(set(letters)) == len(letters)
        for i in range(len(letters)):
            hashes[i] = hash(letters[i])
            for j in range(i):
                if hashes[j] == hashes[i]:  # as those of -1 and -2 are
                    return len(set(letters)) == len(letters)
    except TypeError:
        return False
    return True


cdef bint read_first(Engine engine, first) except -1:
    """Store the shift. False says only that the caller must ask the pools."""
    cdef Plan* plan = engine.layout.plan
    cdef const Column* column = engine.alphabet.column
    cdef int i
    if not (is_listed(first) and len(first) == plan.n and engine.alphabet.is_direct):
        return False
    cdef tuple word = tuple(first)
    for i in range(plan.n):
        letter = word[i]
        if type(first) is str and column[i].step and "0" <= letter <= "9":
            letter = ord(letter) - ord("0")
        if not recognise(&column[i], <PyObject*>letter, &plan.shift[i]):
            return False
    return True
