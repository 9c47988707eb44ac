import numpy as np
import pytest
from scipy import integrate, linalg, stats

import tsdep
from reference import shao
from tsdep import simulate


def assert_drawn_from(series, autocovariances):
    """Whitened by the true covariance, exact draws have the identity as theirs."""
    factor = linalg.cholesky(linalg.toeplitz(autocovariances), lower=True)
    white = linalg.solve_triangular(factor, series.T, lower=True)
    size, draws = white.shape
    assert np.abs(white @ white.T / draws - np.eye(size)).max() < 5 * np.sqrt(2 / draws)
    assert stats.kstest(white.ravel(), "norm").pvalue > 1e-4


@pytest.mark.parametrize(
    "model",
    [
        {},
        {"d": 0.45},
        {"d": -0.45},
        {"ar": [0.97]},
        {"d": 0.3, "ar": [1.2, -0.8], "ma": [-0.5]},
        {"ma": [1.0]},
    ],
)
def test_arfima_has_the_covariance_of_its_spectrum(model, rng):
    def autocovariance(lag):
        # The substitution f = z^10 removes the pole at zero.
        def integrand(z):
            return shao.arfima_shape(z**10, **model) * np.cos(lag * z**10) * 10 * z**9

        return integrate.quad(integrand, 0, np.pi**0.1, limit=200)[0] / np.pi

    series = simulate.arfima(7, size=20_000, rng=rng, **model)
    assert_drawn_from(series, [autocovariance(lag) for lag in range(7)])


@pytest.mark.parametrize("hurst", [0.05, 0.5, 0.95])
@pytest.mark.parametrize("n", [1, 40])
def test_fractional_gaussian_noise_has_its_covariance(hurst, n, rng):
    k, power = np.arange(n), 2 * hurst
    autocovariances = ((k + 1) ** power - 2 * k**power + np.abs(k - 1) ** power) / 2
    assert_drawn_from(simulate.fgn(n, hurst=hurst, size=20_000, rng=rng), autocovariances)


def test_a_seed_repeats_a_generator_moves_on_and_a_batch_extends_a_single_draw(rng):
    single = simulate.arfima(50, d=0.2, rng=7)
    assert np.array_equal(single, simulate.arfima(50, d=0.2, size=3, rng=7)[0])
    assert not np.array_equal(simulate.fgn(50, rng=rng), simulate.fgn(50, rng=rng))
    assert not np.array_equal(simulate.fgn(50), simulate.fgn(50))


@pytest.mark.parametrize(
    ("n", "options", "words"),
    [
        (0, {}, "n is 0"),
        (10, {"d": 0.5}, "d is 0.5"),
        (10, {"ar": [1.0]}, "ar is not stationary"),
        (10, {"ar": [1 - 1e-12]}, "too near"),
        (10, {"ma": [np.nan]}, r"ma\[0\] is nan"),
        (10**6, {"size": 10**6}, "over the limit"),
        (10, {"rng": "seed"}, "rng is 'seed'"),
    ],
)
def test_an_impossible_request_is_refused(n, options, words):
    with pytest.raises(tsdep.InputError, match=words):
        simulate.arfima(n, **options)
