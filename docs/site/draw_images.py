"""Draws the manual's pictures. They are committed, so that the pages show them as plain files."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import tsdep

IMAGES = Path(__file__).parents[1] / "images"

macro = tsdep.datasets.us_macro()
results = {
    "report": tsdep.analyze(macro["unemp"].diff(), np.log(macro["realgdp"]).diff()),
    "cleaning": tsdep.clean(tsdep.datasets.climate()["sea"]),
}
for name, result in results.items():
    result.plot()
    plt.savefig(IMAGES / f"{name}.png", dpi=110, metadata={"Software": None})
