# The public Cython interface: `from graygen cimport Stepper`. See docs/cython.md.

cimport cython
from libc.stdint cimport uint32_t


@cython.final
cdef class Stepper:
    # Stepper(sequence, *, wrap=False) stands on the sequence's first word.
    cdef readonly int n  # positions in a word
    cdef readonly int k  # changes in a step
    cdef const uint32_t* word  # the n digits of the current word
    cdef const uint32_t* positions  # the k positions that the last step changed, ascending
    cdef const uint32_t* old_digits  # what they held before it
    cdef const uint32_t* new_digits  # and what they hold now

    cdef bint (*_advance)(void*) noexcept nogil
    cdef void* _state
    cdef object _owner

    # Moves to the next word. At the end it returns False and changes nothing.
    cdef inline bint step(self) noexcept nogil:
        return self._advance(self._state)
