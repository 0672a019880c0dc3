# The closed forms of ../words.pxi on a batch of words, for plans with no pairs or followers.
#
# Offers: `columns_to_words` and `columns_to_counts`.
# Needs: ../roles.pxi and ../words.pxi.
#
# `count` has a column of BATCH_ROWS digits for each level, and `word` has one for each position.


cdef void columns_to_words(
    const Plan* plan, const uint32_t* count, size_t rows, uint32_t* word
) noexcept nogil:
    """Store the words whose ranks have these counter digits, as `substitution_word` does."""
    cdef const SubstitutionPlan* roles = <const SubstitutionPlan*>plan
    cdef uint32_t odd[BATCH_ROWS]
    cdef uint32_t beats[BATCH_ROWS]
    cdef const uint32_t* above = odd
    cdef const uint32_t* digits
    cdef uint32_t* letters
    cdef Level level
    cdef size_t row
    cdef int i
    memset(odd, 0, sizeof(odd))
    for i in range(roles.base - 1, -1, -1):
        level, digits = roles.level[i], count + i * BATCH_ROWS
        letters = word + level.position * BATCH_ROWS
        for row in range(rows):
            letters[row] = letter_in_sweep(
                level.size, level.period, sweep_kind(&level, odd[row], above[row]), digits[row]
            )
        above = digits
        carry_parity(odd, level.size, digits, rows)
    for i in range(roles.base, roles.levels):
        level, digits = roles.level[i], count + i * BATCH_ROWS
        letters = word + level.position * BATCH_ROWS
        list_beats(roles, level, count, rows, beats)
        for row in range(rows):
            letters[row] = add_mod(beats[row], times_sigma(&level, digits[row]), level.size)


cdef void columns_to_counts(
    const Plan* plan, const uint32_t* word, size_t rows, uint32_t* count
) noexcept nogil:
    """Store the counter digits of these words' ranks, as `substitution_rank` does."""
    cdef const SubstitutionPlan* roles = <const SubstitutionPlan*>plan
    cdef uint32_t odd[BATCH_ROWS]
    cdef uint32_t beats[BATCH_ROWS]
    cdef const uint32_t* above = odd
    cdef const uint32_t* letters
    cdef uint32_t* digits
    cdef Level level
    cdef size_t row
    cdef int i
    memset(odd, 0, sizeof(odd))
    for i in range(roles.base - 1, -1, -1):
        level, digits = roles.level[i], count + i * BATCH_ROWS
        letters = word + level.position * BATCH_ROWS
        for row in range(rows):
            digits[row] = digit_in_sweep(
                level.size, level.period, sweep_kind(&level, odd[row], above[row]), letters[row]
            )
        above = digits
        carry_parity(odd, level.size, digits, rows)
    for i in range(roles.base, roles.levels):
        level, digits = roles.level[i], count + i * BATCH_ROWS
        letters = word + level.position * BATCH_ROWS
        list_beats(roles, level, count, rows, beats)
        for row in range(rows):
            digits[row] = times_sigma(&level, sub_mod(letters[row], beats[row], level.size))


cdef inline void carry_parity(
    uint32_t* odd, uint32_t size, const uint32_t* digits, size_t rows
) noexcept nogil:
    """Append a digit of this size to each row's number, of which `odd` holds only the parity."""
    cdef size_t row
    for row in range(rows):
        odd[row] = (odd[row] & size ^ digits[row]) & 1


cdef void list_beats(
    const SubstitutionPlan* roles, Level lift, const uint32_t* fastest, size_t rows, uint32_t* beats
) noexcept nogil:
    """Store a lift's `beat_letter` for each row, given the column of level 0."""
    cdef uint32_t digit, last = roles.level[0].size - 1
    cdef size_t row
    if last > lift.size:
        for row in range(rows):
            beats[row] = beat_letter(roles, &lift, fastest[row])
    else:  # without a division, this is vectorised
        for row in range(rows):
            digit = fastest[row]
            beats[row] = lift.last_beat if digit == last else digit
