import numpy as np
import pytest

import tsdep
from reference import hong
from reference.kernels import KERNELS

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")


def with_outlier(size):
    def draw(rng, n):
        x = rng.standard_normal(n)
        x[rng.integers(n)] = size
        return x

    return draw


DATA = {
    "normal": lambda rng, n: rng.standard_normal(n),
    "exponential": lambda rng, n: rng.exponential(size=n),
    "t(3)": lambda rng, n: rng.standard_t(3, n),
    "cauchy": lambda rng, n: rng.standard_cauchy(n),
    "outlier": with_outlier(1e3),
    "huge outlier": with_outlier(-1e8),
    "counts": lambda rng, n: rng.poisson(1.5, n).astype(float),
    "binary": lambda rng, n: rng.integers(2, size=n).astype(float),
    "rounded": lambda rng, n: rng.standard_normal(n).round(1),
    "mostly zeros": lambda rng, n: np.where(np.arange(n) % 97 == 5, rng.standard_normal(n), 0),
}


def assert_literal(x, y, bandwidth, **options):
    result = tsdep.ecf_test(x, y, prewhiten=None, bandwidth=bandwidth, **options)
    expected = hong.ecf(hong.standardized(x), hong.standardized(y), bandwidth, **options)
    assert result.statistic == pytest.approx(expected, rel=1e-7, abs=1e-7)
    assert result.contributions.sum() == pytest.approx(result.statistic, abs=1e-10)


@pytest.mark.parametrize("weight", ["gaussian", "laplace"])
def test_the_reference_agrees_with_quadrature_of_the_papers_integrals(weight, rng):
    u, v = (hong.standardized(rng.uniform(size=40)) for _ in range(2))
    nodes, masses = np.polynomial.legendre.leggauss(200)
    nodes, masses = 9 * np.r_[-1 - nodes, 1 + nodes], 9 * np.r_[masses, masses]
    if weight == "gaussian":
        density = np.exp(-(nodes**2) / 2) / np.sqrt(2 * np.pi)
    else:
        density = np.exp(-np.sqrt(2) * np.abs(nodes)) / np.sqrt(2)
    integrated = hong.ecf_by_quadrature(u, v, 4, nodes, masses * density)
    assert hong.ecf(u, v, 4, weight=weight) == pytest.approx(integrated, abs=1e-8)


@pytest.mark.parametrize("weight", ["gaussian", "laplace"])
@pytest.mark.parametrize("kind", DATA)
@pytest.mark.parametrize("n", [20, 401])
def test_awkward_distributions_keep_the_accuracy(kind, weight, n, rng):
    x, y = DATA[kind](rng, n), DATA[kind](rng, n)
    assert_literal(x, y, 4, weight=weight)
    assert_literal(x, y + np.roll(np.abs(x), 1), 4, weight=weight)


@pytest.mark.parametrize("scale", [0.001, 0.1, 3.0, 30.0])
@pytest.mark.parametrize("weight", ["gaussian", "laplace"])
def test_every_scale_keeps_the_accuracy(scale, weight, rng):
    assert_literal(*rng.standard_t(5, (2, 200)), 5, weight=weight, scale=scale)


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize("moments", [(0, 0), (1, 0), (0, 2), (1, 1), (2, 1), (3, 4)])
@pytest.mark.parametrize("direction", ["both", "x_leads", "y_leads"])
def test_every_kernel_order_and_direction_equals_the_formula(kernel, moments, direction, rng):
    x, y = rng.exponential(size=(2, 61))
    assert_literal(x, y + np.roll(x, 2), 5.5, kernel=kernel, moments=moments, direction=direction)


def test_the_long_fft_route_equals_the_formula(rng):
    x, y = rng.standard_normal((2, 410))
    assert_literal(x, y, 3, kernel="quadratic_spectral", direction="y_leads")


