"""A user's function of one variable, and correlation matrices, in the form that the core takes."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from tsdep._errors import InputError
from tsdep._input.arrays import to_floats
from tsdep._options import Floats

RealFunction: TypeAlias = Callable[[Any], Any]


class OnArrays:
    """Applies a function to an array: at once if it takes arrays, and point by point if not."""

    def __init__(self, name: str, function: RealFunction) -> None:
        if not callable(function):
            raise InputError(f"{name} is {function!r}; give a function of one variable")
        self._name = name
        self._function = function
        self._takes_arrays = True

    def __call__(self, points: Floats) -> Floats:
        # The core reports a value that is not finite, with the point at which it arose.
        with np.errstate(all="ignore"):
            values = self._at_once(points) if self._takes_arrays else None
            if values is None:
                self._takes_arrays = False
                values = [self._at_point(point) for point in points.tolist()]
        array = np.asarray(values)
        if array.shape != points.shape or array.dtype.kind not in "fiubO":
            raise InputError(
                f"{self._name}({points[0]:g}) is {values[0]!r}; give a function that returns one "
                "real number for each point"
            )
        return array.astype(float) if array.dtype.kind != "O" else to_floats(array, self._name)

    def _at_once(self, points: Floats) -> Any:
        try:
            values = np.asarray(self._function(points.copy()))
        except (TypeError, ValueError, AttributeError):
            return None
        return values if values.shape == points.shape else None

    def _at_point(self, point: float) -> Any:
        try:
            return self._function(point)
        except OverflowError:
            raise InputError(
                f"{self._name}({point:g}) overflows; give a function that stays finite, or write "
                "it with NumPy if only a step inside it overflows"
            ) from None
        except ZeroDivisionError:
            return np.inf
        except ValueError as error:
            if str(error).startswith(("math domain error", "expected a ")):
                return np.nan  # as NumPy's log and sqrt give
            raise


def square_matrix(name: str, matrix: Any, size: int) -> Floats:
    values = to_floats(matrix, name)
    if values.shape != (size, size):
        raise InputError(f"{name} has shape {values.shape}; give a {size} by {size} matrix")
    return values
