"""The commands for memory and cointegration give what the library gives."""

import json

import numpy as np
import pandas as pd
import pytest

import tsdep
from tsdep import cointegration, fdel
from tsdep._cli import main

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")
FRAME = pd.DataFrame(np.arange(3600).reshape(3, -1).T % 12 / 9, columns=list("abc"))
FRAME += tsdep.simulate.arfima(1200, d=0.4, size=3, rng=0).T @ np.triu(np.ones((3, 3)))
A, B = FRAME["a"], FRAME["b"]


@pytest.fixture
def run(tmp_path):
    FRAME.to_csv(tmp_path / "data.csv", index=False)
    return lambda command, *flags: main([command, str(tmp_path / "data.csv"), *flags])


@pytest.mark.parametrize(
    ("line", "call"),
    [
        ("memory --x a --noise --shifts", lambda: tsdep.local_whittle(A, noise=True, shifts=True)),
        (
            "memory --x a --bandwidth bootstrap",
            lambda: tsdep.local_whittle(A, bandwidth="bootstrap"),
        ),
        ("memory --x a --seasons 12 7.5", lambda: tsdep.local_whittle(A, seasons=[12, 7.5])),
        ("memory --x a --seasons auto", lambda: tsdep.local_whittle(A, seasons="auto")),
        (
            "memory --x a --method exact-local-whittle --taper hc --detrend 1",
            lambda: tsdep.local_whittle(A, exact=True, taper="hc", detrend=1),
        ),
        (
            "memory --x a --method spurious --trim 0.05 --no-prewhiten",
            lambda: tsdep.spurious_memory_test(A, trim=0.05, prewhiten=False),
        ),
        ("cointegration --columns b a --power 2", lambda: cointegration.test(B, A, power=2)),
        (
            "cointegration --method rank --bandwidth 50",
            lambda: cointegration.rank(FRAME, bandwidth=50),
        ),
        ("nbls --y b --x a --method modified", lambda: tsdep.nbls(B, A, method="modified")),
        ("fdel --x a --taper 0.2", lambda: fdel.fit(A, fdel.autocorrelation([1]), taper=0.2)),
    ],
)
def test_a_command_prints_the_librarys_result(run, line, call, capsys):
    assert run(*line.split()) == 0
    assert capsys.readouterr().out == f"{call()}\n"
    assert run(*line.split(), "--json") == 0
    assert json.loads(capsys.readouterr().out).keys() == call().to_dict().keys()


def test_memory_has_a_picture(run, tmp_path):
    assert run("memory", "--x", "a", "--plot", str(tmp_path / "d.svg")) == 0
    assert "<svg" in (tmp_path / "d.svg").read_text()


@pytest.mark.parametrize(
    "line",
    [
        "memory --x a --method whittle --noise",
        "memory --x a --trim 0.1",
        "fdel --x a --method white-noise --taper 1",
    ],
)
def test_a_flag_that_the_method_would_ignore_is_refused(run, line, capsys):
    assert run(*line.split()) == 2
    assert "does not apply" in capsys.readouterr().err
