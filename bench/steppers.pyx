# cython: language_level=3
"""One loop over graygen's Stepper and over Knuth's Algorithm H in C. Both return a checksum."""

from libc.stdint cimport uint64_t

from graygen cimport Stepper

cdef extern from *:
    """
    /* Knuth, TAOCP 7.2.1.1, Algorithm H. Level j is position n - 1 - j. */
    static uint64_t algorithm_h(int n, const int *size) {
        int word[64], direction[64], focus[65], j;
        uint64_t checksum = 0;
        for (j = 0; j < n; j++) word[j] = 0, direction[j] = 1, focus[j] = j;
        focus[n] = n;
        while ((j = focus[0]) < n) {
            int old = word[j], new = old + direction[j];
            focus[0] = 0;
            word[j] = new;
            if (new == 0 || new == size[j] - 1) {
                direction[j] = -direction[j];
                focus[j] = focus[j + 1];
                focus[j + 1] = j + 1;
            }
            checksum += (uint64_t)(n - 1 - j) * new + old;
        }
        return checksum;
    }
    """
    uint64_t algorithm_h(int n, const int* size) nogil


def walk(Stepper stepper not None):
    cdef uint64_t checksum = 0
    with nogil:
        while stepper.step():
            checksum += <uint64_t>stepper.positions[0] * stepper.new_digits[0]
            checksum += stepper.old_digits[0]
    return checksum


def walk_algorithm_h(sizes):
    cdef int[64] size
    for level, radix in enumerate(sizes[::-1][:64]):
        size[level] = radix
    return algorithm_h(min(len(sizes), 64), size)
