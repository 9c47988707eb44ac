"""The rules of docs/architecture.md that no compiler checks."""

import ast
import graphlib
import inspect
from pathlib import Path

import numpy as np
import pytest

import tsdep
from tsdep import _core

SOURCE = Path(__file__).parents[2] / "python"


def module_name(path):
    return ".".join(path.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__")


MODULES = {module_name(path): path for path in SOURCE.rglob("*.py")}


def imports_of(name):
    """Wherever they stand: at the top, in a function, or for type checkers alone."""
    found = set()
    for node in ast.walk(ast.parse(MODULES[name].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                full = f"{node.module}.{alias.name}"
                found.add(full if full in MODULES or alias.name == "_core" else node.module)
    return found & MODULES.keys() - {name}


def test_no_modules_import_each_other_in_a_circle():
    order = graphlib.TopologicalSorter({name: imports_of(name) for name in MODULES}).static_order()
    assert set(order) == MODULES.keys()


def test_input_and_output_know_no_topic():
    shared = ("tsdep._input", "tsdep._output", "tsdep._errors", "tsdep._options")
    for name in MODULES:
        if name.startswith(shared):
            assert [one for one in imports_of(name) if not one.startswith(shared)] == [], name


@pytest.mark.parametrize("name", _core.TESTS)
def test_a_pair_function_shows_the_defaults_of_its_registered_test(name):
    parameters = inspect.signature(getattr(tsdep, f"{name}_test")).parameters
    common = ("x", "y", "clean", "given", "missing")
    shown = {k: p.default for k, p in parameters.items() if k not in common}
    assert shown == _core.TESTS[name]["defaults"]


@pytest.mark.filterwarnings("ignore::tsdep.ConvergenceWarning")
@pytest.mark.parametrize("test", _core.TESTS)
def test_a_pairs_bits_do_not_depend_on_the_other_columns(test, rng):
    data = rng.normal(size=(200, 7))
    data[:20, [1, 4]] = np.nan
    whole = tsdep.screen(data, test=test)
    for i, j in [(0, 1), (1, 2), (1, 4), (2, 3), (4, 6)]:
        assert tsdep.screen(data[:, [i, j]], test=test).statistic[0, 1] == whole.statistic[i, j]