@pytest.mark.parametrize("bandwidth", [1, 30, 150])
def test_a_long_series_of_counts_equals_its_contingency_tables(bandwidth, rng):
    n = 60_000
    x, y = rng.poisson(2, (2, n))
    grams = [hong.gram((np.arange(s.max() + 1) - s.mean()) / s.std(), 0) for s in (x, y)]
    result = tsdep.ecf_test(x, y, prewhiten=None, bandwidth=bandwidth, kernel="truncated")
    c = d = 1.0
    for series, gram in zip((x, y), grams, strict=True):
        p = np.bincount(series) / n
        operator = (np.diag(p) - np.outer(p, p)) @ gram
        c, d = c * np.trace(operator), d * np.trace(operator @ operator)
    terms = []
    for lag in result.lags:
        rows, columns = hong.overlap(n, lag)
        cells = x[rows] * len(grams[1]) + y[columns]
        table = np.bincount(cells, minlength=len(grams[0]) * len(grams[1])) / len(cells)
        table = table.reshape(len(grams[0]), -1)
        gap = table - np.outer(table.sum(1), table.sum(0))
        terms.append(len(cells) * np.sum(grams[0] @ gap @ grams[1] * gap) - c)
    expected = np.array(terms) / np.sqrt(2 * d * len(terms))
    assert result.contributions == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("moments", [(0, 0), (2, 0)])
@pytest.mark.parametrize("n", [60, 67])
def test_the_shift_pvalue_is_the_rank_of_the_circular_statistic(moments, n, rng):
    x, y = (hong.standardized(s) for s in rng.standard_t(4, (2, n)))
    lags = hong.lags_of(5, "y_leads")
    weights = KERNELS["bartlett"](lags / 5) ** 2
    grams = hong.gram(x, moments[0]), hong.gram(y, moments[1])
    result = tsdep.ecf_test(
        x, y, moments=moments, prewhiten=None, bandwidth=5, direction="y_leads", calibration="shift"
    )
    assert result.pvalue == hong.shift_pvalue(*grams, lambda energies: weights @ energies[lags])


def test_it_finds_a_link_that_has_no_correlation(rng):
    y, noise = rng.standard_normal((2, 2000))
    x = noise * np.abs(np.roll(y, 3))
    result = tsdep.ecf_test(x, y)
    assert (result.peak_lag, result.calibration) == (3, "mixture")
    assert result.pvalue < 1e-20
    assert tsdep.ecf_test(x, y, direction="x_leads").pvalue > 0.001


def test_power_under_the_papers_third_alternative_is_over_60_percent(rng):
    from bench.tables import hong as tables

    x, y = tables.pairs(3, "normal", 1500, rng)
    p = [tsdep.ecf_test(a, b, bandwidth=5).pvalue for a, b in zip(x, y, strict=True)]
    assert np.mean(np.array(p) <= 0.05) > 0.6


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"moments": 2}, "moments is 2; give a pair"),
        ({"moments": (0, -1)}, r"moments\[1\] is -1"),
        ({"moments": (21, 0)}, "moments holds 21"),
        ({"weight": "cauchy"}, "weight is 'cauchy'"),
        ({"scale": 0}, "scale is 0"),
        ({"scale": 1e6}, "scale is 1e"),
        ({"direction": "left"}, "direction is 'left'"),
        ({"direction": "x_leads", "bandwidth": 1}, "no weight to any lag"),
    ],
)
def test_an_impossible_option_is_named(options, words, rng):
    with pytest.raises(tsdep.InputError, match=words):
        tsdep.ecf_test(*rng.standard_normal((2, 100)), **options)


def test_a_power_that_does_not_vary_is_refused(rng):
    signs = rng.permutation([-1.0, 1.0] * 50)
    with pytest.raises(tsdep.InputError, match="power 2 of the residuals of x is constant"):
        tsdep.ecf_test(signs, rng.standard_normal(100), moments=(2, 2), prewhiten=None)


@pytest.mark.parametrize("kind", ["t(3)", "skewed"])
def test_a_long_series_with_rare_values_equals_the_papers_integrals(kind, rng):
    x, y = rng.standard_t(3, (2, 17_000)) if kind == "t(3)" else rng.lognormal(size=(2, 17_000))
    # Rare values at the ends, which some lags leave out, and two that meet.
    x[[0, 500]], y[[499, -2]] = 25, 30
    u, v = hong.standardized(x), hong.standardized(y)
    # The trapezoidal rule is exact for a Gaussian, once its aliases lie beyond the data.
    step = 2 * np.pi / (max(np.ptp(u), np.ptp(v)) + 8)
    nodes = step * np.arange(-int(7 / step), int(7 / step) + 1)
    masses = step * np.exp(-(nodes**2) / 2) / np.sqrt(2 * np.pi)
    result = tsdep.ecf_test(x, y, prewhiten=None, bandwidth=3)
    assert result.statistic == pytest.approx(
        hong.ecf_by_quadrature(u, v, 3, nodes, masses), abs=1e-7
    )
