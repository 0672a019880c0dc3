# The formula of a score, and its arithmetic.
#
# Offers: Formula, `choose_unit`, the terms in units (`single_units`, `pair_units`,
# `position_units`, `word_units`), and the way from units to a score (`plain_score`, `is_near_zero`,
# `refined_score`, `order_key`, `first_units`).
# Needs: Cell from generic/rows.pxi.
#
# A score is a sum of terms, each of which depends on the digits at one or two positions. All sums
# are made in integers modulo 2**64, called units. So they are exact, and every way to add up a
# word's terms gives the same result: by blocks or by steps, from any rank and on any thread.
#
# For integer inputs, a unit is 1. For floats it is a power of two, about 2**-62 of the greatest sum
# that the terms' magnitudes can have, and each term is cut to a whole number of units. That loses
# too much of a term that is far smaller than others: beside 1e30, the term 0.5 has no units at all.
# If there are such terms, a score near zero is refined, by adding what was cut off its terms.
#
# A "number" here is the 64 bits of an int64 or of a double, as Formula.is_float says.

from libc.math cimport INFINITY, fabs, frexp, ldexp

cdef enum:
    UNIT_BITS = 62  # a float score has fewer than 2**62 units
    PRECISE_BITS = 41  # one unit is a negligible part of this many bits


cdef struct Formula:
    int n
    size_t p  # the size of the largest pool
    bint is_float
    bint is_linear_by_digit  # `linear` has p numbers for each position, and not one
    const uint64_t* linear  # this and the next two may be NULL
    const uint64_t* quadratic
    const uint64_t* between
    const Cell* letters  # NULL if no term needs them. A table has numbers; others give integers
    double unit
    double scale  # 1 / unit
    uint64_t near_zero  # a score with fewer units than this, up or down, is refined


cdef inline double as_double(uint64_t bits) noexcept nogil:
    cdef double value
    memcpy(&value, &bits, 8)
    return value


cdef inline uint64_t bits_of(double value) noexcept nogil:
    return load64(<const uint8_t*>&value)


cdef void choose_unit(Formula* f, double magnitude, double least_letter) noexcept nogil:
    """Complete a formula of floats. No word's terms have magnitudes that add up to more than
    `magnitude`, and no letter but 0 has a magnitude below `least_letter`."""
    cdef size_t i, n = f.n
    cdef double least_factor = INFINITY if f.between else least_letter * least_letter
    cdef int exponent = 0
    frexp(magnitude * 1.001, &exponent)
    f.unit = ldexp(1, max(exponent - UNIT_BITS, -1022))
    f.scale = 1 / f.unit
    for i in range(f.p * f.p if f.between else 0):
        if as_double(f.between[i]):
            least_factor = min(least_factor, fabs(as_double(f.between[i])))
    cdef size_t imprecise = count_imprecise(f, f.quadratic, n * n, least_factor) + min(n, (
        count_imprecise(f, f.linear, n * f.p, 1) if f.is_linear_by_digit
        else count_imprecise(f, f.linear, n, least_letter)
    ))
    # Each of those terms loses less than a unit, which is negligible in any score beyond this.
    f.near_zero = <uint64_t>min(imprecise, <size_t>1 << UNIT_BITS - PRECISE_BITS) << PRECISE_BITS


cdef size_t count_imprecise(
    const Formula* f, const uint64_t* coefficients, size_t count, double least_factor
) noexcept nogil:
    """Return how many coefficients may give a term that is not 0, but has too few units to be
    precise."""
    cdef double size, precise = ldexp(f.unit, PRECISE_BITS)
    cdef size_t i, found = 0
    for i in range(count if coefficients else 0):
        size = fabs(as_double(coefficients[i]))
        found += size > 0 and size * least_factor < precise
    return found


cdef inline uint64_t times(const Formula* f, uint64_t a, uint64_t b) noexcept nogil:
    return bits_of(as_double(a) * as_double(b)) if f.is_float else a * b


cdef inline uint64_t letter_number(const Formula* f, size_t i, uint32_t d) noexcept nogil:
    cdef uint64_t value = value_of(&f.letters[i], d)
    return bits_of(<double><int64_t>value) if f.is_float and not f.letters[i].table else value


cdef inline uint64_t linear_term(const Formula* f, size_t i, uint32_t d) noexcept nogil:
    """Return, as a number, what `linear` adds if position i has digit d."""
    if f.linear == NULL:
        return 0
    if f.is_linear_by_digit:
        return f.linear[i * f.p + d]
    return times(f, f.linear[i], letter_number(f, i, d))


