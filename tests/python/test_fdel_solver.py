import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize
from statsmodels.emplike.descriptive import DescStat

import tsdep
from reference import fdel as reference
from tsdep.fdel import empirical_likelihood


@pytest.mark.parametrize("shape", [(30, 2), (500, 3), (50_000, 5)])
def test_the_solver_agrees_with_statsmodels(rng, shape):
    z = rng.exponential(size=shape) - 1 + 1 / np.sqrt(shape[0])
    statistic, _, weights = DescStat(z).mv_test_mean(np.zeros(shape[1]), return_weights=True)
    result = empirical_likelihood(z)
    assert result.converged
    assert -2 * result.log_ratio == pytest.approx(statistic, abs=1e-6)
    np.testing.assert_allclose(result.weights, weights.ravel(), rtol=1e-6)


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_a_vector_is_one_column_and_agrees_with_statsmodels(rng):
    z = rng.standard_t(3, 200)
    assert -2 * empirical_likelihood(z).log_ratio == pytest.approx(
        DescStat(z).test_mean(0.0)[0], abs=1e-6
    )


@pytest.mark.parametrize("columns", [1, 4, 5, 9])
def test_the_weights_solve_the_primal_problem(rng, columns):
    z = rng.standard_normal((61, columns)) + 0.2
    log_ratio, weights = reference.primal(z)
    result = empirical_likelihood(z)
    assert result.log_ratio == pytest.approx(log_ratio, abs=1e-9)
    np.testing.assert_allclose(result.weights, weights / np.pi, rtol=1e-7)
    np.testing.assert_allclose(result.weights, 1 / (61 * (1 + z @ result.multiplier)))


def test_the_hull_is_decided_as_a_linear_program_decides_it(rng):
    verdicts = []
    for _ in range(150):
        z = rng.standard_normal((12, 3)) + 0.55
        program = optimize.linprog(np.zeros(12), A_eq=np.c_[z, np.ones(12)].T, b_eq=[0, 0, 0, 1])
        result = empirical_likelihood(z)
        assert result.inside_hull == result.converged == program.success
        if not program.success:
            assert result.log_ratio == -np.inf
            assert (z @ result.multiplier).min() >= 0
            assert not result.weights.any()
        verdicts.append(program.success)
    assert 30 < sum(verdicts) < 120


@pytest.mark.parametrize("angle", [0.0, 0.3, 1.1])
def test_zero_on_a_face_of_the_hull_is_not_inside(angle):
    z = np.array([[0, 1], [0, -2], [1, 0.5], [2, -1], [0.3, 3]])
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    assert empirical_likelihood(z @ turn).log_ratio == -np.inf
    inside = empirical_likelihood((z - [1e-8, 0]) @ turn)
    assert inside.converged
    assert inside.log_ratio == pytest.approx(empirical_likelihood(z - [1e-8, 0]).log_ratio, 1e-6)


def test_zero_at_a_vertex_is_not_inside():
    assert empirical_likelihood([0.0, 1.0, 2.0]).log_ratio == -np.inf


@pytest.mark.parametrize("gap", [0.5, 1e-10, 1e-100])
def test_two_points_have_the_closed_form_however_near_the_edge(gap):
    expected = np.log(4 * gap) - 2 * np.log1p(gap)
    assert empirical_likelihood([-gap, 1.0]).log_ratio == pytest.approx(expected, rel=1e-10)


@given(st.lists(st.integers(-290, 290), min_size=3, max_size=3))
def test_the_scale_of_a_column_changes_nothing(powers):
    z = np.random.default_rng(1).standard_normal((80, 3)) + 0.1
    scaled, plain = empirical_likelihood(z * 10.0 ** np.array(powers)), empirical_likelihood(z)
    assert scaled.log_ratio == pytest.approx(plain.log_ratio, abs=1e-10)
    np.testing.assert_allclose(scaled.weights, plain.weights, rtol=1e-8)


def test_collinear_columns_count_once_and_nearly_collinear_ones_twice(rng):
    z = rng.standard_normal((200, 2)) + 0.1
    expected = empirical_likelihood(z).log_ratio
    repeated = empirical_likelihood(np.c_[z[:, 0], np.zeros(200), z @ [3, -1e4], z])
    assert (repeated.rank, repeated.log_ratio) == (2, pytest.approx(expected, abs=1e-9))
    close = empirical_likelihood(z @ [[1, 1], [0, 1e-8]])
    assert (close.rank, close.log_ratio) == (2, pytest.approx(expected, abs=1e-6))


def test_rows_of_zeros_have_ratio_one():
    result = empirical_likelihood(np.zeros((4, 2)))
    assert (result.log_ratio, result.rank, list(result.weights)) == (0, 0, [0.25] * 4)


def test_the_thread_count_changes_no_bit(rng):
    z = rng.standard_normal((70_000, 3))
    results = []
    for threads in (1, 3):
        tsdep.set_num_threads(threads)
        results.append(empirical_likelihood(z))
    assert results[0] == results[1]


@pytest.mark.parametrize(
    ("z", "words"),
    [
        ([[1.0, np.nan], [0, 1]], "nan in row 0"),
        ([1.0, -np.inf], "-inf in row 1"),
        (np.empty((0, 2)), "shape"),
        (np.ones((2, 2, 2)), "shape"),
        (np.ones((3, 500)), "limit of 400"),
        (np.broadcast_to(1.0, (10**8, 100)), "over the limit"),
    ],
)
def test_bad_rows_are_refused(z, words):
    with pytest.raises(tsdep.InputError, match=words):
        empirical_likelihood(z)
