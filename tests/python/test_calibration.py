"""The default calibration of the pair tests. `python -m bench size` measures the full grid."""

import numpy as np
import pytest

import tsdep
from bench.montecarlo import generator
from bench.nulls import NULLS
from bench.size.pairs import TESTS, pvalues
from bench.tables import hong as tables
from tsdep import _core

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")

# A rate of 8% lies over 3 standard errors above the limit, and one of 6% over 2 below it.
PAIRS, LIMIT = 6000, 0.068


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(
    ("null", "n"),
    [
        *((null, 100) for null in ("exponential", "t(3)", "AR(0.9)", "seasonal AR", "GARCH")),
        *((null, 256) for null in ("GARCH", "long-memory volatility")),
    ],
)
def test_the_default_holds_its_size(test, null, n):
    p = pvalues(TESTS[test], null, n, PAIRS)
    least = 0.022 if test in ("Haugh", "Koch-Yang") else 0.032
    assert least <= np.mean(p <= 0.05) <= LIMIT
    assert np.mean(p <= 0.01) <= 0.019


def test_the_size_test_covers_every_registered_test():
    assert {test.name for test in TESTS.values()} == set(_core.TESTS)


@pytest.mark.parametrize("moments", [(0, 0), (2, 2)])
def test_clustered_volatility_breaks_the_papers_pvalue_but_not_the_default(moments):
    x, y = NULLS["GARCH"](1000, 1000, generator("garch")).reshape(2, 500, 1000)
    for calibration, low, high in (("asymptotic", 0.12, 1), ("auto", 0.02, 0.08)):
        options = {"moments": moments, "calibration": calibration}
        p = [tsdep.ecf_test(a, b, **options).pvalue for a, b in zip(x, y, strict=True)]
        assert low < np.mean(np.array(p) <= 0.05) < high


@pytest.mark.parametrize("test", ["spectral", "C(0,0)", "Hong", "Haugh", "Koch-Yang"])
@pytest.mark.parametrize("null", ["normal", "exponential", "AR(0.9)", "counts"])
def test_with_iid_residuals_strong_dependence_goes_far_below_the_floor_of_a_shift(test, null):
    series = NULLS[null](40, 500, generator("strong", null)).reshape(20, 2, 500)
    assert np.median([TESTS[test](x, x + y).pvalue for x, y in series]) < 1e-15


@pytest.mark.parametrize("test", TESTS)
def test_the_choice_of_calibration_does_not_look_at_the_dependence(test):
    # Reversing time removes a series' dependence on the other. It keeps its own traits exactly
    # where the length is a multiple of the blocks over which they are summed.
    for x in NULLS["GARCH"](15, 320, generator("choice")):
        options = {} if test == "spectral" else {"prewhiten": None}
        chosen = {TESTS[test](x, y, **options).calibration for y in (x, x[::-1])}
        assert len(chosen) == 1


@pytest.mark.parametrize("table", [0, 1, 3])
def test_hongs_tables_reproduce_for_normal_errors(table):
    rows = [cells for label, cells in tables.rows(table, tables.RUNS) if label.endswith("normal")]
    assert not any(cell.disagrees for cells in rows for cell in cells)
