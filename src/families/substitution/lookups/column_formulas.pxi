# The closed forms of ../words.pxi on a batch of words, for plans with no pairs or followers.
#
# Offers: `convert_columns`.
# Needs: ../roles.pxi and ../words.pxi.
#
# `count` has a column of BATCH_ROWS digits for each level, and `word` has one for each position.


cdef inline void convert_columns(
    const Plan* plan, uint32_t* count, uint32_t* word, size_t rows, bint to_counts
) noexcept nogil:
    """Store the words whose ranks have these counter digits, as `substitution_word` does; or the
    other way round, as `substitution_rank` does. `to_counts` is a constant, so that it leaves the
    inner loops."""
    cdef const SubstitutionPlan* roles = <const SubstitutionPlan*>plan
    cdef uint32_t[BATCH_ROWS] odd
    cdef const uint32_t* above = odd
    cdef uint32_t* digits
    cdef uint32_t* letters
    cdef uint32_t kind, beat
    cdef Level level
    cdef size_t row
    cdef int i
    memset(odd, 0, sizeof(odd))
    for i in range(roles.base - 1, -1, -1):
        level, digits = roles.level[i], count + i * BATCH_ROWS
        letters = word + level.position * BATCH_ROWS
        for row in range(rows):
            kind = sweep_kind(&level, odd[row], above[row])
            if to_counts:
                digits[row] = digit_in_sweep(level.size, level.period, kind, letters[row])
            else:
                letters[row] = letter_in_sweep(level.size, level.period, kind, digits[row])
        above = digits
        for row in range(rows):  # the parity of the number that the levels so far make
            odd[row] = (odd[row] & level.size ^ digits[row]) & 1
    for i in range(roles.base, roles.levels):
        level, digits = roles.level[i], count + i * BATCH_ROWS
        letters = word + level.position * BATCH_ROWS
        for row in range(rows):
            beat = beat_letter(roles, &level, count[row])
            if to_counts:
                digits[row] = times_sigma(&level, sub_mod(letters[row], beat, level.size))
            else:
                letters[row] = add_mod(beat, times_sigma(&level, digits[row]), level.size)
