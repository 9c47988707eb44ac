"""The sentences with which the pair tests report what they found."""

from tsdep._independence.settings import Prewhiten
from tsdep._output.summary import count_of, format_pvalue

_EVIDENCE = ((0.001, "very strong"), (0.01, "strong"), (0.05, "moderate"))

CALIBRATIONS = {
    "asymptotic": "asymptotic (the paper's limit law, which tends to reject too often)",
    "mixture": "mixture (of chi-squares, with finite-sample moments)",
    "shift": "shift (the rank among all circular shifts of one series)",
    "studentized": "studentized (each lag's variance from the sizes of the values)",
    "bartlett": "bartlett (the covariance between lags from the two periodograms)",
}


def is_evidence(pvalue: float) -> bool:
    return pvalue <= _EVIDENCE[-1][0]


def finding(claim: str, pvalue: float, logpvalue: float) -> str:
    """How strongly the data support the claim, never as a proof of its opposite."""
    shown = f"(p {format_pvalue(logpvalue)})"
    for level, strength in _EVIDENCE:
        if pvalue <= level:
            return (
                f"There is {strength} evidence that {claim} {shown}. Two unrelated series would "
                f"seldom look like this, even allowing for each one's own persistence."
            )
    return (
        f"The test found no clear evidence that {claim} {shown}. That does not prove them "
        "independent: a link may be too weak for this sample, or of a kind that this test misses."
    )


def timing(names: tuple[str, str], lag: int) -> str:
    """Who leads at this lag."""
    if lag == 0:
        return f"{names[0]} and {names[1]} move at the same time (lag 0)"
    leader, follower = (names[1], names[0]) if lag > 0 else names
    return f"{leader} leads {follower} by {count_of(abs(lag), 'step')} (lag {lag:+d})"


def shift_floor(nobs: int, floor: float = 0.0) -> str:
    least = f"A shift p-value cannot go below 1/n = {1 / nobs:.2g}, however strong the link"
    shifts = round(floor * nobs)
    if shifts <= 1:
        return f"{least}."
    return (
        f"{least}. Here it may stay as high as {shifts}/n = {floor:.2g}, because that many shifts "
        "give the strongest lag as much weight."
    )


def filters(
    names: tuple[str, str],
    prewhiten: Prewhiten,
    orders: tuple[int, int],
    memory: tuple[float, float],
) -> str:
    if prewhiten is None:
        return "none"
    return "; ".join(
        f"{name}: {f'd = {d:.2f}, then ' if prewhiten == 'arfima' else ''}AR({order})"
        for name, order, d in zip(names, orders, memory, strict=True)
    )
