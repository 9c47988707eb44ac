"""The command gives what the library gives, and stops on bad input with one message."""

import io
import json
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import tsdep
from tsdep import fdel
from tsdep._cli import main

PAIR = ("--x", "unemp", "--y", "realgdp")
CHANGES = (*PAIR, "--x-transform", "diff", "--y-transform", "logdiff")
MACRO = tsdep.datasets.us_macro()
X = MACRO["unemp"].diff().rename("change in unemp")
Y = np.log(MACRO["realgdp"]).diff().rename("log change in realgdp")

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")


@pytest.fixture(autouse=True)
def _macro_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    MACRO.to_csv("macro.csv")


@pytest.fixture
def run(capsys):
    def run(*arguments):
        try:
            status = main(arguments)
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def as_json(run):
    def as_json(*arguments):
        status, out, err = run(*arguments, "--json")
        assert status == 0, err
        return json.loads(out)

    return as_json


CALLS = {
    "analyze": lambda: tsdep.analyze(X, Y),
    "analyze --level 0.01": lambda: tsdep.analyze(X, Y, level=0.01),
    "nbls": lambda: tsdep.nbls(Y, X),
    "nbls --power 2 --bandwidth 9 --method instrumented": lambda: tsdep.nbls(
        Y, X, power=2, bandwidth=9, method="instrumented"
    ),
    "test": lambda: tsdep.spectral_test(X, Y),
    "test --method ecf --moments 2 2": lambda: tsdep.ecf_test(X, Y, moments=(2, 2)),
    "test --method hong --kernel parzen --bandwidth 5 --direction y_leads": lambda: tsdep.hong_test(
        X, Y, kernel="parzen", bandwidth=5, direction="y_leads"
    ),
    "test --method haugh --max-lag 4": lambda: tsdep.haugh_test(X, Y, max_lag=4),
    "test --method koch-yang --span 2 --calibration shift": lambda: tsdep.koch_yang_test(
        X, Y, span=2, calibration="shift"
    ),
}
ONE_SERIES_CALLS = {
    "memory": tsdep.local_whittle,
    "memory --method exact-local-whittle --bandwidth 20": lambda x: tsdep.local_whittle(
        x, exact=True, bandwidth=20
    ),
    "memory --method whittle --ar 1": lambda x: tsdep.whittle(x, tsdep.ARFIMA(1)),
    "memory --method whittle --model fgn": lambda x: tsdep.whittle(x, tsdep.FGN()),
    "fdel --lags 2": lambda x: fdel.fit(x, fdel.autocorrelation([1, 2])),
    "fdel --method whittle --ar 0": lambda x: fdel.fit(x, fdel.whittle_score(tsdep.ARFIMA())),
    "fdel --method spectral-distribution --frequencies 1 2": lambda x: fdel.fit(
        x, fdel.spectral_distribution([1, 2])
    ),
    "fdel --method white-noise --lags 3": lambda x: fdel.white_noise_test(x, lags=3),
    "fdel --method goodness-of-fit --model arma --calibration asymptotic": lambda x: (
        fdel.goodness_of_fit(x, tsdep.ARMA("auto"), calibration="asymptotic")
    ),
}


@pytest.mark.parametrize("line", CALLS)
def test_a_command_on_two_series_prints_the_result_of_the_library(as_json, line):
    command, *flags = line.split()
    assert as_json(command, "macro.csv", *CHANGES, *flags) == CALLS[line]().to_dict()


@pytest.mark.parametrize("line", ONE_SERIES_CALLS)
def test_a_command_on_one_series_prints_the_result_of_the_library(as_json, line):
    command, *flags = line.split()
    expected = ONE_SERIES_CALLS[line](MACRO["infl"]).to_dict()
    assert as_json(command, "macro.csv", "--x", "INFL", *flags) == expected


def test_text_is_the_default_and_nothing_else_is_said_of_a_clean_file(run):
    assert run("test", "macro.csv", *CHANGES) == (0, f"{tsdep.spectral_test(X, Y)}\n", "")


def test_rows_are_put_in_order_before_they_are_differenced(as_json, monkeypatch):
    saved = MACRO[::-1].to_csv(sep=";", decimal=",").encode("utf-16")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(saved)))
    assert as_json("test", "-", *CHANGES) == tsdep.spectral_test(X, Y).to_dict()


