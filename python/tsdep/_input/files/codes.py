"""Numbers that stand for a missing value, such as -999."""

import numpy as np
from numpy.typing import NDArray

# These are suspect even where they come once.
_USUAL_CODES = frozenset({-99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0, 9999.0})
_MOST_CODES = 3


def likely_codes(values: NDArray[np.float64]) -> list[float]:
    """The repeated values that lie far outside the rest. `values` holds no NaN."""
    suspects: list[float] = []
    rest = values
    # One code can hide another, as -99 does -999, so each is judged without those beyond it.
    for extreme in (np.ndarray.argmin, np.ndarray.argmax):
        for _ in range(_MOST_CODES):
            if len(rest) == 0:
                break
            code = float(rest[extreme(rest)])
            if code not in _USUAL_CODES and np.count_nonzero(rest == code) < 2:
                break
            suspects.append(code)
            rest = rest[rest != code]
    if not suspects:
        return []
    middle = float(np.median(values[:: len(values) // 1000 + 1]))
    codes: list[float] = []
    for code in suspects:
        further = [other for other in suspects if abs(other - middle) >= abs(code - middle)]
        others = values[~np.isin(values, further)]
        if len(others) and _stands_apart(code, int(np.sum(values == code)), others):
            codes.append(code)
    return codes


def _stands_apart(code: float, count: int, others: NDArray[np.float64]) -> bool:
    low, high = float(others.min()), float(others.max())
    gap = max(low - code, code - high)
    if code in _USUAL_CODES and gap > high - low:
        return True
    # A dummy's 1 is far from its 0s.
    if gap <= 0 or count < 2 or not np.any((low < others) & (others < high)):
        return False
    first, lower, upper, last = np.quantile(others, [0.05, 0.25, 0.75, 0.95])
    if gap > high - low or count < 3 or lower == upper:
        return gap > high - low
    # A skewed quantity that cannot be negative spreads far wider than the way down to its code.
    return bool(gap > 2 * (last - first) or (code < 0 <= low and gap > (upper - lower) / 2 > 1))
