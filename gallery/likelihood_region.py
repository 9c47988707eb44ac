"""
How persistent is economic growth?
==================================

If US growth were an AR(1), a shock would fade at one fixed rate, and the autocorrelation at two
quarters would be the square of that at one. Which pairs of autocorrelations do the data allow?

The data are real GDP by quarter, from 1959 to 2009, and in the public domain. They come from the
Federal Reserve Bank of St. Louis (FRED), by way of statsmodels.
"""

import matplotlib.pyplot as plt
import numpy as np

import tsdep
from tsdep import fdel

growth = np.log(tsdep.datasets.us_macro()["realgdp"]).diff().rename("growth")

# %%
# Empirical likelihood on the periodogram needs no model for the distribution of growth, and lets
# the data shape the region.

fit = fdel.fit(growth, fdel.autocorrelation([1, 2]))
print(fit)

# %%
# White noise is one point of the plane, and the AR(1) models are a parabola.

region = fit.region(0, 1)
ax = region.plot()
rho = np.linspace(-0.1, 0.6)
ax.plot(rho, rho**2, "--", color="tab:red", label="AR(1)")
ax.plot(0, 0, "s", color="black", label="white noise")
ax.set(xlabel="autocorrelation at one quarter", ylabel="at two quarters")
ax.legend(loc="upper left", frameon=False)
plt.show()

white = fit.test([0, 0])
ar1 = fit.test_constraint(lambda rho: rho[1] - rho[0] ** 2)
print(f"white noise: p = {white.pvalue:.3f}\nAR(1):       p = {ar1.pvalue:.3f}")

# %%
# What it means
# -------------
# White noise lies outside the region, so growth does persist. The parabola passes below the
# estimate, which hints at a slower decay than an AR(1) has. But it cuts through the region, and the
# test does not reject it at 5% (p = 0.09). Fifty years of quarters leave the first autocorrelation
# anywhere from 0.13 to 0.52.
#
# In so short a series the χ² limit gives sets that are too small, so critical values are
# simulated. Those of an interval are found at its own ends, and that of a region at the estimate.
# That is why the interval of ``rho2`` can reach higher than the region does. All of it takes the
# autocorrelations to be the same throughout the fifty years.

# sphinx_gallery_start_ignore
assert white.pvalue < 0.01 and round(ar1.pvalue, 2) == 0.09 and fit.params[1] > fit.params[0] ** 2
assert list(fit.conf_int()[0].round(2)) == [0.13, 0.52]
assert fit.conf_int()[1, 1] > region.boundary[:, 1].max()
# sphinx_gallery_end_ignore
