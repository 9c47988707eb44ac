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
