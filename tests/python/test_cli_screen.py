import io
import json

import numpy as np
import pandas as pd
import pytest

import tsdep
from tsdep._cli import main

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")

MACRO = tsdep.datasets.us_macro()


@pytest.fixture
def screen(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def screen(frame, *flags):
        frame.to_csv("table.csv")
        return main(["screen", "table.csv", *flags]), *capsys.readouterr()

    return screen


@pytest.mark.parametrize(
    ("flags", "columns", "options"),
    [
        ("", MACRO.columns, {}),
        ("--method koch-yang --max-lag 3", MACRO.columns, {"test": "koch_yang", "max_lag": 3}),
        ("--adjust holm --threshold 0.01", MACRO.columns, {"adjust": "holm", "threshold": 0.01}),
        ("--columns M1 cpi --against unemp", ["m1", "cpi", "unemp"], {"against": ["unemp"]}),
    ],
)
def test_the_command_prints_the_result_of_the_library(screen, flags, columns, options):
    status, out, _ = screen(MACRO, "--transform", "diff", "--json", *flags.split())
    assert status == 0
    assert json.loads(out) == tsdep.screen(MACRO[columns].diff()[1:], **options).to_dict()


def test_names_stay_text_in_csv_output(screen, rng):
    names = ["=1+1", "+a", "-b", "@SUM(A1)", "a;=2+2", "Zürich"]
    frame = pd.DataFrame(rng.standard_normal((80, 6)), columns=names)
    status, out, _ = screen(frame, "--csv", "-")
    assert status == screen(frame, "--csv", "pairs.csv")[0] == 0
    for pairs in (pd.read_csv(io.StringIO(out)), pd.read_csv("pairs.csv")):
        assert {*pairs["x"], *pairs["y"]} == {*("'" + name for name in names[:4]), *names[4:]}
        assert list(pairs["pvalue"]) == pytest.approx(
            list(tsdep.screen(frame).to_frame()["pvalue"])
        )
    assert '"a;=2+2"' in out


def test_an_empty_list_of_discoveries_is_a_header_alone(screen, rng):
    frame = pd.DataFrame(rng.standard_normal((80, 3)), columns=list("abc"))
    status, out, _ = screen(frame, "--threshold", "1e-9", "--csv", "-")
    assert (status, len(out.splitlines())) == (0, 1)


def test_a_column_that_cannot_be_tested_does_not_stop_the_rest(screen):
    frame = MACRO[["unemp", "infl", "m1"]].diff().assign(flat=1.5, city="Bern")
    frame.iloc[50, 2] = np.nan
    status, out, err = screen(frame, "--json")
    assert (status, sorted(json.loads(out)["failed"])) == (0, ["flat", "m1"])
    assert "'city'" in err
    assert "--missing" in err


def test_columns_of_one_name_are_told_apart_by_their_numbers(screen):
    frame = MACRO[["unemp", "infl"]].diff().set_axis(["v", "v"], axis=1)
    assert json.loads(screen(frame, "--json")[1])["names"] == ["v (column 2)", "v (column 3)"]


@pytest.mark.parametrize(
    ("frame", "flags", "message"),
    [
        (MACRO[["infl"]], "", "two or more columns"),
        (MACRO[["infl"]].assign(flat=2.5), "", "no pair could be tested"),
        (MACRO, "--json --csv -", "choose one"),
        (MACRO, "--csv table.csv", "would overwrite"),
    ],
)
def test_bad_input_exits_2(screen, frame, flags, message):
    status, out, err = screen(frame, *flags.split())
    assert (status, out) == (2, "")
    assert message in err
