"""Sequences of every family, on which the tests in this folder try every member and caller.

To put a new family under the contract, give it an entry in SAMPLES.
"""

from typing import NamedTuple

import graygen
from graygen._families import cycles, distinct_permutations, fixed_sum, fixed_weight, permutations


class Samples(NamedTuple):
    small: list[str]  # at most 200 words, of several shapes. Each is written as its repr is
    huge: list[str]  # the same with 2**63 words or more, of which the tests take a window
    long: list[str]  # integer letters, and enough words for any accelerator to start
    commands: dict[str, str]  # options of the command line, and the call that they stand for


SAMPLES = {
    cycles.SUBSTITUTION: Samples(
        small=[
            "cycle(5)",
            "cycle(6, k=3, first=(1, 0, 0, 1, 0, 0), fastest='first')",
            "cycle(3, k=2, alphabet='abc')",
            "product(range(3), (5, -1), 'x', (0.5, 1.5, 2.5, 3.5), k=2)",
        ],
        huge=["cycle(70, k=4)", "cycle(40, k=3, alphabet=(7, -2, 90, 4))"],
        long=[
            *("cycle(20, k=3)", "cycle(20).ints()", "grid((3, 5, 2, 7, 300, 9), 2, order='auto')"),
            *("cycle(16, 8, (7, -9))", "cycle(10, 5, (40, 2, 300))", "cycle(12, 2, 3).ints()"),
            "product(range(3), range(5, 99, 20), range(7), range(-9, 0), range(11), range(3))",
        ],
        commands={
            "-n 5 -k 3 --first 10010": "cycle(5, 3, first='10010')",
            "--pool a,b --pool x,yy,z": "product('ab', ['x', 'yy', 'z'])",
            "-n 4 --length 12 --first 0110": "cycle(4, length=12, first='0110')",
        },
    ),
    cycles.SPREAD: Samples(
        small=[
            "cycle(7, k=3, order='balanced')",
            "cycle(6, alphabet=(1, -1), order='long-run', first=(1, 1, -1, 1, 1, -1))",
        ],
        huge=["cycle(64, order='long-run', fastest='first')"],
        long=[
            *("cycle(24, k=5, order='balanced')", "cycle(40, order='long-run').ints()"),
            "cycle(13, 1, (1, -1), order='balanced', first=(-1,) * 13, fastest='first')",
        ],
        commands={
            "-n 6 -k 3 --order balanced": "cycle(6, 3, order='balanced')",
            "-n 5 --letters ab --order long-run": "cycle(5, 1, 'ab', order='long-run')",
        },
    ),
    fixed_weight.FIXED_WEIGHT: Samples(
        small=[
            "fixed_weight(7, 3)",
            "fixed_weight(7, 4, fastest='first')",
            "fixed_weight(6, 2).subsets('uvwxyz')",
            "combinations(range(7), 3)",
            f"combinations(range({2**70}, {2**70 + 6}), 3)",
            "combinations((0.5, 1.5, 2.5, 3.5), 2)",
            "combinations(('a', 'bb', None, 7), 3)",
        ],
        huge=["fixed_weight(200, 71)", "combinations(range(-300, 900, 6), 71)"],
        long=[
            *(f"fixed_weight({x})" for x in ("20, 9", "300, 2", "40, 37", "200, 71", "4096, 1")),
            *(f"fixed_weight({x}).ints()" for x in ("20, 10", "64, 3", "63, 58, fastest='first'")),
            *(f"combinations({x})" for x in ("range(21), 8", "range(300), 3", "range(9, 209), 71")),
            "combinations(range(15), 7)",
            "fixed_weight(20, 7).subsets([i * i - 50 for i in range(20)])",
        ],
        commands={"-n 6 --weight 2 --fastest first": "fixed_weight(6, 2, fastest='first')"},
    ),
    permutations.PERMUTATIONS: Samples(
        small=["permutations('abcd')", "permutations((5, -1, 9, 700))", "permutations(range(5))"],
        huge=["permutations(range(40))"],
        long=[
            *(f"permutations(range({n}))" for n in (3, 6, 8, 16, 17, 33, 50, 300)),
            *("permutations([7, -2, 90, 4, 0, 1, 55])", "permutations(range(8)).ints()"),
            *("permutations(range(16)).ints()", "permutations([7, 70_000, 300, 2**30, 0, 1, 5])"),
        ],
        commands={"--permute a,bb,c,d": "permutations(['a', 'bb', 'c', 'd'])"},
    ),
    fixed_sum.FIXED_SUM: Samples(
        small=[
            "fixed_sum((3, 1, 4, 2, 5), 5)",
            "fixed_sum([4] * 4, 7, fastest='first')",
            "fixed_sum((2, 4, 3, 3), 4).subsets('wxyz')",
            "combinations_with_replacement(range(5), 4)",
        ],
        huge=["fixed_sum([9] * 40, 100)", "combinations_with_replacement(range(-90, 900, 11), 70)"],
        long=[
            *(
                f"fixed_sum({x})"
                for x in ("[4] * 14, 14", "[3, 7, 2, 1, 5, 4] * 3, 30", "[301] * 4, 300")
            ),
            *(
                "fixed_sum([3] * 20, 37).ints()",
                "fixed_sum([3, 5] * 6, 15).ints()",
                "fixed_sum([101] * 100, 100, fastest='first')",
            ),
            *("fixed_sum([3, 4] * 40, 197)", "fixed_sum([70001] * 2, 70000, fastest='first')"),
            *("fixed_sum([400, 1, 700, 500], 800)", "fixed_sum([900, 700, 500], 1500).ints()"),
            *(f"combinations_with_replacement({x})" for x in ("range(12), 9", "range(300), 3")),
            "combinations_with_replacement(range(-200, 500), 2)",
            "fixed_sum([2, 1, 3] * 150, 2).subsets(range(450))",
            "fixed_sum([3, 4, 5, 2] * 3, 11).subsets([i * i - 50 for i in range(12)])",
        ],
        commands={
            "-n 4 --sum 3 --fastest first": "fixed_sum([4] * 4, 3, fastest='first')",
            "-n 4 -p 3 --sum 5": "fixed_sum([3] * 4, 5)",
            "--pool 0,1 --pool 0,1,2 --pool 0,1,2,3 --sum 3": "fixed_sum((2, 3, 4), 3)",
        },
    ),
    distinct_permutations.DISTINCT_PERMUTATIONS: Samples(
        small=[
            "distinct_permutations('aabbc')",
            "distinct_permutations((5, -1, -1, 9, 9, 9))",
            "distinct_permutations((0, 0, 0, 0, 1, 1, 1, 1))",
        ],
        huge=[f"distinct_permutations({'a' * 9 + 'bbbcccccddefgggghhhh'!r})"],
        long=[
            *(f"distinct_permutations([7, -2, 90, 4] * {times})" for times in (2, 3, 40)),
            *(
                f"distinct_permutations([0] * {a} + [1] * {b})"
                for a, b in ((13, 13), (90, 3), (2, 300))
            ),
            "distinct_permutations([0, 0, 1, 1, 1, 2, 3, 3, 4]).ints()",
        ],
        commands={"--permute a,bb,a,d": "distinct_permutations(['a', 'bb', 'a', 'd'])"},
    ),
}

SMALL = [call for samples in SAMPLES.values() for call in samples.small]
CALLS = SMALL + [call for samples in SAMPLES.values() for call in samples.huge]
LONG = [call for samples in SAMPLES.values() for call in samples.long]
COMMANDS = [pair for samples in SAMPLES.values() for pair in samples.commands.items()]


def make(call, engine=graygen):
    return eval(f"engine.{call}")


def oracle(call):
    return make(call, graygen.reference)


def window(s):
    """All of a small sequence, and 30 words far into a huge one."""
    return s[s.size // 3 :][:30] if s.size > 200 else s
