"""Qu's test of true against spurious long memory."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._errors import emit
from tsdep._input.series import read_series
from tsdep._options import Missing, flag, real_number, whole_number
from tsdep._output.result import Result
from tsdep._output.summary import Summary, bare_pvalue, format_pvalue


@dataclass(frozen=True, eq=False)
class SpuriousMemoryResult(Result):
    """A test whose null hypothesis is true long memory, or short memory."""

    name: str
    statistic: float  # Qu's W
    pvalue: float
    logpvalue: float
    d: float  # the local Whittle estimate on the same band, after prewhitening
    ar: float  # the coefficients that prewhitening took out
    ma: float
    noise_ratio: float  # or the variance of the noise that it took out, over the innovations'
    bandwidth: int
    trim: float
    prewhiten: bool
    nobs: int
    warnings: tuple[str, ...]

    def _summary(self) -> Summary:
        p = f"(p {format_pvalue(self.logpvalue)})"
        if self.pvalue <= 0.05:
            finding = (
                f"{self.name} does not behave as a series with one memory {p}. Shifts of level or "
                "a trend may pass for memory in it: local_whittle with shifts=True allows for them."
            )
        else:
            finding = (
                f"There is no clear sign that shifts or a trend fake memory in {self.name} {p}."
            )
        filtered = f"ar {self.ar:.2f}, ma {self.ma:.2f}" if self.prewhiten else "none"
        if self.noise_ratio > 0:
            filtered = f"added noise, {self.noise_ratio:.3g} times the innovations' variance"
        facts = [
            ("statistic W", f"{self.statistic:.4f}"),
            ("p-value", bare_pvalue(self.logpvalue)),
            ("d", f"{self.d:.4f}"),
            ("prewhitening", filtered),
            ("frequencies", f"{self.bandwidth:,}, trimmed by {self.trim:g}"),
            ("observations", f"{self.nobs:,}"),
        ]
        title = f"Qu's test of spurious long memory in {self.name}"
        return Summary(title, [finding], facts, warnings=self.warnings)


def spurious_memory_test(
    x: ArrayLike,
    *,
    bandwidth: int | None = None,
    trim: float = 0.02,
    prewhiten: bool = True,
    missing: Missing = "raise",
) -> SpuriousMemoryResult:
    """Test that one d holds over the lowest `bandwidth` frequencies, by default floor(n^0.7).

    Shifts of level and smooth trends make the lowest of them too steep for the rest. The statistic
    is the largest partial sum of the local Whittle score, from the share `trim` of the band on.
    `prewhiten` first takes out short-run dynamics or added noise, which would also be rejected.
    """
    given = None if bandwidth is None else whole_number("bandwidth", bandwidth, least=1)
    trim, prewhiten = real_number("trim", trim), flag("prewhiten", prewhiten)
    sample = read_series({"x": x}, missing)
    raw = _core.spurious_memory_test(sample.values[0], given, trim, prewhiten, sample.names[0])
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    return SpuriousMemoryResult(name=sample.names[0], trim=trim, prewhiten=prewhiten, **raw)
