"""The data-generating processes of Gonçalves da Silva and Robinson (2007), section 5."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

import tsdep
from tsdep._options import Floats


def exponential(variance: float) -> Callable[[Floats], Floats]:
    k = math.sqrt(math.log(variance) / 2)
    return lambda z: np.exp(k * z)


# Each gives the factor the variance 2.
SHAPES: dict[str, Callable[[Floats], Floats]] = {
    "exp": exponential(2),
    "square": lambda z: (1 + math.sqrt(2 / math.sqrt(3) - 1) * z) ** 2,
    "abs": lambda z: np.abs(1 + z),
}


@dataclass(frozen=True)
class Nonlinear:
    """The factor model with errors of constant volatility."""

    d: float
    shape: str = "exp"
    error_variance: float = 1.0
    power = 2

    def draw(self, n: int, size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        sd = math.sqrt(self.error_variance)
        sample = tsdep.simulate.factor_model(
            n,
            d=self.d,
            volatility=SHAPES[self.shape],
            x_volatility=sd,
            y_volatility=sd,
            size=size,
            rng=rng,
        )
        return sample.y, sample.x


@dataclass(frozen=True)
class PersistentErrors:
    """Table 2's factor model, whose errors have stochastic volatility too."""

    error_d: float
    power = 2

    def draw(self, n: int, size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        sample = tsdep.simulate.factor_model(
            n,
            d=0.4,
            volatility=exponential(10),
            x_d=self.error_d,
            x_volatility=exponential(2),
            y_d=self.error_d,
            y_volatility=exponential(2),
            size=size,
            rng=rng,
        )
        return sample.y, sample.x


@dataclass(frozen=True)
class Linear:
    """Table 4's Y = X + u and X = f + v, with f Gaussian or under a multiplicative noise."""

    d: float
    multiplicative: bool
    v_variance: float = 6.0
    power = 1

    def draw(self, n: int, size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        z = tsdep.simulate.arfima(n, d=self.d, size=size, rng=rng)
        z *= math.gamma(1 - self.d) / math.sqrt(math.gamma(1 - 2 * self.d))
        if self.multiplicative:
            f = rng.standard_normal(z.shape) ** 2 * (2 + math.sqrt(12) * z)
        else:
            f = math.sqrt(44) * z
        root = np.linalg.cholesky([[20.0, -10.0], [-10.0, self.v_variance]])
        u, v = np.tensordot(root, rng.standard_normal((2, size, n)), 1)
        return f + v + u, f + v


Design = Nonlinear | PersistentErrors | Linear
