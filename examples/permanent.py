"""A matrix permanent by Glynn's formula, with Numba over `change_arrays`.

The formula sums over all ways to sign the rows but the first. In Gray order one sign flips
at a time, so the column sums are updated in O(n) and not recomputed in O(n^2).
"""

import numba
import numpy as np
from numpy.typing import NDArray

import graygen

Floats = NDArray[np.float64]
Digits = NDArray[np.uint8]

PART = 2**16  # words whose changes are held at a time


@numba.njit(nogil=True, fastmath={"reassoc"})
def partial_sum(rows: Floats, sums: Floats, sign: float, positions: Digits, new: Digits) -> float:
    total = sign * float(sums.prod())
    for step in range(len(positions)):
        row, weight, term = rows[positions[step, 0]], 2.0 - 4.0 * new[step, 0], 1.0
        for j in range(len(sums)):
            sums[j] += weight * row[j]
            term *= sums[j]
        sign = -sign
        total += sign * term
    return total


def permanent(matrix: Floats) -> float:
    rows = np.ascontiguousarray(matrix[1:])
    words = graygen.cycle(len(rows))  # digit 1 is a minus sign
    total = 0.0
    for part in words.split(-(-words.size // PART)):  # independent, so threads could share them
        signs = 1.0 - 2.0 * np.array(part[0])
        positions, _, new = part.change_arrays()
        total += partial_sum(rows, matrix[0] + signs @ rows, signs.prod(), positions, new)
    return total / words.size


if __name__ == "__main__":
    print(round(permanent(1 - np.eye(12))), "permutations of 12 things leave none in place")
