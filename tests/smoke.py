"""Tries an installed tsdep from outside the checkout. It needs only the package's dependencies."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from importlib.resources import files
from pathlib import Path

import numpy as np

import tsdep


def check_the_command():
    data = files("tsdep.datasets") / "us_macro.csv"
    series = ["--x", "unemp", "--x-transform", "diff", "--y", "realgdp", "--y-transform", "logdiff"]
    command = [Path(sys.executable).with_name("tsdep"), "analyze", str(data), *series, "--json"]
    assert json.loads(subprocess.check_output(command))["pvalue"] < 0.01


def check_that_fftw_came_with_the_package():
    loaded = {line.split()[-1] for line in Path("/proc/self/maps").read_text().splitlines()}
    fftw = [path for path in loaded if "libfftw3" in path]
    assert fftw and all(path.startswith(os.path.realpath(sys.prefix)) for path in fftw), fftw


def check_the_kernels(instruction_set):
    assert tsdep.build_info()["instruction_set"] == instruction_set
    x, y = np.random.default_rng(0).standard_normal((2, 5000))
    for test in (tsdep.spectral_test, tsdep.ecf_test):
        assert test(x, x + y).pvalue < 1e-100
    assert tsdep.screen(np.column_stack([x, y, x + y])).pvalue[0, 2] < 1e-100


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--in-process", metavar="INSTRUCTION_SET", help="for use under an emulator")
    parser.add_argument("--any-fftw", action="store_true", help="accept the system's FFTW too")
    arguments = parser.parse_args()
    expected = arguments.in_process
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        check_the_kernels(expected or tsdep.build_info()["instruction_set"])
        if not expected:
            check_the_command()
        if not expected and not arguments.any_fftw and sys.platform == "linux":
            check_that_fftw_came_with_the_package()
    print("tsdep works:", tsdep.build_info())
