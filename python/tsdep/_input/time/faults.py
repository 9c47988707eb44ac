"""Why a column cannot be a time axis. Whoever catches a fault adds the mend."""

from collections.abc import Sequence

UNREADABLE = "{subject} has {cell}, which cannot be read as a date in the order of the others."
AMBIGUOUS = (
    "the dates in {subject}, such as {cell}, can be read in more than one way, and the order of "
    "the rows depends on it."
)
YEARLESS = "the dates in {subject}, such as {cell}, are out of order and may have no year."
SWAPPED = (
    "{subject} mixes dates with text and is out of order, as when a spreadsheet has swapped days "
    "and months."
)
MIXED = (
    "{subject} has {cell}, which is another length of time than in other rows, as in a row "
    "of totals or a second table."
)
UNKNOWN_SPELLING = "cannot tell how the dates in {subject}, such as {cell}, are spelled."
UNKNOWN_ZONE = (
    "{subject} has times in several zones, and the offset from UTC of {cell} is not known."
)


class TimeFault(Exception):
    def __init__(self, cause: str, row: int = 0, orders: Sequence[str] = ()) -> None:
        super().__init__(cause)
        self.cause = cause
        self.row = int(row)
        self.orders = orders  # the field orders among which the user must choose
        self.column = 0

    def describe(self, subject: str, cell: str, place: str) -> str:
        return self.cause.format(subject=subject, cell=f"{cell[:60]!r} {place}")
