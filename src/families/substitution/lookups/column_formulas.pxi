# The closed forms on many words at once, for a plan of a base and lifts alone.


cdef void word_columns_of_shape(
    const Plan* plan, const uint32_t* count, size_t rows, uint32_t* word
) noexcept nogil:
    cdef const SubstitutionPlan* shape = <const SubstitutionPlan*>plan
    cdef uint32_t odd[BATCH_ROWS]
    cdef uint32_t beats[BATCH_ROWS]
    cdef const uint32_t* above = odd
    cdef const uint32_t* digits
    cdef uint32_t* letters
    cdef Level level
    cdef size_t row
    cdef int i
    memset(odd, 0, sizeof(odd))
    for i in range(shape.base - 1, -1, -1):
        level, digits = shape.level[i], count + i * BATCH_ROWS
        letters = word + level.position * BATCH_ROWS
        for row in range(rows):
            letters[row] = run_letter(
                level.size, level.period, run_of(&level, odd[row], above[row]), digits[row]
            )
        above = digits
        carry_parity(odd, level.size, digits, rows)
    for i in range(shape.base, shape.levels):
        level, digits = shape.level[i], count + i * BATCH_ROWS
        letters = word + level.position * BATCH_ROWS
        list_beats(shape, level, count, rows, beats)
        for row in range(rows):
            letters[row] = add_mod(beats[row], signed_by(&level, digits[row]), level.size)


cdef void count_columns_of_shape(
    const Plan* plan, const uint32_t* word, size_t rows, uint32_t* count
) noexcept nogil:
    cdef const SubstitutionPlan* shape = <const SubstitutionPlan*>plan
    cdef uint32_t odd[BATCH_ROWS]
    cdef uint32_t beats[BATCH_ROWS]
    cdef const uint32_t* above = odd
    cdef const uint32_t* letters
    cdef uint32_t* digits
    cdef Level level
    cdef size_t row
    cdef int i
    memset(odd, 0, sizeof(odd))
    for i in range(shape.base - 1, -1, -1):
        level, digits = shape.level[i], count + i * BATCH_ROWS
        letters = word + level.position * BATCH_ROWS
        for row in range(rows):
            digits[row] = run_digit(
                level.size, level.period, run_of(&level, odd[row], above[row]), letters[row]
            )
        above = digits
        carry_parity(odd, level.size, digits, rows)
    for i in range(shape.base, shape.levels):
        level, digits = shape.level[i], count + i * BATCH_ROWS
        letters = word + level.position * BATCH_ROWS
        list_beats(shape, level, count, rows, beats)
        for row in range(rows):
            digits[row] = signed_by(&level, sub_mod(letters[row], beats[row], level.size))


cdef inline void carry_parity(
    uint32_t* odd, uint32_t size, const uint32_t* digits, size_t rows
) noexcept nogil:
    cdef size_t row
    for row in range(rows):
        odd[row] = (odd[row] & size ^ digits[row]) & 1


cdef void list_beats(
    const SubstitutionPlan* shape, Level lift, const uint32_t* fastest, size_t rows, uint32_t* beats
) noexcept nogil:
    cdef uint32_t digit, last = shape.level[0].size - 1
    cdef size_t row
    if last > lift.size:
        for row in range(rows):
            beats[row] = beat_of(shape, &lift, fastest[row])
    else:  # without a division, this is vectorised
        for row in range(rows):
            digit = fastest[row]
            beats[row] = lift.last_beat if digit == last else digit
