"""Qu's test of true against spurious long memory."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
from tsdep._errors import emit
from tsdep._input.series import read_series
from tsdep._options import Missing, flag, real_number, whole_number
from tsdep._output.result import Result
from tsdep._output.summary import Summary, bare_pvalue, format_pvalue


@documented
@dataclass(frozen=True, eq=False)
class SpuriousMemoryResult(Result):
    """The result of ``spurious_memory_test``.

    Attributes
    ----------
    $field.name
    statistic : float
        Qu's W.
    pvalue : float
        The p-value of the hypothesis of one memory, long or short, over the whole band. It is meant
        for the tail: above about 0.5 it is rough.
    $field.logpvalue
    d : float
        The local Whittle estimate on the same band, after prewhitening.
    ar : float
        The autoregressive coefficient that prewhitening took out, or 0.
    ma : float
        The moving-average coefficient that it took out, or 0.
    noise_ratio : float
        The variance of the added noise that it took out instead, over that of the innovations, or
        0.
    bandwidth : int
        The number of frequencies.
    trim : float
        The share of the band at which the partial sums started.
    prewhiten : bool
        Whether the series was prewhitened.
    $field.nobs
    $field.warnings

    Examples
    --------
    $example.long_memory
    >>> result = tsdep.spurious_memory_test(x)
    >>> round(result.statistic, 2), result.bandwidth
    (0.43, 204)
    """

    name: str
    statistic: float
    pvalue: float
    logpvalue: float
    d: float
    ar: float
    ma: float
    noise_ratio: float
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


@documented
def spurious_memory_test(
    x: ArrayLike,
    *,
    bandwidth: int | None = None,
    trim: float = 0.02,
    prewhiten: bool = True,
    missing: Missing = "raise",
) -> SpuriousMemoryResult:
    """Test true long memory against shifts of level and smooth trends that mimic it.

    This is Qu's test that one d holds over the whole band. Shifts and trends make the lowest
    frequencies too steep for the rest, so a small p-value speaks against true memory.

    Parameters
    ----------
    $argument.series
    bandwidth : int, optional
        The number of Fourier frequencies, at least 8; by default ``floor(n^0.7)``.
    trim : float, default 0.02
        The statistic is the largest partial sum of the local Whittle score, from this share of the
        band on. From 0 to 0.5.
    prewhiten : bool, default True
        Whether first to take out short-run dynamics, up to an ARMA(1, 1), or added noise. Those
        would be rejected too, but taking them out costs power in a short series.
    $argument.missing

    Returns
    -------
    SpuriousMemoryResult
        The statistic and its p-value.

    Raises
    ------
    $warning.input

    Warns
    -----
    $warning.wanders
    AssumptionWarning
        If a cycle lies within the band.
    $warning.zeros

    References
    ----------
    - Qu, Z. (2011). A test against spurious long memory. Journal of Business and Economic
      Statistics 29, 423-438.

    Examples
    --------
    >>> import numpy as np
    >>> import tsdep
    >>> true = tsdep.simulate.arfima(4096, d=0.3, rng=0)
    >>> tsdep.spurious_memory_test(true).pvalue < 0.05
    False
    >>> shifted = tsdep.simulate.arfima(4096, rng=0) + (np.arange(4096) > 1500)
    >>> tsdep.spurious_memory_test(shifted).pvalue < 0.05
    True
    """
    given = None if bandwidth is None else whole_number("bandwidth", bandwidth, least=1)
    trim, prewhiten = real_number("trim", trim), flag("prewhiten", prewhiten)
    sample = read_series({"x": x}, missing)
    raw = _core.spurious_memory_test(sample.values[0], given, trim, prewhiten, sample.names[0])
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    return SpuriousMemoryResult(name=sample.names[0], trim=trim, prewhiten=prewhiten, **raw)
