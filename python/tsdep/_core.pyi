from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

from tsdep._functions import OnArrays
from tsdep._models import Model
from tsdep._options import Floats
from tsdep._volatility import Component, FactorModel

# Runtime
MAX_LENGTH: int
MAX_ORDER: int

def has_nan(x: Floats, /) -> bool: ...
def set_num_threads(count: int, /) -> None: ...
def get_num_threads() -> int: ...
def build_info() -> dict[str, Any]: ...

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

def local_whittle(
    x: Floats, bandwidth: int | None, exact: bool, name: str, /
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

def pair_test(
    x: Floats, y: Floats, names: list[str], test: str, settings: dict[str, Any], /
) -> dict[str, Any]: ...
def cross_correlation(
    x: Floats, y: Floats, names: list[str], max_lag: int | None, prewhiten: object, /
) -> dict[str, Any]: ...

# Simulation
def simulate_arfima(
    n: int, d: float, ar: list[float], ma: list[float], size: int, seed: int, /
) -> Floats: ...
def simulate_fgn(n: int, hurst: float, size: int, seed: int, /) -> Floats: ...
