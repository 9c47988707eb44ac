"""From two series to an answer, in one call."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._analysis import picture, wording
from tsdep._analysis.findings import Check, Findings
from tsdep._cleaning.request import read_to_clean
from tsdep._docs import documented
from tsdep._errors import emit
from tsdep._input.seasons import Seasons
from tsdep._options import MissingOrMask, real_number, tidy, whole_number
from tsdep._output import html
from tsdep._output.summary import Summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@documented
@dataclass(frozen=True, eq=False)
class Report(Findings):
    """What ``analyze`` found. Print it for the answer in words. Each pair is for x, then y.

    Attributes
    ----------
    $field.names
    pvalue : float
        The p-value of the hypothesis that the series are independent. It allows for all the checks.
    $field.logpvalue
    level : float
        The p-value that counted as evidence.
    finding : {"linear", "volatility", "spectral", "general"} or None
        The check that best explains a rejection, or None if ``pvalue`` is over ``level``.
    leader : {"x", "y", "both"} or None
        The series whose past is linked to the other's present. A lead is not a cause.
    lead_logpvalues : pair of float, or None
        The adjusted log p-values of the one-sided tests that x leads and that y leads, if those
        were run.
    checks : dict of str to Check
        Each test by its kind. One that cannot apply is left out.
    transforms : pair of str
        How each series was made stationary: "none", "diff", "logdiff" or "detrend".
    memory : pair of float
        The local Whittle estimate of d for each series, as tested.
    memory_stderr : pair of float
        The standard errors of those.
    $field.nobs
    $field.warnings
    periods : pair of tuple of float
        The seasons that were taken out of each series, in rows.
    peak_lag : int
        Where the link is strongest, by the finding's check or else by the linear one. It is
        positive where y is ahead.
    delay : pandas.Timedelta or None
        The same as a span of time, or None without dates.
    effect : float or None
        The correlation of the two series' shocks at that lag. It is near 0 for a link that is not
        linear.
    effect_interval : pair of float, or None
        Its 95% interval, which allows for the choice of the lag.
    main_leader : {"x", "y"} or None
        The series that leads clearly more than the other, if either does.
    max_lag : int
        The longest delay that was looked for, in rows.
    given : tuple of str
        The names of the series that were allowed for.
    cleaning : pair of Cleaning, or None
        All that was taken out of each series.

    Notes
    -----
    ``effect``, ``effect_interval`` and ``cleaning`` are None only in reports that release 0.1.0
    stored.

    Examples
    --------
    $example.macro
    >>> report = tsdep.analyze(jobless, growth)
    >>> report.finding, report.peak_lag, round(report.effect, 2)
    ('linear', 0, -0.5)
    >>> [round(end, 2) for end in report.effect_interval]
    [-0.61, -0.39]
    """

    @documented
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the series and their dependence by lag, in four panels.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw the lags of the main check alone, in place of a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The given axes, or else the panel of the correlations.

        Examples
        --------
        $example.macro
        >>> figure = tsdep.analyze(jobless, growth).plot().figure
        """
        return picture.plot_report(self, ax)

    @documented
    def to_html(self) -> str:
        """Give the report as a web page, with the picture if matplotlib is installed.

        Returns
        -------
        str
            One self-contained HTML page.

        Examples
        --------
        $example.macro
        >>> "Are unemp and realgdp related?" in tsdep.analyze(jobless, growth).to_html()
        True
        """
        try:
            wide, narrow = picture.as_svg(self), picture.as_svg(self, narrow=True)
            image = html.image(wide, narrow, "The series, and their dependence by lag")
        except ImportError:
            image = html.paragraph("For a picture here, run: pip install matplotlib")
        return html.page(self._summary(), image)

    def _summary(self) -> Summary:
        return wording.summary(self)


@documented
def analyze(
    x: ArrayLike,
    y: ArrayLike,
    *,
    level: float = 0.05,
    seasons: Seasons = "auto",
    max_lag: int | None = None,
    given: Any = None,
    missing: MissingOrMask = "raise",
) -> Report:
    """Find out whether two series are related, how, and which one leads.

    It takes series as they come, and needs no choice of test or model. Each is first cleaned alone,
    as by ``clean``. Up to four tests then look for linear dependence, linked volatility and
    dependence of any shape, and Holm's method joins them in one p-value.

    Parameters
    ----------
    $argument.pair
    level : float, default 0.05
        The p-value that counts as evidence, for the finding and the leader.
    $argument.seasons
    max_lag : int, optional
        The longest delay to look for, in rows; by default about n / 8. Short lags weigh most, so a
        long range costs them little.
    $argument.given
    $argument.missing_or_mask

    Returns
    -------
    Report
        Print it for the answer in words.

    Raises
    ------
    InputError
        If an option is out of range, or a series has under 20 values, has no surprises, is not
        finite, or has gaps that ``missing`` does not allow.

    Warns
    -----
    NonstationarityWarning
        If a series wanders. It is then differenced, and the answer is about its changes.
    ConvergenceWarning
        If a fit of the spectral check ends at a bound or does not converge.
    DataWarning
        If rows were lost, filled in or reordered, if under 50 are left, or if volatility cannot be
        tested.

    See Also
    --------
    tsdep.screen : The same for many pairs, with ``test="analyze"``.
    tsdep.cointegration.test : For a link between levels.

    Examples
    --------
    $example.delayed
    >>> report = tsdep.analyze(x, y)
    >>> report.finding, report.leader, report.peak_lag
    ('linear', 'y', 2)

    A common driver makes a link, until it is given:

    >>> market, u, v = tsdep.simulate.arfima(1000, size=3, rng=0)
    >>> tsdep.analyze(market + u, market + v).pvalue < 1e-9
    True
    >>> round(tsdep.analyze(market + u, market + v, given=market).pvalue, 2)
    0.18
    """
    level = real_number("level", level)
    max_lag = None if max_lag is None else whole_number("max_lag", max_lag)
    sample, request = read_to_clean({"x": x, "y": y}, given, seasons, missing)
    values, names = sample.values, sample.names
    raw = _core.analyze(values[0], values[1], names, level, max_lag, request.options)
    raw["checks"] = {
        kind: Check._of(fields | {"kind": kind, "bandwidth": tidy(fields["bandwidth"])})
        for kind, fields in raw["checks"].items()
    }
    raw["cleaning"] = request.records(names, raw["cleaning"])
    raw["lead_logpvalues"] = raw["lead_logpvalues"] and tuple(raw["lead_logpvalues"])
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    return Report(
        names=(names[0], names[1]),
        level=level,
        periods=(raw["cleaning"][0].periods, raw["cleaning"][1].periods),
        delay=request.clock and request.clock.duration(raw["peak_lag"]),
        given=request.given,
        _index=None if sample.index is None else sample.index[-len(raw["_series"][0]) :],
        _step=request.step,
        **raw,
    )
