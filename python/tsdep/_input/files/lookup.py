"""Find a column by what the user calls it."""

import difflib

from tsdep._errors import InputError
from tsdep._input.files.grid import Body, list_some
from tsdep._input.time.cells import fold


def matching_columns(body: Body, name: str) -> list[int]:
    """Return the columns that a name may mean, by the strictest rule that finds any."""
    if exact := [k for k, label in enumerate(body.names) if label == name]:
        return exact
    for labels in (body.names, *body.other_names):
        if alike := [k for k, label in enumerate(labels) if label and fold(label) == fold(name)]:
            return alike
    return [int(name) - 1] if name.isdecimal() and 1 <= int(name) <= len(body.names) else []


def find_column(body: Body, name: str) -> int:
    """Return the position of a column, given its name or its number from 1."""
    found = matching_columns(body, name)
    if len(found) == 1:
        return found[0]
    if len({body.names[k] for k in found}) == len(found) > 1:
        meant = list_some([repr(body.names[k]) for k in found])
        raise InputError(f"several columns are called {name!r}. Give one of {meant}.")
    if found:
        numbers = " or ".join(str(k + 1) for k in found)
        raise InputError(f"several columns are called {name!r}. Give its number: {numbers}.")
    folded = {fold(label): label for label in body.names}
    close = difflib.get_close_matches(fold(name), folded, n=1, cutoff=0.5)
    guess = f" Did you mean {folded[close[0]]!r}?" if close else ""
    hints = "".join(f" Note: {note}." for note in body.notes if "--" in note)
    raise InputError(f"there is no column {name!r}.{guess} {listing(body)}{hints}")


def listing(body: Body) -> str:
    return f"The columns are {list_some([repr(label) for label in body.names])}."
