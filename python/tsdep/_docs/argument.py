"""Entries of the section Parameters."""

_MISSING = """
    What to do with missing values inside a series. ``"raise"`` refuses them. ``"interpolate"``
    draws a straight line across each gap, which adds autocorrelation. ``"drop"`` takes the row out
    of every series, which shortens the lags across it. These three trim those at either end.
"""

ENTRIES = {
    "series": """
x : array_like
    The series: a list, an array, or a pandas, polars or xarray series. One with dates is put
    oldest first. Its rows count as evenly spaced.
""",
    "pair": """
x, y : array_like
    The two series: lists, arrays, or pandas, polars or xarray series. Two that have dates or
    pandas labels are aligned on those, and any others by position. Lag k pairs ``x[t + k]`` with
    ``y[t]``, so at a positive lag y leads.
""",
    "second_series": """
y : array_like, optional
    A second series, aligned with x on their dates or pandas labels, or else by position.
""",
    "regression": """
y : array_like
    The response: a list, an array, or a pandas, polars or xarray series.
x : array_like
    One regressor, or a table with up to 50 as its columns. They are aligned with y on their dates
    or pandas labels, or else by position.
""",
    "missing": 'missing : {"raise", "interpolate", "drop"}' + _MISSING,
    "missing_or_mask": 'missing : {"raise", "interpolate", "drop", "mask"}'
    + _MISSING
    + """\
    ``"mask"`` trims nothing: a gap keeps its place in time, and adds nothing to any product.
""",
    "seasons": """
seasons : "auto", float, str, timedelta, sequence of these, or None
    The seasons to take out. ``"auto"`` tries those that the dates suggest, and searches the data
    for others. Or give periods, each of which must come round twice: as rows (``7``,
    ``[24, 168]``, ``365.25``) or, with dates, as spans of time (``"1D"``, ``"1Y"``). None takes out
    no season.
""",
    "given": """
given : array_like, table, list or dict of series, optional
    Up to 50 series to allow for, such as a market index or an indicator of holidays, aligned like
    the others. What their present and past explain is taken out; their future is never used.
""",
    "clean": """
clean : bool, default False
    Whether to take the shocks of each series, as ``tsdep.clean`` gives them. Set it if both have
    seasons, breaks or trends. ``given`` alone brings all of that cleaning but the seasons.
""",
    "prewhiten": """
prewhiten : {"ar", "arfima"}, int, pair of int, or None
    The filter that takes each series' own autocorrelation out before the two are compared.

    - ``"ar"``: an autoregression whose order BIC chooses. All n residuals are kept.
    - ``"arfima"``: a fractional difference by the Whittle estimate of d, and then the same. Use it
      under long memory.
    - An order, or one for x and one for y: those autoregressions. Both series lose as many values
      as the larger order.
    - None: no filter, as for residuals of your own.
""",
    "kernel": """
kernel : {"bartlett", "tukey", "parzen", "truncated", "daniell", "quadratic_spectral"}
    The window K that weights the lags, at the lag over the bandwidth. The first three fall to zero
    at the bandwidth, Bartlett's in a straight line. ``"truncated"`` is 1 up to and including it.
    The last two give some weight to every lag.
""",
    "lag_bandwidth": """
bandwidth : float, optional
    The width M of the kernel, in lags, from 1 to n - 1; by default ``floor(3 n^0.2)``. Set it
    well past the longest delay that matters.
""",
    "direction": """
direction : {"both", "x_leads", "y_leads"}
    The lags to sum over: all of them, those below 0, or those above 0. Only ``"both"`` includes
    lag 0.
""",
    "calibration": """
calibration : {"auto", "mixture", "studentized", "bartlett", "shift", "asymptotic"}
    How the statistic becomes a p-value. None of them changes the statistic or draws random numbers.

    - ``"auto"``: one of the next four, chosen by looking at each series alone.
    - ``"mixture"``: a sum of chi-squares with finite-sample moments, for residuals that are nearly
      independent and whose tails are not extreme.
    - ``"studentized"``: for uncorrelated residuals with any pattern of variance, as returns have.
    - ``"bartlett"``: for series that both keep autocorrelation. It takes up to 2,001 lags.
    - ``"shift"``: the rank among all circular shifts of one series. It holds for any stationary
      series, but is never below 1/n.
    - ``"asymptotic"``: the paper's limit law, which rejects too often on most real data.

    ``missing="mask"`` needs ``"auto"`` or ``"studentized"``.
""",
    "orders": """
p : int or "auto", default 0
    The autoregressive order, up to 400. ``"auto"`` takes the one that minimises ``criterion``.
q : int, default 0
    The moving-average order, up to 400.
criterion : {"bic", "aic"}
    What chooses the order, with ``p="auto"``.
max_order : int, optional
    The largest order that ``p="auto"`` tries. By default it is the least of 40, ``10 log10 n`` and
    ``n/4 - 2``, and at most 5 with a moving-average part.
""",
    "objective": """
objective : {"whittle", "kolmogorov"}
    What a Whittle fit minimises, for the periodogram I and the model's shape k. ``"whittle"`` is
    ``log mean(I/k) + mean(log k)``. ``"kolmogorov"`` drops the second term, with k scaled so that
    its logarithm integrates to zero; in a short series it underestimates d.
""",
    "start": """
start : sequence of float, or dict
    Where the search for theta starts. The keys of a dict name the parameters.
""",
    "bounds": """
bounds : sequence of pairs, or dict, optional
    ``(lower, upper)`` for each parameter, with None for no bound. A dict gives them by name, and
    may leave parameters out.
""",
    "names": """
names : sequence of str, optional
    The names of the parameters, unless ``start`` is a dict; by default ``theta1``, ``theta2`` and
    so on.
""",
    "confidence": """
level : float, default 0.95
    The confidence level, between 0 and 1.
""",
    "ax": """
ax : matplotlib.axes.Axes, optional
    Where to draw; by default on a new figure.
""",
    "equations": """
equations : Equations
    What defines theta: the result of ``autocorrelation``, ``spectral_distribution``,
    ``spectral_mean`` or ``whittle_score``, or equations of your own.
""",
    "density_based": """
density_based : bool, default False
    Whether to centre the periodogram at the equations' own spectral density, which they must then
    have. The chi-square limit needs this where their target is not zero.
""",
    "cosine_taper": """
taper : float or "cosine", optional
    The share of the series, from 0 to 1, to taper with a cosine bell, half at each end;
    ``"cosine"`` is all of it. A taper stops a strong peak from leaking into the rest of the
    spectrum, and costs precision.
""",
    "draws": """
draws : int, optional
    The number of series to simulate, where the calibration simulates. By default a test draws up
    to 1,999, and stops once 100 have reached its statistic.
rng : int, numpy.random.Generator or numpy.random.SeedSequence, optional
    The source of those draws. Without it they are the same on every run.
""",
    "fit_calibration": """
calibration : {"auto", "asymptotic", "simulated", "mixture"}, optional
    As in ``tsdep.fdel.fit``; by default what the fit was given.
""",
    "parameter": """
index : int or str
    The parameter, by position or by name.
""",
    "function": """
f : callable
    A function of one variable, which may take arrays or single numbers. ``E f(Z)^2`` must be
    finite for a standard normal Z.
""",
    "breakpoints": """
breakpoints : array_like, optional
    The ends of any feature narrower than 0.02, which the integration could miss. Other kinks and
    jumps are found without help.
""",
    "length": """
n : int
    The length of a series.
""",
    "batch": """
size : int, optional
    The number of series, each of which is then a row. Row i is the same for any size and any
    number of threads.
rng : int, numpy.random.Generator or numpy.random.SeedSequence, optional
    A seed, or a generator to take one from. Without it every call differs.
""",
    "volatility": """
volatility : callable or float, optional
    The volatility as a function of its driver z, or a constant. The default is ``exp(k z)`` with
    ``k^2 = log(2) / 2``, which gives the variance 2.
""",
    "errors": """
x_d : float, default 0.0
    As ``d``, for the error of x.
x_volatility : callable, float or None, default 1.0
    As ``volatility``, for the error of x.
y_d : float, default 0.0
    As ``d``, for the error of y.
y_volatility : callable, float or None, default 1.0
    As ``volatility``, for the error of y.
shock_correlation : array_like, optional
    The 3 by 3 correlation matrix of the shocks of the factor, of the error of x and of the error
    of y. By default they are independent.
""",
}
