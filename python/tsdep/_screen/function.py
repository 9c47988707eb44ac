"""The screen function."""

from typing import Any

from tsdep import _core
from tsdep._errors import InputError, emit
from tsdep._independence.settings import checked_settings
from tsdep._input.gaps import MISSING
from tsdep._input.panel import choose_columns, read_panel, require_within_limits
from tsdep._options import choice, optional_real
from tsdep._screen.progress import Progress, progress_reporter
from tsdep._screen.result import ScreenResult


def screen(
    data: Any,
    *,
    test: str = "spectral",
    against: Any = None,
    adjust: str | None = "fdr_bh",
    threshold: float | None = None,
    executor: Any = None,
    progress: bool | Progress | None = None,
    missing: str = "raise",
    **test_options: Any,
) -> ScreenResult:
    """Test many pairs of series, and adjust the p-values for their number.

    `data` has time down the rows and a series in each column. `test` is "spectral", "ecf", "hong",
    "haugh" or "koch_yang", and `test_options` are that function's. Each entry of the result equals
    the pair function's, on the rows that the two columns share. A column that cannot be tested is
    listed in `.failed`, and the rest go on.

    `against` names the columns to test all others against, by label or position, or holds further
    series. `adjust` is "fdr_bh", "fdr_by", "holm" or None. With a `threshold`, only the pairs whose
    adjusted p-value is at most that are kept, and their values stay exact.

    `executor` is a concurrent.futures executor or a dask.distributed Client. `progress` is True or
    False, None for a bar on long runs in a terminal or notebook, or a function of (done, total).
    """
    test = choice("test", "koch_yang" if test == "koch-yang" else test, tuple(_core.TESTS))
    choice("adjust", adjust, ("fdr_bh", "fdr_by", "holm", "none", None))
    options = _with_defaults(test, test_options)
    request: dict[str, Any] = {
        "test": test,
        "settings": checked_settings(options),
        "adjust": adjust or "none",
        "threshold": optional_real("threshold", threshold),
        "drop_missing": choice("missing", missing, MISSING) == "drop",
    }
    require_within_limits(data, against is None and threshold is None)
    panel = read_panel(data)
    rows = len(panel.labels)
    chosen = [] if against is None else choose_columns(panel, against)
    if missing == "interpolate":
        panel.interpolate()
    request.update(against=chosen, names=panel.names(), excluded=panel.unreadable)
    with progress_reporter(progress) as report:
        if executor is None:
            raw = _core.screen(panel.series, request, report)
        else:
            from tsdep._screen.executors import run_on

            raw = run_on(executor, panel.series, request, report)
    return ScreenResult(
        test=test,
        options=options,
        adjust=adjust,
        threshold=threshold,
        names=tuple(panel.labels[:rows]),
        against=tuple(panel.labels[i] for i in chosen) or None,
        tested=raw["tested"],
        symmetric=raw["symmetric"],
        nobs=panel.series.shape[1],
        failed={panel.labels[i]: reason for i, reason in raw["failed"].items()},
        warnings=emit(panel.notes, raw["warnings"]),
        _pairs=raw["pairs"],
        _labels=tuple(panel.labels),
        _with_gaps=tuple(panel.labels[i] for i in raw["with_gaps"]),
    )


def _with_defaults(test: str, given: dict[str, Any]) -> dict[str, Any]:
    defaults: dict[str, Any] = _core.TESTS[test]["defaults"]
    for name in given.keys() - defaults.keys():
        raise InputError(f"{test}_test has no option {name!r}; it has {', '.join(defaults)}")
    return defaults | given
