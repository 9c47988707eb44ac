"""Numbers of rows as spans of time."""

from typing import NamedTuple

DAY = 86400.0
YEAR = 365.25 * DAY
_UNITS = {
    "year": YEAR,
    "quarter": YEAR / 4,
    "month": YEAR / 12,
    "week": 7 * DAY,
    "day": DAY,
    "hour": 3600.0,
    "minute": 60.0,
    "second": 1.0,
}


class Step(NamedTuple):
    """The usual time from one row to the next."""

    seconds: float
    skips: bool = False  # whether the rows leave times out, as trading days do

    def unit(self) -> tuple[str, float]:
        """The largest unit that the step is a whole number of, and that number."""
        for name, size in _UNITS.items():
            count = self.seconds / size
            if count >= 1 and abs(count - round(count)) < 1e-9:
                return ("working " if self.skips and name == "day" else "") + name, round(count)
        return "second", self.seconds

    def span(self, rows: float) -> str:
        name, count = self.unit()
        amount = rows * count
        if name == "minute" and amount >= 120 and amount % 30 == 0:
            name, amount = "hour", amount / 60
        return f"{amount:,.6g} {name}{'' if amount == 1 else 's'}"


def span_of(rows: float, step: Step | None) -> str:
    return step.span(rows) if step else f"{rows:,.6g} step{'' if rows == 1 else 's'}"
