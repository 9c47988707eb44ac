"""
Does volatility spill from stocks into oil?
===========================================

After a wild day for US stocks, does oil have one too? Or is it the other way round?

The data are the daily S&P 500 index and the price of West Texas Intermediate crude, from 1999 to
2018, as the arch package ships them. The oil price comes from the Federal Reserve Bank of St. Louis
(FRED).
"""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from arch import arch_model
from arch.data import sp500, wti

import tsdep

prices = pd.DataFrame({"stocks": sp500.load()["Adj Close"], "oil": wti.load()["DCOILWTICO"]})
returns = np.log(prices.dropna()).diff().dropna()

# %%
# :func:`tsdep.ecf_test` with ``moments=(2, 2)`` compares squared returns. A ``direction`` keeps the
# lags on one side, and leaves out the same day. A spell of high volatility lasts for months, so two
# markets that share one seem to lead each other. ``clean=True`` divides each return by the size
# that its own past predicts, and so asks whether one market tells anything *new* about the other.
# The residuals of an asymmetric GARCH model are another way to ask that.


def who_leads(pair: pd.DataFrame, clean: bool = False) -> dict[str, float]:
    x, y = pair["stocks"], pair["oil"]
    return {
        name: tsdep.ecf_test(x, y, moments=(2, 2), direction=direction, clean=clean).pvalue
        for name, direction in [("stocks lead", "x_leads"), ("oil leads", "y_leads")]
    }


garch = returns.apply(lambda column: arch_model(100 * column, o=1).fit(disp="off").std_resid)
pvalues = pd.DataFrame(
    {
        "as they come": who_leads(returns),
        "cleaned": who_leads(returns, clean=True),
        "cleaned, to 2008": who_leads(returns[:"2008"], clean=True),
        "cleaned, from 2009": who_leads(returns["2009":], clean=True),
        "GARCH residuals": who_leads(garch),
    }
).T
print(pvalues.round(4))

# %%
# The lower panel splits the two-sided statistic of the cleaned returns over its lags.

both = tsdep.ecf_test(returns["stocks"], returns["oil"], moments=(2, 2), clean=True)

figure, (above, below) = plt.subplots(2, figsize=(7, 6), layout="constrained")
above.plot(100 * returns.rolling(60).std(), linewidth=1, label=list(returns))
above.set(title="Volatility over 60 days", ylabel="percent a day")
above.legend(frameon=False)
above.spines[["top", "right"]].set_visible(False)
both.plot(below)
plt.show()

# %%
# What it means
# -------------
# As they come, each market seems to lead the other. Once each is measured against its own past,
# only the lead of stocks is left (p = 0.0005), with its largest parts at one day and at five.
#
# It is small, though, and not robust. The lower panel shows that most of the dependence is on the
# same day, which no direction can claim. Neither decade shows the lead by itself, and in the GARCH
# residuals it is borderline. Nor is a lead a cause: if oil's price is taken earlier in the day than
# the close of stocks, late news reaches it a day later, and that alone would make one.

# sphinx_gallery_start_ignore
assert (pvalues.loc["as they come"] < 0.05).all() and (pvalues.iloc[2:4] > 0.05).all(axis=None)
assert round(pvalues.loc["cleaned", "stocks lead"], 4) == 0.0005
assert pvalues.loc["cleaned", "oil leads"] > 0.05
assert list(both.lags[np.argsort(both.contributions)[-3:]]) == [-5, -1, 0]
assert 0.02 < pvalues.loc["GARCH residuals", "stocks lead"] < 0.1
assert both.contributions.max() > 0.75 * both.contributions.sum()
# sphinx_gallery_end_ignore
