"""What every result can do: print, display, and turn into plain data."""

import dataclasses
import math
from collections.abc import Mapping
from typing import Any, Self

import numpy as np

from tsdep._output import html
from tsdep._output.summary import Summary


class Result:
    """The base of the results, which are frozen dataclasses."""

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if type(value) is np.ndarray:
                value.flags.writeable = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        Result.__post_init__(self)

    @classmethod
    def _of(cls, fields: dict[str, Any]) -> Self:
        """From all its fields, several times as fast as a frozen dataclass's own __init__."""
        result = object.__new__(cls)
        result.__setstate__(fields)
        return result

    def _summary(self) -> Summary:
        raise NotImplementedError

    def __str__(self) -> str:
        return self._summary().text()

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.to_dict() == other.to_dict()

    def to_dict(self) -> dict[str, Any]:
        """Give the public fields as plain JSON types.

        Returns
        -------
        dict
            By name. JSON has no infinity or NaN, so they become None.

        Examples
        --------
        >>> import tsdep
        >>> tsdep.periodogram([1, 3, 2, 5]).to_dict()["names"]
        ['x']
        """
        fields = dataclasses.fields(self)  # type: ignore[arg-type]
        return {f.name: plain(getattr(self, f.name)) for f in fields if not f.name.startswith("_")}

    def to_html(self) -> str:
        """Give what ``print`` shows as a web page.

        Returns
        -------
        str
            One self-contained HTML page.

        Examples
        --------
        >>> import tsdep
        >>> "Periodogram of x" in tsdep.periodogram([1, 3, 2, 5]).to_html()
        True
        """
        return html.page(self._summary())

    def _repr_html_(self) -> str:
        return html.fragment(self._summary())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def plain(value: Any) -> Any:
    """The value in the types that json.dumps takes."""
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, np.ndarray) and value.dtype.kind == "c":
        return {"real": plain(value.real), "imag": plain(value.imag)}
    if isinstance(value, np.ndarray | np.generic):
        exact = value.dtype.kind in "iub" or (value.dtype.kind == "f" and np.isfinite(value).all())
        return value.tolist() if exact else plain(value.tolist())
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value if isinstance(value, int | str | None) else str(value)
