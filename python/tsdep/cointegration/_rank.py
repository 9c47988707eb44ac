"""The number of cointegrating relations among several series."""

from dataclasses import dataclass, field
from typing import Any

from tsdep import _core
from tsdep._docs import documented
from tsdep._errors import emit
from tsdep._input.series import read_series
from tsdep._options import Floats, Missing, whole_number
from tsdep._output.result import Result
from tsdep._output.summary import Summary, count_of, format_pvalue
from tsdep.cointegration._columns import columns

_MOST_PRINTED_RELATIONS = 5


@documented
@dataclass(frozen=True, eq=False)
class CointegrationRank(Result):
    """The result of ``rank``.

    Attributes
    ----------
    names : tuple of str
        The names of the series.
    power : int
        The power to which they were raised.
    rank : int
        The number of cointegrating relations: of eigenvalues under the threshold.
    eigenvalues : numpy.ndarray
        Those of the series' correlation matrix at low frequencies, largest first.
    threshold : float
        ``bandwidth^-0.3``.
    vectors : numpy.ndarray
        For each relation, a row of weights on the standardised powers of the series.
    memory : numpy.ndarray
        The memory d of each series' power.
    pvalue : float
        That of the test of no cointegration, for the tightest relation.
    $field.logpvalue
    bandwidth : int
        The number of frequencies behind the correlations.
    memory_bandwidth : int
        The number behind the memories.
    $field.nobs
    $field.warnings

    Examples
    --------
    $example.common_factor
    >>> result = tsdep.cointegration.rank({"x": x, "y": y})
    >>> result.eigenvalues.round(2).tolist(), round(result.threshold, 2)
    ([1.94, 0.06], 0.23)
    """

    names: tuple[str, ...]
    power: int
    rank: int
    eigenvalues: Floats
    threshold: float
    vectors: Floats = field(repr=False)
    memory: Floats
    pvalue: float
    logpvalue: float
    bandwidth: int
    memory_bandwidth: int
    nobs: int
    warnings: tuple[str, ...]

    def _summary(self) -> Summary:
        shown = self.vectors[:_MOST_PRINTED_RELATIONS]
        table = [["series", "memory", *(f"relation {r + 1}" for r in range(len(shown)))]]
        for name, memory, weights in zip(self.names, self.memory, shown.T, strict=True):
            label = name if self.power == 1 else f"{name}^{self.power}"
            table.append([label, f"{memory:.3f}", *(f"{weight:.3f}" for weight in weights)])
        count = len(self.names)
        finding = (
            f"The {count} series move as {count_of(count - self.rank, 'separate component')} at "
            f"low frequencies, so the rank is {self.rank}."
        )
        if self.rank == 0 and self.pvalue <= 0.05:
            finding += " But the test finds a looser relation with less memory than the series."
        facts = [
            ("eigenvalues", ", ".join(f"{value:.3g}" for value in self.eigenvalues)),
            ("threshold", f"{self.threshold:.3g}"),
            ("test of no cointegration", f"p {format_pvalue(self.logpvalue)}"),
            ("frequencies", f"{self.bandwidth:,} for rank, {self.memory_bandwidth:,} for memory"),
            ("observations", f"{self.nobs:,}"),
        ]
        return Summary("Rank of fractional cointegration", [finding], facts, table, self.warnings)


@documented
def rank(
    data: Any, *, power: int = 1, bandwidth: int | None = None, missing: Missing = "raise"
) -> CointegrationRank:
    """Count the cointegrating relations among several series.

    This is Robinson and Yajima's estimate. Each series is levelled by its own memory, and a
    relation is an eigenvalue near zero of their correlations at low frequencies. That sees how
    tight a relation is, and not its memory, so the result also tests the tightest one.

    Parameters
    ----------
    data : array_like, table or dict of series
        From 2 to 51 series as columns, with time down the rows.
    power : int, default 1
        The power, from 1 to 20, to raise them to: 1 for series as they stand, and 2 for returns.
    bandwidth : int, optional
        The number of Fourier frequencies for the correlations; by default ``floor(n^0.65)``.
    $argument.missing

    Returns
    -------
    CointegrationRank
        The rank, the eigenvalues and the relations.

    Raises
    ------
    $warning.input

    Warns
    -----
    AssumptionWarning
        If the test does not confirm the rank, or a cycle lies within its band.
    $warning.returns
    $warning.zeros

    References
    ----------
    - Robinson, P. M. and Yajima, Y. (2002). Determination of cointegrating rank in fractional
      systems. Journal of Econometrics 106, 217-241.

    Examples
    --------
    $example.common_factor
    >>> other = tsdep.simulate.arfima(2000, d=0.4, rng=2)
    >>> tsdep.cointegration.rank({"x": x, "y": y, "other": other}).rank
    1
    """
    power = whole_number("power", power, least=1)
    given = None if bandwidth is None else whole_number("bandwidth", bandwidth, least=1)
    sample = read_series(columns(data), missing)
    raw = _core.cointegration_rank(sample.values, sample.names, power, given)
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    return CointegrationRank(names=tuple(sample.names), power=power, **raw)
