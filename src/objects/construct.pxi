# The constructors. They read plain arguments themselves, and leave the others, and so every
# error, to the checks that graygen/reference.py uses, in the same order.

from cpython.float cimport PyFloat_AS_DOUBLE
from cpython.number cimport PyIndex_Check, PyNumber_Check
from cpython.tuple cimport PyTuple_GET_SIZE
from libc.math cimport isnan

cdef int64_t MAX_LETTERS, MAX_LISTED

from graygen._arguments import MAX_LETTERS, integer
from graygen._codes import read_fastest, read_length, read_order
from graygen._words import given
from graygen._words.given import MAX_LISTED

cdef object SEQUENCE = None  # the class GraySequence

cdef enum:
    FEW_LETTERS = 16  # these are told apart without a set
    KEPT = 32  # engines that `cycle` keeps
    MOST_KEPT_LETTERS = 1 << 12  # in all the words of one, which bounds the tiles that it holds

# The latest small cycles over digits, by a hash of their numbers. They hold nothing of a caller's.
cdef list kept_engines = [None] * KEPT


def construct_as(kind):
    """Name the subclass of Core that the constructors return."""
    global SEQUENCE
    require(isinstance(kind, type) and Core in type.mro(kind))
    SEQUENCE = kind


@cython.binding(True)
def cycle(n, k=1, alphabet=2, *, order="auto", first=None, fastest="last", length=None):
    cdef int64_t positions = 0, size = 0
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
    cdef Engine engine
    if letters is None and first is None:
        engine = digit_engine(positions, k, size, order_of(order), mirrors(fastest))
    else:
        engine = whole_engine(even_layout(positions, size), letters, k, order, first, fastest)
    if length is None:
        return whole_sequence(engine)
    part = read_length(length, engine.layout.sizes(), k, ORDER_NAMES[engine.layout.order])
    if first is not None:  # adding a word of bits twice undoes it
        first = engine.word(part.start)
        engine = whole_engine(even_layout(positions, size), letters, k, order, first, fastest)
    return whole_sequence(engine)[part]


@cython.binding(True)
def product(*pools, k=1, repeat=1, order="auto", first=None, fastest="last"):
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
    return whole_sequence(whole_engine(layout, letters, k, order, first, fastest))


@cython.binding(True)
def grid(sizes, k=1, *, order="reflected", first=None, fastest="last"):
    cdef tuple listed = tuple(sizes) if type(sizes) is tuple or type(sizes) is list else None
    if listed is None or not are_sizes(listed):
        listed = given.read_sizes(sizes)
    k = read_k(k)
    cdef Layout layout = new_layout(len(listed))
    cdef Py_ssize_t i
    for i in range(len(listed)):
        layout.plan.size[i] = listed[i]
    return whole_sequence(whole_engine(layout, None, k, order, first, fastest))


@cython.binding(True)
def fixed_weight(n, weight, *, fastest="last"):
    cdef int64_t positions = 0
    if not (read_int(<PyObject*>n, &positions) and 0 <= positions <= MAX_POSITIONS):
        positions = integer("n", n, 0, MAX_POSITIONS)
    return whole_sequence(weight_engine(positions, read_weight("weight", weight), fastest))


@cython.binding(True)
def combinations(items, r):
    letters = read_items(items)
    cdef Engine bits = weight_engine(len(letters), read_weight("r", r), "first")
    return whole_sequence(bits.as_subsets(letters))


@cython.binding(True)
def permutations(items):
    letters = read_items(items)
    cdef int n = len(letters)
    return whole_sequence(permutation_engine(n, (letters,) * n))


cdef inline Engine weight_engine(int n, int weight, fastest):
    cdef Layout layout = even_layout(n, 2, OF_FIXED_WEIGHT, weight)
    return whole_engine(layout, None, 2, "auto", None, fastest)


cdef inline Engine permutation_engine(int n, tuple letters):
    return whole_engine(even_layout(n, n, OF_PERMUTATIONS), letters, 2, "auto", None, "last")


cdef inline int read_weight(str name, weight) except -1:
    cdef int64_t ones = 0
    if read_int(<PyObject*>weight, &ones) and 0 <= ones <= MAX_POSITIONS:
        return ones
    return given.read_weight(name, weight)


cdef object read_items(items):
    cdef tuple letters
    if type(items) is range and has_few_letters(items) and len(items) <= MAX_POSITIONS:
        return items
    if is_listed(items) and len(items) <= MAX_POSITIONS:
        letters = tuple(items)
        if are_digits(letters):
            return range(len(letters))
        if are_distinct(letters):
            return letters
    return given.read_items(items)


cdef bint are_sizes(tuple sizes) noexcept:
    cdef int64_t number = 0
    for size in sizes:
        if not (read_int(<PyObject*>size, &number) and 0 <= number <= MAX_LETTERS):
            return False
    return len(sizes) <= MAX_POSITIONS


