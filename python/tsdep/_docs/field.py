"""Entries of the sections Attributes and Returns."""

ENTRIES = {
    "name": """
name : str
    The series' own name, or else "x".
""",
    "names": """
names : tuple of str
    The names of x and y: their own, or else "x" and "y".
""",
    "regression_names": """
names : tuple of str
    The names of y, and then of each regressor.
""",
    "logpvalue": """
logpvalue : float
    The natural logarithm of the p-value, which stays finite where that underflows to 0.
""",
    "nobs": """
nobs : int
    The number of rows that were used.
""",
    "warnings": """
warnings : tuple of str
    The text of each warning that concerns this result.
""",
    "cleaning": """
cleaning : pair of Cleaning, or None
    What was taken out of x and of y. None without ``clean`` or ``given``.
""",
    "filters": """
prewhiten : {"ar", "arfima"}, pair of int, or None
    The filter that was asked for. A single order shows as a pair.
orders : pair of int
    The orders of the autoregressions that x and y were filtered with.
memory : pair of float
    The d by which each was fractionally differenced; 0 unless ``prewhiten="arfima"``.
""",
    "kernel": """
kernel : str
    The window that weighted the lags.
bandwidth : float
    Its width in lags, as given or as chosen.
""",
    "max_lag": """
max_lag : int
    The longest lag, as given or as chosen.
""",
    "axes": """
matplotlib.axes.Axes
    The axes that were drawn on.
""",
    "batch": """
numpy.ndarray
    Of shape ``(n,)``, or ``(size, n)``.
""",
}
