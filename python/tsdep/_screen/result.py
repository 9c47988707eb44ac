"""The result of a screen."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tsdep import _core
from tsdep._docs import documented
from tsdep._errors import InputError
from tsdep._options import Floats
from tsdep._output.plots.screen import plot_heat_map
from tsdep._output.result import Result, plain
from tsdep._output.step import Step
from tsdep._output.summary import Summary
from tsdep._screen import wording

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

Test: TypeAlias = Literal["spectral", "analyze", "ecf", "hong", "haugh", "koch_yang"]
Adjustment: TypeAlias = Literal["fdr_bh", "fdr_by", "holm", "none"]


@documented
@dataclass(frozen=True, eq=False)
class ScreenResult(Result):
    """The result of ``screen``.

    Entry ``[i, j]`` of each matrix is the test of x = ``names[i]`` and y = ``against[j]``. Without
    ``against`` the columns are ``names`` too. An entry is NaN for a series against itself, for a
    pair that could not be tested, and for one beyond the threshold. A matrix is built when it is
    first asked for.

    Attributes
    ----------
    statistic : numpy.ndarray
        The matrix of the statistics.
    pvalue : numpy.ndarray
        The matrix of the p-values, before the adjustment.
    logpvalue : numpy.ndarray
        The matrix of their natural logarithms, which do not underflow.
    adjusted_pvalue : numpy.ndarray
        The matrix of the p-values after the adjustment.
    effect : numpy.ndarray or None
        The matrix of the shocks' correlations at the peak lags, if the test is "analyze".
    test : str
        The test that was run.
    options : dict
        Its options, with the defaults filled in.
    adjust : str or None
        How the p-values were adjusted.
    threshold : float or None
        The largest adjusted p-value of a pair that was kept.
    names : tuple
        The labels of the columns of the data, or their positions.
    against : tuple or None
        The labels of the series that were taken as y, if any were chosen.
    tested : int
        The number of tests that the adjustment allows for.
    symmetric : bool
        Whether (y, x) mirrors (x, y), so that the two count as one test.
    nobs : int
        The number of rows of the data. ``to_frame`` has each pair's own.
    failed : dict
        For each column that was left out, the reason.
    $field.warnings
    given : tuple of str
        The names of the series that were allowed for.

    Examples
    --------
    $example.panel
    >>> result = tsdep.screen(data, test="hong")
    >>> result.names, result.tested, result.failed
    (('a', 'b', 'c'), 3, {})
    """

    test: Test
    options: dict[str, Any] = field(repr=False)
    adjust: Adjustment | None
    threshold: float | None
    names: tuple[Hashable, ...] = field(repr=False)
    against: tuple[Hashable, ...] | None = field(repr=False)
    tested: int
    symmetric: bool
    nobs: int
    failed: dict[Hashable, str]
    warnings: tuple[str, ...]
    _pairs: NDArray[Any] = field(repr=False)  # in the order of to_frame()
    _labels: tuple[Hashable, ...] = field(repr=False)
    _with_gaps: tuple[Hashable, ...] = field(default=(), repr=False)  # those that failed for that
    given: tuple[str, ...] = ()
    _step: tuple[float, bool] | None = field(default=None, repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if (stored := state["_pairs"]).dtype != _core.PAIR_DTYPE:  # of an earlier release
            state["_pairs"] = np.zeros(len(stored), _core.PAIR_DTYPE)
            for name in stored.dtype.names:
                state["_pairs"][name] = stored[name]
        super().__setstate__(state)

    @cached_property
    @documented
    def statistic(self) -> Floats:
        """The matrix of the statistics, with x down and y across.

        Examples
        --------
        $example.panel
        >>> print(tsdep.screen(data).statistic[0].round(1))
        [ nan -0.5 14.4]
        """
        return self._matrix("statistic")

    @cached_property
    @documented
    def pvalue(self) -> Floats:
        """The matrix of the p-values, before the adjustment.

        Examples
        --------
        $example.panel
        >>> print(tsdep.screen(data).pvalue[0].round(2))
        [ nan 0.59 0.  ]
        """
        return self._matrix("pvalue")

    @cached_property
    @documented
    def logpvalue(self) -> Floats:
        """The matrix of the natural logarithms of the p-values, which do not underflow.

        Examples
        --------
        $example.panel
        >>> print(tsdep.screen(data).logpvalue[0].round(1))
        [  nan  -0.5 -23.4]
        """
        return self._matrix("logpvalue")

    @cached_property
    @documented
    def adjusted_pvalue(self) -> Floats:
        """The matrix of the p-values after the adjustment.

        Examples
        --------
        $example.panel
        >>> np.argwhere(tsdep.screen(data).adjusted_pvalue < 0.05).tolist()
        [[0, 2], [2, 0]]
        """
        return self._matrix("adjusted_pvalue")

    @cached_property
    @documented
    def effect(self) -> Floats | None:
        """The matrix of the shocks' correlations at the peak lags, if the test is "analyze".

        For any other test it is None.

        Examples
        --------
        $example.panel
        >>> print(tsdep.screen(data, test="analyze").effect[0, 2].round(2))
        0.45
        """
        return self._matrix("effect") if self.test == "analyze" else None

    @documented
    def to_frame(self) -> "pd.DataFrame":
        """List the pairs, by rising p-value.

        Pairs at the floor of the shift calibration go by their statistic instead.

        Returns
        -------
        pandas.DataFrame
            A row for each pair, with ``x``, ``y``, ``statistic``, ``pvalue``, ``adjusted_pvalue``,
            ``peak_lag``, ``logpvalue``, ``nobs`` and ``calibration``. With ``test="analyze"`` there
            are also ``effect``, ``finding`` and ``main_leader``, as in a ``Report``.

        Notes
        -----
        At a positive ``peak_lag``, y leads. The spectral test cannot tell lags apart. For it,
        ``peak_lag`` is that of ``hong_test`` at the same bandwidth, and is given for the
        discoveries alone.

        Examples
        --------
        $example.panel
        >>> best = tsdep.screen(data).to_frame().iloc[0]
        >>> print(best.x, best.y, best.peak_lag)
        a c -1
        """
        import pandas as pd

        columns = self._columns(self._pairs)
        lags = columns["peak_lag"]
        columns["peak_lag"] = pd.arrays.IntegerArray(lags, lags == _core.NO_LAG)
        frame = pd.DataFrame(columns).infer_objects()
        for name in columns.keys() & {"finding", "main_leader"}:
            frame[name] = pd.Series(columns[name], dtype=object)  # None, as in a Report, not NaN
        return frame

    @documented
    def to_dict(self) -> dict[str, Any]:
        """Give the fields and the pairs as plain JSON types.

        Returns
        -------
        dict
            By name, with None for NaN. ``"pairs"`` has the columns of ``to_frame``. Without a
            threshold it also has the matrices ``statistic``, ``pvalue`` and ``adjusted_pvalue``.

        Examples
        --------
        $example.panel
        >>> tsdep.screen(data, threshold=0.05).to_dict()["pairs"]["y"]
        ['c']
        """
        result = super().to_dict()
        result["pairs"] = pairs = plain(self._columns(self._pairs))
        pairs["peak_lag"] = [None if lag == _core.NO_LAG else lag for lag in pairs["peak_lag"]]
        if self.threshold is None:
            for name in ("statistic", "pvalue", "adjusted_pvalue"):
                result[name] = plain(getattr(self, name))
        return result

    @documented
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw a heat map of the adjusted p-values, for at most the 500 most linked series.

        With ``test="analyze"`` it shows the effects instead, and puts related columns side by side.

        Parameters
        ----------
        $argument.ax

        Returns
        -------
        $field.axes

        Examples
        --------
        $example.panel
        >>> ax = tsdep.screen(data).plot()
        """
        grey = "not tested" if self.threshold is None else "not kept"
        return plot_heat_map(
            ax,
            self._pairs,
            self._labels,
            xs=self.names,
            ys=self.against or self.names,
            symmetric=self.symmetric,
            effects=self.test == "analyze",
            kind="p-value" if self.adjust in (None, "none") else "adjusted p-value",
            title=f"Screen by the {self.test} test (white: above 0.05; grey: {grey})",
        )

    def _columns(self, pairs: NDArray[Any]) -> dict[str, Any]:
        labels = np.fromiter(self._labels, dtype=object, count=len(self._labels))
        numbers = ("statistic", "pvalue", "adjusted_pvalue", "peak_lag", "logpvalue")
        columns = {
            "x": labels[pairs["x"]],
            "y": labels[pairs["y"]],
            **{name: pairs[name].copy() for name in numbers},
            "nobs": pairs["nobs"].astype(np.int64),
            "calibration": _named(pairs["calibration"], _core.CALIBRATIONS),
        }
        if self.test == "analyze":
            columns["effect"] = pairs["effect"].copy()
            columns["finding"] = _named(pairs["finding"], _core.FINDINGS)
            columns["finding"][~pairs["has_finding"]] = None
            columns["main_leader"] = _named(pairs["main_leader"], _core.LEADERS)
        return columns

    def _matrix(self, name: str) -> Floats:
        positions = {label: i for i, label in enumerate(self._labels)}
        chosen = [positions[label] for label in self.against or self.names]
        if len(self.names) * len(chosen) > 2 * _core.MAX_KEPT_PAIRS + len(self.names):
            raise InputError(
                f"a {len(self.names)} by {len(chosen)} matrix is too large to build; use to_frame()"
            )
        matrix = _core.pair_matrix(self._pairs, name, len(self.names), chosen, self.symmetric)
        matrix.flags.writeable = False
        return matrix

    def _summary(self) -> Summary:
        level = 0.05 if self.threshold is None else self.threshold
        found = self._pairs[self._pairs["adjusted_pvalue"] <= level]
        paragraphs = [wording.verdict(self.tested, len(found), self.adjust, level, self.given)]
        paragraphs += wording.groups(found, self._labels) + wording.largest(found, self._labels)
        table: list[list[str]] = []
        if len(self._pairs) > 0:
            top = self._columns(self._pairs[: wording.SHOWN])
            step = None if self._step is None else Step(*self._step)
            lead, table = wording.links(top, step) if "effect" in top else wording.statistics(top)
            paragraphs.append(lead)
        facts = [
            ("test", self.test),
            ("series", f"{len(self._labels):,}, of which {len(self.failed):,} failed"),
            ("rows", f"{self.nobs:,}"),
        ]
        title = "Screen for dependence between pairs of series"
        return Summary(title, paragraphs, facts, table, self.warnings)


def _named(codes: NDArray[Any], names: dict[int, Any]) -> NDArray[Any]:
    table = np.empty(max(names) + 1, dtype=object)
    table[list(names)] = list(names.values())
    return np.asarray(table[codes])
