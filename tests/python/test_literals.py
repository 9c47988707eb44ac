"""The Literal type of an option, and its docstring, list just the names that it accepts."""

import re
import typing

import numpy as np
import pytest
from public import PUBLIC, entries_of, parameters_of

import tsdep
from tsdep import fdel

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")


def names_in(annotation):
    if typing.get_origin(annotation) is typing.Literal:
        return set(typing.get_args(annotation))
    return set().union(*map(names_in, typing.get_args(annotation)))


ANNOTATIONS = {
    (name, key): parameter.annotation
    for name, one in PUBLIC.items()
    for key, parameter in parameters_of(one).items()
}
OPTIONS = {option: names for option, kind in ANNOTATIONS.items() if (names := names_in(kind))}
ALL_NAMES = set().union(*OPTIONS.values())


@pytest.fixture(scope="module")
def call():
    """Calls a public name on data for which each value of each option is valid."""
    x, y = tsdep.simulate.arfima(128, size=2, rng=0)
    equations = fdel.autocorrelation([1, 2])
    fit = fdel.fit(x, equations, draws=39)
    required = {
        "x": x,
        "y": x + y,
        "data": np.column_stack([x, y]),
        "d": 0.3,
        "equations": equations,
        "model": tsdep.ARMA(1),
        "theta": [0.0, 0.0],
        "values": {0: 0.0},
        "psi": lambda theta: theta[0],
    }
    further = {
        "tsdep.ecf_test": {"moments": (1, 1)},  # a moment of 0 cannot be studentized
        "tsdep.nbls": {"power": 2},  # the instrumented method has no other
        "tsdep.fdel.goodness_of_fit": {"draws": 39},
        "tsdep.fdel.white_noise_test": {"draws": 39},
    }

    def run(name, **options):
        parameters = parameters_of(PUBLIC[name])
        needed = {
            key: required[key]
            for key, parameter in parameters.items()
            if parameter.default is parameter.empty and parameter.kind != parameter.VAR_KEYWORD
        }
        bound = [fit] if name.startswith("tsdep.fdel.Fit.") else []
        return PUBLIC[name](*bound, **needed, **further.get(name, {}), **options)

    return run


@pytest.mark.parametrize(("name", "key"), OPTIONS)
def test_a_literal_has_just_the_names_that_are_accepted(name, key, call):
    with pytest.raises(tsdep.InputError, match=key) as refusal:
        call(name, **{key: "unheard of"})
    # The refusal lists the choices, and so reveals any that no Literal has.
    candidates = ALL_NAMES | set(re.findall(r"'([\w-]+)'", str(refusal.value)))
    accepted = set()
    for value in candidates:
        try:
            call(name, **{key: value})
        except tsdep.InputError:
            continue
        accepted.add(value)
    assert accepted == OPTIONS[name, key]


@pytest.mark.parametrize(("name", "key"), OPTIONS)
def test_a_docstring_lists_the_names_of_its_literal(name, key):
    kinds = {entry: kind for entry, kind, _ in entries_of(PUBLIC[name], "Parameters")}
    assert set(re.findall(r'"(.+?)"', kinds[key])) == OPTIONS[name, key]


def test_only_free_text_is_typed_as_str():
    kinds = {option: (kind, *typing.get_args(kind)) for option, kind in ANNOTATIONS.items()}
    # NumPy's ArrayLike takes every scalar type, text too.
    keys = {key for (_, key), types in kinds.items() if str in types and complex not in types}
    assert keys == {"seasons", "index", "i", "j"}  # spans of time, and names of parameters
