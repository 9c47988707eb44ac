from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

from tsdep._input.functions import OnArrays
from tsdep._options import Floats
from tsdep._spectral.models import Model
from tsdep.simulate._models import Component, FactorModel

# Runtime
MAX_LENGTH: int
MAX_ORDER: int

def set_num_threads(count: int, /) -> None: ...
def get_num_threads() -> int: ...
def build_info() -> dict[str, Any]: ...

# One series
def has_nan(x: Floats, /) -> bool: ...
def observed_rows(x: Floats, /) -> tuple[int, int, NDArray[Any]]: ...
def gap_refusal(name: str, count: int, first_position: int, /) -> str: ...
def differences(x: Floats, /) -> Floats: ...
def clean(x: Floats, name: str, cleaning: dict[str, Any], /) -> tuple[Floats, dict[str, Any]]: ...

# Spectra
def periodogram(
    x: Floats, y: Floats | None, names: list[str], /
) -> tuple[Floats, NDArray[Any]]: ...
def smoothed_spectrum(
    x: Floats, y: Floats | None, names: list[str], kernel: str, bandwidth: float | None, /
) -> dict[str, Any]: ...
def fractional_difference(x: Floats, d: float, /) -> Floats: ...

# Models
def whittle(x: Floats, model: Model, objective: str, name: str, /) -> dict[str, Any]: ...
def model_spectrum(model: Model, params: Floats, frequencies: Floats, /) -> Floats: ...
def normal_interval(estimate: float, stderr: float, level: float, /) -> tuple[float, float]: ...

# Memory, volatility and cointegration
MAX_REGRESSORS: int

def local_whittle(x: Floats, settings: tuple[object, ...], /) -> dict[str, Any]: ...
def local_whittle_path(x: Floats, settings: tuple[object, ...], /) -> Floats: ...
def profile_interval(profile: Floats, level: float, /) -> tuple[float, float]: ...
def spurious_memory_test(
    x: Floats, bandwidth: int | None, trim: float, prewhiten: bool, name: str, /
) -> dict[str, Any]: ...
def cointegration_test(
    series: list[Floats], names: list[str], power: int, bandwidth: int | None, /
) -> dict[str, Any]: ...
def cointegration_rank(
    series: list[Floats], names: list[str], power: int, bandwidth: int | None, /
) -> dict[str, Any]: ...
def simulate_stochastic_volatility(n: int, model: Component, size: int, seed: int, /) -> Floats: ...
def simulate_factor_model(
    n: int, model: FactorModel, size: int, seed: int, /
) -> tuple[Floats, Floats, Floats]: ...
def nbls(
    series: list[Floats],
    names: list[str],
    power: int,
    bandwidth: int | None,
    method: str,
    memory_bandwidth: int | None,
    /,
) -> dict[str, Any]: ...
def error_memory(
    model: FactorModel, power: int | None, moments: Callable[..., float] | None, /
) -> dict[str, Any]: ...

# Hermite expansions
MAX_HERMITE_FUNCTIONS: int

def hermite_polynomial(order: int, x: Floats, /) -> Floats: ...
def hermite_coefficients(f: OnArrays, order: int, breakpoints: list[float], /) -> Floats: ...
def hermite_evaluate(coefficients: Floats, x: Floats, /) -> Floats: ...
def hermite_rank(f: OnArrays, centered: bool, breakpoints: list[float], /) -> int: ...
def hermite_memory(f: OnArrays, d: float, breakpoints: list[float], /) -> float: ...
def hermite_cross_moment(
    functions: list[OnArrays],
    correlation: Floats,
    order: int | None,
    tol: float,
    breakpoints: list[float],
    /,
) -> dict[str, Any]: ...

# Independence
ECF_TOLERANCE: float
TESTS: dict[str, dict[str, Any]]  # by name: its purpose, and its defaults
CHOICES: dict[str, tuple[str, ...]]  # of the options that are names

def pair_test(
    x: Floats, y: Floats, names: list[str], test: str, settings: dict[str, Any], cleaning: object, /
) -> dict[str, Any]: ...
def cross_correlation(
    x: Floats,
    y: Floats,
    names: list[str],
    max_lag: int | None,
    prewhiten: object,
    clean: bool,
    cleaning: object,
    /,
) -> dict[str, Any]: ...

# Empirical likelihood. A calibration is (method, draws, seed).
FDEL_MAX_EQUATIONS: int
FDEL_MAX_VALUES: int
_FdelCalibration = tuple[str, int | None, int]

