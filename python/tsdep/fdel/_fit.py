"""A maximum empirical likelihood estimate, with its tests and confidence sets."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from tsdep._docs import documented
from tsdep._errors import InputError, Note, emit
from tsdep._input.arrays import to_floats
from tsdep._options import Floats, real_number, real_numbers, whole_number
from tsdep._output.plots.fdel import plot_profile
from tsdep._output.result import Result
from tsdep._output.summary import Summary, format_pvalue
from tsdep.fdel._calibration import Calibration, Method
from tsdep.fdel._problem import Problem
from tsdep.fdel._ratio_test import ParameterTest
from tsdep.fdel._sets import Interval, Region

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Constraint: TypeAlias = Callable[[Floats], ArrayLike]

# Printing finds the intervals too, unless that would be slow.
_MOST_PRINTED_INTERVALS = 12
_SHORT_SERIES = 1000


@documented
@dataclass(frozen=True, eq=False)
class Fit(Result):
    """The result of ``fit``: an estimate, from which tests, intervals and regions follow.

    It keeps its series, also in a pickle. If its equations are lambdas, the unpickled copy keeps
    its numbers but can run no further tests.

    Attributes
    ----------
    $field.name
    equations : str
        A description of the equations.
    density_based : bool
        Whether the ratio is the density-based one.
    names : tuple of str
        The names of the parameters.
    params : numpy.ndarray
        The estimates, in the order of ``names``.
    stderr : numpy.ndarray
        Their asymptotic standard errors; infinite where the equations do not identify theta.
    cov : numpy.ndarray
        Their asymptotic covariance matrix.
    log_ratio : float
        The ratio statistic at the estimate, which is about 0 unless there are spare equations.
    rank : int
        The number of linearly independent equations.
    overidentification : ParameterTest or None
        The test that all the equations hold. None unless they outnumber the parameters.
    calibration : str
        The one that was asked for, which the methods use by default.
    converged : bool
        Whether the search ended at a maximum.
    at_bound : tuple of str
        The parameters that ended at a bound.
    $field.nobs
    $field.warnings
    taper : float
        The share of the series that was tapered.

    Examples
    --------
    $example.fit
    >>> fit.params.round(2).tolist(), fit.stderr.round(2).tolist()
    ([0.46, 0.21], [0.03, 0.03])
    """

    name: str
    equations: str
    density_based: bool
    names: tuple[str, ...]
    params: Floats
    stderr: Floats
    cov: Floats = field(repr=False)
    log_ratio: float
    rank: int
    overidentification: ParameterTest | None
    calibration: Method
    converged: bool
    at_bound: tuple[str, ...]
    nobs: int
    warnings: tuple[str, ...]
    _problem: Problem = field(repr=False)
    taper: float = 0.0

    @documented
    def conf_int(self, level: float = 0.95, *, calibration: Method | None = None) -> Floats:
        """Give the profile interval of every parameter.

        Parameters
        ----------
        $argument.confidence
        $argument.fit_calibration

        Returns
        -------
        numpy.ndarray
            For each parameter, a row of the lower and the upper end.

        Warns
        -----
        $warning.set

        Examples
        --------
        $example.fit
        >>> fit.conf_int().round(2).tolist()
        [[0.41, 0.51], [0.14, 0.27]]
        """
        intervals = (self.interval(name, level, calibration=calibration) for name in self.names)
        return np.array([(one.lower, one.upper) for one in intervals]).reshape(-1, 2)

    @documented
    def interval(
        self, index: int | str = 0, level: float = 0.95, *, calibration: Method | None = None
    ) -> Interval:
        """Give one parameter's profile interval, with its critical value and the kind of each end.

        Parameters
        ----------
        $argument.parameter
        $argument.confidence
        $argument.fit_calibration

        Returns
        -------
        Interval
            The values around the estimate that ``test_subset`` does not reject.

        Warns
        -----
        $warning.set

        Examples
        --------
        $example.fit
        >>> interval = fit.interval("rho2", 0.9)
        >>> round(interval.lower, 2), round(interval.upper, 2)
        (0.15, 0.26)
        """
        return self._interval(self._index(index), level, calibration, emit)

    @documented
    def region(
        self,
        i: int | str = 0,
        j: int | str = 1,
        level: float = 0.95,
        *,
        points: int = 72,
        calibration: Method | None = None,
    ) -> Region:
        """Give the joint confidence region of two parameters, traced along rays from the estimate.

        Parameters
        ----------
        i, j : int or str
            Two different parameters, by position or by name.
        $argument.confidence
        points : int, default 72
            The number of points on the boundary, from 8 to 10,000.
        $argument.fit_calibration

        Returns
        -------
        Region
            Its boundary. Where it is simulated, the draws are made at the estimate.

        Warns
        -----
        $warning.set

        Examples
        --------
        $example.fit
        >>> fit.region("rho1", "rho2", points=16).boundary.shape
        (16, 2)
        """
        i, j, level = self._index(i), self._index(j), real_number("level", level)
        points = whole_number("points", points)
        raw = self._problem.solved().region(i, j, level, points, self._options(calibration))
        raw["warnings"] = emit(raw["warnings"])
        names = (self.names[i], self.names[j])
        return Region(level, names=names, estimate=self.params[[i, j]], **raw)

    @documented
    def profile(self, index: int | str, values: ArrayLike) -> Floats:
        """Compute the statistic of ``test_subset`` along a grid of one parameter.

        Parameters
        ----------
        $argument.parameter
        values : array_like
            Up to 10,000 values of it.

        Returns
        -------
        numpy.ndarray
            In the shape of ``values``; infinite where the equations cannot hold.

        Examples
        --------
        $example.fit
        >>> fit.profile("rho1", [0.4, 0.5, 0.6]).round(1).tolist()
        [4.8, 2.5, 33.9]
        """
        grid = to_floats(np.atleast_1d(values), "values")
        return self._problem.solved().profile(self._index(index), grid).reshape(np.shape(values))

    @documented
    def test(
        self,
        theta: ArrayLike,
        *,
        constraint: Constraint | None = None,
        calibration: Method | None = None,
    ) -> ParameterTest:
        """Test a value of all the parameters.

        Parameters
        ----------
        theta : array_like
            A value for each, in the order of ``names``.
        constraint : callable, optional
            A function as in ``test_constraint``, which theta must satisfy. The test is then among
            the values that do.
        $argument.fit_calibration

        Returns
        -------
        ParameterTest
            With a degree of freedom for each parameter, less one for each constraint.

        Warns
        -----
        $warning.hypothesis

        Examples
        --------
        $example.fit
        >>> round(fit.test([0.5, 0.25]).pvalue, 2)
        0.27
        """
        values = real_numbers("theta", theta)
        psi = None if constraint is None else _checked_constraint("constraint", constraint)
        raw = self._problem.solved().test(np.array(values), psi, self._options(calibration))
        given = "" if psi is None else ", given the constraint"
        return self._test(self._assignments(dict(enumerate(values))) + given, raw)

    @documented
    def test_subset(
        self, values: Mapping[Any, float], *, calibration: Method | None = None
    ) -> ParameterTest:
        """Test the values of some parameters, whatever the rest are.

        Parameters
        ----------
        values : dict
            The value of each, by its position or its name.
        $argument.fit_calibration

        Returns
        -------
        ParameterTest
            With a degree of freedom for each value.

        Warns
        -----
        $warning.hypothesis

        Examples
        --------
        $example.fit
        >>> fit.test_subset({"rho2": 0.0}).pvalue < 0.01
        True
        """
        if not isinstance(values, Mapping):
            raise InputError(f"values is {values!r}; give a dict of index or name to value")
        fixed = {self._index(k): real_number(f"values[{k!r}]", v) for k, v in values.items()}
        if len(fixed) < len(values):
            raise InputError(f"values is {values!r}, which names a parameter twice; give each once")
        raw = self._problem.solved().test_subset(fixed, self._options(calibration))
        return self._test(self._assignments(fixed), raw)

    @documented
    def test_constraint(
        self, psi: Constraint, *, calibration: Method | None = None
    ) -> ParameterTest:
        """Test that a function of the parameters is zero.

        Parameters
        ----------
        psi : callable
            ``psi(theta)`` returns one value, or up to one for each parameter. It must be smooth.
        $argument.fit_calibration

        Returns
        -------
        ParameterTest
            With a degree of freedom for each value.

        Warns
        -----
        $warning.hypothesis

        Examples
        --------
        In an AR(1), the second autocorrelation is the square of the first:

        $example.fit
        >>> round(fit.test_constraint(lambda rho: rho[1] - rho[0] ** 2).pvalue, 2)
        0.89
        """
        psi = _checked_constraint("psi", psi)
        raw = self._problem.solved().test_constraint(psi, self._options(calibration))
        return self._test("the parameters satisfy the constraint", raw)

    @documented
    def plot(
        self, ax: "Axes | None" = None, *, index: int | str = 0, level: float = 0.95
    ) -> "Axes":
        """Draw one parameter's profile, with the interval that the critical value cuts from it.

        Parameters
        ----------
        $argument.ax
        $argument.parameter
        $argument.confidence

        Returns
        -------
        $field.axes

        Examples
        --------
        $example.fit
        >>> ax = fit.plot(index="rho2")
        """
        interval = self.interval(index, level)
        return plot_profile(
            ax,
            lambda grid: self.profile(interval.name, grid),
            parameter=interval.name,
            series=self.name,
            centre=interval.estimate,
            error=self.stderr[self.names.index(interval.name)],
            limits=(interval.lower, interval.upper),
            caption=f"{100 * interval.level:g}% interval: {interval._span()}",
            critical_values=interval.critical_values or (interval.critical_value,) * 2,
            calibration=interval.calibration,
        )

    def _index(self, key: object) -> int:
        count = len(self.names)
        if isinstance(key, str) and key in self.names:
            return self.names.index(key)
        if (
            isinstance(key, int | np.integer)
            and not isinstance(key, bool)
            and -count <= key < count
        ):
            return int(key) % count
        raise InputError(
            f"there is no parameter {key!r}; give an index below {count}, or one of the names "
            f"{list(self.names)}"
        )

    def _options(self, calibration: Method | None) -> Calibration:
        own = self._problem.calibration
        return own if calibration is None else own._replace(method=calibration)

    def _interval(
        self,
        index: int,
        level: float,
        calibration: Method | None,
        report: Callable[[Iterable[Note]], tuple[str, ...]],
    ) -> Interval:
        level = real_number("level", level)
        raw = self._problem.solved().interval(index, level, self._options(calibration))
        raw["warnings"] = report(raw["warnings"])
        return Interval(level, name=self.names[index], estimate=float(self.params[index]), **raw)

    def _assignments(self, values: dict[int, float]) -> str:
        return " and ".join(f"{self.names[k]} = {value:.6g}" for k, value in values.items())

    def _test(self, hypothesis: str, raw: dict[str, Any]) -> ParameterTest:
        raw["warnings"] = tuple(dict.fromkeys((*self.warnings, *emit(raw["warnings"]))))
        return ParameterTest(self.name, hypothesis, **raw)

    def _printed_intervals(self) -> list[Interval]:
        count = len(self.names) if len(self.names) <= _MOST_PRINTED_INTERVALS else 0
        try:
            return [self._interval(k, 0.95, None, lambda _: ()) for k in range(count)]
        except InputError:  # a fit that has none says why in its warnings
            return []

    def _summary(self) -> Summary:
        table = [["parameter", "estimate", "std. error"]]
        for name, value, error in zip(self.names, self.params, self.stderr, strict=True):
            table.append([name, f"{value:.4g}", f"{error:.3g}"])
        paragraphs = []
        if intervals := self._printed_intervals():
            cells = ["95% interval", *(interval._span() for interval in intervals)]
            table = [[*row, cell] for row, cell in zip(table, cells, strict=True)]
            if self.nobs < _SHORT_SERIES and intervals[0].calibration == "asymptotic":
                paragraphs.append(
                    "At this length chi-square intervals can be somewhat too narrow; "
                    "calibration='simulated' corrects that."
                )
        facts = [
            ("equations", self.equations),
            ("ratio", "density based" if self.density_based else "plain"),
            *[("taper", f"a cosine bell over {self.taper:.0%} of the series")] * (self.taper > 0),
            ("calibration", intervals[0].calibration if intervals else self.calibration),
            ("observations", f"{self.nobs:,}"),
            ("converged", "yes" if self.converged else "no"),
        ]
        if test := self.overidentification:
            outcome = f"{test.statistic:.4g} on {test.df} df, p {format_pvalue(test.logpvalue)}"
            facts.append(("test of the equations", outcome))
        title = f"Empirical likelihood fit to {self.name}"
        return Summary(title, paragraphs, facts, table, self.warnings)


def _checked_constraint(name: str, psi: Constraint) -> Constraint:
    if not callable(psi):
        raise InputError(f"{name} is {psi!r}; give a function of theta that is zero under the null")
    return psi
