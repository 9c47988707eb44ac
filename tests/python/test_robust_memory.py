"""local_whittle with noise, shifts, trends, tapers and a chosen bandwidth."""

import pickle

import numpy as np
import pandas as pd
import pyelw
import pytest
from matplotlib.figure import Figure
from scipy import optimize, stats

import tsdep
from bench.studies._memory_series import contaminated, fractional
from reference import memory, robust_memory
from tsdep import local_whittle

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")
TAPERS = ["hc", "bartlett", "cosine", "kolmogorov"]
FORMS = [
    {"noise": True},
    {"noise": True, "shifts": True},
    {"detrend": 3},
    {"taper": "kolmogorov"},
    {"exact": True, "taper": "hc"},
    {"bandwidth": "bootstrap"},
    {"bandwidth": "bootstrap", "exact": True},
]


def one(n, d, noise=0, shifts=0):
    return contaminated(n, d, noise, shifts, 1, np.random.default_rng(n))[0]


def covers(fits, d):
    return np.mean([lower <= d <= upper for lower, upper in (fit.conf_int() for fit in fits)])


@pytest.mark.parametrize(
    ("options", "published"),
    [
        ({"noise": True, "bandwidth": 180}, 0.46877),
        ({"shifts": True, "bandwidth": 49}, 0.402285),
        ({"shifts": True, "bandwidth": 94}, 0.287152),
        ({"detrend": 1}, 0.393717),
        ({"detrend": 1, "exact": True}, 0.397066),
    ],
)
def test_the_nile_minima_give_the_known_estimates(nile, options, published):
    assert local_whittle(nile, **options).d == pytest.approx(published, abs=1e-5)


@pytest.mark.parametrize(("exact", "published"), [(False, 0.551102), (True, 0.524068)])
def test_the_sea_level_gives_the_published_estimates(sea_level, exact, published):
    fit = local_whittle(sea_level, bandwidth=39, detrend=1, exact=exact)
    assert fit.d == pytest.approx(published, abs=1e-5)


@pytest.mark.parametrize(
    ("name", "published"),
    [("realgnp", 1.126), ("indprod", 0.850), ("cpi", 1.287), ("sp500", 0.958)],
)
def test_two_steps_give_shimotsus_table(nelson_plosser, name, published):
    x = nelson_plosser[name].dropna()
    fit = local_whittle(x, bandwidth=round(len(x) ** 0.7), detrend=1, exact=True, taper="hc")
    assert fit.d == pytest.approx(published, abs=5e-4)


@pytest.mark.parametrize(("noise", "shifts"), [(True, False), (False, True), (True, True)])
@pytest.mark.parametrize(("n", "tolerance"), [(1500, 1e-5), (4000, 3e-4)])  # the longer is pooled
def test_a_robust_fit_is_that_of_the_literal_objective(n, tolerance, noise, shifts):
    x = one(n, 0.45, 0.5 * noise, 3 * shifts)
    fit = local_whittle(x, noise=noise, shifts=shifts)
    assert fit.bandwidth == int(n**0.8)
    profile = robust_memory.contaminated_profile(x, fit.bandwidth, noise, shifts)
    best = optimize.minimize_scalar(profile, bounds=(0.1, 0.9), options={"xatol": 1e-7})
    assert fit.d == pytest.approx(best.x, abs=tolerance)
    frequencies, w = memory.low_dft(x, fit.bandwidth)
    terms = fit.d, fit.noise_ratio, fit.shift_ratio, frequencies, np.abs(w) ** 2, n
    assert robust_memory.contaminated_objective(*terms) == pytest.approx(best.fun, abs=1e-6)
    ratios = [2 * fit.bandwidth * (profile(end) - best.fun) for end in fit.conf_int(0.8)]
    np.testing.assert_allclose(ratios, stats.chi2.ppf(0.8, 1), rtol=0.1)


@pytest.mark.parametrize("taper", TAPERS)
@pytest.mark.parametrize(("n", "m"), [(100, 20), (101, 48), (102, 31)])
def test_a_tapered_estimate_is_the_literal_one(n, m, taper):
    x = 5 + one(n, 0.9)
    found = local_whittle(x, bandwidth=m, taper=taper).d
    assert found == pytest.approx(robust_memory.tapered(x, m, taper), abs=1e-6)


@pytest.mark.parametrize("d", [-0.3, 0.4, 0.55, 0.65, 1.0, 1.8])
def test_the_second_step_minimises_the_literal_objective(d):
    x = 3 + one(400, d)
    best = memory.minimum(robust_memory.two_step_objective, x, 49)
    assert local_whittle(x, exact=True, taper="hc").d == pytest.approx(best, abs=1e-5)


