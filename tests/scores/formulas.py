"""Random formulas, and their scores by the definition. This uses no code of graygen's scores."""

from fractions import Fraction

import numpy as np

FORMS = [
    "linear",
    "table",
    "quadratic",
    "both",
    "between",
    "table and between",
    "linear and between",
]
DIGIT_FORMS = ["table", "between", "table and between"]


def bound(s):
    """The documented error, as a share of the sum of the magnitudes of a word's terms."""
    return 1e-12 if s.n <= 50 else 1e-9


def draw(s, form, kind="int", seed=0):
    """Return arguments for `s.scores`. Integers are small, so that there are many ties."""
    rng, n, p = np.random.default_rng(seed), s.n, max(s.radices, default=0)

    def numbers(*shape):
        if kind == "int":
            return rng.integers(-4, 5, shape)
        spread = {"float": 0, "wide": 9, "vast": 70}[kind]
        return rng.normal(size=shape) * 10.0 ** rng.uniform(-spread, spread, shape)

    arguments = {}
    if form.startswith(("linear", "both", "table")):
        arguments["linear"] = numbers(n, p) if "table" in form else numbers(n)
    if form not in ("linear", "table"):
        arguments["quadratic"] = numbers(n, n)
    if "between" in form:
        arguments["between"] = numbers(p, p)
    return arguments


def terms(s, linear=None, quadratic=None, between=None, kind=None):
    """Return a row of terms for each word. `kind`, such as Fraction, converts all numbers."""
    d = s.digits().to_numpy(np.int64)
    n = d.shape[1]

    def convert(array):
        return np.asarray(array) if kind is None else np.frompyfunc(kind, 1, 1)(array)

    def x():
        columns = [
            [pool[i] for i in column] for pool, column in zip(s.pools, d.T.tolist(), strict=True)
        ]
        is_digits = ".digits()" in repr(s) or all(pool == range(len(pool)) for pool in s.pools)
        return convert(d if is_digits else np.array(columns, object if kind else None).T)

    parts = []
    if linear is not None:
        linear = convert(linear)
        parts.append(linear * x() if linear.ndim == 1 else linear[np.arange(n), d])
    if quadratic is not None:
        factors = (
            x()[:, :, None] * x()[:, None]
            if between is None
            else convert(between)[d[:, :, None], d[:, None]]
        )
        parts.append((convert(quadratic) * factors).reshape(len(d), n * n))
    return np.concatenate(parts, 1)


def expected(s, **arguments):
    """Return the scores, which are exact for integers, and each one's tolerance."""
    count = s.size * s.n ** (1 + ("quadratic" in arguments))
    pieces = [terms(part, **arguments) for part in s.split(min(count // 2**19 + 1, s.size))]
    scores = np.concatenate([piece.sum(1) for piece in pieces])
    return scores, bound(s) * np.concatenate([np.abs(piece).sum(1) for piece in pieces])


def exact(s, **arguments):
    """The same as fractions, with no rounding at all."""
    listed = terms(s, **arguments, kind=Fraction)
    return listed.sum(1), Fraction(bound(s)) * np.abs(listed).sum(1)


def check_values(scores, s, arguments):
    """Check the array of scores against the definition, and return it."""
    values, (wanted, tolerance) = scores.to_numpy(), expected(s, **arguments)
    assert values.dtype == scores.dtype == wanted.dtype and values.shape == (s.size,)
    assert (np.abs(values - wanted) <= (tolerance if values.dtype.kind == "f" else 0)).all()
    return values


def check_reductions(scores, values, **options):
    """Check every reduction against NumPy's on the array of the same scores."""
    assert (scores.min(**options), scores.argmin(**options)) == (values.min(), values.argmin())
    assert (scores.max(**options), scores.argmax(**options)) == (values.max(), values.argmax())
    ascending, descending = np.argsort(values, kind="stable"), np.argsort(-values, kind="stable")
    for m in 2, 37:
        for member, order in (scores.smallest, ascending), (scores.largest, descending):
            ranks, best = member(m, **options)
            assert ranks.tolist() == order[:m].tolist()
            assert best.tolist() == values[order[:m]].tolist()
    a, b, c = values[ascending[[len(values) // 50, len(values) // 3, -1 - len(values) // 9]]]
    for low, high in (None, a), (b, b), (b, c), (c, None), (0, None):
        is_within = (values >= (-np.inf if low is None else low)) & (
            values <= (np.inf if high is None else high)
        )
        assert scores.count_between(low, high, **options) == is_within.sum()
        assert np.array_equal(scores.ranks_between(low, high, **options), is_within.nonzero()[0])
    for edges in [a, b, b, c], np.linspace(a, c, 12):
        assert np.array_equal(scores.histogram(edges, **options), np.histogram(values, edges)[0])


def check_sums(scores, s, values):
    """Check `tails` and the weighted sums beside NumPy, for scores that have no near ties."""
    rank, beta = len(values) // 3, 3 / max(float(np.abs(values).max()), 1)
    signs = np.sign(values - values[rank]) * ~np.isclose(values, values[rank], 1e-13, 1e-13)
    assert scores.tails(s[rank]) == tuple((signs == sign).sum() for sign in (-1, 0, 1))
    weights = np.exp(-beta * values)
    assert np.isclose(scores.log_partition(beta), np.log(weights.sum()), 1e-10, 1e-14)
    if (p := max(s.radices)) <= 2**16:
        expected = [np.bincount(x, weights, p) for x in s.digits().to_numpy(np.intp).T]
        assert np.allclose(scores.marginals(beta), expected / weights.sum(), 0, 1e-10)
