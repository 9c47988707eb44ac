"""A fit's automatic calibration, and its taper."""

import pickle

import numpy as np
import pytest
from scipy import optimize, signal, stats

import tsdep
from bench.nulls import garch
from bench.studies.fdel_coverage import coverage
from tsdep import fdel, simulate

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")
RHO = fdel.autocorrelation(1)


@pytest.mark.parametrize(
    ("case", "errors", "n", "runs"),
    [("AR(0.9)", "normal", 128, 150), ("AR(0.5)", "GARCH", 2048, 400)],
)
def test_the_default_interval_holds_where_chi_square_fails(case, errors, n, runs):
    case = f"lag-1 autocorrelation, {case}"
    assert coverage(case, errors, n, "default", runs) > 90
    assert coverage(case, errors, n, "asymptotic", runs) < 90


def test_the_choice_follows_the_peak_and_not_the_length_alone(rng):
    def used(n, ar):
        return fdel.fit(simulate.arfima(n, ar=[ar], rng=rng), RHO, draws=39).interval().calibration

    assert [used(100, 0), used(4000, 0), used(4000, 0.95)] == [
        "simulated",
        "asymptotic",
        "simulated",
    ]


def test_each_end_is_where_its_own_test_just_rejects(rng):
    fit = fdel.fit(simulate.arfima(200, ar=[0.8], rng=rng), RHO, draws=1999)
    interval = fit.interval()
    ends = interval.lower, interval.upper
    np.testing.assert_allclose(fit.profile(0, ends), interval.critical_values, atol=1e-4)
    np.testing.assert_allclose([fit.test([end]).pvalue for end in ends], 0.05, atol=0.01)
    tsdep.set_num_threads(3)
    assert fit.interval() == interval


def test_a_level_beyond_the_draws_falls_back_on_the_limit(rng):
    fit = fdel.fit(rng.normal(size=200), RHO, draws=19)
    assert fit.interval(level=0.99) == fit.interval(level=0.99, calibration="asymptotic")


def test_the_mixture_has_the_variance_of_an_autocorrelation_under_garch(rng):
    x = garch(1, 100_000, rng)[0]
    x = (x - x.mean()) / x.std()
    fit = fdel.fit(x, fdel.autocorrelation([1, 7]))
    variances = [np.mean(x[k:] ** 2 * x[:-k] ** 2) for k in (1, 7)]
    for k, variance in enumerate(variances):
        interval = fit.interval(k)
        assert interval.calibration == "mixture"
        assert interval.critical_value == pytest.approx(3.8415 * variance, rel=0.05)
    pinned = fit.test_subset({1: 0.0})
    assert fit.test_constraint(lambda rho: rho[1]).pvalue == pytest.approx(pinned.pvalue, rel=1e-3)
    # With rho7 at its estimate, the rest is the test of rho1.
    theta = [0.0, fit.params[1]]
    given = fit.test(theta, constraint=lambda rho: rho[1] - theta[1])
    assert given.pvalue == pytest.approx(stats.chi2.sf(given.statistic / variances[0], 1), abs=0.02)
    seventh = fdel.Equations(lambda t, w: np.c_[np.cos(w) - t[0], np.cos(7 * w)], [0.0])
    assert fdel.fit(x, seventh).overidentification.pvalue == pytest.approx(pinned.pvalue, abs=0.01)


@pytest.mark.parametrize("share", [0.3, "cosine"])
def test_the_tapered_ratio_is_the_literal_one(share, rng):
    n = 151
    x = simulate.arfima(n, ar=[0.5], rng=rng)
    bell = signal.windows.tukey(2 * n + 1, 1 if share == "cosine" else share)[1::2]
    frequencies = 2 * np.pi * np.arange(1, 76) / n
    ordinates = (
        np.abs(np.exp(1j * np.outer(frequencies, np.arange(n))) @ (bell * (x - x.mean()))) ** 2
    )
    z = (np.cos(frequencies) - 0.4) * ordinates
    t = optimize.brentq(lambda t: np.sum(z / (1 + t * z)), -0.999 / z.max(), -0.999 / z.min())
    literal = 4 * np.log1p(t * z).sum() * np.sum(bell**2) ** 2 / (n * np.sum(bell**4))
    assert fdel.log_ratio(x, RHO, 0.4, taper=share) == pytest.approx(literal, rel=1e-8)
    fit = pickle.loads(pickle.dumps(fdel.fit(x, RHO, taper=share, calibration="asymptotic")))
    assert fit.test([0.4]).statistic == pytest.approx(literal, rel=1e-6)


def test_a_taper_stops_a_peak_from_leaking(rng):
    ar = [1.8, -0.9]
    batch, scores = simulate.arfima(128, ar=ar, size=60, rng=rng), fdel.whittle_score(tsdep.ARMA(2))
    plain, tapered = (
        np.mean([np.abs(fdel.fit(x, scores, taper=taper).params - ar).max() for x in batch])
        for taper in (None, 0.3)
    )
    assert tapered < 0.6 * plain


@pytest.mark.parametrize("taper", [1.5, -0.1, "hann", True])
def test_a_bad_taper_is_refused(taper, rng):
    with pytest.raises(tsdep.InputError, match="taper is"):
        fdel.fit(rng.normal(size=100), RHO, taper=taper)
