"""Threads, and facts about this build."""

from typing import Any

from tsdep import _core
from tsdep._options import whole_number


def set_num_threads(n: int) -> None:
    """Set the number of threads that each call may use. No result depends on it.

    Parameters
    ----------
    n : int
        From 1 to 1,024. A limit that threadpoolctl sets holds too.

    Examples
    --------
    >>> import tsdep
    >>> before = tsdep.get_num_threads()
    >>> tsdep.set_num_threads(1)
    >>> tsdep.get_num_threads()
    1
    >>> tsdep.set_num_threads(before)
    """
    _core.set_num_threads(whole_number("the number of threads", n, least=1))


def get_num_threads() -> int:
    """Give the number of threads that a call may use.

    Returns
    -------
    int
        By default ``OMP_NUM_THREADS``, or else every core within a container's CPU quota.

    Examples
    --------
    >>> import tsdep
    >>> tsdep.get_num_threads() >= 1
    True
    """
    return _core.get_num_threads()


def build_info() -> dict[str, Any]:
    """Give the versions of tsdep and its libraries, and the instruction set in use.

    Returns
    -------
    dict
        ``"version"``, ``"compiler"``, ``"fftw"``, ``"eigen"`` and ``"boost"`` are versions, as
        text. ``"openmp"`` is the date of the OpenMP specification, as the number yyyymm.
        ``"instruction_set"`` is ``"avx512"``, ``"avx2"`` or ``"portable"``.

    Notes
    -----
    The instruction set is the widest that the processor has. To cap it, set the environment
    variable ``TSDEP_INSTRUCTION_SET`` to one of those names before the import. ``TSDEP_PORTABLE=1``
    also selects the portable one. Their results agree to rounding, and not to the bit.

    Examples
    --------
    >>> import tsdep
    >>> tsdep.build_info()["instruction_set"] in ("avx512", "avx2", "portable")
    True
    """
    return _core.build_info()
