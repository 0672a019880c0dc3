"""With k = 1, `grid` refuses a `first` that would make it jump."""

import itertools
import math

import pytest

import graygen


def longest_step(cells):
    return max((math.dist(*pair) for pair in itertools.pairwise(cells)), default=0)


@pytest.mark.parametrize("fastest", ["last", "first"])
@pytest.mark.parametrize("sizes", [(5,), (3, 5), (2, 2), (2, 3), (4, 1, 2), (3, 2, 4)])
def test_a_grid_is_a_snake_or_its_error_gives_both_calls(engine, sizes, fastest):
    cells = list(itertools.product(*map(range, sizes)))
    plain = engine.grid(sizes, fastest=fastest)
    for first in cells:
        shifted = [
            tuple((x + y) % m for x, y, m in zip(c, first, sizes, strict=True)) for c in plain
        ]
        if longest_step(shifted) <= 1:
            assert list(engine.grid(sizes, first=first, fastest=fastest)) == shifted
            continue
        with pytest.raises(ValueError, match="jump") as caught:
            engine.grid(sizes, first=first, fastest=fastest)
        lines = str(caught.value).splitlines()
        snake, old = (eval(x, {"graygen": engine}) for x in lines if x.startswith("    "))
        assert list(old) == shifted
        assert sorted(snake) == cells and longest_step(snake) == 1
        corners = itertools.product(*({0, size - 1} for size in sizes))
        assert math.dist(snake[0], first) == min(math.dist(x, first) for x in corners)


def test_orders_and_ks_that_promise_no_snake_take_any_first(engine):
    assert engine.grid((4, 4), 2, first=(3, 3))[0] == (3, 3)
    assert engine.grid((3, 3), order="modular", first=(2, 2))[0] == (2, 2)
    with pytest.raises(ValueError, match="order='auto', first"):
        engine.grid((4, 4), order="auto", first=(3, 3))


@pytest.mark.native
def test_numba_refuses_it_too():
    numba = pytest.importorskip("numba")

    @numba.njit
    def second(k, order, first):
        return list(graygen.grid((4, 2), k, order=order, first=first)[1])

    with pytest.raises(ValueError, match=r"jump.*product\(range\(rows - 1, -1, -1\)"):
        second(1, "reflected", (3, 1))
    assert second(1, "reflected", (0, 1)) == [0, 0]
    assert second(2, "reflected", (3, 1)) == second.py_func(2, "reflected", (3, 1))