@pytest.mark.parametrize("degree", range(1, 6))
def test_detrending_is_least_squares(degree):
    x, t = one(1100, 0.3), np.linspace(-1, 1, 1100)
    residuals = x - np.polyval(np.polyfit(t, x, degree), t)
    found = local_whittle(x + 50 * t**degree, detrend=degree).d
    assert found == pytest.approx(local_whittle(residuals).d, abs=1e-9)


# From 2^16 on, only the low frequencies are transformed, unless the length is prime.
@pytest.mark.parametrize("n", [3000, 2**16, 65_537, 3**7 * 31])
def test_the_estimates_are_those_of_pyelw(n):
    x = one(n, 0.3, 1, 6)
    x -= x.mean()
    assert local_whittle(x).d == pytest.approx(pyelw.LW().fit(x).d_hat_, abs=1e-6)
    for taper in TAPERS:  # pyelw divides by m / 2 or m / 3, whole or not
        theirs = pyelw.LW(taper=taper).fit(x, m=300).d_hat_
        assert local_whittle(x, taper=taper, bandwidth=300).d == pytest.approx(theirs, abs=1e-6)
    theirs = pyelw.LWLFC().fit(x).d_hat_
    assert local_whittle(x, shifts=True).d == pytest.approx(theirs, abs=1e-3)


def test_two_steps_are_those_of_pyelw():
    x = one(2000, 0.65)
    theirs = pyelw.TwoStepELW(trend_order=2).fit(x).d_hat_
    assert local_whittle(x, exact=True, taper="hc", detrend=2).d == pytest.approx(theirs, abs=1e-5)


@pytest.mark.parametrize("options", FORMS, ids=str)
def test_scale_shift_and_threads_leave_an_estimate_alone(options):
    x = one(2**18 if "exact" not in options else 2**13, 0.4, 1)
    tsdep.set_num_threads(1)
    fit = local_whittle(x, **options)
    tsdep.set_num_threads(3)
    assert local_whittle(x, **options) == fit
    assert local_whittle(-1e150 * (x + 1e3), **options).d == pytest.approx(fit.d, abs=1e-5)


@pytest.mark.parametrize(("d", "noise", "shifts"), [(0.4, 5, 0), (0, 0, 6), (0.4, 1, 6)])
def test_a_robust_estimate_finds_what_noise_and_shifts_disguise(d, noise, shifts, rng):
    batch = contaminated(8192, d, noise, shifts, 150, rng)
    fits = [local_whittle(x, noise=noise > 0, shifts=shifts > 0) for x in batch]
    assert abs(np.mean([fit.d for fit in fits]) - d) < 0.03
    assert covers(fits, d) > 0.9


@pytest.mark.parametrize("taper", TAPERS)
def test_a_tapers_standard_error_is_the_spread_under_a_trend(taper, rng):
    batch = fractional(3072, 1.2, 300, rng) + 5 * np.arange(3072)
    # The cosine bell only damps a line, which the other tapers cancel.
    options = {"taper": taper, "bandwidth": 400, "detrend": int(taper == "cosine")}
    fits = [local_whittle(x, **options) for x in batch]
    assert np.mean([fit.d for fit in fits]) == pytest.approx(1.2, abs=0.03)
    assert fits[0].stderr == pytest.approx(np.std([fit.d for fit in fits]), rel=0.15)


def test_the_bootstrap_narrows_the_band_only_under_short_run_dynamics(rng):
    chosen = {}
    for ar in (0, 0.8):
        fits = [
            local_whittle(x, bandwidth="bootstrap") for x in fractional(8192, 0.3, 100, rng, ar)
        ]
        chosen[ar] = np.median([fit.bandwidth for fit in fits])
        assert abs(np.mean([fit.d for fit in fits]) - 0.3) < 0.05  # the default is off by 0.12
        assert covers(fits, 0.3) >= 0.9
    assert chosen[0.8] < 8192**0.65 < chosen[0]


@pytest.mark.parametrize(
    ("d", "noise", "shifts", "words", "share"),
    [
        (0, 0, 6, "shifts=True", (0.85, 1)),
        (0.4, 5, 0, "noise=True", (0.7, 1)),
        (0.4, 0, 0, " ", (0, 0.02)),
    ],
)
def test_the_plain_call_warns_of_what_misleads_it(d, noise, shifts, words, share, rng):
    batch = contaminated(8192, d, noise, shifts, 150, rng)
    warned = np.mean([words in "".join(local_whittle(x).warnings) for x in batch])
    assert share[0] <= warned <= share[1]


