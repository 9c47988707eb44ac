"""Text that several docstrings share, written once.

Under ``@documented``, a line such as ``$argument.missing`` stands for that entry of the module
``argument``, and ``$inherited`` for the attributes that a class's base documents.
"""

import inspect
import re
from typing import Any, TypeVar

from tsdep._docs import argument, example, field, paper, warning

_Documented = TypeVar("_Documented")

_GROUPS = {
    "argument": argument.ENTRIES,
    "example": example.ENTRIES,
    "field": field.ENTRIES,
    "paper": paper.ENTRIES,
    "warning": warning.ENTRIES,
}
_PLACEHOLDER = re.compile(r"\n( *)\$([\w.]+)(?=\n)")


def documented(target: _Documented) -> _Documented:
    """Fill in the placeholders of a function's or a class's docstring."""

    def filled(line: re.Match[str]) -> str:
        indent, name = line.groups()
        rows = _entry(name, target).strip().split("\n")
        return "".join(f"\n{indent}{row}" if row else "\n" for row in rows)

    if target.__doc__:  # python -OO drops docstrings
        target.__doc__ = _PLACEHOLDER.sub(filled, target.__doc__)
    return target


def _entry(name: str, target: Any) -> str:
    if name == "inherited":
        base = inspect.cleandoc(target.__base__.__doc__)
        # The section ends at the next heading, which a line of dashes follows.
        return re.split(r"\n\n.+\n-+\n", base.partition("Attributes\n----------\n")[2])[0]
    group, key = name.split(".")
    return _GROUPS[group][key]
