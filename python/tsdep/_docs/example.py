"""The first lines of examples, which make their data."""

ENTRIES = {
    "climate": """
>>> import tsdep
>>> sea = tsdep.datasets.climate()["sea"]  # its temperature, by month
""",
    "macro": """
>>> import numpy as np
>>> import tsdep
>>> macro = tsdep.datasets.us_macro()
>>> jobless, growth = macro["unemp"].diff(), np.log(macro["realgdp"]).diff()
""",
    "delayed": """
>>> import numpy as np
>>> import tsdep
>>> y, noise = tsdep.simulate.arfima(500, ar=[0.5], size=2, rng=0)
>>> x = 0.5 * np.roll(y, 2) + noise  # x follows y by two steps
""",
    "long_memory": """
>>> import tsdep
>>> x = tsdep.simulate.arfima(2000, d=0.3, rng=0)
""",
    "panel": """
>>> import numpy as np
>>> import tsdep
>>> a, b, noise = tsdep.simulate.arfima(300, size=3, rng=0)
>>> data = {"a": a, "b": b, "c": 0.5 * np.roll(a, 1) + noise}  # c follows a by one step
""",
    "factor": """
>>> import tsdep
>>> sample = tsdep.simulate.factor_model(20_000, beta=1.5, rng=0)
""",
    "autoregression": """
>>> from tsdep import fdel, simulate
>>> x = simulate.arfima(1000, ar=[0.5], rng=0)
""",
    "fit": """
>>> from tsdep import fdel, simulate
>>> x = simulate.arfima(1000, ar=[0.5], rng=0)
>>> fit = fdel.fit(x, fdel.autocorrelation([1, 2]))  # truly 0.5 and 0.25
""",
    "common_factor": """
>>> import tsdep
>>> factor = tsdep.simulate.arfima(2000, d=0.45, rng=0)
>>> u, v = tsdep.simulate.arfima(2000, size=2, rng=1)
>>> x, y = factor + 0.5 * u, 2 * factor + v
""",
}
