import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tsdep
from tsdep.simulate import factor_model, stochastic_volatility


def assert_mean_is(draws, expected):
    assert abs(draws.mean() - expected) < 4 * draws.std() / np.sqrt(len(draws))


def test_the_default_volatility_gives_the_variance_two():
    x = stochastic_volatility(8, size=50_000, rng=0)
    assert_mean_is((x**2).mean(axis=1), 2)
    assert_mean_is(x[:, 0] * x[:, 1], 0)


@pytest.mark.parametrize("d", [-0.3, 0.0, 0.2, 0.45])
def test_the_driver_is_fractional_noise_with_variance_one(d):
    shocks = stochastic_volatility(40, d=d, volatility=1, size=20_000, rng=1)
    driver = stochastic_volatility(40, d=d, volatility=lambda z: z, size=20_000, rng=1) / shocks
    correlations = np.cumprod([1.0] + [(k - 1 + d) / (k - d) for k in range(1, 40)])
    for lag in (0, 1, 5, 39):
        assert_mean_is(driver[:, 0] * driver[:, lag], correlations[lag])
    assert_mean_is(driver[:, 3] * shocks[:, 3], 0)


def test_a_function_of_scalars_gives_what_its_array_twin_does():
    k = math.sqrt(math.log(2) / 2)
    default = stochastic_volatility(100, rng=2)
    for twin in (lambda z: math.exp(k * z), lambda z: np.exp(k * z)):
        assert_allclose(stochastic_volatility(100, volatility=twin, rng=2), default, rtol=1e-14)


def test_a_row_depends_on_neither_the_size_nor_the_threads():
    options = {"x_d": 0.2, "x_volatility": np.abs, "rng": 3}
    tsdep.set_num_threads(1)
    many = factor_model(3000, size=100, **options)
    tsdep.set_num_threads(3)
    assert_array_equal(factor_model(3000, size=95, **options).x, many.x[:95])
    assert_array_equal(factor_model(3000, **options).y, many.y[0])


def test_the_factor_model_has_the_stated_covariances():
    correlation = np.array([[1, 0.3, -0.2], [0.3, 1, 0.5], [-0.2, 0.5, 1]])
    options = {"beta": -2, "volatility": 3, "x_volatility": 0.5, "y_volatility": 2}
    sample = factor_model(100_000, shock_correlation=correlation, rng=4, **options)
    shocks = [sample.factor / 3, (sample.x - sample.factor) * 2, sample.y / 2 + sample.factor]
    assert_allclose(np.cov(shocks), correlation, atol=0.02)


def test_each_error_takes_its_own_volatility():
    sample = factor_model(2**16, y_d=0.4, y_volatility=None, rng=5)
    assert tsdep.local_whittle(np.abs(sample.y - sample.factor)).d > 0.25
    assert abs(tsdep.local_whittle(np.abs(sample.x - sample.factor)).d) < 0.05


def test_a_sample_pickles_and_prints():
    sample = factor_model(20, size=3, rng=6)
    assert pickle.loads(pickle.dumps(sample)) == sample
    assert "(3, 20)" in str(sample)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"d": 0.5}, "d is 0.5"),
        ({"y_d": -0.7}, "y_d is -0.7"),
        ({"x_volatility": np.log}, r"x_volatility\(-.*\) is -?nan"),
        ({"volatility": math.sqrt}, r"volatility\(-.*\) is -?nan"),
        ({"volatility": "exp"}, "volatility is 'exp'"),
        ({"volatility": lambda z: 1j * z}, "one real number"),
        ({"volatility": lambda z: (z, z)}, "one real number"),
        ({"volatility": 1e308, "beta": 1e10}, "overflow"),
        ({"shock_correlation": np.eye(2)}, "3 by 3"),
        ({"shock_correlation": 2 * np.eye(3)}, "diagonal"),
        ({"shock_correlation": 1.9 * np.eye(3) - 0.9}, "negative eigenvalue"),
        ({"size": 10**9}, "over the limit"),
    ],
)
def test_a_bad_model_is_refused_with_its_cause(options, words):
    with pytest.raises(tsdep.InputError, match=words):
        factor_model(100, rng=0, **options)


def test_an_exception_in_the_volatility_reaches_the_caller():
    with pytest.raises(KeyError):
        stochastic_volatility(10, volatility=lambda z: {}["missing"])
