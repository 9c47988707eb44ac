"""Real data to try the library on. They come with it, and need no download.

Examples
--------
>>> from tsdep import datasets
>>> print(datasets.us_macro().loc["2009Q3", "unemp"])
9.6
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["climate", "us_macro"]


def climate() -> "pd.DataFrame":
    """Load two strongly seasonal series by month, from May 1964 to December 2001.

    Returns
    -------
    pandas.DataFrame
        With an index of monthly periods, and two columns:

        - ``co2``: carbon dioxide at Mauna Loa, Hawaii, in parts per million, as the mean of the
          weekly values.
        - ``sea``: the temperature of the sea's surface off Peru and Ecuador (the region Nino 1+2),
          in Celsius.

    Notes
    -----
    The data are in the public domain. The first come from Keeling and Whorf (2004), through the
    Carbon Dioxide Information Analysis Center, and the second from the National Oceanic and
    Atmospheric Administration (ERSST.v3b), both as statsmodels ships them.

    Examples
    --------
    >>> import tsdep
    >>> climate = tsdep.datasets.climate()
    >>> list(climate), len(climate)
    (['co2', 'sea'], 452)
    """
    return _read("climate.csv", "month", "M")


def us_macro() -> "pd.DataFrame":
    """Load the economy of the United States by quarter, from 1959Q1 to 2009Q3.

    Returns
    -------
    pandas.DataFrame
        With an index of quarterly periods, and twelve columns:

        - ``realgdp``, ``realcons``, ``realinv``, ``realgovt``, ``realdpi``: output, consumption,
          private investment, federal spending and disposable income, in billions of 2005 dollars
          a year.
        - ``cpi``, ``m1``, ``pop``: consumer prices (1982-84 = 100), the money stock, and the
          population in millions.
        - ``unemp``, ``tbilrate``, ``infl``, ``realint``: in percent, unemployment, the three-month
          Treasury bill rate, inflation, and the bill rate less inflation.

    Notes
    -----
    The data are in the public domain. They come from the Federal Reserve Bank of St. Louis (FRED)
    and the Bureau of Labor Statistics, as Skipper Seabold compiled them for statsmodels in 2009.

    Examples
    --------
    >>> import tsdep
    >>> macro = tsdep.datasets.us_macro()
    >>> print(macro.shape, macro["unemp"].idxmax())
    (203, 12) 1982Q4
    """
    return _read("us_macro.csv", "quarter", "Q")


def _read(file: str, time: str, frequency: str) -> "pd.DataFrame":
    from importlib.resources import files

    import pandas as pd

    with (files(__name__) / file).open("rb") as stream:
        frame = pd.read_csv(stream, index_col=time)
    return frame.set_axis(pd.PeriodIndex(frame.index, freq=frequency))
