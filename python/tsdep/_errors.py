"""The library's error and warnings."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class InputError(ValueError):
    """Bad data or an impossible option. The message names the argument, its value and the mend.

    Examples
    --------
    >>> import tsdep
    >>> try:
    ...     tsdep.simulate.fgn(100, hurst=2)
    ... except tsdep.InputError as error:
    ...     print(error)
    hurst is 2; give a value between 0 and 1
    """


class TsdepWarning(UserWarning):
    """The base of every warning that tsdep raises. A result keeps their text in ``warnings``.

    Examples
    --------
    To make any of them stop a script:

    >>> import warnings
    >>> import tsdep
    >>> macro = tsdep.datasets.us_macro()
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", tsdep.TsdepWarning)
    ...     try:
    ...         tsdep.hong_test(macro["realgdp"], macro["cpi"])
    ...     except tsdep.TsdepWarning as warning:
    ...         print(type(warning).__name__)
    NonstationarityWarning
    """


class NonstationarityWarning(TsdepWarning):
    """A series wanders or trends, as prices do, and should be differenced.

    Examples
    --------
    >>> import warnings
    >>> import tsdep
    >>> with warnings.catch_warnings(action="ignore", category=tsdep.NonstationarityWarning):
    ...     result = tsdep.smoothed_spectrum(tsdep.datasets.us_macro()["cpi"])
    >>> print(result.warnings[0][:23])
    cpi looks nonstationary
    """


class ConvergenceWarning(TsdepWarning):
    """A fit did not converge, or ended at a bound.

    Examples
    --------
    >>> import warnings
    >>> import numpy as np
    >>> import tsdep
    >>> x = np.diff(tsdep.simulate.arfima(500, rng=0))  # d is -1, beyond the model's range
    >>> with warnings.catch_warnings(action="ignore", category=tsdep.ConvergenceWarning):
    ...     tsdep.whittle(x, tsdep.ARFIMA()).at_bound
    ('d',)
    """


class AssumptionWarning(TsdepWarning):
    """The data contradict the theory behind a result.

    Examples
    --------
    >>> import warnings
    >>> import tsdep
    >>> with warnings.catch_warnings(action="ignore", category=tsdep.AssumptionWarning):
    ...     result = tsdep.local_whittle(tsdep.datasets.climate()["sea"])
    >>> print(result.warnings[0][:15])
    sea has a cycle
    """


class DataWarning(TsdepWarning):
    """Rows were lost, filled in or reordered, or the data are otherwise odd.

    Examples
    --------
    >>> import warnings
    >>> import tsdep
    >>> with warnings.catch_warnings(action="ignore", category=tsdep.DataWarning):
    ...     tsdep.periodogram([1, 3, None, 2, 5], missing="interpolate").warnings
    ('interpolation filled 1 missing value of x.',)
    """


# A warning as the core reports it: the name of its class, and the message.
Note = tuple[str, str]
_KINDS = {kind.__name__: kind for kind in TsdepWarning.__subclasses__()}


def note(kind: type[TsdepWarning], message: str) -> Note:
    return kind.__name__, message


def emit(*groups: Iterable[Note]) -> tuple[str, ...]:
    """Raise each note as a warning at the user's line, and return the messages for the result."""
    messages = []
    for group in groups:
        for kind, message in group:
            warnings.warn(message, _KINDS[kind], stacklevel=_first_level_outside())
            messages.append(message)
    return tuple(messages)


def _first_level_outside() -> int:
    level = 1
    frame: FrameType | None = sys._getframe(1)
    while frame is not None and frame.f_globals.get("__name__", "").partition(".")[0] == "tsdep":
        level += 1
        frame = frame.f_back
    return level
