"""Fractional differencing."""

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._errors import emit
from tsdep._input.series import read_series
from tsdep._options import Floats, Missing, real_number


def fractional_difference(x: ArrayLike, d: float, *, missing: Missing = "raise") -> Floats:
    """(1 - B)^d x by FFT, with x taken as zero before its start. A negative d integrates.

    The mean is left in: subtract it first unless the series really starts from zero.
    """
    sample = read_series({"x": x}, missing)
    result = _core.fractional_difference(sample.values[0], real_number("d", d))
    emit(sample.notes)
    return result
