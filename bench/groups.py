"""The groups of rows. Each is a module of this package, and a section of the results."""

from __future__ import annotations

from typing import NamedTuple


class Group(NamedTuple):
    title: str
    functions: str  # those of its module that yield rows, parted by spaces
    remark: str  # what a reader must know about these rows


GROUPS = {
    "search": Group(
        "The search",
        "solvers members scans conditions linear threads",
        "Times are per call, and most are the mean over three seeds. bench/problems.py makes the "
        "problems.",
    ),
    "sums": Group(
        "Counts and sums",
        "counts programmes tails weights",
        "Times are per call. The matrix product in NumPy is not scaled, so unlike graygen's it "
        "fails at a low temperature.",
    ),
    "scores": Group(
        "Scores",
        "qubo members arrays families orders small threads",
        "Each time includes making the sequence and all its tables. The counts skip no word, so "
        "they show the speed of the scan.",
    ),
    "small": Group(
        "Small calls",
        "whole lookups new_pools indexing",
        "Times are per call, for the whole expression, with the garbage collector on.",
    ),
    "callers": Group(
        "Common uses",
        "loops permanent numbers arrays mirrored",
        '"Jitted" means compiled by Numba. "Trailing zeros" is the usual hand-written loop, which '
        "finds the bit to flip by counting the trailing zeros of the rank. The permanent's times "
        "are per call.",
    ),
    "compiled": Group(
        "Loops in Numba",
        "combinations permutations cycles words small compiling",
        "C(n, r) is the combinations of r out of n items, and n! the permutations of n items. "
        "Algorithms R and P are Knuth's, for those two, written in Numba.",
    ),
    "tuples": Group(
        "Iterating over tuples",
        "loops uses drains threads",
        "A `for` loop with no body shows the enumeration alone. The rows that unpack or sum each "
        "word show how much of the gain is left once the caller uses the words.",
    ),
    "words": Group(
        "Iterating over numbers, strings and changes",
        "views changes",
        "A loop over `range` shows the cost of a Python loop that enumerates nothing.",
    ),
    "bulk": Group(
        "Filling arrays",
        "new_arrays fill packed change_arrays threads",
        "`numpy.ones`, `memset` and a copy make no words. They show the least that writing so many "
        "bytes costs.",
    ),
    "lookups": Group(
        "From ranks to words and back",
        "classic packed rows planes strides strings long_numbers long_pools",
        '"Planes" are words that are stored position by position, as a stack of images is.',
    ),
    "step": Group(
        "One step, in Cython",
        "cython loopless",
        "Algorithm H is Knuth's loopless Gray code. The later rows show that a step costs no more "
        "in a long word than in a short one, and that the worst step is bounded too.",
    ),
    "families": Group(
        "Combinations and permutations",
        "tuples changes fill change_arrays indexing cython",
        "The functions `nth_...` and `..._index` are those of more-itertools.",
    ),
    "repeats": Group(
        "Fixed sums and repeated items",
        "tuples swaps fill indexing",
        "The rows on jitted `swaps()` are set beside graygen's own plain permutations.",
    ),
    "spread": Group(
        "Balanced and long-run orders",
        "tuples ints changes fill planes tables",
        'The loops take the first 2^20 words of each side. "The first word" is timed in a new '
        "process, so it includes building the tables.",
    ),
    "jobs": Group(
        "Verifying arrays",
        "verify sparse",
        "The rows on sparse words show that the time per word does not grow with their number.",
    ),
    "detours": Group(
        "One call beside another",
        "arrays indices verify strides long_pools",
        "Both sides are graygen's. Each row checks that the direct call is not much slower than "
        "another way to the same result. For a slice, times are per word of the whole sequence.",
    ),
    "shell": Group(
        "The command line",
        "generate numerals verify long_letters long_words startup",
        "These time whole processes, with their bytecode cached and the file in the page cache.",
    ),
}
