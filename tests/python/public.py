"""Everything public, and a reader of its numpydoc docstrings."""

import functools
import inspect
import re

import tsdep

MODULES = [tsdep, *(m for name in tsdep.__all__ if inspect.ismodule(m := getattr(tsdep, name)))]


def is_property(member):
    return isinstance(member, property | functools.cached_property)


def members_of(cls):
    """Its public methods and properties, inherited ones too."""
    return {
        name: member
        for name, member in inspect.getmembers_static(cls)
        if not name.startswith("_") and (inspect.isfunction(member) or is_property(member))
    }


def _find():
    found = {}
    for module in MODULES:
        for name in module.__all__:
            one = getattr(module, name)
            found[one] = f"{module.__name__}.{name}"
            for key, member in members_of(one).items() if inspect.isclass(one) else ():
                found.setdefault(member, f"{found[one]}.{key}")
    return {name: one for one, name in found.items()}


# By dotted name. A method that several classes inherit appears once.
PUBLIC = _find()


def parameters_of(one):
    """Those that a user gives: a result is never made by hand."""
    made_by_tsdep = inspect.isclass(one) and (
        hasattr(one, "to_dict") or issubclass(one, BaseException)
    )
    if made_by_tsdep or is_property(one) or inspect.ismodule(one):
        return {}
    parameters = inspect.signature(one).parameters
    return {name: parameter for name, parameter in parameters.items() if name != "self"}


def sections_of(one):
    """The text under each heading. That above the first has the key ""."""
    parts = re.split(r"\n\n(.+)\n-{3,}\n", inspect.cleandoc(one.__doc__ or ""))
    return {"": parts[0], **dict(zip(parts[1::2], parts[2::2], strict=True))}


def entries_of(one, section):
    """The name, the type and the description of each entry. "x, y : type" is two."""
    found = []
    for head, text in re.findall(
        r"(?m)^(\S.*)((?:\n(?: .*|$))*)", sections_of(one).get(section, "")
    ):
        names, _, kind = head.partition(" : ")
        found += [(name.lstrip("*"), kind, text.strip()) for name in names.split(", ")]
    return found
