# Closed forms: the word at a rank and the rank of a word, in O(n).


cdef inline uint32_t run_of(const Level* level, uint32_t odd, uint32_t above) noexcept nogil:
    """Which of its kinds of run a base position is in, given the slower base digits: whether
    they make an odd number, and the nearest of them."""
    return odd if level.period == 2 else above


cdef inline uint32_t run_letter(
    uint32_t size, uint32_t period, uint32_t run, uint32_t digit
) noexcept nogil:
    cdef uint32_t letter = size - 1 - digit if run & 1 else digit
    if period == 2:
        return letter
    if period == 1:
        return sub_mod(digit, run, size)
    if run == period - 1:
        return add_mod(digit, 1, size)
    return letter ^ 1 if run == period - 2 and letter < 2 else letter


cdef inline uint32_t run_digit(
    uint32_t size, uint32_t period, uint32_t run, uint32_t letter
) noexcept nogil:
    if period == 1:
        return add_mod(letter, run, size)
    if period > 2:
        if run == period - 1:
            return sub_mod(letter, 1, size)
        if run == period - 2 and letter < 2:
            letter ^= 1
    return size - 1 - letter if run & 1 else letter


cdef inline uint32_t parity_of(const SubstitutionPlan* shape, const uint32_t* count) noexcept nogil:
    """The parity of the rank, in a plan with pairs or followers: level 0 or 1 is binary."""
    return (count[0] ^ count[1] if shape.level[0].size & 1 and shape.base > 1 else count[0]) & 1


cdef inline uint32_t beat_of(const SubstitutionPlan* shape, const Level* lift, uint32_t digit) noexcept nogil:
    """A lift's letter while its own counter digit is 0 and that of level 0 is `digit`."""
    if digit == shape.level[0].size - 1:
        return lift.last_beat
    return digit if digit < lift.size else digit % lift.size


cdef inline uint32_t signed_by(const Level* lift, uint32_t digit) noexcept nogil:
    """A lift counts down where counting up would cancel the beat's return to 0."""
    return negate_mod(digit, lift.size) if lift.last_beat == 1 else digit


cdef inline int trailing_zeros(const uint32_t* count, int limit) noexcept nogil:
    cdef int i = 0
    while i < limit and count[i] == 0:
        i += 1
    return i


cdef inline uint32_t negated(uint32_t digit, uint32_t size, int level, int zeros) noexcept nogil:
    """One digit of minus a number that has `zeros` trailing zeros."""
    return size - digit - (level > zeros) if level >= zeros else 0


cdef void word_of_shape(const Plan* plan, const uint32_t* count, uint32_t* word) noexcept nogil:
    cdef const SubstitutionPlan* shape = <const SubstitutionPlan*>plan
    cdef const Level* level
    cdef uint32_t digit, position, parity, odd = 0, above = 0
    cdef int i, zeros = trailing_zeros(count, shape.base) if shape.backwards else 0
    if shape.base + plan.k <= plan.n:  # some positions have one letter
        memset(word, 0, plan.n * sizeof(uint32_t))

    for i in range(shape.base - 1, -1, -1):
        level = &shape.level[i]
        digit = negated(count[i], level.size, i, zeros) if shape.backwards else count[i]
        word[level.position] = run_letter(
            level.size, level.period, run_of(level, odd, above), digit
        )
        odd, above = (odd & level.size ^ digit) & 1, digit
    if plan.k == 1:
        return

    if shape.paired > shape.base:  # every other copy of the base is the paper's rho
        word[shape.level[shape.base - 1].position] ^= count[shape.base]
    parity = parity_of(shape, count)
    for i in range(plan.k - 1):
        position = shape.lifted[i]
        digit = shape.level_of[position]
        if digit == NO_LEVEL:
            word[position] = parity
        elif <int>digit < shape.paired:
            above = count[digit + 1] if <int>digit + 1 < shape.paired else 0
            word[position] = parity ^ count[digit] ^ above
        else:
            level = &shape.level[digit]
            word[position] = add_mod(
                beat_of(shape, level, count[0]), signed_by(level, count[digit]), level.size
            )


cdef bint rank_in_shape(const Plan* plan, uint32_t* word, uint32_t* count) noexcept nogil:
    cdef const SubstitutionPlan* shape = <const SubstitutionPlan*>plan
    cdef const Level* level
    cdef uint32_t parity, odd = 0, above = 0
    cdef int i, zeros

    # The bits of all pairs add up to the counter digit that chooses between gamma and rho.
    for i in range(shape.base, shape.paired):
        word[shape.level[shape.base - 1].position] ^= word[shape.level[i].position]
    for i in range(shape.base - 1, -1, -1):
        level = &shape.level[i]
        above = run_digit(level.size, level.period, run_of(level, odd, above), word[level.position])
        count[i] = above
        odd = (odd & level.size ^ above) & 1
    if shape.backwards:
        zeros = trailing_zeros(count, shape.base)
        for i in range(shape.base):
            count[i] = negated(count[i], shape.level[i].size, i, zeros)
    if plan.k == 1:
        return True

    parity, above = parity_of(shape, count), 0
    for i in range(shape.paired - 1, shape.base - 1, -1):
        above ^= word[shape.level[i].position] ^ parity
        count[i] = above
    for i in range(shape.paired, shape.levels):
        level = &shape.level[i]
        count[i] = signed_by(
            level, sub_mod(word[level.position], beat_of(shape, level, count[0]), level.size)
        )
    for i in range(plan.k - 1):
        if shape.level_of[shape.lifted[i]] == NO_LEVEL and word[shape.lifted[i]] != parity:
            return False
    return True
