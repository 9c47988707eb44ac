"""The default calibration beside the chi-square limit, and at the length where simulation ends."""

from bench.montecarlo import print_table
from bench.size.fdel import WHITE, measure

GAUSSIAN = [("white noise", "normal"), ("known spectrum", "MA(0.5)"), ("model", "d = 0.4")]
COLUMNS = [(n, method) for n in (128, 512) for method in ("asymptotic", "auto")]
# Where each test first takes its limit law, and the processes on which it does so there.
LONG = {
    "white noise": (8192, list(WHITE)),
    "known spectrum": (8192, ["normal", "AR(0.9)", "d = 0.4"]),
    "model": (20_000, ["normal", "AR(0.9)", "d = 0.4"]),
}


def run(quick: bool) -> None:
    batches = 1 if quick else 20
    print("Percent rejected at 5% / 1%, and at 0.1% for white noise.\n")
    print_table(
        ["test", "process", *(f"n = {n}, {method}" for n, method in COLUMNS)],
        [
            [*case, *(measure(*case, n, batches, calibration=method) for n, method in COLUMNS)]
            for case in GAUSSIAN
        ],
    )
    print_table(
        ["test", "process", "n", "auto"],
        [
            # The rare Gaussian series that fails the check of its innovations is still simulated.
            [test, null, str(n), measure(test, null, n, batches, calibration="auto")]
            for test, (n, nulls) in LONG.items()
            for null in nulls
        ],
    )
