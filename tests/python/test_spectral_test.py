import numpy as np
import pytest
from scipy import stats

import tsdep
from bench.tables import shao as tables
from reference import hong, shao
from reference.kernels import KERNELS

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")


def spectrum_x(freq):
    return shao.arfima_shape(freq, 0.2, [0.5])


def spectrum_y(freq):
    return 7 * shao.arfima_shape(freq, -0.3, ma=[0.4])


def related_pair(n, rng):
    x = tsdep.simulate.arfima(n, d=0.2, ar=[0.5], rng=rng)
    return x, tsdep.simulate.arfima(n, d=-0.3, ma=[0.4], rng=rng) + 0.2 * np.roll(x, 2)


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize(
    ("n", "bandwidth"), [(64, 6), (75, 10.5), (97, 12), (32, 25), (33, 32), (600, 70)]
)
def test_the_statistic_equals_the_papers_double_sum(kernel, n, bandwidth, rng):
    x, y = related_pair(n, rng)
    result = tsdep.spectral_test(
        x, y, model=(spectrum_x, spectrum_y), kernel=kernel, bandwidth=bandwidth
    )
    expected = shao.statistic(x, y, spectrum_x, spectrum_y, kernel, bandwidth)
    assert result.statistic == pytest.approx(expected, rel=1e-8, abs=1e-8)
    assert result.fits == (None, None)


@pytest.mark.parametrize("objective", ["whittle", "kolmogorov"])
@pytest.mark.parametrize(
    "model", [None, tsdep.ARFIMA(1), tsdep.ARMA(1, 1), tsdep.FGN(), (tsdep.FGN(), tsdep.ARFIMA(3))]
)
def test_a_fitted_model_gives_the_double_sum_at_whittles_estimate(model, objective, rng):
    x, y = related_pair(150, rng)
    result = tsdep.spectral_test(x, y, model=model, objective=objective)
    models = model if isinstance(model, tuple) else (model, model)
    fits = [tsdep.whittle(s, m, objective=objective) for s, m in zip((x, y), models, strict=True)]
    assert [fit.params for fit in result.fits] == [fit.params for fit in fits]
    expected = shao.statistic(x, y, fits[0].spectrum, fits[1].spectrum, "bartlett", 13)
    assert result.statistic == pytest.approx(expected, rel=1e-8)


def test_a_long_series_equals_the_sum_over_circular_correlations(rng):
    n = 70_001
    x, y = related_pair(n, rng)
    result = tsdep.spectral_test(x, y)
    freq = 2 * np.pi * np.arange(1, n // 2 + 1) / n
    u, v = (
        np.r_[0, np.fft.rfft(series)[1:] / np.sqrt(fit.spectrum(freq))]
        for series, fit in zip((x, y), result.fits, strict=True)
    )
    r = np.fft.irfft(u * v.conj(), n) * n / (2 * np.linalg.norm(u) * np.linalg.norm(v))
    b = result.bandwidth
    weights = KERNELS["bartlett"](np.minimum(np.arange(n), n - np.arange(n)) / b)
    expected = (n * weights**2 @ r**2 - 2 * b / 3) / np.sqrt(0.8 * b)
    assert result.statistic == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("n", "bandwidth"), [(64, 10), (128, 12), (1024, 24)])
def test_the_default_bandwidth_is_the_papers_middle_one(n, bandwidth, rng):
    assert tsdep.spectral_test(*rng.standard_normal((2, n))).bandwidth == bandwidth


def test_the_asymptotic_pvalue_is_the_normal_tail_even_past_underflow(rng):
    x, y = rng.standard_normal((2, 3000))
    for other in (y, x):
        result = tsdep.spectral_test(x, other, calibration="asymptotic")
        assert result.logpvalue == pytest.approx(stats.norm.logsf(result.statistic), rel=1e-12)
    assert result.pvalue == 0
    assert "p < 1e-300" in " ".join(str(result).split())


@pytest.mark.parametrize("kernel", ["bartlett", "daniell"])
def test_the_shift_pvalue_is_the_rank_among_shifted_statistics(kernel, rng):
    x, y = related_pair(53, rng)
    options = {"model": (spectrum_x, spectrum_y), "kernel": kernel}
    shifted = [tsdep.spectral_test(np.roll(x, s), y, **options).statistic for s in range(53)]
    result = tsdep.spectral_test(x, y, calibration="shift", **options)
    assert result.pvalue == np.mean(np.array(shifted) >= shifted[0])
    assert "cannot go below 1/n" in " ".join(str(result).split())


def test_on_long_white_noise_the_mixture_is_the_plain_chi_square_sum(rng):
    x, y = rng.standard_normal((2, 30_000))
    y = y + 0.016 * x
    result = tsdep.spectral_test(x, y, model=np.ones_like, bandwidth=8, calibration="mixture")
    total = result.statistic * np.sqrt(0.8 * 8) + 16 / 3
    weights = KERNELS["bartlett"](hong.lags_of(7) / 8) ** 2
    simulated = np.mean(rng.chisquare(1, (400_000, 15)) @ weights > total)
    assert result.pvalue == pytest.approx(simulated, rel=0.03, abs=4 * np.sqrt(simulated / 4e5))


def test_the_first_table_reproduces_with_the_asymptotic_calibration():
    cells = [cell for _, row in tables.size_rows(64, 2000) for cell in row]
    assert not any(cell.disagrees for cell in cells)


@pytest.mark.parametrize("model", tables.MODELS)
@pytest.mark.parametrize("n", [64, 128])
def test_the_default_holds_its_level_on_the_papers_models(model, n):
    x, y = tables.null_pairs(model, n, 15_000)
    p = np.array([tsdep.spectral_test(a, b).pvalue for a, b in zip(x, y, strict=True)])
    assert 0.04 <= np.mean(p <= 0.05) <= 0.06
    assert 0.006 <= np.mean(p <= 0.01) <= 0.015


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"kernel": "hann"}, "kernel is 'hann'; choose one of 'bartlett'"),
        ({"bandwidth": 0}, "bandwidth is 0; give a number from 1 to 99"),
        ({"bandwidth": 100}, "bandwidth is 100"),
        ({"bandwidth": "wide"}, "bandwidth is 'wide'"),
        ({"calibration": None}, "calibration is None"),
        ({"objective": "mle"}, "objective is 'mle'"),
        ({"model": "arfima"}, "model is 'arfima'"),
        ({"model": tsdep.ARFIMA}, "give ARFIMA"),
        ({"model": (None,) * 3}, "model holds 3 items"),
        ({"model": tsdep.ARFIMA(60)}, "too few for a model with 61 parameters"),
        ({"model": np.cos}, "must be positive and finite"),
        ({"model": lambda freq: freq[1:]}, "49 values for 50 frequencies"),
        ({"model": lambda freq: None}, "must return real numbers"),
    ],
)
def test_an_impossible_option_is_named(options, words, rng):
    with pytest.raises(tsdep.InputError, match=words):
        tsdep.spectral_test(*rng.standard_normal((2, 100)), **options)


def test_an_exception_in_a_known_spectrum_reaches_the_caller(rng):
    def spectrum(freq):
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        tsdep.spectral_test(*rng.standard_normal((2, 10_000)), model=spectrum)
