import json
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats

import tsdep
from reference import cointegration as reference
from tsdep.hermite import coefficients, cross_moment

any_count = pytest.mark.parametrize("count", [2, 3, 4, 5])


def correlations(count, tau, seed=0):
    upper = np.triu(np.random.default_rng(seed).uniform(-1, 1, (count, count)), 1)
    return np.eye(count) + (upper + upper.T) * tau / (2 * np.abs(upper).sum())


def strong_correlations(count, seed=0):
    return np.corrcoef(np.random.default_rng(seed).standard_normal((count, count + 3)))


def exponentials(ks):
    return [lambda x, k=k: np.exp(k * x) for k in ks]


def monomials(degrees):
    return [lambda x, degree=degree: x**degree for degree in degrees]


def positive(x):
    return x > 0


def assert_matches(result, truth):
    error = abs(result.value - truth)
    assert error <= 1e-8
    assert error <= result.tight_bound <= result.error_bound


@pytest.mark.parametrize(
    "degrees", [(1, 1), (4, 2), (1, 2, 3), (1, 1, 1), (1, 1, 1, 1), (2, 1, 3, 2, 2), (1,) * 10]
)
def test_monomials_obey_isserlis(degrees):
    indices = [j for j, degree in enumerate(degrees) for _ in range(degree)]
    for matrix in (correlations(len(degrees), 0.8), strong_correlations(len(degrees))):
        assert_matches(
            cross_moment(monomials(degrees), matrix), reference.isserlis(matrix, indices)
        )


@any_count
def test_exponentials_give_the_lognormal_mean(count):
    ks = np.array([1.0, -0.7, 0.5, 0.9, 0.3][:count])
    for matrix in (correlations(count, 0.5), correlations(count, 0.99), strong_correlations(count)):
        assert_matches(cross_moment(exponentials(ks), matrix), np.exp(ks @ matrix @ ks / 2))


@pytest.mark.parametrize("rho", [0.0, 0.2, -0.49, 0.5, 0.9, -0.99, 0.995])
def test_two_signs_obey_the_arcsine_law(rho):
    assert_matches(cross_moment([np.sign, np.sign], rho), 2 / np.pi * np.arcsin(rho))


@pytest.mark.parametrize("matrix", [correlations(3, 0.9), 0.5 + 0.5 * np.eye(3)])
def test_three_steps_obey_the_arcsine_law(matrix):
    truth = 1 / 8 + np.arcsin(matrix[np.triu_indices(3, 1)]).sum() / (4 * np.pi)
    assert_matches(cross_moment([positive] * 3, matrix), truth)


@pytest.mark.parametrize(("count", "rho"), [(4, 0.08), (4, 0.25), (5, 0.045), (5, 0.12)])
def test_more_steps_give_the_orthant_probability(count, rho):
    def given_the_common_part(z):
        return stats.norm.cdf(z * np.sqrt(rho / (1 - rho))) ** count * stats.norm.pdf(z)

    truth = integrate.quad(given_the_common_part, -12, 12, epsabs=1e-14, epsrel=1e-14)[0]
    assert_matches(cross_moment([positive] * count, rho), truth)


@any_count
def test_the_terms_are_those_of_the_papers_formula(count):
    functions = [np.exp, lambda x: abs(1 + x), np.sign, lambda x: x * x + x, positive][:count]
    matrix = strong_correlations(count)
    known = [coefficients(f, 5) for f in functions]
    expected = [reference.series_term(known, matrix, q) for q in range(6)]
    assert_allclose(cross_moment(functions, matrix, order=5).terms, expected, atol=1e-13)


def test_the_bounds_are_those_of_the_paper():
    functions = [np.sign, lambda x: x * x - 1, lambda x: x**3 - 3 * x, np.exp]
    matrix = correlations(4, 0.7)
    result = cross_moment(functions, matrix, order=6)
    assert result.ranks == (1, 2, 3, 0)
    assert result.tau == pytest.approx(0.7)
    tails = [reference.tail_bound([1, 2, 6, np.e**2], result.ranks, matrix, q) for q in range(8)]
    assert result.error_bound == pytest.approx(tails[7], rel=1e-8)
    assert_allclose(result.term_bounds[3:], 0.3 * np.array(tails[3:7]))
    assert_array_equal(result.term_bounds[:3], 0)
    assert np.all(np.abs(result.terms) <= result.term_bounds)


