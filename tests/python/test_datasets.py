import pytest
from numpy.testing import assert_array_equal

import tsdep


def test_us_macro_is_indexed_by_quarter():
    data = tsdep.datasets.us_macro()
    assert (str(data.index[0]), str(data.index[-1]), len(data)) == ("1959Q1", "2009Q3", 203)
    assert data.loc["2009Q3", "unemp"] == 9.6


def test_us_macro_equals_its_source():
    source = pytest.importorskip("statsmodels.datasets.macrodata").load_pandas().data
    data = tsdep.datasets.us_macro()
    assert_array_equal(data, source[data.columns])


def test_the_climate_series_are_the_monthly_values_that_statsmodels_ships():
    datasets = pytest.importorskip("statsmodels.datasets")
    climate = tsdep.datasets.climate()
    assert (str(climate.index[0]), len(climate)) == ("1964-05", 452)
    weekly = datasets.co2.load_pandas().data["co2"]
    assert climate["co2"]["1990-06"] == pytest.approx(weekly["1990-06"].mean(), abs=0.005)
    assert (
        climate["sea"]["1997-12"]
        == datasets.elnino.load_pandas().data.set_index("YEAR")["DEC"][1997]
    )
