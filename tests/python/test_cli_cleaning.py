import json

import numpy as np
import pandas as pd
import pytest

import tsdep
from tsdep._cli import main

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")


@pytest.fixture
def table(rng):
    days = pd.date_range("2021", periods=400, name="date")
    a, b, c, heat = rng.standard_normal((4, 400)).round(4)
    week = 3.0 * (days.day_of_week == 5)
    frame = pd.DataFrame({"a": a + heat + week, "b": b + np.roll(a, 9) + week, "c": c + heat}, days)
    return frame.assign(heat=heat).round(4).drop(days[[50, 51, 200]])


@pytest.fixture
def run(table, tmp_path, capsys):
    table.to_csv(tmp_path / "shops.csv")

    def run(line):
        command, *flags = line.split()
        status = main([command, str(tmp_path / "shops.csv"), "--json", *flags])
        out, err = capsys.readouterr()
        return json.loads(out) if status == 0 else err

    return run


def test_clean_prints_the_result_of_the_library(run, table):
    expected = tsdep.clean(table["a"], seasons=["1W", 30], given=table["heat"], missing="mask")
    assert run("clean --x a --seasons 1W 30 --given heat --missing mask") == expected.to_dict()


def test_analyze_takes_seasons_lags_given_series_and_masks(run, table):
    found = run("analyze --x a --y b --max-lag 12 --given heat --missing mask")
    expected = tsdep.analyze(
        table["a"], table["b"], max_lag=12, given=table["heat"], missing="mask"
    )
    assert found == expected.to_dict()
    assert (found["periods"], found["peak_lag"], found["given"]) == ([[7], [7]], -9, ["heat"])
    assert run("analyze --x a --y b --seasons none")["periods"] == [[], []]
    assert "alone" in run("analyze --x a --y b --seasons none 7")


def test_a_single_test_cleans_and_allows_for_a_column(run, table):
    expected = tsdep.hong_test(table["a"], table["c"], clean=True, given=table["heat"])
    assert run("test --x a --y c --method hong --clean --given heat") == expected.to_dict()


def test_a_screen_runs_analyze_and_leaves_the_given_column_out(run, table):
    found = run("screen --method analyze --given heat --missing mask --threshold 0.001")
    assert (found["names"], found["pairs"]["main_leader"]) == (["a", "b", "c"], ["x"])
    assert "--kernel does not apply" in run("screen --method analyze --kernel parzen")
    assert "--seasons does not apply" in run("screen --method hong --seasons 7")