@given(
    count=st.integers(2, 5),
    tau=st.floats(1e-6, 0.999),
    order=st.integers(0, 14),
    seed=st.integers(0, 10**6),
)
def test_the_bounds_cover_the_error_of_any_partial_sum(count, tau, order, seed):
    ks = np.random.default_rng(seed).uniform(-1.5, 1.5, count)
    matrix = correlations(count, tau, seed)
    result = cross_moment(exponentials(ks), matrix, order=order)
    error = abs(result.value - np.exp(ks @ matrix @ ks / 2))
    assert error <= result.tight_bound <= result.error_bound < np.inf


@given(order=st.permutations(range(4)))
def test_the_order_of_the_functions_does_not_matter(order):
    functions, matrix = [np.exp, abs, np.sign, positive], correlations(4, 0.4)
    shuffled = cross_moment([functions[j] for j in order], matrix[np.ix_(order, order)])
    assert shuffled.value == pytest.approx(cross_moment(functions, matrix).value, abs=1e-13)


def test_the_papers_bound_is_infinite_from_tau_of_one():
    result = cross_moment([np.sign, np.sign], 0.5)
    assert result.error_bound == np.inf
    assert result.tight_bound < 1e-9
    assert "none: tau >= 1" in str(result)
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["error_bound"] is None
    assert pickle.loads(pickle.dumps(result)) == result


def test_degenerate_requests_have_their_plain_values():
    assert cross_moment([np.exp], [[1]]).value == pytest.approx(np.exp(0.5), abs=1e-13)
    assert cross_moment([abs] * 40, 0).value == pytest.approx((2 / np.pi) ** 20, rel=1e-12)
    assert cross_moment([np.exp, np.exp], 1).value == pytest.approx(np.exp(2), abs=1e-10)
    assert cross_moment([np.exp, np.zeros_like], 0.3).value == 0


def test_huge_and_tiny_functions_cancel():
    result = cross_moment([lambda x: 1e160 * x, lambda x: 1e-160 * x], 0.3)
    assert result.value == pytest.approx(0.3, abs=1e-13)


@pytest.mark.parametrize(
    ("functions", "correlation", "options", "words"),
    [
        ([abs] * 8, 0.1, {"order": 60}, r"takes [\d.]+e\+\d+ terms, over the limit"),
        ([abs] * 30, 0.02, {}, r"takes [\d.]+e\+\d+ terms, over the limit"),
        ([np.exp] * 10, 0.05, {}, r"takes [\d.]+e\+\d+ terms, over the limit"),
        ([np.sign] * 2, 1, {}, "has not died out"),
        ([positive] * 4, 0.9, {}, "has not died out"),
        ([abs] * 3, -0.6, {}, "negative eigenvalue"),
        ([abs] * 2, 1.2, {}, "from -1 to 1"),
        ([abs] * 2, [[1, 0.1], [0.2, 1]], {}, "symmetric"),
        ([abs] * 2, [[1, np.nan], [np.nan, 1]], {}, "nan"),
        ([abs] * 3, np.eye(2), {}, "3 by 3"),
        ([abs] * 2, 0.1, {"tol": 0}, "tol is 0"),
        ([abs] * 2, 0.1, {"order": 10**6}, "from 0 to 4000"),
        ([abs] * 201, 0, {}, "from 1 to 200"),
        (abs, 0.1, {}, "list of functions"),
        ([abs, "exp"], 0.1, {}, r"functions\[1\]"),
        ([lambda x: 1e200 * x] * 2, 0.1, {}, "beyond double precision"),
    ],
)
def test_bad_requests_are_refused_with_their_cause(functions, correlation, options, words):
    with pytest.raises(tsdep.InputError, match=words):
        cross_moment(functions, correlation, **options)
