"""The test of no cointegration, the rank and the fully modified estimate."""

import numpy as np
import pandas as pd
import pytest

import tsdep
from bench.studies import cointegration as study
from bench.studies._memory_series import fractional
from reference import cointegration_tests as reference
from tsdep import cointegration, simulate

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")


def system(n, rng):
    """Four series on two factors."""
    factors = fractional(n, 0.4, 2, rng).T
    return factors @ [[1, 0, 1, 2], [0, 1, 1, -1]] + 0.3 * rng.normal(size=(n, 4))


def rejected(case, n, runs):
    power, draw = (study.NULLS | study.ALTERNATIVES)[case]
    pairs = study.pairs(("tests", case), draw, n, runs)
    return np.mean([cointegration.test(y, x, power=power).rejects for y, x in pairs])


def test_the_dax_and_the_cac_give_the_known_values(dax_and_cac):
    y, x = dax_and_cac["GDAXI"], dax_and_cac["FCHI"]
    fit = tsdep.nbls(y, x, method="modified")
    assert fit.path[fit.bandwidth - 1] == pytest.approx(1.017238, abs=1e-6)
    assert fit.theta == pytest.approx(1.10957, abs=1e-5)
    assert cointegration.rank(dax_and_cac).rank == 1


def test_the_statistics_are_the_literal_ones(rng):
    x = fractional(301, 0.3, 1, rng)[0]
    y = 2 * x + rng.normal(size=301)
    literal = reference.statistic_of_levels(y, x, 30)
    assert cointegration.test(y, x).statistic == pytest.approx(literal, abs=1e-5)
    sample = simulate.factor_model(500, beta=-2, rng=rng)
    literal = reference.statistic_of_returns(sample.y, sample.x, 41)
    assert cointegration.test(sample.y, sample.x, power=2).statistic == pytest.approx(
        literal, abs=1e-5
    )


@pytest.mark.parametrize("power", [1, 2])
def test_the_rank_is_the_literal_one(power, rng):
    data = system(700, rng)
    found, (rank, eigenvalues) = cointegration.rank(data, power=power), reference.rank(data**power)
    assert found.rank == rank
    np.testing.assert_allclose(found.eigenvalues, eigenvalues, atol=1e-6)


@pytest.mark.parametrize(("regressors", "power"), [(1, 1), (2, 1), (1, 2)])
def test_the_modified_estimate_is_the_literal_one(regressors, power, rng):
    data = system(600, rng)
    y, x = data[:, 2], data[:, :regressors]
    fit = tsdep.nbls(y, x, power=power, method="modified")
    np.testing.assert_allclose(fit.theta, reference.modified(y**power, x**power), atol=1e-6)
    np.testing.assert_allclose(
        fit.residuals, y**power - x**power @ np.atleast_1d(fit.theta), atol=1e-9
    )


def test_modifying_takes_out_most_of_the_bias(rng):
    pairs = list(zip(*study.levels(0.4, 0, 1, 0.6)(1024, rng), strict=True))
    plain, modified = (
        np.mean([tsdep.nbls(y, x, method=method).theta - 1 for y, x in pairs])
        for method in ("nbls", "modified")
    )
    assert abs(modified) < plain / 3


@pytest.mark.parametrize(
    "case",
    [
        "unrelated random walks",
        "correlated 0.9, d = 0.4",
        "returns, errors with the factor's d = 0.4",
    ],
)
def test_the_level_holds(case):
    assert rejected(case, 1024, 800) == pytest.approx(0.05, abs=0.025)


def test_the_papers_model_and_cointegrated_walks_are_found():
    assert rejected("returns, d = 0.4", 4096, 200) > 0.7
    assert rejected("random walks, errors with d = 0", 512, 200) > 0.9


@pytest.mark.parametrize("sums", [0, 1, 2])
def test_the_relations_of_a_system_are_found_however_persistent_it_is(sums, rng):
    data = system(4096, rng)
    for _ in range(sums):
        data = np.cumsum(data, axis=0)
    found = cointegration.rank(data)
    assert (found.rank, found.warnings) == (2, ())
    np.testing.assert_allclose(found.memory, 0.4 + sums, atol=0.1)
    loadings = np.array([[1, 0, 1, 2], [0, 1, 1, -1]]) / data.std(axis=0)
    assert np.abs(loadings @ found.vectors.T).max() < 0.1 * np.abs(loadings).max()


def test_a_rank_from_mere_correlation_is_doubted():
    y, x = study.levels(0.4, 0.4, correlation=0.95)(512, np.random.default_rng(0))
    ranks = [cointegration.rank({"y": a, "x": b}) for a, b in zip(y, x, strict=True)]
    assert np.mean(["without being cointegrated" in "".join(one.warnings) for one in ranks]) > 0.9


@pytest.mark.parametrize("power", [1, 2])
def test_order_scale_sign_and_threads_do_not_matter(power, rng):
    sample = simulate.factor_model(2**16, rng=rng)
    tsdep.set_num_threads(1)
    test = cointegration.test(sample.y, sample.x, power=power)
    tsdep.set_num_threads(3)
    assert cointegration.test(sample.y, sample.x, power=power) == test
    moved = cointegration.test(1e-150 * (sample.x + 9), -1e150 * sample.y, power=power)
    assert moved.statistic == pytest.approx(test.statistic, abs=1e-6)


def test_a_shared_season_is_named(rng):
    y, x = np.sin(np.arange(2000) / 20) + rng.normal(size=(2, 2000))
    with pytest.warns(tsdep.AssumptionWarning, match="cycle of about 125"):
        cointegration.test(y, x)


def test_nbls_reports_the_test(rng):
    frame = pd.DataFrame(system(2000, rng), columns=list("abcd"))
    fit = tsdep.nbls(frame["c"], frame[["a", "b"]])
    assert fit.test == cointegration.test(frame["c"], frame[["a", "b"]])
    assert "c and 2 other series look cointegrated" in str(fit.test)
    assert "test of no cointegration" in str(fit)
    assert fit.warnings == ()
    assert tsdep.nbls(frame["a"], 2 * frame["a"]).test is None


def test_bad_input_is_refused_with_its_mend(rng):
    x = rng.normal(size=100)
    for call, words in [
        (lambda: cointegration.test(x, -3 * x), "given twice"),
        (lambda: cointegration.test(x, -3 * x, power=2), "given twice"),
        (lambda: cointegration.test(x, x**2, bandwidth=3), "from 4 to 50"),
        (lambda: cointegration.test(x, x**2, power=21), "from 1 to 20"),
        (lambda: cointegration.rank(x), "from 2 to 51"),
        (lambda: cointegration.rank(np.c_[x, x**2, x + x**2]), "the others determine"),
        (lambda: cointegration.rank(rng.normal(size=(20, 15))), "too short"),
        (lambda: tsdep.nbls(x, x**2, method="modified", bandwidth=39), "from 1 to 38"),
    ]:
        with pytest.raises(tsdep.InputError, match=words):
            call()


@pytest.mark.parametrize("power", [1, 2])
@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda x: 0 * x, "constant"),
        (lambda x: np.r_[x[1:], np.inf], "infinite"),
        (lambda x: np.r_[x[:9], np.nan, x[10:]], "missing"),
    ],
)
def test_a_spoilt_series_is_refused_by_name(spoil, words, power, rng):
    y, x = rng.normal(size=(2, 100))
    with pytest.raises(tsdep.InputError, match=f"x.*{words}"):
        cointegration.test(y, spoil(x), power=power)
    with pytest.raises(tsdep.InputError, match=f"x.*{words}"):
        cointegration.rank({"y": y, "x": spoil(x)}, power=power)
