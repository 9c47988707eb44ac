"""Entries of the sections Warns and Raises."""

_ROWS = """
DataWarning
    If rows were lost, filled in or reordered.
"""
_WANDERS = """
NonstationarityWarning
    If a series wanders or trends. Difference it first.
"""

ENTRIES = {
    "input": """
InputError
    If an option is out of range, or a series is too short, constant or not finite, or has gaps
    that ``missing`` does not allow.
""",
    "rows": _ROWS,
    "wanders": _WANDERS,
    "pair": _WANDERS
    + """\
AssumptionWarning
    If the series are not cleaned, and both have a season or a break, or one value holds most of a
    series' variance.
ConvergenceWarning
    If a Whittle fit that whitens a series ends at a bound or does not converge."""
    + _ROWS,
    "set": """
ConvergenceWarning
    If a bound of the parameter space cuts the set off, or the ratio jumps past its critical value.
AssumptionWarning
    If the calibration is ``"asymptotic"`` and the volatility clusters.
""",
    "hypothesis": """
ConvergenceWarning
    If the search under the hypothesis fails, or finds a better fit than the estimate.
AssumptionWarning
    If theta lies outside the parameter space, or the calibration is ``"asymptotic"`` and the
    volatility clusters.
""",
    "returns": """
NonstationarityWarning
    If the power is over 1 and a series wanders, as prices do. Give returns.
""",
    "zeros": """
DataWarning
    If a series is nearly all zeros, or rows were lost, filled in or reordered.
""",
    "simulation": """
InputError
    If the model is out of range, or the call would make over ``2e9`` values.
""",
    "integration": """
InputError
    If an argument is out of range, or the function is not finite or cannot be integrated.
""",
}
