"""Simulators. With `size`, each row of a result is one series."""

from tsdep.simulate._gaussian import arfima, fgn

__all__ = ["arfima", "fgn"]
