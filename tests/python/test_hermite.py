import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats

import tsdep
from tsdep import hermite

ORDERS = np.arange(101)
ROOT_FACTORIALS = np.sqrt(special.factorial(ORDERS))


def assert_coefficients(f, expected, **options):
    """On the orthonormal scale, where every order has the same accuracy."""
    found = hermite.coefficients(f, 100, **options)
    assert_allclose(found / ROOT_FACTORIALS, expected / ROOT_FACTORIALS, rtol=0, atol=2e-13)


def step_coefficients(at):
    return np.r_[stats.norm.sf(at), stats.norm.pdf(at) * special.eval_hermitenorm(ORDERS[:-1], at)]


@pytest.mark.parametrize("order", [0, 1, 2, 7, 100, 250])
def test_the_polynomials_are_the_probabilists(order):
    x = np.array([-7.5, -0.3, 0.0, 1.1, 12.0])
    expected = [float(mpmath.hermite(order, v / mpmath.sqrt(2)) / 2 ** (order / 2)) for v in x]
    assert_allclose(hermite.polynomial(order, x), expected, rtol=1e-11)


def test_values_keep_the_shape_of_x():
    assert hermite.polynomial(2, 3) == 8
    assert isinstance(hermite.evaluate([1, 2], 0.5), float)
    assert hermite.polynomial(3, np.ones((2, 4)).T).shape == (4, 2)
    assert hermite.evaluate([1.0], []).shape == (0,)


@pytest.mark.parametrize("k", [0.5, -1.0, 4.0])
def test_an_exponential_has_geometric_coefficients(k):
    assert_coefficients(lambda x: np.exp(k * x - k * k), np.exp(-k * k / 2) * k**ORDERS)


@given(at=st.floats(-4, 4) | st.sampled_from([0.0, 0.25 + 1e-9, 0.125, 1e-200]))
def test_a_jump_is_found_wherever_it_lies(at):
    assert_coefficients(lambda x: x > at, step_coefficients(at))


@given(at=st.floats(-4, 4))
def test_a_kink_is_found_wherever_it_lies(at):
    mean = stats.norm.pdf(at) - at * stats.norm.sf(at)
    assert_coefficients(lambda x: np.maximum(x - at, 0), np.r_[mean, step_coefficients(at)[:-1]])


def test_breakpoints_reveal_a_narrow_feature():
    lower, upper = 0.3, 0.3 + 1e-6
    expected = step_coefficients(lower) - step_coefficients(upper)
    assert_coefficients(lambda x: lower < x < upper, expected, breakpoints=[lower, upper])


def test_integrable_poles_are_integrated():
    found = hermite.coefficients(lambda x: math.log(x * x), 4)
    assert_allclose(found, [-np.euler_gamma - math.log(2), 0, 2, 0, -4], atol=1e-12)
    for pole in (0.125, 1 / 3):
        mean = mpmath.quad(lambda u, c=pole: mpmath.log(abs(u)) * mpmath.npdf(u + c), [-15, 0, 15])
        found = hermite.coefficients(lambda x, c=pole: np.log(np.abs(x - c)), 0)
        assert found[0] == pytest.approx(float(mean), abs=1e-11)


def test_a_polynomial_has_exact_zeros_beyond_its_degree():
    found = hermite.coefficients(lambda x: x**4, 250)
    assert_allclose(found[:5], [3, 0, 12, 0, 24], rtol=1e-13)
    assert_array_equal(found[5:], 0)


def test_order_one_hundred_does_not_overflow():
    found = hermite.coefficients(lambda x: hermite.polynomial(100, x), 100)
    assert found[100] == pytest.approx(math.factorial(100), rel=1e-12)
    assert_array_equal(found[:100], 0)


@pytest.mark.parametrize("scale", [1e160, -1e-160])
def test_coefficients_follow_the_scale_of_the_function(scale):
    scaled = hermite.coefficients(lambda x: scale * np.abs(x), 20)
    assert_allclose(scaled / scale, hermite.coefficients(np.abs, 20), rtol=1e-12)


def test_evaluating_the_expansion_gives_the_function_back():
    x = np.linspace(-3, 3, 13)
    assert_allclose(hermite.evaluate(hermite.coefficients(np.sin, 100), x), np.sin(x), atol=1e-12)


@pytest.mark.parametrize(
    ("f", "centered", "uncentered"),
    [
        (np.exp, 1, 0),
        (np.sign, 1, 1),
        (abs, 2, 0),
        (lambda x: abs(1 + 0.5 * x), 1, 0),
        (lambda x: abs(x) - math.sqrt(2 / math.pi), 2, 2),
        (lambda x: x**3 - 3 * x, 3, 3),
        (lambda x: 1e6 + x * x, 2, 0),
        (lambda x: x * x + 1e-9 * x, 1, 0),
        (lambda x: hermite.polynomial(60, x), 60, 60),
    ],
)
def test_the_rank_is_the_first_coefficient_that_is_not_zero(f, centered, uncentered):
    assert hermite.rank(f) == centered
    assert hermite.rank(f, centered=False) == uncentered


def test_a_transformation_of_higher_rank_has_less_memory():
    assert hermite.transformed_memory(np.exp, 0.3) == 0.3
    assert hermite.transformed_memory(abs, 0.4) == pytest.approx(0.3)
    assert hermite.transformed_memory(abs, 0.2) == 0
    assert hermite.transformed_memory(np.exp, 0) == 0


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: hermite.coefficients(np.exp, 251), "from 0 to 250"),
        (lambda: hermite.coefficients(np.exp, -1), "at least 0"),
        (lambda: hermite.coefficients(3.0, 4), "give a function"),
        (lambda: hermite.coefficients(np.log, 4), "finite on the whole real line"),
        (lambda: hermite.coefficients(lambda x: None, 4), "finite on the whole real line"),
        (lambda: hermite.coefficients(lambda x: np.exp(x * x / 4), 4), "grows too fast"),
        (lambda: hermite.coefficients(lambda x: 1 / x, 4), "must be finite"),
        (lambda: hermite.coefficients(lambda x: abs(x - 0.3) ** -0.5, 4), "must be finite"),
        (lambda: hermite.coefficients(abs, 4, breakpoints=[np.nan]), "breakpoints"),
        (lambda: hermite.coefficients(lambda x: 1e300 * abs(x), 100), "overflows"),
        (lambda: hermite.rank(lambda x: 1 / (1 + math.exp(100 * x))), "write it with NumPy"),
        (lambda: hermite.rank(lambda x: 2.0), "constant"),
        (lambda: hermite.rank(np.zeros_like, centered=False), "zero"),
        (lambda: hermite.transformed_memory(abs, 0.5), "d is 0.5"),
        (lambda: hermite.polynomial(100, 1e10), "overflows"),
        (lambda: hermite.polynomial(2, [np.nan]), "missing"),
        (lambda: hermite.evaluate([], 0.0), "0 entries"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, words):
    with pytest.raises(tsdep.InputError, match=words):
        call()


def test_a_random_function_is_refused(rng):
    with pytest.raises(tsdep.InputError, match="same value on every call"):
        hermite.coefficients(lambda x: rng.random(x.shape), 3)
