"""A summary as HTML. Everything in it is escaped, since names come from users' files."""

from html import escape

from tsdep._summary import Summary


def fragment(summary: Summary) -> str:
    parts = [f"<h3>{escape(summary.title)}</h3>"]
    parts += [f"<p>{escape(paragraph)}</p>" for paragraph in summary.paragraphs]
    for rows in (summary.table, summary.facts):
        cells = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows)
        parts.append(f"<table>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>")
    parts += [f"<p><b>Caution:</b> {escape(warning)}</p>" for warning in summary.warnings]
    return f'<div class="tsdep">{"".join(parts)}</div>'


def page(summary: Summary) -> str:
    head = f'<meta charset="utf-8"><title>{escape(summary.title)}</title>'
    body = fragment(summary)
    return f'<!DOCTYPE html>\n<html lang="en"><head>{head}</head><body>{body}</body></html>'
