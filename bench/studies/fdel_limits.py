"""Each chi-square limit in Nordman and Lahiri (2006), with its degrees of freedom."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import stats

from bench.montecarlo import generator, print_table
from bench.studies._fdel_series import Floats, linear_process
from tsdep import ARFIMA, ARMA, fdel

LENGTH = 8192
AR = 0.5
LAGS = np.arange(1, 4)

# Statistics by name, each with the degrees of freedom that the library gives it.
Statistics = dict[str, tuple[float, int]]

chi_square_fit = partial(fdel.fit, calibration="asymptotic")


def ar1_density(theta: Floats, freq: Floats) -> Floats:
    """theta is the coefficient, and then the variance if that is not 1."""
    variance = theta[1] if len(theta) > 1 else 1.0
    return np.asarray(variance / (2 * np.pi * (1 + theta[0] ** 2 - 2 * theta[0] * np.cos(freq))))


def whitened_cosines(lags: Floats, start: list[float]) -> fdel.Equations:
    """cos(lag * l) / f, whose target is pi at lag 0 and zero at the others."""
    return fdel.Equations(
        lambda theta, freq: np.cos(np.outer(freq, lags)) / ar1_density(theta, freq)[:, None],
        start,
        target=np.pi * (lags == 0),
        density=ar1_density,
    )


def of(test: fdel.RatioTest | None) -> tuple[float, int]:
    assert test is not None
    return test.statistic, test.df


def overidentified(
    x: Floats, equations: fdel.Equations, theta: list[float], density_based: bool
) -> Statistics:
    fit = chi_square_fit(x, equations, density_based=density_based)
    error = fit.params - theta
    return {
        "theorem 1": (fdel.log_ratio(x, equations, theta, density_based=density_based), fit.rank),
        "theorem 2, Wald": (float(error @ np.linalg.solve(fit.cov, error)), len(theta)),
        "theorem 4, value": of(fit.test(theta)),
        "theorem 4, equations": of(fit.overidentification),
    }


def restricted(fit: fdel.Fit, theta: list[float], psi: Callable[[Floats], float]) -> Statistics:
    return {
        "corollary 1, constraint": of(fit.test_constraint(psi)),
        "corollary 1, value": of(fit.test(theta, constraint=psi)),
        "corollary 2": of(fit.test_subset({0: theta[0], 2: theta[2]})),
    }


def plain(rng: np.random.Generator) -> Statistics:
    x = linear_process(LENGTH, rng, skewed=True, ar=AR)
    powers = fdel.Equations(lambda t, freq: np.cos(np.outer(freq, LAGS)) - t[0] ** LAGS, [0.0])
    free = chi_square_fit(x, fdel.autocorrelation([1, 2, 3]))
    cutoffs = np.array([np.pi / 4, np.pi / 2])
    shares = 2 / np.pi * np.arctan((1 + AR) / (1 - AR) * np.tan(cutoffs / 2))
    return {
        **overidentified(x, powers, [AR], False),
        **restricted(free, list(AR**LAGS), lambda t: t[1] - t[0] ** 2),
        "spectral distribution": of(
            chi_square_fit(x, fdel.spectral_distribution(cutoffs)).test(shares)
        ),
    }


def density_based(rng: np.random.Generator) -> Statistics:
    x = linear_process(LENGTH, rng, skewed=True, ar=AR)
    return overidentified(x, whitened_cosines(np.arange(1.0, 4), [0.0]), [AR], True)


def with_target(rng: np.random.Generator) -> Statistics:
    x = linear_process(LENGTH, rng, skewed=False, ar=AR)
    free = chi_square_fit(x, fdel.whittle_score(ARMA(2), with_scale=True), density_based=True)
    return {
        **overidentified(x, whitened_cosines(np.arange(5.0), [0.3, 1.2]), [AR, 1.0], True),
        **restricted(free, [1.0, AR, 0.0], lambda t: t[0] * t[1] - AR),
    }


def long_memory(rng: np.random.Generator) -> Statistics:
    x = linear_process(LENGTH, rng, skewed=True, d=0.4, ar=-0.3)
    fit, concentrated = (
        chi_square_fit(x, fdel.whittle_score(ARFIMA(1)), density_based=form)
        for form in (False, True)
    )
    return {
        "scores": of(fit.test([0.4, -0.3])),
        "scores, density based": of(concentrated.test([0.4, -0.3])),
        "corollary 2, d": of(fit.test_subset({"d": 0.4})),
    }


def goodness_of_fit(rng: np.random.Generator) -> Statistics:
    def tested(
        model: ARFIMA | ARMA | Callable[[Floats], Floats], **process: float
    ) -> tuple[float, int]:
        x = linear_process(LENGTH, rng, skewed=False, **process)
        return of(fdel.goodness_of_fit(x, model, calibration="asymptotic"))

    noise = rng.standard_normal(LENGTH)
    return {
        "white noise": of(fdel.white_noise_test(noise, calibration="asymptotic")),
        "known spectrum": tested(lambda freq: ar1_density(np.array([AR]), freq), ar=AR),
        "theorem 5, AR(1)": tested(ARMA(1), ar=AR),
        "theorem 5, d = 0.4": tested(ARFIMA(), d=0.4),
    }


GROUPS: dict[str, Callable[[np.random.Generator], Statistics]] = {
    "plain, skewed": plain,
    "density based, skewed": density_based,
    "target not zero, normal": with_target,
    "d = 0.4, skewed": long_memory,
    "goodness of fit, normal": goodness_of_fit,
}


def run_group(group: str, runs: int) -> None:
    rng = generator("fdel limits", group)
    draws = [GROUPS[group](rng) for _ in range(runs)]
    values = {name: np.array([draw[name][0] for draw in draws]) for name in draws[0]}
    table = []
    for name, (_, df) in draws[0].items():
        pvalues = stats.chi2.sf(values[name], df)
        figures = [f"{values[name].mean():.2f}", f"{100 * np.mean(pvalues <= 0.05):.1f}"]
        table.append([name, str(df), *figures, f"{stats.kstest(pvalues, 'uniform').pvalue:.3f}"])
    print_table([group, "df", "mean", "% rejected at 5%", "Kolmogorov's p"], table)
    if "theorem 4, value" in values:
        correlation = np.corrcoef(values["theorem 4, value"], values["theorem 4, equations"])[0, 1]
        print(f"Theorem 4's two statistics have correlation {correlation:.3f}.\n", flush=True)


def run(quick: bool) -> None:
    for group in GROUPS:
        run_group(group, 100 if quick else 2000)