cdef inline Engine digit_engine(int n, k, uint32_t size, Order order, bint is_mirrored):
    cdef const Plan* plan
    cdef int64_t changes = 0
    read_int(<PyObject*>k, &changes)
    cdef size_t slot = (n + 11 * <size_t>changes + 19 * size + 5 * order + 16 * is_mirrored) % KEPT
    cdef Engine engine = <Engine>list_items(<void*>kept_engines)[slot]
    if engine is not None and engine.layout.order == order:
        plan = engine.c_plan
        if plan.n == n and plan.k == changes and plan.size[0] == size:
            if plan.is_mirrored == is_mirrored:
                return engine
    engine = whole_engine(
        even_layout(n, size), None, k, ORDER_NAMES[order], None, END_NAMES[is_mirrored]
    )
    if n and is_short(engine.c_plan) and engine.c_plan.last_rank < MOST_KEPT_LETTERS // <size_t>n:
        kept_engines[slot] = engine
    return engine


cdef Engine whole_engine(Layout layout, tuple letters, k, order, first, fastest):
    """Complete a layout that has its sizes."""
    cdef Engine engine = new_engine(layout, letters, LETTERS)
    cdef int i
    if first is not None and not read_first(engine, first):
        shift = given.read_first(first, engine.pools())
        for i in range(layout.plan.n):
            layout.plan.shift[i] = shift[i]
    layout.complete(k, order_of(order), mirrors(fastest))
    engine.c_plan = layout.plan
    if not engine.alphabet.is_hashable:
        engine.code  # its pools note the letters as they are now
    return engine


cdef Core whole_sequence(Engine engine):
    require(SEQUENCE is not None)
    cdef Span span = whole_span(engine.c_plan)
    ranks = None
    if not is_short(engine.c_plan):
        ranks = range(engine.layout.size())
        engine.layout.read_ranks(ranks, &span)
    return new_sequence(SEQUENCE, engine, &span, ranks)


cdef inline object read_k(k):
    cdef int64_t changes = 0
    return k if read_int(<PyObject*>k, &changes) and changes > 0 else integer("k", k, 1)


cdef inline Order order_of(order) except *:
    return <Order>choice_of(order, ORDER_NAMES, read_order)


cdef inline bint mirrors(fastest) except -1:
    return choice_of(fastest, END_NAMES, read_fastest)


cdef inline int choice_of(name, tuple names, check) except -1:
    """Return the index of a name. One that is written in source code is the very same object."""
    cdef int i
    for i in range(len(names)):
        if <PyObject*>name == items_of(<void*>names)[i]:
            return i
    return names.index(name if type(name) is str and name in names else check(name))


cdef inline bint is_listed(pool) except -1:
    kind = type(pool)
    return (kind is tuple or kind is list or kind is str) and len(pool) <= MAX_LISTED


cdef tuple read_pools(tuple pools):
    """Return the letters of each. A collection passed twice is read once."""
    cdef PyObject** items = items_of(<void*>pools)
    cdef Py_ssize_t i, earlier
    letters = []
    for i in range(len(pools)):
        pool = pools[i]
        earlier = i if type(pool) is range else 0  # reading a range is faster than this search
        while items[earlier] != items[i]:
            earlier += 1
        is_known = earlier < i and not PyIter_Check(pool)
        letters.append(letters[earlier] if is_known else read_letters(i, pool))
    return tuple(letters)


cdef object read_letters(Py_ssize_t number, pool):
    """Return the range or tuple of letters for the pool with that number; -1 is `alphabet`."""
    if type(pool) is range:
        return pool if has_few_letters(pool) else given.read_letters(name_of(number), pool)
    cdef tuple letters = (
        tuple(pool) if is_listed(pool) else given.list_letters(name_of(number), pool)
    )
    if are_digits(letters):
        return range(len(letters))
    if not are_distinct(letters):
        given.check_distinct(name_of(number), letters)
    return letters


cdef inline bint are_digits(tuple letters) noexcept:
    cdef PyObject** items = items_of(<void*>letters)
    cdef int64_t value = 0
    cdef Py_ssize_t digit = 0
    while digit < len(letters) and read_int(items[digit], &value) and value == digit:
        digit += 1
    return digit == len(letters)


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
    cdef Py_ssize_t i, j = 0
    for letter in letters:
        j += may_hold_nan(letter, False)
    if j > 1:
        return False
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


cdef bint may_hold_nan(letter, bint is_inner) noexcept:
    """Two NaNs are unequal, and yet one letter."""
    cdef Py_ssize_t i
    if isinstance(letter, (int, str)):
        return False
    if isinstance(letter, float):
        return isnan(PyFloat_AS_DOUBLE(letter))
    if is_inner or not isinstance(letter, tuple):
        return isinstance(letter, tuple) or (PyNumber_Check(letter) and not PyIndex_Check(letter))
    for i in range(PyTuple_GET_SIZE(letter)):
        if may_hold_nan(<object>items_of(<void*>letter)[i], True):
            return True
    return False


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
