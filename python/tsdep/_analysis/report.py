"""From two series to an answer, in one call."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._analysis import picture, wording
from tsdep._analysis.findings import Check, Findings
from tsdep._errors import emit
from tsdep._input.series import read_series
from tsdep._options import real_number, tidy
from tsdep._output import html
from tsdep._output.summary import Summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Report(Findings):
    """What analyze() found. Each pair of values is for x, then y.

    `pvalue` tests independence, and allows for all the `checks`. `finding` is the key of the check
    that best explains a rejection at `level`, or None. `leader` is "x", "y", "both" or None, from
    the one-sided tests whose adjusted log p-values are in `lead_logpvalues`. `transforms` holds
    "none", "diff", "logdiff" or "detrend", and `memory` the local Whittle d after that.
    """

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The series and their dependence by lag, in four panels; on given axes, the main one."""
        return picture.plot_report(self, ax)

    def to_html(self) -> str:
        """One self-contained HTML page, with the picture if matplotlib is installed."""
        try:
            image = html.image(picture.as_svg(self), "The series, and their dependence by lag")
        except ImportError:
            image = html.paragraph("For a picture here, run: pip install matplotlib")
        return html.page(self._summary(), image)

    def _summary(self) -> Summary:
        return wording.summary(self)


def analyze(x: ArrayLike, y: ArrayLike, *, level: float = 0.05, missing: str = "raise") -> Report:
    """Are x and y related, how, and which one leads? Print the result for the answer in words.

    A series that looks nonstationary is differenced first (in logarithms if it is positive), with
    a NonstationarityWarning. Up to four tests look for linear, volatility and general dependence,
    and Holm's method joins them in one p-value. `level` is the p-value that counts as evidence.
    """
    level = real_number("level", level)
    sample = read_series({"x": x, "y": y}, missing)
    raw = _core.analyze(sample.values[0], sample.values[1], sample.names, level)
    raw["checks"] = {
        kind: Check(kind=kind, **fields | {"bandwidth": tidy(fields["bandwidth"])})
        for kind, fields in raw["checks"].items()
    }
    raw["lead_logpvalues"] = raw["lead_logpvalues"] and tuple(raw["lead_logpvalues"])
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    return Report(names=(sample.names[0], sample.names[1]), level=level, **raw)
