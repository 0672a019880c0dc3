"""The native engine's ways for lopsided sequences, beside the definition: few units of many, long
words of which little moves, a few large pools, and penalties."""

import random

import numpy as np
import pytest
from formulas import FORMS, check_reductions, check_sums, check_values, draw

import graygen

pytestmark = pytest.mark.native


def few_units(r):
    units, fastest = r.randint(1, 6), r.choice(["first", "last"])
    n = r.randint(4 * units, 4 * units + 40 // units)
    sizes = r.choice([[2], [3], [units + 1], [1, 2, 2, 3, 9]])
    if sizes == [2]:
        return graygen.fixed_weight(n, units, fastest=fastest)
    return graygen.fixed_sum([*r.choices(sizes, k=n), 7], units, fastest=fastest)


def long_words(r):
    n, k, fastest = r.randint(33, 90), r.choice([1, 1, 2, 3]), r.choice(["first", "last"])
    if k == 1 and r.random() < 0.5:
        return graygen.grid(r.choices([1, 2, 3, 5], k=n), fastest=fastest)
    return graygen.cycle(n, k, r.choice([2, 3, (-1, 1)]), fastest=fastest)


def large_pools(r):
    sizes = [r.randint(130, 330), r.randint(130, 330), *r.choices([1, 2, 3, 40], k=r.randint(0, 2))]
    r.shuffle(sizes)
    if r.random() < 0.5:
        return graygen.fixed_sum(sizes, r.randint(100, sum(sizes) - 100))
    sizes = r.choice([sizes, sizes, [131, 131], [33, 3, 301]])  # modular and mended sweeps
    pools = [r.choice([range(x), r.sample(range(-400, 400), x)]) for x in sizes]
    return graygen.product(*pools, first=r.choice([None, list(map(r.choice, pools))]))


def stretch(r, whole):
    """Return some words, often across a rank at which many digits of the rank change."""
    step, count = r.choice([1, 1, 1, -1, -1, 3, -7, 64]), min(4_000_000 // whole.n**2, 60_000)
    whole = whole[::step] if whole.size > 200 else whole
    middle = r.choice([0, whole.size // 2, r.randrange(whole.size)])
    return whole[max(middle - count // 2, 0) :][:count]


def check_shape(shape, seed):
    r = random.Random(f"{shape.__name__} {seed}")
    s, kind = stretch(r, shape(r)), r.choice(["int", "float", "wide", "vast"])
    arguments = draw(s, r.choice(FORMS), kind, seed)
    scores = s.scores(**arguments)
    values = check_values(scores, s, arguments)
    check_reductions(scores, values, threads=r.choice([1, 3]))
    for count in 3, 2000:
        ranks = [r.randrange(-s.size, s.size) for _ in range(count)]
        assert np.array_equal(scores.take(ranks), values[ranks])
    assert np.array_equal(np.concatenate(list(scores[::-1].chunks(777))), values[::-1])
    if kind == "int":
        check_sums(scores, s, values)


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(24))
@pytest.mark.parametrize("shape", [few_units, long_words, large_pools])
def test_random_shapes(shape, seed):
    check_shape(shape, seed)


@pytest.mark.exhaustive
@pytest.mark.parametrize("shape", [few_units, long_words, large_pools])
def test_many_random_shapes(shape):
    for seed in range(100, 500):
        check_shape(shape, seed)


@pytest.mark.parametrize("call", ["cycle(70)", "grid([3, 2] * 30)", "cycle(70, 3)"])
def test_a_long_slice_in_which_slow_positions_change(call):
    whole = eval(call, dict(vars(graygen)))
    s = whole[whole.size // 2 - 2**20 :][: 2**21 + 77]
    arguments = draw(s, "both", "float")
    scores, sample = s.scores(**arguments), slice(None, None, 4099)
    values = scores.to_numpy()
    assert np.array_equal(check_values(scores[sample], s[sample], arguments), values[sample])
    assert scores.count_between(None, values[9]) == (values <= values[9]).sum()


@pytest.mark.parametrize("stride", [5000, 2**24 + 1, -(2**26)])
def test_long_strides_through_few_of_very_many(stride):
    s = graygen.combinations_with_replacement(range(4096), 4)[::-1][: 2**39][::stride][:5000]
    weights = np.random.default_rng(0).integers(-(10**9), 10**9, 4096)
    assert np.array_equal(s.scores(weights).to_numpy(), weights[s.to_numpy()].sum(1))


def test_pairs_of_a_thousand():
    q = np.random.default_rng(0).integers(-999, 999, (1000, 1000))
    for make in graygen.combinations, graygen.combinations_with_replacement:
        i, j = (s := make(range(1000), 2)).to_numpy().T
        wanted, scores = q[i, i] + q[j, j] + q[i, j] + q[j, i], s.scores(quadratic=q)
        assert np.array_equal(scores.to_numpy(), wanted)
        check_reductions(scores, wanted, threads=2)


@pytest.mark.parametrize("call", ["fixed_weight(31, 3)", "fixed_sum([4, 2, 3] * 10, 3)"])
def test_the_pairs_of_digits_of_few_units(call):
    s = eval(call, dict(vars(graygen)))
    scores, p = s.scores(**draw(s, "both", "float")), max(s.radices)
    weights, hot = np.exp(-scores.to_numpy() / 3), np.eye(p)[s.to_numpy()]
    wanted = np.einsum("w,wia,wjb->iajb", weights / weights.sum(), hot, hot, optimize=True)
    assert np.allclose(scores.marginals(1 / 3, pairs=True), wanted, 0, 1e-10)


@pytest.mark.parametrize("penalties", [[1e6], [-1e12], [1e30], [1e300, 1e100], [1e9, 1e40, 1e80]])
@pytest.mark.parametrize("call", ["cycle(16)", "cycle(16, 3)", "fixed_weight(26, 4)"])
def test_penalties_among_unit_weights(call, penalties):
    s = eval(call, dict(vars(graygen)))
    arguments = draw(s, "both", "float")
    for i, penalty in enumerate(penalties):
        arguments["quadratic"][i + 1, -i - 2] = penalty
    scores = s.scores(**arguments)
    values = check_values(scores, s, arguments)
    assert [scores[i] for i in range(0, s.size, 499)] == values[::499].tolist()
    assert np.array_equal(scores.take(np.arange(0, s.size, 5)), values[::5])
    assert scores.count_between(-1, 2.5, threads=2) == ((values >= -1) & (values <= 2.5)).sum()
    edges = np.linspace(-9, 9, 50)
    assert np.array_equal(scores.histogram(edges), np.histogram(values, edges)[0])
