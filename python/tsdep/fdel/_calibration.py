"""The options that say how a statistic becomes a p-value or a critical value."""

from typing import Literal, NamedTuple, TypeAlias

from tsdep._options import Rng, seed_from, whole_number

# The tests of goodness of fit have no mixture.
PlainMethod: TypeAlias = Literal["auto", "asymptotic", "simulated"]
Method: TypeAlias = Literal[PlainMethod, "mixture"]


class Calibration(NamedTuple):
    method: Method
    draws: int | None
    seed: int


def read_calibration(method: Method, draws: int | None, rng: Rng) -> Calibration:
    """Without `rng` the seed is the core's default, so that every run gives the same answer."""
    return Calibration(
        method,
        None if draws is None else whole_number("draws", draws, least=1),
        0 if rng is None else seed_from(rng),
    )
