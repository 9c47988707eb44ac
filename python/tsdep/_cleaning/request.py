"""From the arguments that say how to clean, to what the core reads, and back."""

from typing import Any

import numpy as np

from tsdep._cleaning.record import Cleaning, labels_of
from tsdep._input.given import given_series
from tsdep._input.seasons import read_seasons
from tsdep._input.series import Sample, read_series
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


def read_to_clean(
    series: dict[str, Any], given: Any, seasons: Any, missing: str
) -> tuple[Sample, Request]:
    """The series, aligned with those that are given, and the request to clean them."""
    sample = read_series(series | given_series(given), missing, can_mask=True)
    values, names, count = sample.values, sample.names, len(series)
    request = Request(sample.index, values[count:], names[count:], seasons, missing)
    return sample._replace(values=values[:count], names=names[:count]), request


def read_pair(
    x: Any, y: Any, clean: bool, given: Any, missing: str
) -> tuple[Sample, Request | None]:
    """For a single test, which needs no request unless it cleans or masks."""
    if clean or given is not None or (isinstance(missing, str) and missing == "mask"):
        return read_to_clean({"x": x, "y": y}, given, "auto" if clean else None, missing)
    return read_series({"x": x, "y": y}, missing), None