@pytest.mark.parametrize("options", [{}, {"exact": True}, {"noise": True}, {"taper": "hc"}])
def test_a_yearly_cycle_is_named_and_not_called_a_unit_root(options, rng):
    x = 10 * np.sin(2 * np.pi * np.arange(3650) / 365.25) + 2 * rng.normal(size=3650)
    with pytest.warns(tsdep.AssumptionWarning, match="cycle of about 3[4-8]"):
        fit = local_whittle(x, **options)
    assert "nonstationary" not in str(fit)


@pytest.mark.parametrize("seasons", ["auto", 365.25, "1Y", [7, "1Y"]], ids=str)
def test_a_yearly_cycle_is_taken_out(seasons, rng):
    days = pd.date_range("2000-01-01", periods=3650)
    x = pd.Series(10 * np.sin(2 * np.pi * np.arange(3650) / 365.25) + rng.normal(size=3650), days)
    fit = local_whittle(x, seasons=seasons)
    assert (fit.periods[-1], fit.warnings) == (pytest.approx(365.25, abs=0.5), ())
    assert abs(fit.d) < 3 * fit.stderr
    assert fit.stderr == pytest.approx(local_whittle(x).stderr * np.sqrt(206 / 186))
    assert fit.d in pickle.loads(pickle.dumps(fit)).path()[:, 1]


def test_seasons_and_a_trend_are_taken_out_by_least_squares():
    x, t = one(1000, 0.3), np.arange(1000)
    design = np.column_stack([t, t[:, None] % 48 == np.arange(48)])
    residuals = x - design @ np.linalg.lstsq(design, x)[0]
    found = local_whittle(x + 0.1 * t + 9 * (t % 48 < 5), seasons=48, detrend=1)
    assert found.d == pytest.approx(local_whittle(residuals).d, abs=1e-6)


def test_seasons_come_out_of_a_wandering_series_too():
    fit = local_whittle(one(4000, 1.4) + 500 * (np.arange(4000) % 100 < 9), seasons=100, exact=True)
    assert abs(fit.d - 1.4) < 3 * fit.stderr


def test_noise_alone_leaves_d_undetermined(rng):
    with pytest.warns(tsdep.ConvergenceWarning, match="noise alone can explain"):
        fit = local_whittle(np.diff(rng.normal(size=2000)), noise=True)
    assert (fit.d, fit.conf_int(), fit.noise_ratio) == (0, (0, 1), np.inf)
    assert "do not determine the memory" in str(fit)


@pytest.mark.parametrize("options", [{}, *FORMS], ids=str)
def test_the_plot_shows_the_estimate_at_each_bandwidth(options):
    x = one(1000, 0.4)
    fit = pickle.loads(pickle.dumps(local_whittle(x, **options)))
    kept, x[:] = x.copy(), 0
    m, d = fit.plot(Figure().subplots()).lines[0].get_data()
    assert d[m == fit.bandwidth] == pytest.approx(fit.d)
    assert d[-1] == pytest.approx(local_whittle(kept, **options | {"bandwidth": m[-1]}).d)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"noise": True, "exact": True}, "neither the exact form nor a taper"),
        ({"shifts": True, "bandwidth": "bootstrap"}, "give bandwidth as a number"),
        ({"noise": True, "bandwidth": 5}, "from 6 to 50"),
        ({"taper": "cosine", "bandwidth": 8}, "from 9 to 48"),
        ({"taper": "hann"}, "choose one of"),
        ({"detrend": 6}, "from 0 to 5"),
        ({"detrend": True}, "whole number"),
        ({"bandwidth": "auto"}, "or 'bootstrap'"),
        ({"seasons": 51}, "from 2 to 50"),
        ({"seasons": "1D"}, "has no dates"),
        ({"noise": 1}, "True or False"),
    ],
)
def test_bad_options_are_refused_with_their_mend(options, words):
    with pytest.raises(tsdep.InputError, match=words):
        local_whittle(one(100, 0.2), **options)


def test_a_series_that_is_all_trend_is_refused():
    with pytest.raises(tsdep.InputError, match="does not vary"):
        local_whittle(np.arange(500.0) ** 2, detrend=2)
    with pytest.raises(tsdep.InputError, match="nothing but its seasons"):
        local_whittle(np.arange(500.0) % 50, seasons=50)
