# The native shortcuts for the constructors `cycle`, `product` and `grid`.
#
# Offers: those three; `family_for`, which chooses their family from the `order` argument; and
# `shifts_round_an_edge`.
# Needs: substitution/family.pxi, spread/family.pxi and objects/construct.pxi.

from graygen._families.cycles import check_snake, shortened

cdef enum:
    KEPT_ENGINES = 32  # the most engines that `cycle` caches
    # A cycle is cached only if n times its length is at most this, which bounds its tiles too.
    MOST_KEPT_LETTERS = 1 << 12

# The engines of recent small cycles whose alphabet was given as a size, indexed by a hash of their
# arguments. They hold no object of a caller's.
cdef list kept_engines = [None] * KEPT_ENGINES
cdef Lock kept_engines_lock


cdef inline const Family* family_for(Order order) noexcept nogil:
    return &SPREAD if order == BALANCED_ORDER or order == LONG_RUN_ORDER else &SUBSTITUTION


@cython.binding(True)
def cycle(n, k=1, alphabet=2, *, order="auto", first=None, fastest="last", length=None):
    cdef int64_t size = 0
    cdef int positions = read_n(n)
    k = read_k(k)
    letters = None
    if not (read_int(<PyObject*>alphabet, &size) and 0 <= size <= MAX_LETTERS):
        if is_listed(alphabet) or type(alphabet) is range:
            pool = read_letters(-1, alphabet)
        else:
            pool = given.read_alphabet(alphabet)
        letters, size = (pool,) * positions, pool_size(pool)
    cdef Order how = order_of(order)
    cdef Engine engine
    if letters is None and first is None:
        engine = digit_engine(positions, k, size, how, mirrors(fastest))
    else:
        owner = new_even_plan(family_for(how), positions, size, NO_PARAMETERS)
        engine = whole_engine(owner, letters, k, how, first, fastest)
    if length is None:
        return whole_sequence(engine)
    code, part = shortened(engine.code, length, first is not None)
    return (whole_sequence(engine) if first is None else _sequence_of(code))[part]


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
    cdef Order how = order_of(order)
    cdef PlanOwner owner = new_plan(family_for(how), len(letters), NO_PARAMETERS)
    for i in range(len(letters)):
        owner.plan.size[i] = pool_size(letters[i]) if i < count else owner.plan.size[i - count]
    return whole_sequence(whole_engine(owner, letters, k, how, first, fastest))


@cython.binding(True)
def grid(sizes, k=1, *, order="reflected", first=None, fastest="last"):
    cdef tuple listed = read_sizes(sizes)
    k = read_k(k)
    cdef Order how = order_of(order)
    cdef PlanOwner owner = new_plan(family_for(how), len(listed), NO_PARAMETERS)
    cdef Py_ssize_t i
    for i in range(len(listed)):
        owner.plan.size[i] = listed[i]
    cdef Engine engine = whole_engine(owner, None, k, how, first, fastest)
    if first is not None and shifts_round_an_edge(engine.c_plan):
        check_snake(engine.code)
    return whole_sequence(engine)


cdef bint shifts_round_an_edge(const Plan* plan) noexcept nogil:
    """Whether `first` shifts a position that has three letters or more."""
    cdef int i
    for i in range(plan.n):
        if plan.shift[i] and plan.size[i] > 2:
            return True
    return False


cdef inline Engine digit_engine(int n, k, uint32_t size, Order order, bint is_mirrored):
    """Return the engine of a cycle over range(size), from `kept_engines` if it is there."""
    cdef const Plan* plan
    cdef int64_t changes = 0
    read_int(<PyObject*>k, &changes)
    cdef size_t slot = (
        n + 11 * <size_t>changes + 19 * size + 5 * order + 16 * is_mirrored
    ) % KEPT_ENGINES
    acquire(&kept_engines_lock)
    cdef Engine engine = <Engine>list_items(<void*>kept_engines)[slot]
    release(&kept_engines_lock)
    if engine is not None and engine.owner.order == order:
        plan = engine.c_plan
        if plan.n == n and plan.k == changes and plan.size[0] == size:
            if plan.is_mirrored == is_mirrored:
                return engine
    owner = new_even_plan(family_for(order), n, size, NO_PARAMETERS)
    engine = whole_engine(owner, None, k, order, None, END_NAMES[is_mirrored])
    if n and is_short(engine.c_plan) and engine.c_plan.last_rank < MOST_KEPT_LETTERS // <size_t>n:
        acquire(&kept_engines_lock)
        _replaced, kept_engines[slot] = kept_engines[slot], engine  # it is freed outside the lock
        release(&kept_engines_lock)
    return engine
