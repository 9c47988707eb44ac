"""The result of a screen."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tsdep import _core
from tsdep._errors import InputError
from tsdep._options import Floats
from tsdep._output.plots.screen import plot_heat_map
from tsdep._output.result import Result, plain
from tsdep._output.summary import Summary, count_of, format_pvalue

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_SHOWN = 10
_ADJUSTMENTS = {
    "fdr_bh": "a false discovery rate of {:g} (Benjamini-Hochberg)",
    "fdr_by": "a false discovery rate of {:g} (Benjamini-Yekutieli)",
    "holm": "a chance of {:g} of any false discovery (Holm)",
}


@dataclass(frozen=True, eq=False)
class ScreenResult(Result):
    """Entry [i, j] of each matrix is the test of x = `names[i]` and y = `against[j]`.

    Without `against` the columns are `names` too. An entry is NaN on the diagonal, for a pair that
    could not be tested, and for one beyond the threshold. Where `symmetric`, (y, x) mirrors (x, y),
    and the two count as one of the `tested` pairs. `failed` gives the reason for each column that
    was left out.
    """

    test: str
    options: dict[str, Any] = field(repr=False)
    adjust: str | None
    threshold: float | None
    names: tuple[Hashable, ...] = field(repr=False)
    against: tuple[Hashable, ...] | None = field(repr=False)
    tested: int
    symmetric: bool
    nobs: int  # the rows of the data; to_frame() has each pair's own
    failed: dict[Hashable, str]
    warnings: tuple[str, ...]
    _pairs: NDArray[Any] = field(repr=False)  # in the order of to_frame()
    _labels: tuple[Hashable, ...] = field(repr=False)
    _with_gaps: tuple[Hashable, ...] = field(default=(), repr=False)  # those that failed for that

    @cached_property
    def statistic(self) -> Floats:
        return self._matrix("statistic")

    @cached_property
    def pvalue(self) -> Floats:
        return self._matrix("pvalue")

    @cached_property
    def logpvalue(self) -> Floats:
        return self._matrix("logpvalue")

    @cached_property
    def adjusted_pvalue(self) -> Floats:
        return self._matrix("adjusted_pvalue")

    def to_frame(self) -> "pd.DataFrame":
        """A row for each pair, by rising p-value. At a positive `peak_lag`, y leads.

        Pairs at the floor of the shift calibration go by their statistic instead.

        The spectral test cannot tell lags apart. For it, `peak_lag` is hong_test's at the same
        bandwidth, and is given for the discoveries alone.
        """
        import pandas as pd

        columns = self._columns(self._pairs)
        lags = columns["peak_lag"]
        columns["peak_lag"] = pd.arrays.IntegerArray(lags, lags == _core.NO_LAG)
        return pd.DataFrame(columns).infer_objects()

    def to_dict(self) -> dict[str, Any]:
        """`pairs` has the columns of to_frame(). The matrices are left out under a threshold."""
        result = super().to_dict()
        result["pairs"] = pairs = plain(self._columns(self._pairs))
        pairs["peak_lag"] = [None if lag == _core.NO_LAG else lag for lag in pairs["peak_lag"]]
        if self.threshold is None:
            for name in ("statistic", "pvalue", "adjusted_pvalue"):
                result[name] = plain(getattr(self, name))
        return result

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """A heat map of the adjusted p-values, of at most the 500 most strongly linked series."""
        grey = "not tested" if self.threshold is None else "not kept"
        return plot_heat_map(
            ax,
            self._pairs,
            self._labels,
            xs=self.names,
            ys=self.against or self.names,
            symmetric=self.symmetric,
            kind="p-value" if self.adjust in (None, "none") else "adjusted p-value",
            title=f"Screen by the {self.test} test (white: above 0.05; grey: {grey})",
        )

    def _columns(self, pairs: NDArray[Any]) -> dict[str, Any]:
        labels = np.fromiter(self._labels, dtype=object, count=len(self._labels))
        numbers = ("statistic", "pvalue", "adjusted_pvalue", "peak_lag", "logpvalue")
        return {
            "x": labels[pairs["x"]],
            "y": labels[pairs["y"]],
            **{name: pairs[name].copy() for name in numbers},
            "nobs": pairs["nobs"].astype(np.int64),
            "calibration": _named(pairs["calibration"], _core.CALIBRATIONS),
        }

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
        found = int(np.count_nonzero(self._pairs["adjusted_pvalue"] <= level))
        control = _ADJUSTMENTS.get(self.adjust or "", "the level {:g}, with no adjustment")
        paragraph = (
            f"Of {count_of(self.tested, 'pair')} tested, {found:,} "
            f"{'shows' if found == 1 else 'show'} evidence of dependence at "
            f"{control.format(level)}. That does not prove the others independent."
        )
        top = self._columns(self._pairs[:_SHOWN])
        table = [["x", "y", "statistic", "p-value", "adjusted", "peak lag"]]
        for i, lag in enumerate(top["peak_lag"]):
            adjusted = math.log(max(top["adjusted_pvalue"][i], 1e-310))
            pvalues = (format_pvalue(p).removeprefix("= ") for p in (top["logpvalue"][i], adjusted))
            row = [str(top["x"][i]), str(top["y"][i]), f"{top['statistic'][i]:.4g}", *pvalues]
            table.append([*row, "" if lag == _core.NO_LAG else str(lag)])
        facts = [
            ("test", self.test),
            ("series", f"{len(self._labels):,}, of which {len(self.failed):,} failed"),
            ("rows", f"{self.nobs:,}"),
        ]
        paragraphs = [paragraph]
        if found > _SHOWN and (at := int(self._pairs["statistic"][:found].argmax())) >= _SHOWN:
            best = self._pairs[at]
            paragraphs.append(
                f"Of those, {self._labels[best['x']]} and {self._labels[best['y']]} have the "
                f"largest statistic, {best['statistic']:.4g} "
                f"(p {format_pvalue(best['logpvalue'])}), but not the smallest p-value."
            )
        if len(table) > 1:
            paragraphs.append("These have the strongest evidence; at a positive lag, y leads:")
        title = "Screen for dependence between pairs of series"
        return Summary(title, paragraphs, facts, table if len(table) > 1 else (), self.warnings)


def _named(codes: NDArray[Any], names: dict[int, Any]) -> NDArray[Any]:
    table = np.empty(max(names) + 1, dtype=object)
    table[list(names)] = list(names.values())
    return np.asarray(table[codes])
