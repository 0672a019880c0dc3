"""Codes that tests in several folders use."""

from graygen import reference

# The words that the paper prints for p = 3, n = 3 and k = 2.
PRINTED_H_3_2 = """
    000 101 202 012 111 210 020 121 222 100 201 002 112 211 010 120 221 022 200 001 102 212 011
    110 220 021 122"""

# Options of the command, and their words.
CODES = {
    "-n 5 -k 3": reference.cycle(5, 3),
    "-n 6 -k 2 --first 100000": reference.cycle(6, 2, first="100000"),
    "-n 3 -p 3 -k 2": reference.cycle(3, 2, 3),
    "-n 3 -p 4 --order modular": reference.cycle(3, 1, 4, order="modular"),
    "-n 3 -p 3 --order reflected": reference.cycle(3, 1, 3, order="reflected"),
    "-n 2 -p 12 --first '11 3'": reference.cycle(2, 1, 12, first=(11, 3)),
    "-n 3 -k 2 --letters ACGT --first GAT": reference.cycle(3, 2, "ACGT", first="GAT"),
    "-n 2 --letters éüß": reference.cycle(2, 1, "éüß"),
    "--pool red,green,blue --pool S,XL -k 2": reference.product(
        ["red", "green", "blue"], ["S", "XL"], k=2
    ),
    "--pool -1,1 --pool 7 --pool 5,6,300": reference.product([-1, 1], [7], [5, 6, 300]),
}
