"""The library's error and warnings."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class InputError(ValueError):
    """Bad data or an impossible option. The message names the argument, its value and the mend."""


class TsdepWarning(UserWarning):
    """The base of every warning that tsdep raises."""


class NonstationarityWarning(TsdepWarning):
    """A series wanders or trends, as prices do, and should be differenced."""


class ConvergenceWarning(TsdepWarning):
    """A fit did not converge, or ended at a bound."""


class AssumptionWarning(TsdepWarning):
    """The data contradict the theory behind a result."""


class DataWarning(TsdepWarning):
    """Rows were lost, filled in or reordered, or the data are otherwise odd."""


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
