"""Real data to try the library on."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["us_macro"]


def us_macro() -> "pd.DataFrame":
    """The economy of the United States by quarter, from 1959Q1 to 2009Q3.

    realgdp, realcons, realinv, realgovt, realdpi
        output, consumption, private investment, federal spending and disposable income,
        in billions of 2005 dollars a year
    cpi, m1, pop
        consumer prices (1982-84 = 100), the money stock, and the population in millions
    unemp, tbilrate, infl, realint
        in percent: unemployment, the three-month Treasury bill rate, inflation, and the
        bill rate less inflation

    The data are in the public domain. They come from the Federal Reserve Bank of St. Louis (FRED)
    and the Bureau of Labor Statistics, as Skipper Seabold compiled them for statsmodels in 2009.
    """
    from importlib.resources import files

    import pandas as pd

    with (files(__name__) / "us_macro.csv").open("rb") as stream:
        frame = pd.read_csv(stream, index_col="quarter")
    return frame.set_axis(pd.PeriodIndex(frame.index, freq="Q"))
