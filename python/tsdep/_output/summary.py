"""What a result says, apart from how it is shown, and its form as text."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

_WIDTH = 88
_LOG_SMALLEST_SHOWN = math.log(1e-300)


@dataclass(frozen=True)
class Summary:
    title: str
    paragraphs: Sequence[str] = ()  # the finding, in plain words
    facts: Sequence[tuple[str, str]] = ()
    table: Sequence[Sequence[str]] = ()  # the first row is the header
    warnings: Sequence[str] = ()

    def text(self) -> str:
        blocks = [f"{self.title}\n{'=' * min(len(self.title), _WIDTH)}"]
        blocks += [_wrap(paragraph) for paragraph in self.paragraphs]
        if self.table:
            blocks.append(_columns(self.table))
        if self.facts:
            width = max(len(label) for label, _ in self.facts) + 2
            lines = (_wrap(value, f"  {label:<{width}}") for label, value in self.facts)
            blocks.append("\n".join(lines))
        if self.warnings:
            blocks.append("\n".join(_wrap(warning, "Caution: ") for warning in self.warnings))
        return "\n\n".join(blocks)


def format_pvalue(logpvalue: float) -> str:
    """'= 0.031' or '< 1e-300', to follow a 'p'. Never '= 0'."""
    if logpvalue < _LOG_SMALLEST_SHOWN:
        return "< 1e-300"
    pvalue = math.exp(logpvalue)
    return f"= {pvalue:.3g}" if pvalue >= 0.001 else f"= {pvalue:.1e}"


def bare_pvalue(logpvalue: float) -> str:
    """The same for a table: '0.031' or '< 1e-300'."""
    return format_pvalue(logpvalue).removeprefix("= ")


def count_of(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Sequence[str]) -> str:
    """'a', 'a and b' or 'a, b and c'."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def _wrap(text: str, lead: str = "") -> str:
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )


def _columns(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  " + "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
        for row in rows
    )
