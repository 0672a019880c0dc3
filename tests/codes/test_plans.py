"""Each engine makes its own plan. They must make the same one, or refuse in the same words."""

import itertools
import random

import pytest

import graygen

pytestmark = pytest.mark.native

ORDERS = ["auto", "reflected", "modular"]


def plan(engine, sizes, k, order, fastest="last"):
    try:
        return tuple(
            engine.product(*map(range, sizes), k=k, order=order, fastest=fastest)._engine.plan
        )
    except ValueError as error:
        return str(error)


def compare(cases):
    kinds = set()
    for case in cases:
        native = plan(graygen, *case)
        assert native == plan(graygen.reference, *case), case
        kinds.add(type(native))
    assert kinds == {tuple, str}


@pytest.mark.slow
def test_every_small_plan():
    compare(
        (sizes, k, order)
        for n in range(6)
        for sizes in itertools.product(range(0 if n < 4 else 1, 6), repeat=n)
        for k in range(1, n + 3)
        for order in ORDERS
    )


@pytest.mark.slow
def test_long_plans_and_large_pools():
    def case(rng):
        kinds = rng.choices([1, 2, 2, 2, 3, 4, 5, 9, 2**16, 2**31 - 1, 2**31], k=rng.randint(1, 4))
        n = rng.choice([rng.randint(6, 12), rng.randint(6, 130)] * 50 + [4096])
        return rng.choices(kinds, k=n), rng.choice([1, n, rng.randint(1, n)]), rng.choice(ORDERS)

    compare((*case(random.Random(i)), "first" if i % 2 else "last") for i in range(3000))


@pytest.mark.slow
def test_the_spread_orders():
    bits = [[2] * n for n in range(67)]
    compare(
        (sizes, k, order)
        for sizes in (*bits, [2, 3], [1, 2], [2, 0])
        for k in range(1, len(sizes) + 3)
        for order in ("balanced", "long-run")
    )
