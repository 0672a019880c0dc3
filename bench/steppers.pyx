# cython: language_level=3
"""The same loop over graygen's Stepper and over Knuth's algorithms in C. All return a checksum."""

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

    /* A swap: the digit that its lower position takes, and both positions. */
    #define VISIT(low, high, digit) (checksum += (uint64_t)(low) * (digit) + (high))

    /* TAOCP 7.2.1.3, Algorithm R, for 1 < t < n. */
    static uint64_t algorithm_r(int n, int t) {
        int c[258], j;
        uint64_t checksum = 0;
        for (j = 1; j <= t; j++) c[j] = j - 1;
        c[t + 1] = n;
        for (;;) {
            j = 2;
            if (t & 1) {
                if (c[1] + 1 < c[2]) {
                    VISIT(c[1], c[1] + 1, 0), c[1]++;
                    continue;
                }
            } else if (c[1] > 0) {
                VISIT(c[1] - 1, c[1], 1), c[1]--;
                continue;
            } else goto increase;
        decrease:
            if (c[j] >= j) {
                VISIT(j - 2, c[j], 1), c[j] = c[j - 1], c[j - 1] = j - 2;
                continue;
            }
            j++;
        increase:
            if (c[j] + 1 < c[j + 1]) {
                VISIT(j - 2, c[j] + 1, 0), c[j - 1] = c[j], c[j]++;
                continue;
            }
            if (++j > t) return checksum;
            goto decrease;
        }
    }

    /* TAOCP 7.2.1.2, Algorithm P, with the array counted from 0. */
    static uint64_t algorithm_p(int n) {
        int a[64], c[65], o[65], j;
        uint64_t checksum = 0;
        for (j = 1; j <= n; j++) a[j - 1] = j - 1, c[j] = 0, o[j] = 1;
        for (;;) {
            int s = 0, q, low, moved;
            for (j = n; q = c[j] + o[j], q < 0 || q == j; j--) {
                if (q == j && j == 1) return checksum;
                s += q == j, o[j] = -o[j];
            }
            low = j - (q > c[j] ? q : c[j]) + s - 1;
            /* As one vector, the swap would stall on the last one's stores. */
            moved = ((volatile int *)a)[low], a[low] = a[low + 1];
            ((volatile int *)a)[low + 1] = moved, c[j] = q;
            VISIT(low, low + 1, a[low]);
        }
    }

    /* A name for Callgrind to find. The volatile keeps it from becoming a mere jump. */
    __attribute__((noinline)) int counted_step(int (*advance)(void *), void *stepper) {
        volatile int moved = advance(stepper);
        return moved;
    }
    """
    bint counted_step(bint (*)(void*) noexcept, void*)
    uint64_t algorithm_h(int n, const int* size) nogil
    uint64_t algorithm_r(int n, int t) nogil
    uint64_t algorithm_p(int n) nogil


def walk(Stepper stepper not None):
    cdef uint64_t checksum = 0
    with nogil:
        while stepper.step():
            checksum += <uint64_t>stepper.positions[0] * stepper.new_digits[0]
            checksum += stepper.old_digits[0]
    return checksum


def walk_swaps(Stepper stepper not None):
    cdef uint64_t checksum = 0
    with nogil:
        while stepper.step():
            checksum += <uint64_t>stepper.positions[0] * stepper.new_digits[0]
            checksum += stepper.positions[1]
    return checksum


def walk_algorithm_r(int n, int t):
    return algorithm_r(n, min(t, 256))


def walk_algorithm_p(int n):
    return algorithm_p(min(n, 64))


cdef bint count_down(void* left) noexcept nogil:
    (<uint64_t*>left)[0] -= 1
    return (<uint64_t*>left)[0] != 0


def walk_idly(Stepper stepper not None, uint64_t steps):
    """This spoils the stepper."""
    stepper._advance, stepper._state = count_down, &steps
    return walk(stepper)


def walk_algorithm_h(sizes):
    cdef int[64] size
    for level, radix in enumerate(sizes[::-1][:64]):
        size[level] = radix
    return algorithm_h(min(len(sizes), 64), size)


cdef bint advance(void* stepper) noexcept:
    return (<Stepper>stepper).step()


def take_counted(sequences):
    """Take each step of each sequence inside `counted_step`."""
    for sequence in sequences:
        stepper = Stepper(sequence)
        for _ in range(sequence.size - 1):
            counted_step(advance, <void*>stepper)
