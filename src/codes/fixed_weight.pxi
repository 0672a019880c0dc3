# Words of bits with a fixed number of ones, in revolving-door order. See docs/families.md.
#
# Bits are numbered from the fastest end. With t ones and z zeros there are C(t + z, t) words: first
# those whose highest bit is 0, and then, backwards, those in which it is 1.

cdef double MOST_TABULATED = 1.8e19  # safely below 2**64


cdef struct Binomials:
    Plan plan
    uint64_t* table  # C(t + z, t) by t and then z, if all fit; or NULL, and the size follows


cdef inline double rough_binomial(size_t t, size_t z, double most) noexcept nogil:
    """C(t + z, t), exactly if it is small; or some number above `most` if it is above that."""
    cdef double count = 1
    cdef size_t i = 0
    while i < min(t, z) and count <= most:
        i += 1
        count = count * (max(t, z) + i) / i
    return count


cdef inline size_t table_entries(int n, int weight) noexcept nogil:
    if weight > n or rough_binomial(weight, n - weight, MOST_TABULATED) > MOST_TABULATED:
        return 0
    return (weight + 1) * (n - weight + 1)


cdef size_t binomials_bytes(int n, int weight) noexcept nogil:
    return sizeof(Binomials) + (8 * table_entries(n, weight) or sizeof(Natural))


cdef inline const uint64_t* binomials_of(const Plan* plan, size_t t) noexcept nogil:
    return (<const Binomials*>plan).table + t * (plan.n - plan.weight + 1)


cdef void grow_binomial(
    Natural* count, size_t t, size_t z, size_t ones, size_t zeros
) noexcept nogil:
    """Take C(t + z, t) to C(ones + zeros, ones), starting afresh if that is quicker."""
    if not t or zeros - z > t:
        set_natural(count, 1)
        t, z = 0, zeros
    while z < zeros:
        z += 1
        rescale(count, count, t + z, z)
    while t < ones:
        t += 1
        rescale(count, count, t + z, t)


cdef Fault make_binomials(Plan* plan, const uint32_t* _, int n, Order __) noexcept nogil:
    cdef Binomials* made = <Binomials*>plan
    cdef uint64_t* table = <uint64_t*>(made + 1)
    cdef size_t t, z, width = n - plan.weight + 1
    cdef Natural last
    plan.swaps, plan.is_empty, made.table = True, plan.weight > n, NULL
    if plan.is_empty:
        return NO_FAULT
    if table_entries(n, plan.weight):
        made.table = table
        for t in range(<size_t>plan.weight + 1):
            for z in range(width):
                table[0] = table[-1] + (table - width)[0] if t and z else 1
                table += 1
        set_natural(&last, table[-1] - 1)
    else:
        grow_binomial(<Natural*>table, 0, 0, plan.weight, width - 1)
        set_natural(&last, 0)
        subtract(&last, <Natural*>table, &last, 1)
    count_up_to(plan, &last)
    return NO_FAULT


cdef void word_of_weight(const Plan* plan, const uint32_t* count, uint32_t* word) noexcept nogil:
    cdef size_t t = plan.weight, z = plan.n - t
    cdef const uint64_t* counts
    cdef uint64_t short_rank
    cdef Natural[3] numbers
    memset(word, 0, plan.n * sizeof(uint32_t))
    if (<const Binomials*>plan).table:
        short_rank = from_digits(&plan.counter, count)
        while t:
            counts = binomials_of(plan, t)
            while z and counts[z - 1] > short_rank:
                z -= 1
            t, short_rank = t - 1, counts[z] - 1 - short_rank
            word[by_weight(plan, t + z)] = 1
        return
    cdef Natural* rank = &numbers[0]
    cdef Natural* words = &numbers[1]
    cdef Natural* with_zero = &numbers[2]
    load_natural(plan, count, rank)
    words[0] = (<const Natural*>(<const Binomials*>plan + 1))[0]
    while t:
        rescale(with_zero, words, z, t + z)
        if is_less(rank, with_zero):
            z, words, with_zero = z - 1, with_zero, words
        else:
            subtract(rank, words, rank, 1)
            subtract(words, words, with_zero, 0)
            t -= 1
            word[by_weight(plan, t + z)] = 1


