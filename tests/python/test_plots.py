"""Each picture shows the result's own numbers, and users' names as they were written."""

import base64
import io
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tsdep

matplotlib = pytest.importorskip("matplotlib")
matplotlib.use("Agg")
from matplotlib import pyplot  # noqa: E402

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")

NAME = r"_US$ \bad{ $<b>&"

RESULTS = {
    "periodogram": lambda x, y: tsdep.periodogram(x),
    "cross-periodogram": tsdep.periodogram,
    "smoothed spectrum": lambda x, y: tsdep.smoothed_spectrum(x),
    "coherence": tsdep.smoothed_spectrum,
    "whittle": lambda x, y: tsdep.whittle(x),
    "cross-correlation": tsdep.cross_correlation,
    "spectral": tsdep.spectral_test,
    "known spectra": lambda x, y: tsdep.spectral_test(x, y, model=np.ones_like),
    "screen": lambda x, y: tsdep.screen(pd.concat([x, y], axis=1)),
    "nbls": tsdep.nbls,
    "fdel": lambda x, y: tsdep.fdel.fit(x, tsdep.fdel.autocorrelation(1)),
    "report": tsdep.analyze,
    "ecf": tsdep.ecf_test,
    "hong": lambda x, y: tsdep.hong_test(x, y, kernel="daniell"),
    "haugh": lambda x, y: tsdep.haugh_test(x, y, max_lag=0),
    "koch-yang": tsdep.koch_yang_test,
}


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


@pytest.fixture
def pair(rng):
    y, noise = rng.standard_normal((2, 300))
    return pd.Series(np.roll(y, 3) + noise, name=NAME), pd.Series(y, name="rate")


@pytest.mark.parametrize("kind", RESULTS)
def test_a_name_stays_text_in_a_plot_on_the_given_axes(pair, kind):
    ax = pyplot.subplots(figsize=(9, 4))[1]
    assert RESULTS[kind](*pair).plot(ax) is ax
    svg = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(svg, format="svg")
    assert NAME in " ".join(ElementTree.fromstring(svg.getvalue()).itertext())


@pytest.mark.parametrize("kind", RESULTS)
def test_a_name_stays_text_in_html(pair, kind):
    result = RESULTS[kind](*pair)
    for html in (result.to_html(), result._repr_html_()):
        parser, texts = HTMLParser(), []
        parser.handle_data = texts.append
        parser.feed(html)
        assert NAME not in html
        assert any(NAME in text for text in texts)


def test_the_fitted_spectrum_is_drawn_over_the_periodogram(pair):
    fit = tsdep.whittle(pair[0])
    points, curve = fit.plot().lines
    assert_allclose(points.get_ydata(), tsdep.periodogram(pair[0]).values)
    assert_allclose(curve.get_ydata(), fit.spectrum(curve.get_xdata()))


def test_two_series_are_drawn_as_their_coherence(pair):
    result = tsdep.smoothed_spectrum(*pair)
    assert_array_equal(result.plot().lines[0].get_ydata(), result.coherence)


def test_the_correlogram_shows_each_value_and_the_band(pair):
    result = tsdep.cross_correlation(*pair)
    ax = result.plot()
    assert_array_equal(ax.collections[-1].get_offsets(), np.c_[result.lags, result.values])
    band = ax.patches[0].get_path().get_extents(ax.patches[0].get_patch_transform())
    assert_allclose(band.intervaly, [-result.adjusted_band, result.adjusted_band])


def test_the_tallest_contribution_is_on_the_side_of_the_leader(pair):
    ax = tsdep.hong_test(*pair).plot()
    lags, heights = ax.collections[-1].get_offsets().T
    assert lags[heights.argmax()] == 3
    assert "above 0: rate leads" in ax.get_xlabel()


@pytest.mark.parametrize(
    "options",
    [{}, {"against": [4, 1]}, {"threshold": 0.05}, {"test": "hong", "direction": "x_leads"}],
)
def test_the_heat_map_shows_the_matrix_of_adjusted_pvalues(rng, options):
    data = rng.standard_normal((200, 6))
    data[:, 1] += data[:, 2]
    result = tsdep.screen(data, **options)
    shown = result.plot().images[0].get_array().filled(np.nan)
    assert_allclose(shown, -np.log10(result.adjusted_pvalue))


def test_the_heat_map_of_a_large_screen_keeps_the_strongest_link(rng):
    data = rng.standard_normal((64, 520))
    data[:, -1] = data[:, -2] + 0.1 * data[:, -1]
    shown = tsdep.screen(data, threshold=0.5).plot().images[0].get_array()
    assert shown.shape == (500, 500)
    assert shown[-1, -2] == shown.max()


def test_a_report_has_a_picture_in_one_column_for_phones(pair):
    sources = re.findall(r'(src|srcset)="[^"]*;base64,([^"]*)"', tsdep.analyze(*pair).to_html())
    pictures = {name: ElementTree.fromstring(base64.b64decode(data)) for name, data in sources}
    widths = {name: float(svg.get("viewBox").split()[2]) for name, svg in pictures.items()}
    assert widths["srcset"] < 0.6 * widths["src"]
    for svg in pictures.values():
        assert "Dependence of any kind" in " ".join(svg.itertext())
