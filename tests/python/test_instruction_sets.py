"""Each copy of the kernels against the others. Run as a script, this prints its results."""

import os
import pickle
import subprocess
import sys
import warnings

import numpy as np
import pytest

import tsdep

SETS = ["portable", "avx2", "avx512"]
# They leave different remainders of every pack's width.
LENGTHS = [37, 302, 2049, 4100]


def awkward_panel(rng, n):
    data = rng.standard_normal((n, 13))
    data[:, :4] *= np.exp(tsdep.simulate.arfima(n, d=0.4, size=4, rng=rng).T / 2)
    data[:, 4:7] += 3 * np.sin(2 * np.pi * np.arange(n) / 12)[:, None]
    data[:, 7] += 0.4 * np.roll(data[:, 8], 40)
    data[:, 9] = data[:, 9].cumsum()
    data[: n // 5, 10:12] = np.nan
    data[:, 12] = rng.poisson(1, n)
    return data


def results():
    rng, found = np.random.default_rng(0), {}
    for n in LENGTHS:
        x, y = rng.standard_t(5, (2, n))
        for test in ("spectral", "ecf", "hong", "koch_yang"):
            for law in ("auto", "mixture", "bartlett", "shift"):
                result = getattr(tsdep, f"{test}_test")(x, y, calibration=law)
                found[test, law, n] = [result.statistic, result.logpvalue]
        report = tsdep.analyze(x + (np.arange(n) > n / 3), y + np.roll(x, 2) / 3)
        found["analyze", n] = [report.logpvalue, report.effect, *report.effect_interval]
        found["clean", n] = list(tsdep.clean(x * (2 + np.sin(np.arange(n) * np.pi / 3))).shocks)
        found["memory", n] = [tsdep.local_whittle(x, exact=exact).d for exact in (False, True)]
        found["nbls", n] = list(np.ravel(tsdep.nbls(x + y, x, power=2).theta))
        ratio = tsdep.fdel.empirical_likelihood(np.column_stack([x, y]))
        found["likelihood", n] = [ratio.log_ratio]
    x, y = rng.standard_t(3, (2, 2**16))
    found["whittle"] = list(tsdep.whittle(x[:9000], tsdep.ARFIMA(0, 1)).params.values())
    found["rare values"] = [tsdep.ecf_test(x, y).statistic]
    found["low frequencies"] = [tsdep.local_whittle(x, bandwidth=500).d]
    data = awkward_panel(rng, 700)
    for test in ("spectral", "ecf", "haugh", "analyze"):
        screen = tsdep.screen(data, test=test, missing="mask", progress=False)
        found["screen", test] = list(screen.logpvalue[np.triu_indices(13, 1)])
    return found


def run(*arguments, **settings):
    environment = {k: v for k, v in os.environ.items() if not k.startswith("TSDEP_")} | settings
    return subprocess.check_output([sys.executable, *arguments], env=environment)


def chosen_under(**settings):
    code = "import tsdep; print(tsdep.build_info()['instruction_set'], end='')"
    return run("-c", code, **settings).decode()


def test_the_environment_can_lower_the_instruction_set_and_never_raise_it():
    best = SETS.index(chosen_under())
    for rank, name in enumerate(SETS):
        assert chosen_under(TSDEP_INSTRUCTION_SET=name) == SETS[min(rank, best)]
    assert chosen_under(TSDEP_PORTABLE="1", TSDEP_INSTRUCTION_SET="avx2") == "portable"
    assert chosen_under(TSDEP_PORTABLE="0") == SETS[best]


def test_every_instruction_set_of_this_processor_agrees_with_the_others():
    names = SETS[: SETS.index(chosen_under()) + 1]
    if len(names) == 1:
        pytest.skip("this processor has the portable kernels alone")
    found = [pickle.loads(run(__file__, TSDEP_INSTRUCTION_SET=name)) for name in names]
    for i, one in enumerate(found):
        for name, other in zip(names[:i], found, strict=False):
            for key, values in one.items():
                assert values == pytest.approx(other[key], rel=1e-7, abs=1e-7), (key, name)


if __name__ == "__main__":
    warnings.simplefilter("ignore", tsdep.TsdepWarning)
    pickle.dump(results(), sys.stdout.buffer)
