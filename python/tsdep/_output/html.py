"""A summary as HTML. Everything in it is escaped, since names come from users' files."""

import base64
import re
from collections.abc import Sequence
from html import escape

from tsdep._output.summary import Summary

# Rules reach only inside the fragment, and colours are inherited, so it suits any notebook theme.
_STYLE = """
.tsdep{max-width:56rem;line-height:1.5;overflow-wrap:anywhere}
.tsdep h3{font-size:1.3em;margin:.4em 0}
.tsdep .rows{overflow-x:auto}
.tsdep table{border-collapse:collapse;margin:.8em 0;font-variant-numeric:tabular-nums}
.tsdep th,.tsdep td{padding:.25em .8em;text-align:left;vertical-align:top;overflow-wrap:normal;
border-bottom:1px solid #8884}
.tsdep thead th{border-bottom:2px solid #8888}
.tsdep .figures tr>:not(:first-child){text-align:right}
.tsdep .facts th{min-width:9em;font-weight:normal;opacity:.75}
.tsdep .caution{border-left:4px solid #d98e04;background:#d98e0418;padding:.4em .8em}
.tsdep .number{white-space:nowrap}
.tsdep img{max-width:100%;height:auto}
.tsdep .figures td,.tsdep thead th{white-space:nowrap}
@media (max-width:40em){
.tsdep table{font-size:.8em}
.tsdep th,.tsdep td{padding:.3em .4em}
.tsdep .facts th{min-width:7em}
.tsdep .many thead{display:none}
.tsdep .many tr{display:flex;flex-wrap:wrap;padding:.3em 0;border-bottom:1px solid #8884}
.tsdep .many th,.tsdep .many td{border:0;padding:0 .4em}
.tsdep .many [data-head]::before{content:attr(data-head) ": ";font-weight:normal;opacity:.75}
.tsdep .many td:empty{display:none}
}
"""
# With more characters than this beside its labels, a phone shows each row as a run of named values.
_NARROW = 30
_PAGE_STYLE = "body{font-family:system-ui,sans-serif;max-width:56rem;margin:2em auto;padding:0 1em}"


def fragment(summary: Summary, extra: str = "") -> str:
    """For a notebook. `extra` is HTML that goes above the facts."""
    parts = [f"<h3>{escape(summary.title)}</h3>"]
    parts += [paragraph(text) for text in summary.paragraphs]
    if summary.table:
        header, *rows = summary.table
        widths = [max(map(len, column)) for column in zip(*summary.table, strict=True)]
        parts.append(_table("figures" + " many" * (sum(widths[1:]) > _NARROW), header, rows))
    parts += [f'<p class="caution"><b>Caution:</b> {escape(w)}</p>' for w in summary.warnings]
    parts.append(extra)
    if summary.facts:
        parts.append(_table("facts", (), summary.facts))
    return f'<div class="tsdep"><style>{_STYLE}</style>{"".join(parts)}</div>'


def page(summary: Summary, extra: str = "") -> str:
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">'
        f"<title>{escape(summary.title)}</title><style>{_PAGE_STYLE}</style>"
    )
    body = fragment(summary, extra)
    return f'<!DOCTYPE html>\n<html lang="en"><head>{head}</head><body>{body}</body></html>\n'


def paragraph(text: str) -> str:
    unbroken = re.sub(
        r"\bp (=|&lt;) [\d.]+(e-\d+)?", r'<span class="number">\g<0></span>', escape(text)
    )
    return f"<p>{unbroken}</p>"


def image(wide: bytes, narrow: bytes, description: str) -> str:
    """Two SVG forms of one picture, of which a phone shows the second."""
    first, second = (
        "data:image/svg+xml;base64," + base64.b64encode(svg).decode() for svg in (wide, narrow)
    )
    return (
        f'<picture><source media="(max-width:40em)" srcset="{second}">'
        f'<img alt="{escape(description)}" src="{first}"></picture>'
    )


def _table(kind: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    def cell(column: int, text: str) -> str:
        label = f' data-head="{escape(header[column])}"' if header else ""
        if column == 0:
            return f'<th scope="row"{label}>{escape(text)}</th>'
        return f"<td{label}>{escape(text)}</td>"

    titles = "".join(f'<th scope="col">{escape(title)}</th>' for title in header)
    head = f"<thead><tr>{titles}</tr></thead>" if header else ""
    body = "".join(f"<tr>{''.join(map(cell, range(len(row)), row))}</tr>" for row in rows)
    return f'<div class="rows"><table class="{kind}">{head}<tbody>{body}</tbody></table></div>'
