"""Every public name has a docstring that matches it, with an example that runs."""

import ast
import dataclasses
import doctest
import inspect
import os
import pydoc
import re
import subprocess
import sys
from pathlib import Path

import pytest
from public import PUBLIC, entries_of, is_property, members_of, parameters_of, sections_of

import tsdep
from tsdep import _docs
from tsdep._output.result import Result

SECTIONS = ["", "Parameters", "Attributes", "Returns", "Raises", "Warns", "See Also", "Notes"]
SECTIONS += ["References", "Examples"]
RESULTS = [name for name, one in PUBLIC.items() if inspect.isclass(one) and issubclass(one, Result)]
FUNCTIONS = [name for name, one in PUBLIC.items() if inspect.isfunction(one)]


@pytest.fixture
def pyplot():
    module = pytest.importorskip("matplotlib.pyplot")
    module.switch_backend("agg")
    yield module
    module.close("all")


@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstring_has_a_summary_and_standard_sections_in_order(name):
    sections = sections_of(PUBLIC[name])
    assert re.fullmatch(r"[A-Z].*\.", sections[""].partition("\n\n")[0])
    assert list(sections) == [heading for heading in SECTIONS if heading in sections]


@pytest.mark.parametrize("name", PUBLIC)
def test_no_placeholder_or_stray_markup_is_left(name):
    text = inspect.cleandoc(PUBLIC[name].__doc__)
    code = r"``[^`]+``|^(>>>|\*\*\w+$).*(\n.+)*|::\n\n( +.+\n)+"
    assert re.findall(r"[$*|`]|\w_\b", re.sub(code, "", text, flags=re.MULTILINE)) == []


@pytest.mark.parametrize("name", PUBLIC)
def test_the_parameters_are_those_of_the_signature(name):
    parameters = parameters_of(PUBLIC[name])
    entries = entries_of(PUBLIC[name], "Parameters")
    assert [key for key, _, _ in entries] == list(parameters)
    for key, kind, text in entries:
        default = parameters[key].default
        assert text, key
        if ", default " in kind:
            assert ast.literal_eval(kind.partition(", default ")[2]) == default, key
        elif kind.endswith(", optional"):
            assert default in (None, ()), key
        elif kind.startswith("{") and default is not None:
            assert kind.startswith(f'{{"{default}"'), key


@pytest.mark.parametrize("name", RESULTS)
def test_the_attributes_are_the_fields_and_the_properties(name):
    result = PUBLIC[name]
    fields = [field.name for field in dataclasses.fields(result) if field.name[0] != "_"]
    properties = [key for key, member in members_of(result).items() if is_property(member)]
    entries = entries_of(result, "Attributes")
    assert sorted(key for key, _, _ in entries) == sorted(fields + properties)
    assert [key for key, kind, text in entries if not (kind and text)] == []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_what_a_function_returns_raises_and_refers_to_is_real(name):
    function = PUBLIC[name]
    returned = inspect.signature(function).return_annotation
    described = [key for key, _, _ in entries_of(function, "Returns")]
    assert len(described) == (returned is not None)
    if returned in PUBLIC.values():
        assert described == [returned.__name__]
    for section, base in {"Raises": tsdep.InputError, "Warns": tsdep.TsdepWarning}.items():
        for key, _, text in entries_of(function, section):
            assert issubclass(getattr(tsdep, key), base) and text
    assert {key for key, _, _ in entries_of(function, "See Also")} <= PUBLIC.keys()


@pytest.mark.filterwarnings("error::tsdep.TsdepWarning")
@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_prints_what_it_shows(name, pyplot):
    text = sections_of(PUBLIC[name])["Examples"]
    example = doctest.DocTestParser().get_doctest(text, {}, name, None, None)
    report = []
    outcome = doctest.DocTestRunner(verbose=False).run(example, out=report.append)
    assert outcome.attempted > 0
    assert outcome.failed == 0, "".join(report)


def test_every_result_that_a_user_can_receive_is_public():
    def leaves(base):
        return set().union(*map(leaves, base.__subclasses__())) or {base}

    ours = {result for result in leaves(Result) if result.__module__.startswith("tsdep")}
    assert ours <= set(PUBLIC.values())


def test_every_shared_entry_is_used():
    files = Path(tsdep.__file__).parent.rglob("*.py")
    source = "".join(file.read_text(encoding="utf-8") for file in files)
    shared = {f"{group}.{key}" for group, entries in _docs._GROUPS.items() for key in entries}
    assert set(re.findall(r"(?m)^ +\$(\w+\.\w+)$", source)) == shared


def test_help_shows_shared_and_inherited_text():
    assert "the rank among all circular shifts" in pydoc.render_doc(tsdep.ecf_test)
    assert "pvalue_floor : float\n" in pydoc.render_doc(tsdep.EcfTestResult)


def test_the_library_works_without_docstrings():
    code = (
        "import pydoc, tsdep; pydoc.render_doc(tsdep.ecf_test); pydoc.render_doc(tsdep.Cleaned); "
        "print(tsdep.ecf_test.__doc__, tsdep.periodogram([1, 3, 2, 5]).nobs)"
    )
    environment = os.environ | {
        "PYTHONPATH": str(Path(tsdep.__file__).parents[1]),
        "PYTHONDONTWRITEBYTECODE": "1",
    }
    done = subprocess.run(
        [sys.executable, "-OO", "-c", code], capture_output=True, text=True, env=environment
    )
    assert done.stdout == "None 4\n", done.stderr
