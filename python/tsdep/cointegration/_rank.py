"""The number of cointegrating relations among several series."""

from dataclasses import dataclass, field
from typing import Any

from tsdep import _core
from tsdep._errors import emit
from tsdep._input.series import read_series
from tsdep._options import Floats, Missing, whole_number
from tsdep._output.result import Result
from tsdep._output.summary import Summary, count_of, format_pvalue
from tsdep.cointegration._columns import columns

_MOST_PRINTED_RELATIONS = 5


@dataclass(frozen=True, eq=False)
class CointegrationRank(Result):
    """The rank is the number of eigenvalues under the threshold."""

    names: tuple[str, ...]
    power: int
    rank: int
    eigenvalues: Floats  # of the correlations at low frequencies, largest first
    threshold: float  # bandwidth^-0.3
    vectors: Floats = field(repr=False)  # a row of weights on the standardised powers per relation
    memory: Floats  # of each series' power
    pvalue: float  # of the test of no cointegration, for the tightest relation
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


def rank(
    data: Any, *, power: int = 1, bandwidth: int | None = None, missing: Missing = "raise"
) -> CointegrationRank:
    """Count the cointegrating relations among the columns of data^power (Robinson and Yajima).

    Each series is levelled by its own memory, and their correlations are taken over the lowest
    `bandwidth` frequencies, by default floor(n^0.65). A relation is an eigenvalue near zero.
    """
    power = whole_number("power", power, least=1)
    given = None if bandwidth is None else whole_number("bandwidth", bandwidth, least=1)
    sample = read_series(columns(data), missing)
    raw = _core.cointegration_rank(sample.values, sample.names, power, given)
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    return CointegrationRank(names=tuple(sample.names), power=power, **raw)
