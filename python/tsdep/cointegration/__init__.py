"""Fractional cointegration: a common factor with more memory than what it leaves unexplained."""

from tsdep.cointegration._theory import ErrorMemory, error_memory

__all__ = ["ErrorMemory", "error_memory"]

ErrorMemory.__module__ = __name__
