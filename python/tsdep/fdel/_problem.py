"""What a fit keeps in order to answer further questions."""

import pickle
from dataclasses import dataclass, replace
from typing import Any

from tsdep import _core
from tsdep._errors import InputError
from tsdep._options import Floats
from tsdep.fdel._calibration import Calibration
from tsdep.fdel._equations import Equations


@dataclass(eq=False)
class Problem:
    series: Floats
    equations: Equations | None
    density_based: bool
    name: str
    calibration: Calibration
    _solved: _core.FdelFit | None = None
    taper: float = 0.0

    def solved(self) -> _core.FdelFit:
        """The core's fit. After a pickle it is made again, which gives the same one."""
        if self.equations is None:
            raise InputError(
                "this fit was pickled without its equations, as pickle cannot take a lambda or a "
                "local function; define them at the top of a module, or fit again"
            )
        if self._solved is None:
            built = self.equations._build()
            self._solved = _core.FdelFit(
                self.series, built, self.density_based, self.name, self.taper
            )
        return self._solved

    def __deepcopy__(self, memo: dict[int, Any]) -> "Problem":
        return self

    def __getstate__(self) -> dict[str, Any]:
        try:
            pickle.dumps(self.equations)
        except (pickle.PicklingError, AttributeError, TypeError):
            return vars(replace(self, equations=None, _solved=None))
        return vars(replace(self, _solved=None))
