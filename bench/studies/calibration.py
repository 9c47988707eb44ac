"""The pair tests' size beyond the standard grid: other lengths, options and calibrations."""

import numpy as np

import tsdep
from bench.montecarlo import generator, print_table, size_cell
from bench.size.pairs import TESTS, Method, print_sizes
from bench.tables import hong, shao


def _shaos_models(runs: int) -> None:
    print(f"The spectral test on Shao's two models, {runs} runs\n")
    rows = []
    for model in shao.MODELS:
        for n in (64, 128, 1024):
            pairs = list(zip(*shao.null_pairs(model, n, runs), strict=True))
            cells = [
                size_cell([tsdep.spectral_test(x, y, calibration=name).pvalue for x, y in pairs])
                for name in ("auto", "asymptotic")
            ]
            rows.append([f"{model}, n = {n}", *cells])
    print_table(["", "default", "asymptotic"], rows)


def run(quick: bool) -> None:
    runs = 500 if quick else 2400
    _shaos_models(2 * runs)
    residual_tests = {name: test for name, test in TESTS.items() if name != "spectral"}
    for n in (100, 1000):
        nulls = ["normal", "exponential", "t(3)", "AR(0.9)", "MA(0.5)", "GARCH"]
        print_sizes(residual_tests, nulls, n, runs)
    others = {
        "Hong, arfima": Method("hong", {"prewhiten": "arfima"}),
        "C(0,0), arfima": Method("ecf", {"prewhiten": "arfima"}),
        "Hong, none": Method("hong", {"prewhiten": None}),
        "Hong, y leads": Method("hong", {"direction": "y_leads"}),
        "C(0,0), asymptotic": Method("ecf", {"calibration": "asymptotic"}),
    }
    for n in (100, 1000):
        print_sizes(others, ["d = 0.4", "d = -0.4", "AR(0.9)", "GARCH"], n, runs)
    x, y = hong.pairs(3, "normal", runs, generator("power"))
    p = np.array([tsdep.ecf_test(a, b, bandwidth=5).pvalue for a, b in zip(x, y, strict=True)])
    print(f"Power of C(0,0) at 5% under Hong's alternative 3, M = 5: {np.mean(p <= 0.05):.1%}")