cdef inline uint64_t quadratic_term(
    const Formula* f, size_t i, uint32_t d, size_t j, uint32_t e
) noexcept nogil:
    """Return, as a number, what quadratic[i, j] adds if those positions have digits d and e."""
    cdef uint64_t factor = (
        f.between[d * f.p + e] if f.between
        else times(f, letter_number(f, i, d), letter_number(f, j, e))
    )
    return times(f, f.quadratic[i * f.n + j], factor)


cdef inline uint64_t units_of(const Formula* f, uint64_t term) noexcept nogil:
    return <uint64_t><int64_t>(as_double(term) * f.scale) if f.is_float else term


cdef uint64_t single_units(const Formula* f, size_t i, uint32_t d) noexcept nogil:
    """Return the terms that depend on position i alone."""
    cdef uint64_t diagonal = quadratic_term(f, i, d, i, d) if f.quadratic else 0
    return units_of(f, linear_term(f, i, d)) + units_of(f, diagonal)


cdef uint64_t pair_units(
    const Formula* f, size_t i, uint32_t d, size_t j, uint32_t e
) noexcept nogil:
    """Return the two terms that depend on both of two positions, in a quadratic formula."""
    return units_of(f, quadratic_term(f, i, d, j, e)) + units_of(f, quadratic_term(f, j, e, i, d))


cdef uint64_t position_units(
    const Formula* f, size_t i, const uint32_t* word, size_t stop
) noexcept nogil:
    """Return a word's terms that depend on position i, and on no other from `stop` on."""
    cdef uint64_t total = single_units(f, i, word[i])
    cdef size_t j
    for j in range(stop if f.quadratic else 0):
        if j != i:
            total += pair_units(f, i, word[i], j, word[j])
    return total


cdef uint64_t word_units(const Formula* f, const uint32_t* word) noexcept nogil:
    cdef uint64_t total = 0
    cdef size_t i
    for i in range(<size_t>f.n):
        total += position_units(f, i, word, i)
    return total


cdef inline double word_time(const Formula* f) noexcept nogil:
    """Return rough nanoseconds for `word_units` or `refined_score`."""
    return 6.0 * f.n * (f.n if f.quadratic else 1)


cdef inline uint64_t plain_score(const Formula* f, uint64_t units) noexcept nogil:
    """Return a score as a number, unless it `is_near_zero`."""
    return bits_of(<double><int64_t>units * f.unit) if f.is_float else units


cdef inline bint is_near_zero(const Formula* f, uint64_t units) noexcept nogil:
    return units + f.near_zero < 2 * f.near_zero


cdef uint64_t refined_score(const Formula* f, const uint32_t* word, uint64_t units) noexcept nogil:
    """Return a float score as a number, with all that was cut off its terms. The sum is
    Neumaier's: `lost` gathers the rounding errors."""
    cdef double rest, before, lost = 0, total = as_double(plain_score(f, units))
    cdef size_t i, j, n = f.n
    cdef uint64_t term
    cdef bint has_pairs
    for i in range(n):
        has_pairs = f.quadratic != NULL and (f.between != NULL or letter_number(f, i, word[i]) != 0)
        for j in range(0 if has_pairs else n, n + 1):  # the last round is for the linear term
            if j < n:
                term = quadratic_term(f, i, word[i], j, word[j])
            else:
                term = linear_term(f, i, word[i])
            rest = as_double(term) - as_double(plain_score(f, units_of(f, term)))
            before, total = total, total + rest
            lost += before - total + rest if fabs(before) >= fabs(rest) else rest - total + before
    return bits_of(total + lost)


cdef inline int64_t order_key(const Formula* f, uint64_t number) noexcept nogil:
    """Return an integer that sorts as the number does. For floats, -0.0 comes just before 0.0."""
    return <int64_t>(number ^ <uint64_t>INT64_MAX if f.is_float and number >> 63 else number)


cdef int64_t first_units(const Formula* f, int64_t key) noexcept nogil:
    """For floats, return the fewest units whose `plain_score` has an `order_key` above this one."""
    cdef int64_t middle, low = -(<int64_t>1 << UNIT_BITS), high = (<int64_t>1 << UNIT_BITS) - 1
    while low < high:
        middle = low + (high - low) // 2
        if order_key(f, plain_score(f, middle)) > key:
            high = middle
        else:
            low = middle + 1
    return low
