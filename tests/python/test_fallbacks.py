"""The build asks for a library's wheel only where the system lacks the library."""

import re
import sys

import pytest

import fallbacks

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="FFTW's wheel serves only Linux")

FILES = {
    "pyfftw": "lib/libfftw3.so",
    "cmeel-eigen": "include/eigen3/Eigen/src/Core/Reshaped.h",
    "cmeel-boost": "include/boost/math/special_functions/gamma.hpp",
}


def provide(prefix, names=FILES):
    for name in names:
        (prefix / FILES[name]).parent.mkdir(parents=True)
        (prefix / FILES[name]).touch()


def asked_for(settings=None):
    return {re.match(r"[\w-]+", wheel)[0] for wheel in fallbacks.wheels_needed(settings)}


@pytest.fixture(autouse=True)
def system(tmp_path, monkeypatch):
    monkeypatch.setattr(fallbacks.os, "environ", {})
    monkeypatch.setattr(fallbacks, "system_prefixes", lambda: [tmp_path / "usr"])
    return tmp_path / "usr"


def test_each_library_that_the_system_has_spares_its_wheels(system):
    assert asked_for() == {*FILES, "patchelf"}
    provide(system, ["pyfftw"])
    assert asked_for() == {"cmeel-eigen", "cmeel-boost"}
    provide(system, ["cmeel-boost"])
    assert asked_for() == {"cmeel-eigen"}
    provide(system, ["cmeel-eigen"])
    assert asked_for() == set()


def test_an_eigen_older_than_3_4_does_not_count(system):
    (system / "include/eigen3/Eigen/src/Core").mkdir(parents=True)
    assert "cmeel-eigen" in asked_for()


@pytest.mark.parametrize(
    ("settings", "environment"),
    [
        ({"cmake.define.TSDEP_SYSTEM_LIBRARIES": "OFF"}, {}),
        ({"skbuild.cmake.define.TSDEP_SYSTEM_LIBRARIES": "false"}, {}),
        ({"cmake.args": "-GNinja;-DTSDEP_SYSTEM_LIBRARIES=0"}, {}),
        ({"cmake.args": ["-GNinja", "-DTSDEP_SYSTEM_LIBRARIES:BOOL=OFF"]}, {}),
        ({}, {"CMAKE_ARGS": "-DA='b c' -D TSDEP_SYSTEM_LIBRARIES=OFF"}),
        ({}, {"SKBUILD_CMAKE_DEFINE": "A=b;TSDEP_SYSTEM_LIBRARIES=OFF"}),
        ({}, {"CMAKE_ARGS": "-DCMAKE_FIND_ROOT_PATH=/sysroot"}),
        ({}, {"CMAKE_TOOLCHAIN_FILE": "cross.cmake"}),
    ],
)
def test_a_build_that_will_not_look_in_the_system_gets_every_wheel(system, settings, environment):
    provide(system)
    fallbacks.os.environ.update(environment)
    assert asked_for(settings) == {*FILES, "patchelf"}


def test_a_library_that_the_user_names_needs_no_wheel(tmp_path):
    provide(tmp_path / "first", ["pyfftw"])
    provide(tmp_path / "second", ["cmeel-eigen"])
    fallbacks.os.environ["CMAKE_PREFIX_PATH"] = f"/nowhere:{tmp_path / 'first'}"
    settings = {"cmake.define.CMAKE_PREFIX_PATH": f"/nowhere;{tmp_path / 'second'}"}
    assert asked_for(settings) == {"cmeel-boost"}
    assert asked_for(settings | {"cmake.define.TSDEP_BOOST_INCLUDE": "/boost"}) == set()
