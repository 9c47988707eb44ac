"""
Do two seasonal series move together?
=====================================

Carbon dioxide over Hawaii tends to rise while the sea off Peru is warm, and to fall while it is
cool. Is that a link, or do both only follow the calendar?

The data are monthly, from 1964 to 2001, and in the public domain. They come from Keeling and Whorf
(2004) and the National Oceanic and Atmospheric Administration, by way of statsmodels.
"""

import matplotlib.pyplot as plt

import tsdep

climate = tsdep.datasets.climate()
sea = climate["sea"].iloc[1:]
rise = climate["co2"].diff().iloc[1:].rename("rise in co2")
print(f"Pearson's correlation: {sea.corr(rise):.2f}")

# %%
# A correlation of 0.55 over 451 months looks decisive. :func:`tsdep.analyze` first takes out of
# each series what its season and its own past predict, and compares only what is left.

report = tsdep.analyze(sea, rise)
print(report)

# %%
# The picture shows why it finds nothing.

surprises = [tsdep.clean(series).shocks for series in (sea, rise)]

figure, (above, below) = plt.subplots(2, figsize=(7, 6), sharey=True, layout="constrained")
tsdep.cross_correlation(sea, rise, max_lag=30).plot(above)
tsdep.cross_correlation(*surprises, max_lag=30).plot(below)
above.set(title="As they come", xlabel="", ylim=(-1, 1.25))
below.set(title="Their surprises")
plt.show()

# %%
# What it means
# -------------
# Above, the correlation comes back every twelve months, as strong at a delay of two years as at
# none. Any two series with a yearly season would do that. Below, with the seasons gone, next to
# nothing remains.
#
# That does not show that the two are independent. El Niño is known to act on carbon dioxide, but
# slowly, and an effect that is spread thinly over many months is where ``analyze`` is weakest. A
# test that adds up a year of neighbouring lags is made for it:

slow = [
    tsdep.koch_yang_test(x, y, clean=True, span=12, max_lag=24).pvalue
    for x, y in [(sea, rise), (climate["sea"], climate["co2"])]
]
print("from the rises: p = {:.3f}; from the levels: p = {:.3f}".format(*slow))

# %%
# The second call has one month more, and leaves the differencing to the cleaning. So small a change
# carries the p-value across 5%, and the test was chosen after the first answer. It is a hint of the
# slow link, and no more.

# sphinx_gallery_start_ignore
assert round(sea.corr(rise), 2) == 0.55 and report.nobs == 451 and report.finding is None
assert 0.01 < slow[0] < 0.05 < slow[1] < 0.1
# sphinx_gallery_end_ignore