class FdelEquations:
    def __init__(
        self,
        function: Any,
        start: Any,
        target: Any,
        density: Any,
        jacobian: Any,
        lower: Any,
        upper: Any,
        names: Any,
        /,
    ) -> None: ...

class FdelFit:
    def __init__(
        self, x: Floats, equations: FdelEquations, density_based: bool, name: str, taper: float, /
    ) -> None: ...
    def fields(self) -> dict[str, Any]: ...
    def cautions(self, options: _FdelCalibration, /) -> list[tuple[str, str]]: ...
    def overidentification(self, options: _FdelCalibration, /) -> dict[str, Any] | None: ...
    def test(self, theta: Floats, psi: Any, options: _FdelCalibration, /) -> dict[str, Any]: ...
    def test_subset(
        self, values: dict[int, float], options: _FdelCalibration, /
    ) -> dict[str, Any]: ...
    def test_constraint(self, psi: Any, options: _FdelCalibration, /) -> dict[str, Any]: ...
    def interval(self, k: int, level: float, options: _FdelCalibration, /) -> dict[str, Any]: ...
    def region(
        self, i: int, j: int, level: float, points: int, options: _FdelCalibration, /
    ) -> dict[str, Any]: ...
    def profile(self, k: int, values: Floats, /) -> Floats: ...

def fdel_autocorrelation(lags: list[int], /) -> FdelEquations: ...
def fdel_spectral_distribution(frequencies: list[float], /) -> FdelEquations: ...
def fdel_spectral_mean(function: Any, /) -> FdelEquations: ...
def fdel_whittle_score(model: Model, with_scale: bool, objective: str, /) -> FdelEquations: ...
def fdel_empirical_likelihood(z: Floats, /) -> dict[str, Any]: ...
def fdel_log_ratio(
    x: Floats,
    equations: FdelEquations,
    theta: Floats,
    density_based: bool,
    name: str,
    taper: float,
    /,
) -> tuple[float, list[tuple[str, str]]]: ...
def fdel_white_noise_test(
    x: Floats, lags: int, options: _FdelCalibration, name: str, /
) -> dict[str, Any]: ...
def fdel_spectrum_test(
    x: Floats, spectrum: Any, options: _FdelCalibration, name: str, /
) -> dict[str, Any]: ...
def fdel_model_test(
    x: Floats, model: Model, options: _FdelCalibration, name: str, /
) -> dict[str, Any]: ...

# Report
def analyze(
    x: Floats,
    y: Floats,
    names: list[str],
    level: float,
    max_lag: int | None,
    cleaning: dict[str, Any],
    /,
) -> dict[str, Any]: ...

# Screening
MAX_SCREENED_SERIES: int
MAX_KEPT_PAIRS: int
NO_LAG: int
PAIR_DTYPE: Any
CALIBRATIONS: dict[int, str]
FINDINGS: dict[int, str]
LEADERS: dict[int, str | None]

class PreparedBlock:
    def outcomes(self) -> PreparedBlock: ...

class ScreenRun:
    def __init__(self, series: Floats, request: dict[str, Any], largest_block: int) -> None: ...
    def pair_count(self) -> int: ...
    def next_stage(self) -> tuple[int, int, dict[str, Any], list[Any], list[Any]] | None: ...
    def add_outcomes(self, block: PreparedBlock, /) -> None: ...
    def add_pairs(self, pairs: NDArray[Any], tested: int, shifted: int, /) -> None: ...
    def finish(self) -> dict[str, Any]: ...

def screen(series: Floats, request: dict[str, Any], progress: object, /) -> dict[str, Any]: ...
def pair_matrix(
    pairs: NDArray[Any], field: str, rows: int, ys: list[int], mirror: bool, /
) -> Floats: ...
def prepare_block(
    request: dict[str, Any],
    cleaning: dict[str, Any],
    values: Floats,
    columns: list[int],
    names: list[str],
    side: int,
    /,
) -> PreparedBlock: ...
def compare_blocks(
    request: dict[str, Any],
    length: int,
    stage_pairs: int,
    x: PreparedBlock,
    y: PreparedBlock,
    pairs: str,
    /,
) -> tuple[NDArray[Any], int, int]: ...

# Simulation
def simulate_arfima(
    n: int, d: float, ar: list[float], ma: list[float], size: int, seed: int, /
) -> Floats: ...
def simulate_fgn(n: int, hurst: float, size: int, seed: int, /) -> Floats: ...
