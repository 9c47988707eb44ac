"""The screen function."""

from typing import Any, Literal

import numpy as np

from tsdep import _core
from tsdep._cleaning.request import Request
from tsdep._docs import documented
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


@documented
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

    Each entry of the result equals the answer of the test's own function on that pair. A column
    that cannot be tested is listed in ``failed``, and the rest go on.

    Parameters
    ----------
    data : array_like, table or dict of series
        Time down the rows, and a series in each column. The series of a dict are joined on all
        their dates. Series may start late or end early.
    test : {"spectral", "analyze", "ecf", "hong", "haugh", "koch_yang", "koch-yang"}
        ``"analyze"`` is the one for real data, since it cleans each series. The five single tests
        are much faster, but take a shared season for a link unless they get ``clean=True``. The
        last two names are one test.
    against : labels, positions, mask or series, optional
        The columns to take as y against all the others, or further series with a value for each
        row. By default every pair of columns is tested.
    $argument.given
    adjust : {"fdr_bh", "fdr_by", "holm", "none"} or None
        How to allow for the number of pairs. ``"fdr_bh"`` is Benjamini and Hochberg's false
        discovery rate, and ``"fdr_by"`` Benjamini and Yekutieli's, which holds under any dependence
        between the tests. ``"holm"`` bounds the chance of any false discovery. ``"none"`` and None
        leave the p-values as they are.
    threshold : float, optional
        Keep only the pairs whose adjusted p-value is at most this; their values stay exact. Over
        ``10^8`` pairs need one.
    executor : concurrent.futures.Executor or dask.distributed.Client, optional
        Where to run the work, with the same result. One machine needs none, since a screen uses all
        its cores.
    progress : bool or callable, optional
        Whether to show a bar, or a function to call with the pairs done and their total. By default
        a long run shows one in a terminal or a notebook.
    missing : {"raise", "interpolate", "drop", "mask"}
        What to do with missing values inside a column. ``"raise"`` lists it in ``failed``.
        ``"interpolate"`` draws a straight line across each gap, and ``"drop"`` closes the gaps up,
        pair by pair. With ``"mask"`` a gap keeps its place in time, and each series is prepared
        once, on all its own values, which is far faster where their spans differ.
    **test_options
        The other options of the test's function, such as ``max_lag`` or ``kernel``.

    Returns
    -------
    ScreenResult
        Matrices of the results, and a table of the pairs through ``to_frame``.

    Raises
    ------
    InputError
        If an option is out of range or not the test's, the data are no table, or the result would
        hold too many pairs.

    Warns
    -----
    DataWarning
        If columns or pairs could not be tested, or rows were lost, filled in or reordered.
    AssumptionWarning
        If columns that are not cleaned have seasons or breaks, or the floor of the shift
        calibration hides every discovery.
    TsdepWarning
        Each kind that the test itself gives comes once, with the columns that it concerns.

    Examples
    --------
    $example.panel
    >>> result = tsdep.screen(data, test="analyze", threshold=0.05)
    >>> result.to_frame()[["x", "y", "peak_lag", "main_leader"]].to_dict("records")
    [{'x': 'a', 'y': 'c', 'peak_lag': -1, 'main_leader': 'x'}]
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
