"""analyze, alone and in a screen, and screens of panels that are not white or not whole."""

import contextlib
import io

import numpy as np
import scipy.fft
from statsmodels.tsa.stattools import grangercausalitytests

import tsdep
from bench.montecarlo import generator
from bench.nulls import garch
from bench.speed.screen import inverse_ffts
from bench.timing import compare


def run(quick: bool) -> None:
    rng = generator("analyze speed")
    pair = rng.standard_normal((1000, 2))

    def granger() -> None:
        with contextlib.redirect_stdout(io.StringIO()):
            grangercausalitytests(pair, 11)
            grangercausalitytests(pair[:, ::-1], 11)

    compare("analyze, n = 1000", lambda: tsdep.analyze(*pair.T), "Granger", granger, faster=30)
    x, y = rng.standard_normal((2, 2**16 if quick else 2**20))
    compare(
        f"analyze, n = {len(x)}",
        lambda: tsdep.analyze(x, y),
        "one FFT",
        lambda: scipy.fft.rfft(x),
        within=25,
    )

    few = rng.standard_normal((2048, 64))
    peer = inverse_ffts(64 * 63 // 2, 2048)
    compare(
        "analyze of 64 series of 2048",
        lambda: tsdep.screen(few, test="analyze"),
        "SciPy",
        peer,
        within=2,
    )

    white, returns = rng.standard_normal((2048, 400)), garch(400, 2048, rng).T
    ragged = np.where(np.arange(2048)[:, None] < rng.integers(1000, size=400), np.nan, white)
    for label, data, within in (("GARCH", returns, 2.5), ("ragged, masked", ragged, 3)):
        compare(
            f"400 series of 2048, {label}",
            lambda data=data: tsdep.screen(data, missing="mask"),  # type: ignore[misc]
            "white and whole",
            lambda: tsdep.screen(white),
            within=within,
        )