def test_the_only_series_of_a_file_needs_no_name(as_json):
    MACRO["infl"].to_csv("one.csv")
    assert as_json("memory", "one.csv")["d"] == tsdep.local_whittle(MACRO["infl"]).d


def test_a_gap_is_refused_by_its_line_or_handled_as_asked(run, as_json):
    MACRO.assign(unemp=MACRO["unemp"].mask(np.arange(203) == 50)).to_csv("gap.csv")
    status, _, err = run("test", "gap.csv", *CHANGES)
    assert status == 2
    assert "line 52" in err
    assert "--missing" in err
    assert as_json("test", "gap.csv", *CHANGES, "--missing", "drop")["nobs"] == 200
    assert as_json("test", "gap.csv", *CHANGES, "--missing", "interpolate")["nobs"] == 202


def test_levels_bring_a_warning_and_the_flag_that_mends_them(run):
    status, out, err = run("test", "macro.csv", *PAIR, "--json")
    assert status == 0
    assert json.loads(out)["warnings"]
    assert "nonstationary" in err
    assert "--transform" in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("test absent.csv --x a --y b", "cannot read 'absent.csv'"),
        ("test . --x a --y b", "cannot read"),
        ("test macro.csv --x unemployment --y m1", "Did you mean 'unemp'? The columns are"),
        ("test macro.csv --x quarter --y m1", "'1959Q1' on line 2"),
        ("test macro.csv --x infl --y m1 --transform logdiff", "positive values"),
        ("test macro.csv --x infl --y m1 --max-lag 3", "--max-lag does not apply"),
        ("test macro.csv --x infl --y m1 --method haugh --max-lag 9999", "9999"),
        ("test macro.csv --x infl --y m1 --bandwidth nan", "bandwidth"),
        ("test macro.csv --x infl --y m1 --encoding klingon", "not an encoding"),
        ("test macro.csv --x infl --y m1 --sheet 2", "--sheet"),
        ("test macro.csv --x infl --y m1 --html macro.csv", "would overwrite"),
        ("test macro.csv --x infl --y m1 --html no/such.html", "existing folder"),
        ("test macro.csv --x infl --y m1 --plot a.doc", ".png"),
        ("memory macro.csv", "choose a column with --x"),
        ("memory macro.csv --x infl --ar 1", "--ar does not apply"),
        ("memory macro.csv --x infl --method spurious --plot a.png", "no picture"),
        ("fdel macro.csv --x infl --lags 0", "--lags is 0"),
        ("fdel macro.csv --x infl --method spectral-distribution", "needs --frequencies"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, arguments, message):
    status, out, err = run(*arguments.split())
    assert (status, out) == (2, "")
    errors = [line for line in err.splitlines() if not line.startswith("tsdep: note:")]
    assert len(errors) == 1
    assert errors[0].startswith("tsdep: error: ")
    assert message in errors[0]
    assert os.listdir() == ["macro.csv"]


def test_a_page_and_a_picture_are_written_beside_the_text(run, tmp_path):
    pytest.importorskip("matplotlib")
    status, out, _ = run("test", "macro.csv", *CHANGES, "--html", "a.html", "--plot", "a.png")
    assert (status, out) == (0, f"{tsdep.spectral_test(X, Y)}\n")
    assert (tmp_path / "a.html").read_text("utf-8") == tsdep.spectral_test(X, Y).to_html()
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("command", sorted({line.split()[0] for line in CALLS | ONE_SERIES_CALLS}))
def test_each_command_has_help_with_an_example(run, command):
    status, out, _ = run(command, "--help")
    assert status == 0
    assert f"example:\n  tsdep {command} " in out
    assert command in run("--help")[1]


def test_the_version_is_that_of_the_library(run):
    assert run("--version") == (0, f"tsdep {tsdep.__version__}\n", "")


def test_names_in_other_scripts_work_under_an_ascii_locale():
    pd.DataFrame({"цена": MACRO["infl"]}).to_csv("names.csv")
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "tsdep", "memory", "names.csv", "--x", "цена"]
    done = subprocess.run(command, env=ascii_only, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert b"long memory" in done.stdout


def test_importing_the_library_or_its_command_loads_neither_pandas_nor_matplotlib():
    code = "import sys, tsdep, tsdep._cli; print({'pandas', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
