"""One series, cleaned."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._cleaning.record import Cleaning
from tsdep._cleaning.request import read_to_clean
from tsdep._docs import documented
from tsdep._errors import emit
from tsdep._input.seasons import Seasons
from tsdep._options import Floats, MissingOrMask
from tsdep._output.plots.series import plot_cleaning
from tsdep._output.result import plain
from tsdep._output.summary import Summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@documented
@dataclass(frozen=True, eq=False)
class Cleaned(Cleaning):
    """The result of ``clean``: a series' surprises, and what was taken out to find them.

    Attributes
    ----------
    shocks : numpy.ndarray or pandas.Series
        The surprises, as normal scores with variance 1.
    $inherited
    nobs : int
        The number of values that were not missing.
    $field.warnings

    Examples
    --------
    >>> import numpy as np
    >>> import tsdep
    >>> x = tsdep.simulate.arfima(400, rng=0) + 5 * (np.arange(400) >= 250)
    >>> tsdep.clean(x).level_breaks
    (250,)
    """

    nobs: int
    warnings: tuple[str, ...]
    _shocks: Floats = field(repr=False)
    _values: Floats = field(repr=False)
    _index: Any = field(repr=False)

    @property
    @documented
    def shocks(self) -> Any:
        """The surprises, as normal scores with variance 1.

        They are a pandas series where the input had an index. They are NaN where the input is
        missing, and 0 where it stands still or has too short a past.

        Examples
        --------
        $example.climate
        >>> tsdep.clean(sea).shocks.index.equals(sea.index)
        True
        """
        if self._index is None:
            return self._shocks
        import pandas as pd

        return pd.Series(self._shocks, self._index, name=self.name, copy=True)

    @documented
    def to_dict(self) -> dict[str, Any]:
        """Give the fields and the shocks as plain JSON types.

        Returns
        -------
        dict
            By name, with None for NaN.

        Examples
        --------
        $example.climate
        >>> len(tsdep.clean(sea).to_dict()["shocks"])
        452
        """
        return super().to_dict() | {"shocks": plain(self._shocks)}

    @documented
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the series with its breaks, above its shocks.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw the shocks alone, in place of a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes of the shocks.

        Examples
        --------
        $example.climate
        >>> figure = tsdep.clean(sea).plot().figure
        """
        return plot_cleaning(ax, self._index, self._values, self._shocks, self.breaks, self.name)

    def _summary(self) -> Summary:
        paragraph = (
            f"To find the surprises in {self.name}, tsdep {self._words()}. It then took out what "
            "the series' own past predicts. What is left is in `shocks`, as normal scores."
        )
        facts = [
            ("transform", self.transform),
            ("periods", ", ".join(f"{p:.6g} rows" for p in self.periods) or "none"),
            ("breaks", ", ".join(self._break_labels.values()) or "none"),
            ("observations", f"{self.nobs:,}"),
        ]
        return Summary(f"The surprises in {self.name}", [paragraph], facts, warnings=self.warnings)


@documented
def clean(
    x: ArrayLike, *, seasons: Seasons = "auto", given: Any = None, missing: MissingOrMask = "raise"
) -> Cleaned:
    """Take out of a series all that the calendar, its own past and given series predict.

    That is a trend, breaks in the level and the variance, seasons in the mean, the variance and the
    shape, and autocorrelation. What is left are its surprises, or shocks. Independent series stay
    independent when each is cleaned.

    Parameters
    ----------
    $argument.series
    $argument.seasons
    $argument.given
    $argument.missing_or_mask

    Returns
    -------
    Cleaned
        The shocks, and a record of what was taken out.

    Raises
    ------
    InputError
        If an option is out of range, or the series has under 20 values, is not finite, has gaps
        that ``missing`` does not allow, or has no surprises, as a line or a pure cycle has none.

    Warns
    -----
    $warning.rows

    Examples
    --------
    $example.climate
    >>> cleaned = tsdep.clean(sea)
    >>> cleaned.periods
    (12,)
    >>> print(f"{sea.autocorr(12):.2f} before, {cleaned.shocks.autocorr(12):.2f} after")
    0.72 before, 0.00 after
    """
    sample, request = read_to_clean({"x": x}, given, seasons, missing)
    (values,), (name,) = sample.values, sample.names
    shocks, raw = _core.clean(values, name, request.options)
    rest = {"_shocks": shocks, "_values": values.copy(), "_index": sample.index}
    rest |= {"nobs": int(np.count_nonzero(~np.isnan(values))), "warnings": emit(sample.notes)}
    return Cleaned._of(request.fields(name, raw) | rest)
