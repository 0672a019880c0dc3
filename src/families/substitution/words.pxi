# The closed forms of a substitution cycle: the word at a rank and the rank of a word, in O(n).
#
# Offers: `substitution_word` and `substitution_rank`; and the formulas for one position, such as
# `letter_in_sweep` and `beat_letter`, which the step and the lookups use too.
# Needs: roles.pxi.
#
# While the slower digits of the counter stand still, a base position makes one sweep through its
# letters. So its letter follows from its own counter digit and the kind of sweep that it is in. A
# lifted position's letter follows from the lowest digits of the counter and its own.


cdef inline uint32_t sweep_kind(const Level* level, uint32_t odd, uint32_t above) noexcept nogil:
    """Return which kind of sweep a base position is in, as `letter_in_sweep` takes it. `odd` is the
    parity of the number that the slower base digits make, and `above` is the next slower digit."""
    return odd if level.period == 2 else above


cdef inline uint32_t letter_in_sweep(
    uint32_t size, uint32_t period, uint32_t sweep, uint32_t digit
) noexcept nogil:
    """Return a base position's letter, given its counter digit and the kind of sweep.

    For example, with four letters, sweeps 0, 1, ... are:
      period 1 (modular)    0123 3012 2301 1230
      period 2 (reflected)  0123 3210
      period 5 (mended)     0123 3210 0123 3201 1230
    In a mended position, the last two sweeps are altered so that it ends on letter 0."""
    cdef uint32_t letter = size - 1 - digit if sweep & 1 else digit
    if period == 2:
        return letter
    if period == 1:
        return sub_mod(digit, sweep, size)
    if sweep == period - 1:
        return add_mod(digit, 1, size)
    return letter ^ 1 if sweep == period - 2 and letter < 2 else letter


cdef inline uint32_t digit_in_sweep(
    uint32_t size, uint32_t period, uint32_t sweep, uint32_t letter
) noexcept nogil:
    """Return the counter digit that gives this letter: the inverse of `letter_in_sweep`."""
    if period == 1:
        return add_mod(letter, sweep, size)
    if period > 2:
        if sweep == period - 1:
            return sub_mod(letter, 1, size)
        if sweep == period - 2 and letter < 2:
            letter ^= 1
    return size - 1 - letter if sweep & 1 else letter


cdef inline uint32_t parity_of(const SubstitutionPlan* roles, const uint32_t* count) noexcept nogil:
    """Return the parity of the rank. Only for a plan with pairs or followers, in which level 0 or
    level 1 is binary."""
    return (count[0] ^ count[1] if roles.level[0].size & 1 and roles.base > 1 else count[0]) & 1


cdef inline uint32_t beat_letter(
    const SubstitutionPlan* roles, const Level* lift, uint32_t digit
) noexcept nogil:
    """Return a lift's letter when its own counter digit is 0 and that of level 0 is `digit`. This
    is beta in docs/mixed-alphabets.md."""
    if digit == roles.level[0].size - 1:
        return lift.last_beat
    return digit if digit < lift.size else digit % lift.size


cdef inline uint32_t times_sigma(const Level* lift, uint32_t digit) noexcept nogil:
    """Return the digit times the lift's sign, sigma, modulo its size. This is its own inverse.

    At a seam the beat letter falls from `last_beat` to 0 while the lift's digit grows by 1. If
    `last_beat` is 1 these would cancel, and the letter would not change; so sigma is then -1."""
    return sub_mod(0, digit, lift.size) if lift.last_beat == 1 else digit


cdef inline int trailing_zeros(const uint32_t* count, int limit) noexcept nogil:
    """Return how many of the lowest counter digits are 0, up to `limit`."""
    cdef int i = 0
    while i < limit and count[i] == 0:
        i += 1
    return i


cdef inline uint32_t negated_digit(
    uint32_t digit, uint32_t size, int level, int zeros
) noexcept nogil:
    """Return the digit at `level` of -x, given that digit of x and how many trailing zeros x has.
    For example, with three decimal digits, -120 is 880."""
    return size - digit - (level > zeros) if level >= zeros else 0


cdef void substitution_word(const Plan* plan, const uint32_t* count, uint32_t* word) noexcept nogil:
    """Store the word whose rank has the counter digits `count`."""
    cdef const SubstitutionPlan* roles = <const SubstitutionPlan*>plan
    cdef const Level* level
    cdef uint32_t digit, position, parity, odd = 0, above = 0
    cdef int i, zeros = trailing_zeros(count, roles.base) if roles.reversed_base else 0
    if roles.base + plan.k <= plan.n:  # some positions have one letter
        memset(word, 0, plan.n * sizeof(uint32_t))

    for i in range(roles.base - 1, -1, -1):
        level = &roles.level[i]
        digit = negated_digit(count[i], level.size, i, zeros) if roles.reversed_base else count[i]
        word[level.position] = letter_in_sweep(
            level.size, level.period, sweep_kind(level, odd, above), digit
        )
        odd, above = (odd & level.size ^ digit) & 1, digit
    if plan.k == 1:
        return

    if roles.pairs_end > roles.base:  # every other copy of the base is the paper's rho
        word[roles.level[roles.base - 1].position] ^= count[roles.base]
    parity = parity_of(roles, count)
    for i in range(plan.k - 1):
        position = roles.lifted[i]
        digit = roles.level_of[position]
        if digit == NO_LEVEL:
            word[position] = parity
        elif <int>digit < roles.pairs_end:
            above = count[digit + 1] if <int>digit + 1 < roles.pairs_end else 0
            word[position] = parity ^ count[digit] ^ above
        else:
            level = &roles.level[digit]
            word[position] = add_mod(
                beat_letter(roles, level, count[0]), times_sigma(level, count[digit]), level.size
            )


cdef bint substitution_rank(const Plan* plan, uint32_t* word, uint32_t* count) noexcept nogil:
    """Store the counter digits of a word's rank, and overwrite the word. Return False if the cycle
    lacks the word, which is when a follower differs from the parity of the rank."""
    cdef const SubstitutionPlan* roles = <const SubstitutionPlan*>plan
    cdef const Level* level
    cdef uint32_t parity, odd = 0, above = 0
    cdef int i, zeros

    # The xor of the bits of all the pairs is 1 in rho and 0 in gamma. Turn rho into gamma.
    for i in range(roles.base, roles.pairs_end):
        word[roles.level[roles.base - 1].position] ^= word[roles.level[i].position]
    for i in range(roles.base - 1, -1, -1):
        level = &roles.level[i]
        above = digit_in_sweep(
            level.size, level.period, sweep_kind(level, odd, above), word[level.position]
        )
        count[i] = above
        odd = (odd & level.size ^ above) & 1
    if roles.reversed_base:
        zeros = trailing_zeros(count, roles.base)
        for i in range(roles.base):
            count[i] = negated_digit(count[i], roles.level[i].size, i, zeros)
    if plan.k == 1:
        return True

    parity, above = parity_of(roles, count), 0
    for i in range(roles.pairs_end - 1, roles.base - 1, -1):
        above ^= word[roles.level[i].position] ^ parity
        count[i] = above
    for i in range(roles.pairs_end, roles.levels):
        level = &roles.level[i]
        count[i] = times_sigma(
            level, sub_mod(word[level.position], beat_letter(roles, level, count[0]), level.size)
        )
    for i in range(plan.k - 1):
        if roles.level_of[roles.lifted[i]] == NO_LEVEL and word[roles.lifted[i]] != parity:
            return False
    return True
