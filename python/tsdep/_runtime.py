"""Threads, and facts about this build."""

from typing import Any

from tsdep import _core
from tsdep._options import whole_number


def set_num_threads(n: int) -> None:
    """Let each call use up to `n` threads, within threadpoolctl's limits. No result changes."""
    _core.set_num_threads(whole_number("the number of threads", n, least=1))


def get_num_threads() -> int:
    """The threads that a call may use.

    By default that is OMP_NUM_THREADS, or else every core within a container's CPU quota.
    """
    return _core.get_num_threads()


def build_info() -> dict[str, Any]:
    """The versions of tsdep and its libraries, and the instruction set in use.

    Setting the environment variable TSDEP_PORTABLE=1 before the import selects the portable
    kernels on any processor.
    """
    return _core.build_info()
