"""
Which stocks are linked beyond the market?
==========================================

Nearly every pair of stocks moves together, because all follow the market. Which links remain once
the market is allowed for?

The data are the daily prices of 20 large US companies and the S&P 500 index, from 2015 to 2019, as
the skfolio package ships them for examples.
"""

import matplotlib.pyplot as plt
import numpy as np
from skfolio.datasets import load_sp500_dataset, load_sp500_index

import tsdep

returns = np.log(load_sp500_dataset()).diff().loc["2015":"2019"]
market = np.log(load_sp500_index()["SP500"]).diff().loc["2015":"2019"]

plain = tsdep.screen(returns, test="analyze").to_frame()
print(f"{(plain.adjusted_pvalue <= 0.05).sum()} of {len(plain)} pairs are linked")

# %%
# That is true, and tells nothing. With ``given=``, :func:`tsdep.screen` first takes out of each
# stock what the market explains of its mean, its size and its shape.

result = tsdep.screen(returns, test="analyze", given=market)
print(result)

# %%
# The heat map puts related stocks side by side. A pair that is no discovery is white.

result.plot()
plt.show()

pairs = result.to_frame()
found = pairs[pairs.adjusted_pvalue <= 0.05]
print(f"{(found.effect < 0).sum()} of the {len(found)} effects are negative")

# %%
# What it means
# -------------
# The blue blocks are industries, which the screen was never told: banks (BAC, JPM), household
# brands (PEP, KO, PG), drugs (JNJ, MRK, LLY, PFE) and oil and gas (XOM, CVX, RRC). The ten
# strongest links all lie within them, and all are on the same day, so none offers a forecast.
#
# Read the red with care. The index is an average that includes these stocks, so when one industry
# beats it, others must fall short of it. Taking the index out therefore makes negative links of its
# own. The index is also only one of the drivers that stocks share: what is left may follow interest
# rates or the price of oil, and is no sign that one company moves another.

# sphinx_gallery_start_ignore
industries = ["BAC JPM", "PEP KO PG", "JNJ MRK LLY PFE", "XOM CVX RRC"]
for pair in pairs.head(10).itertuples():
    assert any({pair.x, pair.y} <= set(names.split()) for names in industries)
    assert pair.peak_lag == 0 and pair.effect > 0
assert (plain.adjusted_pvalue <= 0.05).mean() > 0.95
# sphinx_gallery_end_ignore
