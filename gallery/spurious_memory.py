"""
Is this long memory true, or made by shifts?
============================================

Volatility and trading volume both forget their past very slowly. But so, to an estimate of memory,
does any series whose level drifts or jumps now and then. Which is it?

The data are the daily high, low and volume of the S&P 500 from 1999 to 2018, as the arch package
ships them.
"""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from arch.data import sp500
from matplotlib.dates import YearLocator

import tsdep

days = sp500.load()
data = np.log(pd.DataFrame({"range": np.log(days["High"] / days["Low"]), "volume": days["Volume"]}))

# %%
# The day's range measures its volatility. Volume has a season, which the test would reject too, so
# each series loses the mean of its week of the year.

data -= data.groupby(data.index.isocalendar().week).transform("mean")

tests = {name: tsdep.spurious_memory_test(data[name]) for name in data}
print(*tests.values(), sep="\n\n")

# %%
# Under true memory, the estimate of d hardly depends on how many frequencies it uses. Shifts and
# trends live at the very lowest ones, so there they push it up.

fits = {name: tsdep.local_whittle(data[name]) for name in data}

figure, axes = plt.subplots(2, 2, figsize=(7, 5.5), sharey="row", layout="constrained")
for name, above, below in zip(data, *axes, strict=True):
    above.plot(data[name], linewidth=0.3)
    above.set_title(f"log of the {name}")
    above.spines[["top", "right"]].set_visible(False)
    above.xaxis.set_major_locator(YearLocator(5))
    fits[name].plot(below)
    below.set(title="", xlabel="bandwidth m", ylim=(0.2, 1.5))
plt.show()

# %%
# What it means
# -------------
# Both series get a large d, for different reasons. That of the range stays near 0.6 over a wide
# span of bandwidths, and Qu's test finds nothing against it. That of volume slides from 1 to under
# 0.6, and the test rejects. The upper panel shows the cause, a climb that ends near 2009. The
# warnings point the same way: noise in the range, and shifts or a trend in volume.
#
# A rejection does not say that volume has no memory, only that one d does not describe it. A pass
# is no proof either. And the test's theory is for d under 1/2, which both estimates exceed, so
# these p-values are rough.

# sphinx_gallery_start_ignore
assert tests["volume"].pvalue < 0.001 and tests["range"].pvalue > 0.05
assert "noise" in fits["range"].warnings[0] and "Shifts" in fits["volume"].warnings[0]
m, d = fits["range"].path().T[:2]
assert np.abs(d[m <= fits["range"].bandwidth] - 0.6).max() < 0.1
m, d = fits["volume"].path().T[:2]
assert abs(d[0] - 1) < 0.1 and d[-1] < 0.6
# sphinx_gallery_end_ignore
