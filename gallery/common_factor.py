"""
How exposed are two oil stocks to their common factor?
======================================================

Chevron (CVX) and Exxon Mobil (XOM) follow a factor that nobody observes. How much more strongly
does one respond to it than the other?

The data are daily prices from 1990 to 2022, as the skfolio package ships them for examples.
"""

import matplotlib.pyplot as plt
import numpy as np
from skfolio.datasets import load_sp500_dataset

import tsdep

returns = np.log(load_sp500_dataset()).diff().dropna()
returns -= returns.mean()
cvx, xom = returns["CVX"], returns["XOM"]

# %%
# Regression cannot say, because each stock is a noisy measure of the factor, and noise in a
# regressor shrinks its slope. If the factor's volatility has more memory than that of the noise,
# the slowest movements of the squared returns are mostly the factor's. :func:`tsdep.nbls` regresses
# on those alone.

fit = tsdep.nbls(cvx, xom, power=2)
print(fit)

# %%
# A true ratio does not depend on which stock is the regressor, so we also fit the other way round,
# and invert the answer.

reverse = tsdep.nbls(xom, cvx, power=2)
covariance = cvx.cov(xom)
least_squares = covariance / xom.var(), cvx.var() / covariance
print("least squares on the returns: {:.2f} and {:.2f}".format(*least_squares))
print(f"narrow band on their squares: {fit.beta:.2f} and {1 / reverse.beta:.2f}")

# %%
# The estimate has no standard error. Its path over the bandwidths is the guide.

fit.plot()
plt.show()

# %%
# What it means
# -------------
# Least squares cannot tell which stock is the more exposed: it gives 0.84 one way and 1.33 the
# other. The narrow band gives 1.15 and 1.22, so Chevron responds about a sixth more. The path is
# not quite level: from 10 frequencies up, theta lies between 1.1 and 1.4, which is a ratio from
# 1.05 to 1.18. Squares also give great weight to a few crises.
#
# All this needs a gap in memory between the factor and the noise, and real pairs often show none.
# Of the three that we tried, only this one passes the test. Allowing for three tries, its p-value
# is 0.03.

pvalues = {
    f"{y} and {x}": tsdep.cointegration.test(returns[y], returns[x], power=2).pvalue
    for y, x in [("CVX", "XOM"), ("BAC", "JPM"), ("KO", "PEP")]
}
for pair, pvalue in pvalues.items():
    print(f"{pair}: p = {pvalue:.3f}")

# sphinx_gallery_start_ignore
assert list(np.round([*least_squares, fit.beta, 1 / reverse.beta], 2)) == [0.84, 1.33, 1.15, 1.22]
assert 1.1 < fit.path[9:].min() < fit.path[9:].max() < 1.4
assert round(3 * pvalues["CVX and XOM"], 2) == 0.03 and sorted(pvalues.values())[1] > 0.05
# sphinx_gallery_end_ignore
