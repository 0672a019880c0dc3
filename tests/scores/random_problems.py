"""Seeded small problems of every family, whose numbers are chosen to trouble a bound."""

import operator

import numpy as np

import graygen

COMPARISONS = [operator.le] * 2 + [operator.lt, operator.ge, operator.gt, operator.eq, operator.ne]


def _product(r):
    pools = [r.sample(range(-3, 9), r.randint(1, 4)) for _ in range(r.randint(1, 6))]
    k = r.choice([1, 1, r.randint(1, max(sum(len(pool) > 1 for pool in pools), 1))])
    first, fastest = [r.choice(pool) for pool in pools], r.choice(["first", "last"])
    return graygen.product(*pools, k=k, first=first, fastest=fastest)


def _bits(r):
    n, letters = r.randint(1, 11), r.choice([2, (-1, 1), (3, -2)])
    k = r.choice([1, 1, r.randint(1, n)])
    return graygen.cycle(n, k, letters, fastest=r.choice(["first", "last"]))


def _fixed_weight(r):
    n = r.randint(3, 12)
    return graygen.fixed_weight(n, r.randint(0, n), fastest=r.choice(["first", "last"]))


def _fixed_sum(r):
    sizes = [r.randint(1, 4) for _ in range(r.randint(1, 7))]
    return graygen.fixed_sum(sizes, r.randint(0, sum(sizes) - len(sizes)))


FAMILIES = [
    *[_bits] * 3,
    *[_fixed_weight] * 2,
    _product,
    _fixed_sum,
    lambda r: graygen.cycle(r.randint(1, 9), order=r.choice(["balanced", "long-run"])),
    lambda r: graygen.cycle(r.randint(1, 5), 1, r.randint(3, 5), order="modular"),
    lambda r: graygen.permutations(range(r.randint(1, 6))),
    lambda r: graygen.distinct_permutations(r.choices(range(r.randint(2, 3)), k=r.randint(1, 8))),
]


def sequence(r):
    """A whole sequence, or a slice that is not empty."""
    s = r.choice(FAMILIES)(r)
    if r.random() < 0.4:
        start = r.randrange(s.size)
        s = s[start : r.randint(start + 1, s.size) : r.choice([1, 1, 1, 2, 3])]
    return s[::-1] if r.random() < 0.2 else s


def _rank_one(rng, shape):
    vector = rng.integers(-3, 4, shape[0]) * rng.choice([1, 0.1])
    is_square = shape == (len(vector),) * 2
    return np.outer(vector, vector) * rng.choice([1, -1]) if is_square else np.ones(shape)


def _with_penalties(numbers, rng, penalties):
    return numbers + (rng.random(numbers.shape) < 0.1) * rng.choice(penalties)


NUMBERS = {
    "integers": lambda rng, shape: rng.integers(-100, 101, shape),
    "ties": lambda rng, shape: rng.integers(-1, 2, shape),
    "zeros": lambda rng, shape: np.zeros(shape, rng.choice(["i8", "f8"])),
    "floats": lambda rng, shape: rng.normal(size=shape),
    "quarters": lambda rng, shape: rng.integers(-3, 4, shape) * rng.choice([0.25, 0.75, 6.0]),
    "multiples": lambda rng, shape: rng.integers(-3, 4, shape) * rng.choice([2, 3, 2**53 + 1]),
    "tenths": lambda rng, shape: rng.integers(-2, 3, shape) / 10,
    "near ties": lambda rng, shape: (
        1 + rng.integers(-2, 3, shape) * 2.0 ** -rng.choice([30, 45, 52])
    ),
    "sparse": lambda rng, shape: rng.normal(size=shape) * (rng.random(shape) < 0.2),
    "rank one": _rank_one,
    "penalties": lambda rng, shape: _with_penalties(
        rng.normal(size=shape), rng, [1e3, 1e6, 1e12, 1e18]
    ),
    "whole penalties": lambda rng, shape: _with_penalties(
        rng.integers(-5, 6, shape), rng, [10**6, 10**12, 10**17]
    ),
    "tiny terms": lambda rng, shape: rng.normal(size=shape) * 10.0 ** rng.integers(-30, 5, shape),
    "extreme": lambda rng, shape: (
        rng.normal(size=shape) * 10.0 ** rng.choice([-300, -150, 150, 290])
    ),
    "nearly overflowing": lambda rng, shape: (
        rng.integers(-(2**62), 2**62, shape) // np.prod(shape) // rng.choice([1, 4, 64])
    ),
}


def scores(r, s, quadratic_share):
    """Scores of any form. Those that would overflow are drawn again."""
    rng, n, p = np.random.default_rng(r.getrandbits(32)), s.n, max(s.radices)
    while True:
        numbers, given = r.choice([*NUMBERS.values()]), {}
        if r.random() < quadratic_share:
            given["quadratic"] = numbers(rng, (n, n))
            tables = [NUMBERS["ties"](rng, (p, p)), numbers(rng, (p, p)), 1 - np.eye(p, dtype=int)]
            given["between"] = r.choice([None, None, None, *tables])
        if not given or r.random() < 0.5:
            given["linear"] = numbers(rng, r.choice([(n,), (n, p)]))
        try:
            return s.scores(**given, by="digit")
        except ValueError as error:
            assert "overflow" in str(error)


def condition(r, s, objective):
    """Return a condition or None, and its mask from the written-out scores."""
    where, mask = None, np.ones(s.size, bool)
    for _ in range(r.choice([0, 0, 1, 1, 2])):
        compared = objective if r.random() < 0.2 else scores(r, s, 0.3)
        written, compare = compared.to_numpy(), r.choice(COMPARISONS)
        number = r.choice(written).item()
        mask &= compare(written, number)
        where = compare(compared, number) if where is None else where & compare(compared, number)
    return where, mask


def qubo(n, seed):
    return np.triu(np.random.default_rng(seed).integers(-100, 101, (n, n)))


def spin_glass(n, seed):
    """The energies of spins with normal fields and couplings."""
    rng = np.random.default_rng(seed)
    return graygen.cycle(n, 1, (-1, 1)).scores(
        rng.normal(size=n), np.triu(rng.normal(size=(n, n)), 1)
    )