cdef inline int list_ones(const Plan* plan, const uint32_t* word, uint32_t* bits) noexcept nogil:
    """Store their bits, ascending, and return how many. One more entry may be overwritten."""
    cdef int i, count = list_members(word, plan.n, bits)
    for i in range(0 if plan.is_mirrored else (count + 1) // 2):
        bits[i], bits[count - 1 - i] = plan.n - 1 - bits[count - 1 - i], plan.n - 1 - bits[i]
    return count


cdef bint rank_of_weight(const Plan* plan, uint32_t* word, uint32_t* count) noexcept nogil:
    cdef uint32_t bits[MAX_POSITIONS]
    cdef uint64_t short_rank = 0
    cdef Natural rank, words
    cdef size_t t
    if list_ones(plan, word, bits) != plan.weight:
        return False
    if (<const Binomials*>plan).table:
        for t in range(<size_t>plan.weight):
            short_rank = binomials_of(plan, t + 1)[bits[t] - t] - 1 - short_rank
        to_digits(&plan.counter, short_rank, count)
        return True
    set_natural(&rank, 0)
    for t in range(<size_t>plan.weight):
        grow_binomial(&words, t, bits[t - 1] - (t - 1) if t else 0, t + 1, bits[t] - t)
        subtract(&rank, &words, &rank, 1)
    store_natural(plan, &rank, count)
    return True


# The step is Knuth's Algorithm R (TAOCP 7.2.1.3), with its c[1] < ... < c[t] for the ones. They
# rise and fall by turns. R searches past those that lie packed at the bottom; but where that search
# ends moves by two at most in a step, so it is kept, and no loop is left.


cdef struct Door:  # c[0], which is unused, to c[t + 1], which is n, follow it
    State state
    uint32_t riser  # j of the one that tries to rise, above packed ones; 0 if c[1] falls freely
    uint32_t top  # n - 1


cdef inline uint32_t* ones_of(const State* s) noexcept nogil:
    return <uint32_t*>(<Door*>s + 1)


cdef size_t door_bytes(const Plan* plan) noexcept nogil:
    return sizeof(Door) + (plan.weight + 2) * sizeof(uint32_t)


cdef Advance prepare_door(State* s) noexcept nogil:
    (<Door*>s).top = s.plan.n - 1
    return step_mirrored_door if s.plan.is_mirrored else step_door


cdef void seek_door(State* s) noexcept nogil:
    cdef uint32_t* c = ones_of(s)
    cdef uint32_t packed = 0, t = list_ones(s.plan, s.word, c + 1)
    c[t + 1] = s.plan.n
    while packed < t and c[packed + 1] == packed:
        packed += 1
    (<Door*>s).riser = packed + ((packed ^ t ^ s.backward) & 1)


cdef inline bint move_one(
    State* s, uint32_t low, uint32_t high, bint rises, bint is_mirrored
) noexcept nogil:
    """Take a one from one of these bits to the other."""
    if is_mirrored:
        return swap(s, low, high, rises, not rises)
    return swap(s, (<Door*>s).top - high, (<Door*>s).top - low, not rises, rises)


cdef inline bint turn_door(State* s, bint is_mirrored) noexcept nogil:
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    cdef Door* door = <Door*>s
    cdef uint32_t* c = ones_of(s)
    cdef size_t j = door.riser
    cdef uint32_t bit
    if j == 0:  # R3, in its two ways
        c[1] = bit = c[1] - 1
        if bit == 0:
            door.riser = 2
        return move_one(s, bit, bit + 1, False, is_mirrored)
    if j == 1 and c[1] + 1 < c[2]:
        c[1] = bit = c[1] + 1
        return move_one(s, bit - 1, bit, True, is_mirrored)
    bit = c[j]
    if bit + 1 == c[j + 1]:  # R4: it is blocked, so the one above it falls
        c[j], c[j + 1] = j - 1, bit
        if bit == j:
            door.riser = j + 2
        return move_one(s, j - 1, bit + 1, False, is_mirrored)
    c[j - 1], c[j], door.riser = bit, bit + 1, j - 2  # R5
    return move_one(s, j - 2, bit + 1, True, is_mirrored)


cdef bint step_door(void* state) noexcept nogil:
    return turn_door(<State*>state, False)


cdef bint step_mirrored_door(void* state) noexcept nogil:
    return turn_door(<State*>state, True)


# A run takes the lowest ones through all their words in so many bits. Those for fewer bits come
# first in the list for more, so the number of ones is the run's kind.


cdef Run run_in_door(const State* s, size_t most) noexcept nogil:
    cdef const uint32_t* c = ones_of(s)
    cdef size_t rows, zeros, j = (<const Door*>s).riser, t = s.plan.weight
    if j > t or (j and c[j] != j - 1):
        return Run(1, 0, 0, False)
    zeros = c[j + 1] - j
    if j < t and (rows := <size_t>rough_binomial(j + 1, zeros, most)) <= most:
        return Run(rows, j + 1, c[j + 1], True)
    rows = <size_t>rough_binomial(j, zeros, most)
    if rows > most:
        rows, zeros = 1, 0
        while rows * (j + zeros + 1) <= most * (zeros + 1):
            zeros += 1
            rows = rows * (j + zeros) // zeros
    return Run(rows, j, j + zeros - 1, False)


cdef void skip_in_door(State* s, Run run) noexcept nogil:
    ones_of(s)[run.kind] = run.kind - 1 if run.is_reversed else run.reach
    (<Door*>s).riser = run.kind + run.is_reversed
    move_one(s, run.kind - 1, run.reach, not run.is_reversed, s.plan.is_mirrored)


cdef tuple describe_weight(const Plan* plan, tuple _, size):
    return plan.n, plan.weight, size


cdef Family FIXED_WEIGHT
FIXED_WEIGHT.plan_bytes, FIXED_WEIGHT.make = binomials_bytes, make_binomials
FIXED_WEIGHT.word, FIXED_WEIGHT.rank = word_of_weight, rank_of_weight
FIXED_WEIGHT.state_bytes = door_bytes
FIXED_WEIGHT.prepare, FIXED_WEIGHT.seek = prepare_door, seek_door
FIXED_WEIGHT.run_at, FIXED_WEIGHT.skip = run_in_door, skip_in_door
FIXED_WEIGHT.describe = describe_weight
