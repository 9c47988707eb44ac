import json
import math
import pickle

import numpy as np
import pytest

import tsdep
from tsdep.cointegration import error_memory

ABSENT = -math.inf


def linked(with_x=0.0, with_y=0.0):
    return [[1, with_x, with_y], [with_x, 1, 0], [with_y, 0, 1]]


def rank_two(z):
    """Has Hermite rank 2, while its square has rank 1."""
    return z * z + 0.1 * (z**3 - 3 * z)


def skewed(i, j, k):
    """The moments of three independent centred exponentials."""
    moments = [1, 0, 1, 2, 9, 44, 265, 1854, 14833]
    return moments[i] * moments[j] * moments[k]


def test_errors_of_constant_volatility_leave_the_full_rate():
    result = error_memory(d=0.3)
    assert (result.power, result.d_star, result.d_u, result.rate) == (2, ABSENT, 0, 0.3)
    assert result.rate_attained
    assert "no long memory" in str(result)
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["d_star"] is None
    assert pickle.loads(pickle.dumps(result)) == result


def test_the_more_persistent_error_sets_the_rate():
    result = error_memory(x_d=0.1, x_volatility=np.exp, y_d=0.3, y_volatility=np.exp)
    assert (result.sources["x_error"], result.sources["y_error"]) == (0.1, 0.3)
    assert result.rate == pytest.approx(0.1)


def test_short_memory_in_an_error_counts_as_minus_one():
    assert error_memory(x_volatility=np.exp).d_star == -1


def test_a_symmetric_error_volatility_has_less_memory_than_its_driver():
    assert error_memory(x_d=0.35, x_volatility=abs).d_star == pytest.approx(0.2)
    borderline = error_memory(x_d=0.25, x_volatility=abs)
    assert (borderline.d_star, borderline.rate, borderline.rate_attained) == (0, 0.4, False)


def test_correlated_shocks_bring_in_the_factor_and_the_products():
    result = error_memory(
        d=0.45, volatility=rank_two, x_d=0.3, x_volatility=np.exp, shock_correlation=linked(0.5)
    )
    expected = {"factor": 0.4, "x_error": 0.3, "factor_and_x_error": 0.2}
    assert result.sources == pytest.approx(
        {**expected, "y_error": ABSENT, "factor_and_y_error": ABSENT}
    )


def test_the_factor_drops_out_where_its_two_terms_cancel():
    model = {"volatility": rank_two, "shock_correlation": linked(0.2, 0.4)}
    assert error_memory(beta=2, **model).sources["factor"] == ABSENT
    assert error_memory(beta=1, **model).sources["factor"] == pytest.approx(0.3)


def test_the_least_valid_power_is_found():
    assert error_memory(volatility=lambda z: abs(1 + z)).least_power == 2
    assert error_memory(volatility=lambda z: z, shock_moments=skewed).power == 3
    with pytest.raises(tsdep.InputError, match=r"\(3.7\); the least valid power is 3"):
        error_memory(volatility=lambda z: z, shock_moments=skewed, power=2)


def test_the_predicted_memory_appears_in_a_simulation():
    model = {"y_d": 0.2, "y_volatility": lambda z: np.sqrt(1 + 0.5 * np.tanh(z))}
    sample = tsdep.simulate.factor_model(2**16, rng=0, **model)
    steady = tsdep.simulate.factor_model(2**16, rng=0)
    # The same seed gives the same shocks. Dividing them out leaves the mean of y^2 - x^2 given
    # the volatilities, without the white noise that would hide its memory.
    error = ((sample.y - sample.factor) / (steady.y - steady.factor)) ** 2 - 1
    seen = tsdep.local_whittle(error)
    assert abs(seen.d - error_memory(**model).d_u) < 3 * seen.stderr


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"volatility": abs}, r"no power up to 8.*\(3.7\)"),
        ({"volatility": 2}, r"no power up to 8.*\(3.7\)"),
        ({"shock_correlation": linked(with_y=0.3)}, r"no power up to 8.*\(3.8\)"),
        ({"power": 3}, r"E e\^3 = 0.*least valid power is 2"),
        ({"power": 4}, r"\(3.8\); the least valid power is 2"),
        ({"power": 1}, "at least 2"),
        ({"d": 0}, "needs long memory"),
        ({"y_d": 0.4}, "y_d is 0.4"),
        ({"shock_moments": skewed, "shock_correlation": np.eye(3)}, "not both"),
        ({"shock_moments": lambda i, j, k: math.inf}, r"shock_moments\(2, 0, 0\)"),
        ({"volatility": lambda z: np.exp(z * z / 8)}, "grows too fast"),
    ],
)
def test_a_model_outside_the_theorem_is_refused_with_the_reason(options, words):
    with pytest.raises(tsdep.InputError, match=words):
        error_memory(**options)
