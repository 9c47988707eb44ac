"""The report in plain words."""

from tsdep import _core
from tsdep._analysis.findings import Findings, table
from tsdep._independence.wording import shift_floor
from tsdep._memory.local_whittle import memory_reading
from tsdep._output.step import span_of
from tsdep._output.summary import Summary, bare_pvalue, format_pvalue, listed

TRANSFORM_PREFIXES = {"none": "", "diff": "change in ", "logdiff": "log change in "}
_STRENGTHS = ((0.001, "very strong"), (0.01, "strong"), (0.05, "moderate"), (1, "weak"))
_WHY_NO_SPECTRA = (
    "the test on spectra, which needs d below 1/2, no gaps and nothing given, and one series with "
    "no season, break or trend"
)


def tested_names(report: Findings) -> tuple[str, str]:
    pairs = zip(report.transforms, report.names, strict=True)
    x, y = (TRANSFORM_PREFIXES.get(transform, "") + name for transform, name in pairs)
    return x, y


def summary(report: Findings) -> Summary:
    names = tested_names(report)
    paragraphs = [_verdict(report, names)]
    if report.finding is not None:
        paragraphs += [_kind(report), _who_leads(report, names)]
    if taken_out := _taken_out(report):
        paragraphs.append(taken_out)
    facts = [
        ("overall p-value", bare_pvalue(report.logpvalue)),
        ("observations", f"{report.nobs:,}"),
    ]
    for side, name, d, error in zip("xy", names, report.memory, report.memory_stderr, strict=True):
        reading = memory_reading(*_core.normal_interval(d, error, 0.95))
        facts.append((f"memory of {side}", f"{name} (d = {d:.2f} +- {error:.2f}) {reading}"))
    sloped = [n for n, t in zip(names, report.transforms, strict=True) if t == "detrend"]
    if sloped and report.cleaning is None:
        facts.append(("trend", f"a fitted straight line was taken out of {' and '.join(sloped)}"))
    if "spectral" not in report.checks:
        facts.append(("left out", _WHY_NO_SPECTRA))
    if any(check.calibration == "shift" for check in report.checks.values()):
        facts.append(("calibration", shift_floor(report.nobs)))
    title = f"Are {report.names[0]} and {report.names[1]} related?"
    return Summary(title, paragraphs, facts, table(report.checks.values()), report.warnings)


def _verdict(report: Findings, names: tuple[str, str]) -> str:
    beyond = f" beyond what {listed(report.given)} can explain" if report.given else ""
    claim = (
        f"{names[0]} and {names[1]} are related{beyond} "
        f"(overall p {format_pvalue(report.logpvalue)}, which allows for running {len(report.checks)} tests)"
    )
    if report.finding is None:
        longest = span_of(report.max_lag, report._time_step())
        return (
            f"At the {100 * report.level:g}% level there is no clear evidence that {claim}. That "
            "does not prove them independent: a link may be too weak for this sample, or act "
            f"with a longer delay. The tests weigh short lags most, and see none past {longest}."
        )
    strength = next(word for bound, word in _STRENGTHS if report.pvalue <= bound)
    return f"There is {strength} evidence that {claim}."


def _kind(report: Findings) -> str:
    correlation = report._main_check().peak_correlation or 0.0
    interval = ""
    if report.finding == "linear" and report.effect and report.effect_interval:
        correlation = report.effect
        interval = "; 95% interval {:.2f} to {:.2f}".format(*report.effect_interval)
    text = {
        "linear": "The link is linear, at least in part: when one is higher than its own past "
        f"suggests, the other tends to be {'higher too' if correlation > 0 else 'lower'} (these "
        f"surprises have a correlation of {correlation:.2f} at the strongest lag{interval}).",
        "volatility": "The link is nonlinear, and shows in volatility: large moves in one, up or "
        f"down, go with {'large' if correlation > 0 else 'small'} moves in the other.",
        "spectral": "The link looks linear, but shows more in the spectra than in the ranks. It "
        "may be spread over many lags, or rest on a few large values: look at a plot.",
        "general": "The link is nonlinear: neither correlation nor volatility accounts for it. A "
        "scatter plot at the strongest lag may show its shape.",
    }[str(report.finding)]
    rejected = {kind for kind, c in report.checks.items() if c.adjusted_pvalue <= report.level}
    if report.finding == "linear" and {"volatility", "general"} & rejected:
        text += " That alone could be why tests of other kinds reject too."
    if report.finding != "linear" and "linear" in rejected:
        text += " There is also weaker evidence of correlation."
    return text


def _who_leads(report: Findings, names: tuple[str, str]) -> str:
    lag = report.peak_lag
    if lag == 0:
        where = "at the same time (lag 0)"
    else:
        ahead = span_of(abs(lag), report._time_step())
        where = f"with {names[lag > 0]} ahead by {ahead} (lag {lag:+d})"
    caution = (
        "A link, or a lead, does not show that one causes the other: both may follow a third "
        "series, or the same holidays."
    )
    if report.leader is None or report.lead_logpvalues is None:
        timing = "" if report.finding == "spectral" else f"It is strongest {where}. "
        return f"{timing}There is no clear evidence that either one leads. {caution}"
    x_leads, y_leads = (f"p {format_pvalue(value)}" for value in report.lead_logpvalues)
    if report.leader == "both":
        lead = f"Each is linked to the past of the other ({x_leads} and {y_leads})"
        if report.main_leader is not None:
            lead += f", but {names[report.main_leader == 'y']} leads clearly more"
    else:
        (first, second), p = (names, x_leads) if report.leader == "x" else (names[::-1], y_leads)
        lead = f"There is evidence that {first} leads {second} ({p}), and none clear of the reverse"
    return f"It is strongest {where}. {lead}. {caution}"


def _taken_out(report: Findings) -> str:
    if report.cleaning is None:
        return ""
    x, y = (f"For {one.name} it {one._words()}." for one in report.cleaning)
    if not any(one._steps() for one in report.cleaning):
        x, y = "It found no season, break or trend", "in either."
    return f"tsdep compared only what each series' own past does not predict. {x} {y}"
