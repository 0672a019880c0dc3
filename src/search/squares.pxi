# The bound by squares: `pivoted_factor` and `subset_sums` for its set-up, and `walk_squares`.
#
# A node is the sum of its squares so far, and then its spins as bits, which are set for -1. The
# next root is a sum over those bits, so tables give it a byte at a time. Nodes go down a level in
# batches, in a loop that has no branch to mispredict.

from libc.math cimport sqrt
from libc.string cimport memcpy


def pivoted_factor(double[:, ::1] rest, Py_ssize_t last, double[:, ::1] rows, int64_t[::1] order):
    """Cholesky's method, always on the least pivot, but on that of index `last` only at the end.

    It uses up the matrix `rest`, and stores the pivots' `order`, and `rows` such that the matrix
    was about rows.T @ rows. Those begin as zeros, and one stays so if its pivot is not positive."""
    cdef Py_ssize_t n = rest.shape[0], step, i, j, least
    cdef double root
    with nogil:
        for step in range(n):
            least = step
            for i in range(step + 1, n):
                if order[least] == last or order[i] != last and (
                    rest[order[i], order[i]] < rest[order[least], order[least]]
                ):
                    least = i
            order[step], order[least] = order[least], order[step]
            if not rest[order[step], order[step]] > 0:
                continue
            root = sqrt(rest[order[step], order[step]])
            for i in range(step, n):
                rows[step, order[i]] = rest[order[step], order[i]] / root
            for i in range(step + 1, n):
                root = rows[step, order[i]]
                for j in range(n):
                    rest[order[i], j] -= root * rows[step, j]


def subset_sums(const double[:, ::1] numbers, double[:, ::1] sums):
    """For each row of eight numbers, store the 256 sums that the bits of a byte choose."""
    cdef Py_ssize_t row, bit, i
    cdef double* out
    cdef double number
    with nogil:
        for row in range(numbers.shape[0]):
            out = &sums[row, 0]
            out[0] = 0
            for bit in range(8):
                number = numbers[row, bit]
                for i in range(1 << bit):
                    out[(1 << bit) + i] = out[i] + number


cdef inline double sum_by_bytes(
    const double* tables, const uint64_t* bits, Py_ssize_t pairs
) noexcept nogil:
    """Return the sum that the first `pairs` times 16 bits choose."""
    cdef const uint8_t* byte = <const uint8_t*>bits
    cdef double total = tables[byte[0]] + tables[256 + byte[1]]
    cdef Py_ssize_t i
    for i in range(1, pairs):
        total += tables[512 * i + byte[2 * i]] + tables[512 * i + 256 + byte[2 * i + 1]]
    return total


cdef struct Square:  # one level's
    Py_ssize_t spin  # its index, which is that of the level
    const double* tables
    double if_plus  # the root, without the tables' part, if this spin is 1
    double if_minus
    double limit


cdef inline Py_ssize_t branch_spins(
    Square square, const uint64_t* nodes, Py_ssize_t count, uint64_t* out, Py_ssize_t width,
    Py_ssize_t pairs,
) noexcept nogil:
    """Store the children that are within the limit, and return how many they are."""
    cdef uint64_t flip[MOST_LIMBS]
    cdef uint64_t* end = out
    cdef double total, root, plus, minus
    cdef Py_ssize_t _, i
    for i in range(width - 1):
        flip[i] = 0
    (<uint8_t*>flip)[square.spin // 8] = 1 << square.spin % 8
    for _ in range(count):
        memcpy(&total, nodes, 8)
        root = sum_by_bytes(square.tables, nodes + 1, pairs)
        plus = total + (root + square.if_plus) * (root + square.if_plus)
        minus = total + (root + square.if_minus) * (root + square.if_minus)
        memcpy(end, &plus, 8)
        for i in range(1, width):
            end[i] = nodes[i]
        end += width * (plus <= square.limit)
        memcpy(end, &minus, 8)
        for i in range(1, width):
            end[i] = nodes[i] | flip[i - 1]
        end += width * (minus <= square.limit)
        nodes += width
    return (end - out) // width


cdef enum:
    MOST_LIMBS = 16  # of a node's bits


cdef Py_ssize_t branch_any_spins(
    Square square, const uint64_t* nodes, Py_ssize_t count, uint64_t* out, Py_ssize_t width
) noexcept nogil:
    """`branch_spins`. With constants for the usual sizes, the compiler drops its inner loops."""
    cdef Py_ssize_t pairs = pairs_of_bytes(square.spin)
    if width > 3:
        return branch_spins(square, nodes, count, out, width, pairs)
    if pairs <= 2:
        return branch_spins(square, nodes, count, out, 3, pairs)
    if pairs == 3:
        return branch_spins(square, nodes, count, out, 3, 3)
    if pairs == 4:
        return branch_spins(square, nodes, count, out, 3, 4)
    return branch_spins(square, nodes, count, out, 3, pairs)


cdef inline Py_ssize_t pairs_of_bytes(Py_ssize_t spin) noexcept nogil:
    """Return how many hold the spins up to this one."""
    return spin // 16 + 1


cdef Py_ssize_t keep_within(
    const double* tables, Py_ssize_t spin, const double* ends, uint64_t* nodes, Py_ssize_t count,
    Py_ssize_t width,
) noexcept nogil:
    """Keep the nodes whose sum lies between the two `ends`, and return how many they are."""
    cdef double total, low = ends[0], high = ends[1]
    cdef Py_ssize_t node, i, kept = 0
    for node in range(count):
        total = sum_by_bytes(tables, nodes + node * width + 1, pairs_of_bytes(spin))
        for i in range(width):
            nodes[kept * width + i] = nodes[node * width + i]
        kept += (low <= total) & (total <= high)
    return kept


def walk_squares(
    const double[:, ::1] tables, const double[:, ::1] roots, const double[:, :, ::1] weights,
    const double[:, :, ::1] ends, const double[::1] limits, int64_t[:, ::1] levels,
    uint64_t[:, :, ::1] nodes, int64_t work,
):
    """Visit about `work` nodes, or until the last level has some. Return how many were visited.

    `tables` has the levels' tables end to end, and `roots` their `if_plus` and `if_minus`. For each
    constraint, `weights` has tables too, and `ends` has each level's interval for their sum."""
    cdef Py_ssize_t n = roots.shape[0], width = nodes.shape[2], batch = nodes.shape[1] // 2
    cdef Py_ssize_t d, i, taken, count, whole
    cdef int64_t done = 0
    cdef Square square
    assert 3 <= width <= MOST_LIMBS + 1 and n <= 64 * (width - 1)
    with nogil:
        d = deepest_level(levels)
        while 0 <= d < n and done < work:
            taken = min(levels[d, STOP] - levels[d, NEXT], batch)
            if not taken:
                d -= 1
                continue
            whole = d // 16  # each 16 levels have two more tables than those before
            i = (16 * whole + 2 * (d % 16)) * (whole + 1)
            square = Square(d, &tables[i, 0], roots[d, 0], roots[d, 1], limits[d])
            count = branch_any_spins(
                square, &nodes[d, levels[d, NEXT], 0], taken, &nodes[d + 1, 0, 0], width
            )
            for i in range(weights.shape[0]):
                count = keep_within(
                    &weights[i, 0, 0], d, &ends[i, d, 0], &nodes[d + 1, 0, 0], count, width
                )
            levels[d, NEXT], levels[d, TAKEN] = levels[d, NEXT] + taken, taken
            levels[d + 1, NEXT], levels[d + 1, STOP], levels[d + 1, COUNT] = 0, count, count
            d, done = d + (count > 0), done + taken + 8
    return done
