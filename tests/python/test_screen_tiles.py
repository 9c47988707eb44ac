"""A screen by analyze takes its own route to the lags' products, and must arrive at analyze's."""

import itertools

import numpy as np
import pytest
from test_instruction_sets import awkward_panel

import tsdep

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")


@pytest.mark.parametrize(
    ("n", "max_lag"), [(61, None), (700, None), (700, 0), (700, 1), (700, 690), (5000, None)]
)
def test_every_pair_equals_analyze(n, max_lag, rng):
    data = awkward_panel(rng, n)
    options = {"missing": "mask", "max_lag": max_lag}
    frame = tsdep.screen(data, test="analyze", **options).to_frame()
    assert len(frame) == 78
    for row in frame.itertuples():
        report = tsdep.analyze(data[:, row.x], data[:, row.y], **options)
        assert (row.logpvalue, row.effect) == pytest.approx(
            (report.logpvalue, report.effect), rel=1e-7, abs=1e-9
        )
        assert (row.peak_lag, row.nobs) == (report.peak_lag, report.nobs)


@pytest.mark.parametrize("lag", [-250, -13, 12, 14, 256])
def test_a_link_at_any_lag_is_found_across_patches(lag, rng):
    data = rng.standard_normal((2048, 75))
    data[:, 17] += 0.25 * np.roll(data[:, 74], lag)
    first = next(tsdep.screen(data, test="analyze").to_frame().itertuples())
    assert (first.x, first.y, first.peak_lag) == (17, 74, lag)


def test_a_pairs_bits_do_not_depend_on_its_neighbours(rng):
    data = awkward_panel(rng, 400)
    whole = tsdep.screen(data, test="analyze", missing="mask").logpvalue
    for i, j in itertools.combinations([0, 5, 7, 8, 9, 11], 2):
        alone = tsdep.screen(data[:, [i, j]], test="analyze", missing="mask")
        assert alone.logpvalue[0, 1] == whole[i, j]


def test_series_too_long_for_tiles_equal_analyze(rng):
    data = rng.standard_normal((70_000, 2))
    data[:, 0] += 0.05 * np.roll(data[:, 1], 5000)
    row, report = (
        next(tsdep.screen(data, test="analyze").to_frame().itertuples()),
        tsdep.analyze(*data.T),
    )
    assert row.peak_lag == report.peak_lag == 5000
    assert row.logpvalue == pytest.approx(report.logpvalue, rel=1e-9)


def test_a_spike_at_the_end_of_one_even_series_is_studentized_as_in_the_pair_test(rng):
    data = rng.standard_t(5, (100, 40))
    data[0, :20] = 12
    result = tsdep.screen(data)
    for i, j in itertools.combinations(range(40), 2):
        expected = tsdep.spectral_test(data[:, i], data[:, j]).logpvalue
        assert result.logpvalue[i, j] == pytest.approx(expected, rel=1e-9, abs=1e-9)
