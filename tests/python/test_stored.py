"""Results that a release pickled keep opening. Run this file to store the current version's."""

import gzip
import pickle
from pathlib import Path

import numpy as np
import pytest

import tsdep
from tsdep import fdel
from tsdep._output.result import Result

STORED = Path(__file__).parents[1] / "stored"
FILES = sorted(STORED.glob("*.pickle.gz"))

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")


def one_of_each():
    sample = tsdep.simulate.factor_model(64, rng=0)
    x, y = sample.x, sample.y
    fit = fdel.fit(x, fdel.autocorrelation([1, 2]))
    report = tsdep.analyze(x, y)
    of_pair = ["spectral_test", "ecf_test", "hong_test", "haugh_test", "koch_yang_test"]
    of_pair += ["cross_correlation", "periodogram", "smoothed_spectrum", "nbls"]
    climate = tsdep.datasets.climate()[:96]
    sea, co2 = climate["sea"], climate["co2"]
    return [
        *(tsdep.clean(sea), tsdep.analyze(sea, co2), tsdep.hong_test(sea, co2, clean=True)),
        tsdep.screen(climate, test="analyze", given=np.cos(np.arange(96) ** 2)),
        *(getattr(tsdep, name)(x, y) for name in of_pair),
        *(tsdep.whittle(x, model) for model in (None, tsdep.ARMA(1, 1), tsdep.FGN())),
        *(sample, report, report.checks["linear"], tsdep.local_whittle(x)),
        tsdep.screen({"x": x, "y": y, "sum": x + y, "flat": 0 * x}),
        *(fit, fit.interval(), fit.region(points=8), fit.test([0, 0])),
        fdel.fit(x, fdel.whittle_score(tsdep.ARFIMA())),
        fdel.fit(x, fdel.spectral_distribution([1.0])),
        *(fdel.white_noise_test(x), fdel.goodness_of_fit(x, tsdep.ARMA(1))),
        fdel.empirical_likelihood(x),
        tsdep.hermite.cross_moment([np.cos, np.cos], [[1, 0.5], [0.5, 1]]),
        *(tsdep.local_whittle(x, noise=True, shifts=True), tsdep.spurious_memory_test(x)),
        *(tsdep.cointegration.test(y, x), tsdep.cointegration.rank({"x": x, "y": y})),
        fdel.fit(x, fdel.autocorrelation(1), taper=0.5),
        tsdep.cointegration.error_memory(d=0.4),
    ]


def final_classes(base):
    children = base.__subclasses__()
    return set().union(*map(final_classes, children)) if children else {base}


def opened(file):
    return pickle.loads(gzip.decompress(file.read_bytes()))


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_stored_results_open_with_all_that_they_held(file):
    for result, fields in opened(file):
        assert {name: result.to_dict()[name] for name in fields} == fields
        assert str(result)
        if isinstance(result, fdel.Fit):
            lower, upper = result.conf_int().T
            assert np.all((lower < result.params) & (result.params < upper))


def test_a_report_of_the_first_release_gets_its_lag_and_its_picture():
    pyplot = pytest.importorskip("matplotlib.pyplot")
    pyplot.switch_backend("agg")
    report = next(
        result for result, _ in opened(STORED / "0.1.0.pickle.gz") if type(result) is tsdep.Report
    )
    main = report.finding if report.finding in ("volatility", "general") else "linear"
    assert (report.peak_lag, report.periods) == (report.checks[main].peak_lag, ((), ()))
    assert len(report.plot().figure.axes) == 4
    pyplot.close("all")


def test_every_kind_of_result_is_stored():
    stored = {type(result) for file in FILES for result, _ in opened(file)}
    assert final_classes(Result) <= stored


if __name__ == "__main__":
    results = [(result, result.to_dict()) for result in one_of_each()]
    with (STORED / f"{tsdep.__version__}.pickle.gz").open("xb") as file:
        file.write(gzip.compress(pickle.dumps(results, protocol=4), mtime=0))
