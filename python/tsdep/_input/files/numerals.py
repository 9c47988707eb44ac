"""Numbers as they are typed: decimal commas, thousands marks, units, accountants' signs."""

import datetime
import math
import re
import shlex
import unicodedata
from collections import Counter
from decimal import Decimal
from itertools import islice
from numbers import Real
from typing import NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from tsdep._errors import InputError
from tsdep._input.files.grid import Body, ReadOptions, Uncalculated
from tsdep._input.time.cells import Cell, Cells, as_objects, fold, holds_numbers, label_of, text_at
from tsdep._input.time.spelling import is_date
from tsdep._output.summary import count_of

_MISSING = re.compile(
    r"|[-\u2010-\u2015\u2212.?*:]+|n[./]? ?[adv]\.?|-?nan|nat|<na>|null|none|nil|missing|\\n"
    r"|#(n/?a( n/a)?|nv|div/0!|value!|wert!|ref!|num!|name\?|null!)"
)
# Those of them that files are full of, as they are spelled there.
USUAL_MARKS = {"", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", ".", "..", "-"}
# Not a code with zeros in front, or an integer that a float would round.
_PLAIN = {
    mark: re.compile(rf"[-+]?(?:(?:0|[1-9]\d{{0,14}}){decimals}(?:[eE][-+]?\d+)? *", re.ASCII)
    for mark, decimals in ((".", r"(?:\.\d*)?|\.\d+)"), (",", r"(?:,\d+)?)"), (None, ")"))
}
_DASHES = str.maketrans(dict.fromkeys("\u2212\u2012\u2013\u2010\u2011", "-") | {"\u2019": "'"})
_CURRENCY = r"[A-Z]{0,2}[$\u00a2-\u00a5\u20a0-\u20bf]|USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|INR"
_NUMBER = re.compile(
    rf"(?P<before>[-+(]?) ?(?P<currency>{_CURRENCY})? ?(?P<inner>[-+(]?) ?"
    r"(?P<digits>[.,]?\d+(?:[.,' ]\d+)*\.?)(?P<exponent>[eE][-+]?\d+)? ?(?P<close>[-)]?) ?"
    r"(?P<unit>[^\d\s.,;:|()+/-][^\d\s,;|()]{0,11})?(?P<after>\)?)"
)
_SIGNS = {"": "", "+": "", "-": "-", "()": "-"}


def _digits_pattern(decimal: str, group: str) -> re.Pattern[str]:
    # Groups of two, before the last, are the Indian lakh and crore.
    grouped = rf"[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+|[1-9]\d?(?:,\d\d)+[{group}]\d{{3}}"
    return re.compile(rf"(?:\d*|{grouped})(?:[{decimal}]\d*)?")


_DIGITS = {".": _digits_pattern(".", ","), ",": _digits_pattern(",", ".")}


class Spelling(NamedTuple):
    """A typed number taken apart. ``decimals`` holds the decimal marks that could explain it."""

    sign: str
    digits: str
    exponent: str
    unit: str
    decimals: str

    def value(self, decimal: str) -> float:
        plain = re.sub(rf"[^\d{decimal}]", "", self.digits).replace(",", ".")
        return float(self.sign + plain + self.exponent)


def is_missing(cell: Cell, marks: tuple[str, ...] = ()) -> bool:
    if isinstance(cell, str):
        text = fold(cell)
        return bool(_MISSING.fullmatch(text)) or any(text == fold(mark) for mark in marks)
    return isinstance(cell, float) and math.isnan(cell)


def is_plain_number(text: str, decimal: str | None = ".") -> bool:
    return _PLAIN[decimal].fullmatch(text) is not None


def is_value(text: str) -> bool:
    return is_plain_number(text) or (len(text) < 100 and bool(spell(text) or is_date(text)))


def spell(text: str) -> Spelling | None:
    """Take a number apart, or return ``None`` for other text."""
    match = _NUMBER.fullmatch(unicodedata.normalize("NFKC", text).translate(_DASHES).strip())
    if not match:
        return None
    sign = _SIGNS.get("".join(match.group("before", "inner", "close", "after")))
    decimals = "".join(mark for mark, form in _DIGITS.items() if form.fullmatch(match["digits"]))
    if sign is None or not decimals:
        return None
    unit = (match["currency"] or "") + (match["unit"] or "")
    return Spelling(sign, match["digits"], match["exponent"] or "", unit, decimals)


def read_numbers(body: Body, column: int, options: ReadOptions) -> NDArray[np.float64]:
    """Return a column as floats, with NaN for its missing values."""
    cells = body.columns[column]
    if holds_numbers(cells):
        values = np.asarray(cells, dtype=np.float64)
    elif cells.dtype.kind == "m":
        values = np.asarray(cells.total_seconds(), dtype=np.float64)
    else:
        values = _parsed(body, column, as_objects(cells), options)
    for mark in options.missing_marks:
        if code := spell(mark):
            values = np.where(values == code.value(code.decimals[0]), np.nan, values)
    if np.count_nonzero(np.isinf(values)):
        _refuse_cell(body, column, int(np.isinf(values).argmax()))
    return values


def _parsed(body: Body, column: int, cells: Cells, options: ReadOptions) -> NDArray[np.float64]:
    decimal = options.decimal
    if body.decimal and any(isinstance(cell, float) and cell % 1 > 0 for cell in cells):
        decimal = body.decimal  # the rest of the column must agree with what was parsed in bulk
    values = _plain_numbers(cells, decimal)
    return _typed_numbers(body, column, cells, decimal, options) if values is None else values


def _plain_numbers(cells: Cells, decimal: str | None) -> NDArray[np.float64] | None:
    """Convert at C speed a column that leaves nothing to decide."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    mark = decimal or ("," if any("," in text for text in texts) else ".")
    if mark == "," and any("." in text for text in texts):
        return None
    plain = [_with_point(cell, mark) if isinstance(cell, str) else cell for cell in cells]
    try:
        values = np.array(plain, dtype=np.float64)
    except (TypeError, ValueError):
        return None
    marked = [text for text in texts if mark in text]
    certain = any(spelling and spelling.decimals == mark for spelling in map(spell, marked))
    return values if certain or decimal or not marked else None


def _with_point(text: str, mark: str) -> str:
    return "nan" if text in USUAL_MARKS else text.replace(mark, ".")


def _typed_numbers(
    body: Body, column: int, cells: Cells, decimal: str | None, options: ReadOptions
) -> NDArray[np.float64]:
    values = np.full(len(cells), np.nan)
    typed: dict[int, Spelling] = {}
    for row, cell in enumerate(cells):
        if is_missing(cell, options.missing_marks):
            continue
        if isinstance(cell, Real | Decimal):
            values[row] = float(cell)
        elif isinstance(cell, str) and (spelling := spell(cell)):
            typed[row] = spelling
        else:
            _refuse_cell(body, column, row)
    _require_one_unit(body, column, typed, stored=int(np.count_nonzero(~np.isnan(values))))
    decimal = decimal or _decimal_mark(body, column, list(typed.values()))
    for row, spelling in typed.items():
        if decimal not in spelling.decimals:
            raise InputError(
                f"{_place(body, column, row)}, but the decimal mark is taken to be {decimal!r}. "
                "Use one mark in the whole column, and name it with --decimal."
            )
        values[row] = spelling.value(decimal)
    return values


def _require_one_unit(body: Body, column: int, typed: dict[int, Spelling], stored: int) -> None:
    """Refuse 950 beside 1.2K, or 5% beside 0.05."""
    units = Counter(spelling.unit for spelling in typed.values()) + Counter({"": stored})
    if len(units) > 1:
        usual = units.most_common(1)[0][0]
        row = next((row for row, s in typed.items() if s.unit != usual), next(iter(typed)))
        raise InputError(
            f"{_place(body, column, row)}, and other values there have another unit or none. "
            "Write the whole column in one unit."
        )


def _decimal_mark(body: Body, column: int, typed: list[Spelling]) -> str:
    """Decide whether 1,234 is near one or near a thousand: by its column, else by the others."""
    votes = Counter(s.decimals for s in typed if len(s.decimals) == 1)
    if votes:
        return votes.most_common(1)[0][0]
    doubtful = [s.digits for s in typed if "." in s.digits or "," in s.digits]
    if not doubtful:
        return "."
    texts = (as_objects(cells[:200]) for cells in body.columns if not holds_numbers(cells))
    others = (spell(cell) for cells in texts for cell in cells if isinstance(cell, str))
    marks = {s.decimals for s in others if s and len(s.decimals) == 1}
    marks |= {body.decimal} if body.decimal else set()
    if len(marks) == 1:
        return marks.pop()
    # Values counted in thousands seldom all stay between 1.000 and 999.999.
    point_is_usual = body.separator == "," or (
        body.separator != ";" and len(doubtful) == len(typed)
    )
    if point_is_usual and not any("," in digits for digits in doubtful):
        return "."
    raise InputError(
        f"column {body.names[column]!r} has values such as {doubtful[0]}, where the mark could "
        "set off decimals or thousands. Name the decimal mark: --decimal point or --decimal comma."
    )


def _place(body: Body, column: int, row: int) -> str:
    cell = text_at(body.columns[column], row)[:60]
    return f"column {body.names[column]!r} has {cell!r} on line {body.line(column, row)}"


def refuse_formulas(body: Body, column: int) -> None:
    cells = body.columns[column] if body.columns[column].dtype == object else []
    if formulas := [cell for cell in cells if isinstance(cell, Uncalculated)]:
        raise InputError(
            f"column {body.names[column]!r} has {count_of(len(formulas), 'formula')} that the "
            f"workbook holds no value for, the first in cell {formulas[0].address}. Open it in a "
            "spreadsheet program, let it calculate, and save it."
        )


def _refuse_cell(body: Body, column: int, row: int) -> NoReturn:
    refuse_formulas(body, column)
    cell = body.columns[column][row]
    if isinstance(cell, datetime.date | np.datetime64):
        raise InputError(f"{_place(body, column, row)}, which is a date and not a number.")
    raise InputError(
        f"{_place(body, column, row)}, which is not a finite number. Correct it or, if it marks "
        f"a missing value, add --na={shlex.quote(text_at(body.columns[column], row)[:60])}."
    )


def holds_measurements(cells: Cells, marks: tuple[str, ...]) -> bool:
    """Whether a column holds numbers, other than those that count the rows."""
    if holds_numbers(cells):
        sample = cells[:20] if cells[0] == cells[0] else cells[~np.isnan(cells)][:20]
        if len(sample) < 3 or abs(float(sample[1]) - float(sample[0])) != 1:
            return len(sample) > 0
        cells = sample[~np.isnan(sample)]
    elif cells.dtype.kind not in "OS":
        return bool(cells.dtype.kind == "m")
    every = (cell.decode() if isinstance(cell, bytes) else cell for cell in cells)
    present = list(islice((cell for cell in every if not is_missing(cell, marks)), 20))
    spelled = [spell("0.5" if isinstance(c, Uncalculated) else label_of(c)) for c in present]
    counts = [int(s.digits) for s in spelled if s and s.digits.isdigit() and not s.sign]
    counts_rows = len(counts) == len(spelled) > 2 and set(np.diff(counts)) in ({1}, {-1})
    return 2 * sum(s is not None for s in spelled) > len(spelled) and not counts_rows
