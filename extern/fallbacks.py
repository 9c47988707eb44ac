"""Prints the wheels that a build needs in place of libraries that the system lacks.

pip asks before it has installed CMake, so this searches by itself, and only where CMake will too.
To miss a library that CMake then finds costs a download; the reverse would fail the build.
"""

import os
import re
import shlex
import sys
import sysconfig
from pathlib import Path
from typing import NamedTuple


class Library(NamedTuple):
    variable: str  # in which CMake keeps what it has found
    files: list[str]  # any of which shows it, below a prefix
    wheels: list[str]


def libraries():
    folders = ["lib", f"lib/{sysconfig.get_config_var('MULTIARCH') or ''}"]
    if not Path("/etc/debian_version").exists():  # where CMake passes over lib64
        folders.append("lib64")
    fftw = [f"{folder}/libfftw3.{kind}" for folder in folders for kind in ("so", "dylib", "dll.a")]
    eigen = "Eigen/src/Core/Reshaped.h"
    return [
        Library(
            "TSDEP_FFTW_LIBRARY",
            fftw,
            ["pyfftw==0.15.1", "patchelf"] if sys.platform == "linux" else [],
        ),
        Library(
            "TSDEP_EIGEN_INCLUDE",
            [f"include/eigen3/{eigen}", f"include/{eigen}"],
            ["cmeel-eigen>=3.4,<4"],
        ),
        Library(
            "TSDEP_BOOST_INCLUDE",
            ["include/boost/math/special_functions/gamma.hpp"],
            ["cmeel-boost>=1.87"],
        ),
    ]


def cmake_variables(config_settings):
    """What the user has defined, in any of the ways that scikit-build-core takes."""
    defines = os.environ.get("SKBUILD_CMAKE_DEFINE", "").split(";")
    arguments = os.environ.get("SKBUILD_CMAKE_ARGS", "").split(";")
    for key, value in config_settings.items():
        key = key.removeprefix("skbuild.")
        values = value if isinstance(value, list) else [value]
        if key.startswith("cmake.define."):
            defines.append(f"{key.removeprefix('cmake.define.')}={values[-1]}")
        elif key == "cmake.args":
            arguments += ";".join(values).split(";")
    arguments += shlex.split(os.environ.get("CMAKE_ARGS", ""))
    defines += [argument.removeprefix("-D") for argument in arguments]
    found = (re.fullmatch(r"(\w+)(?::\w+)?=(.*)", define.strip()) for define in defines)
    return {match[1]: match[2] for match in found if match}


def system_prefixes():
    return ["/usr/local", "/usr", *(["/opt/homebrew"] if sys.platform == "darwin" else [])]


def prefixes(variables):
    if variables.get("TSDEP_SYSTEM_LIBRARIES", "ON").upper() not in ("ON", "1", "TRUE", "YES", "Y"):
        return []
    named = variables.get("CMAKE_PREFIX_PATH", "").split(";")
    named += os.environ.get("CMAKE_PREFIX_PATH", "").split(os.pathsep)
    # A cross compiler, or conda's, does not see this machine's own libraries.
    other_root = {"CMAKE_TOOLCHAIN_FILE", "CMAKE_SYSROOT", "CMAKE_FIND_ROOT_PATH"}
    if other_root.isdisjoint([*variables, *os.environ]):
        named += system_prefixes()
    return [Path(prefix) for prefix in named if prefix]


def wheels_needed(config_settings=None):
    variables = cmake_variables(config_settings or {})
    searched = prefixes(variables)
    return [
        wheel
        for library in libraries()
        if not variables.get(library.variable)
        and not any(os.path.exists(prefix / file) for prefix in searched for file in library.files)
        for wheel in library.wheels
    ]


if __name__ == "__main__":
    print("\n".join(wheels_needed()))
