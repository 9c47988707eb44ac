"""The screen function."""

from typing import Any, Literal

import numpy as np

from tsdep import _core
from tsdep._cleaning.request import Request
from tsdep._errors import InputError, emit
from tsdep._independence.settings import checked_settings
from tsdep._input.against import choose_columns
from tsdep._input.gaps import MISSING
from tsdep._input.given import given_series
from tsdep._input.panel import Panel, append, read_panel, require_within_limits
from tsdep._input.series import printable
from tsdep._options import MissingOrMask, choice, optional_real, real_number
from tsdep._screen.progress import Progress, progress_reporter
from tsdep._screen.result import Adjustment, ScreenResult, Test

_ANALYZE_DEFAULTS: dict[str, Any] = {"level": 0.05, "seasons": "auto", "max_lag": None}


def screen(
    data: Any,
    *,
    test: Literal[Test, "koch-yang"] = "spectral",
    against: Any = None,
    given: Any = None,
    adjust: Adjustment | None = "fdr_bh",
    threshold: float | None = None,
    executor: Any = None,
    progress: bool | Progress | None = None,
    missing: MissingOrMask = "raise",
    **test_options: Any,
) -> ScreenResult:
    """Test many pairs of series, and adjust the p-values for their number.

    `data` has time down the rows and a series in each column. `test` is "analyze", which is the
    one for real data, or "spectral", "ecf", "hong", "haugh" or "koch_yang". `test_options`, `given`
    and `missing` are that function's, and each entry of the result equals its answer. A column that
    cannot be tested is listed in `.failed`, and the rest go on.

    `against` names the columns to test all others against, by label, position or mask, or holds
    further series.
    `adjust` is "fdr_bh", "fdr_by", "holm" or None. With a `threshold`, only the pairs whose
    adjusted p-value is at most that are kept, and their values stay exact.

    `executor` is a concurrent.futures executor or a dask.distributed Client. `progress` is True or
    False, None for a bar on long runs in a terminal or notebook, or a function of (done, total).
    """
    test = "koch_yang" if test == "koch-yang" else test
    choice("test", test, ("analyze", *_core.TESTS))
    choice("adjust", adjust, ("fdr_bh", "fdr_by", "holm", "none", None))
    options = _with_defaults(test, test_options)
    request: dict[str, Any] = {
        "test": test,
        "settings": _checked(test, options),
        "adjust": adjust or "none",
        "threshold": optional_real("threshold", threshold),
        "drop_missing": choice("missing", missing, MISSING) == "drop",
    }
    require_within_limits(data, against is None and threshold is None)
    panel = read_panel(data)
    rows = len(panel.labels)
    chosen = [] if against is None else choose_columns(panel, against, missing == "mask")
    drivers = _append_given(panel, given, missing == "mask")
    if missing == "mask":
        panel.add_skipped_dates()
    if missing == "interpolate":
        panel.interpolate()
    seasons = options.get("seasons", "auto" if options.get("clean") else None)
    cleaning = Request(
        panel.index, list(panel.series[len(panel.labels) :]), drivers, seasons, missing
    )
    panel.series = panel.series[: len(panel.labels)]
    # Further series are not in the matrices' rows, and their own links would only ease the
    # adjustment. The single tests have always paired them too.
    request["within_against"] = test != "analyze" or len(panel.labels) == rows
    request.update(
        cleaning=cleaning.options, against=chosen, names=panel.names(), excluded=panel.unreadable
    )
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
        given=cleaning.given,
        _step=cleaning.step,
        _with_gaps=tuple(panel.labels[i] for i in raw["with_gaps"]),
    )


def _with_defaults(test: str, chosen: dict[str, Any]) -> dict[str, Any]:
    if test == "analyze":
        function, defaults = test, _ANALYZE_DEFAULTS
    else:
        function, defaults = f"{test}_test", _core.TESTS[test]["defaults"] | {"clean": False}
    for name in chosen.keys() - defaults.keys():
        raise InputError(f"{function} has no option {name!r}; it has {', '.join(defaults)}")
    return defaults | chosen


def _checked(test: str, options: dict[str, Any]) -> dict[str, Any]:
    if test != "analyze":
        return checked_settings(options)
    level = real_number("level", options["level"])
    return checked_settings({"level": level, "max_lag": options["max_lag"]})


def _append_given(panel: Panel, given: Any, keep_all: bool) -> list[str]:
    """Their values become the last rows of the panel's series, beyond its labels."""
    names: list[str] = []
    for argument, series in given_series(given).items():
        own = getattr(series, "name", None)
        names.append(printable(own) if own not in (None, "") else argument)
        added = append(
            panel, series if hasattr(series, "shape") else np.array(series), argument, keep_all
        )
        if len(added) != 1 or added[0] in panel.unreadable:
            raise InputError(panel.unreadable.get(added[0], f"{argument} is not one series"))
    del panel.labels[len(panel.labels) - len(names) :]
    return names
