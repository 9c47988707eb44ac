"""From the arguments that say how to clean, to what the core reads, and back."""

from typing import Any

import numpy as np

from tsdep._cleaning.record import Cleaning, labels_of
from tsdep._input.seasons import read_seasons
from tsdep._input.step import clock_of
from tsdep._options import Floats, tidy


class Request:
    def __init__(
        self, index: Any, given: list[Floats], given_names: list[str], seasons: Any, missing: str
    ) -> None:
        self.index = index
        self.clock = clock_of(index)
        self.given = tuple(given_names)
        self.options: dict[str, Any] = read_seasons(seasons, self.clock)._asdict() | {
            "given": [np.ascontiguousarray(one) for one in given],
            "given_names": given_names,
            "mask_missing": missing == "mask",
        }

    @property
    def step(self) -> tuple[float, bool] | None:
        """The fields of a Step, which a stored result can hold without naming a private class."""
        return self.clock and (self.clock.step.seconds, self.clock.step.skips)

    def fields(self, name: str, raw: dict[str, Any]) -> dict[str, Any]:
        """Those of a Cleaning, from the core's record."""
        breaks = tuple(sorted({*raw["level_breaks"], *raw["variance_breaks"]}))
        return raw | {
            "name": name,
            "periods": tuple(map(tidy, raw["periods"])),
            "breaks": breaks,
            "given": self.given,
            "_mean_step": self.clock and self.clock.mean_step,
            "_step": self.step,
            "_break_labels": labels_of(self.index, breaks),
        }

    def records(self, names: list[str], raw: Any) -> tuple[Cleaning, Cleaning]:
        x, y = (Cleaning._of(self.fields(names[side], raw[side])) for side in (0, 1))
        return x, y
