"""Fractional differencing."""

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
from tsdep._errors import emit
from tsdep._input.series import read_series
from tsdep._options import Floats, Missing, real_number


@documented
def fractional_difference(x: ArrayLike, d: float, *, missing: Missing = "raise") -> Floats:
    """Take a fractional difference, ``(1 - B)^d x``, where B is the lag operator.

    The series counts as zero before its start, and its mean is left in: subtract that first, unless
    the series really starts from zero.

    Parameters
    ----------
    $argument.series
    d : float
        The order, from -20 to 20. A negative one integrates.
    $argument.missing

    Returns
    -------
    numpy.ndarray
        A value for each row that was kept.

    Raises
    ------
    InputError
        If ``d`` is out of range, the result overflows, or the series is not finite or has gaps that
        ``missing`` does not allow.

    Warns
    -----
    $warning.rows

    References
    ----------
    $paper.hosking

    Examples
    --------
    An impulse shows the weights of the filter:

    >>> import tsdep
    >>> tsdep.fractional_difference([1, 0, 0, 0], 0.5).round(6).tolist()
    [1.0, -0.5, -0.125, -0.0625]
    """
    sample = read_series({"x": x}, missing)
    result = _core.fractional_difference(sample.values[0], real_number("d", d))
    emit(sample.notes)
    return result
