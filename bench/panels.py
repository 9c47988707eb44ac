"""False alarms and power on real panels, beside Pearson's test and Granger's.

Two stretches of a panel that lie far apart, a whole number of cycles from each other, share their
calendar and nothing else. A panel is a CSV file with time down the rows, labelled in the first
column.
"""

import contextlib
import io
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.tsa.stattools import grangercausalitytests

import tsdep
from bench.montecarlo import generator, print_table

LONGEST_STRETCH = 1200
GRANGER_LAGS = 4
SCREENED = 10
PLANTED_LAG = 3


class Panel:
    def __init__(self, frame: pd.DataFrame) -> None:
        self.frame = frame
        self.n = min(LONGEST_STRETCH, len(frame) // 3)
        self.cycle = self._cycle()

    def _cycle(self) -> float:
        index = self.frame.index
        if isinstance(index, pd.DatetimeIndex):
            step = (index[-1] - index[0]) / (len(index) - 1)
            spans = (pd.Timedelta(days=days) / step for days in (365.25, 7, 1))
            return next((rows for rows in spans if rows <= self.n / 2), 1.0)
        columns = (column.dropna() for _, column in self.frame.iloc[:, :20].items())
        periods = Counter(p for column in columns for p in tsdep.clean(column.to_numpy()).periods)
        return max((p for p, count in periods.items() if count >= 3 and 2 * p <= self.n), default=1)

    def distant(self, count: int, rng: np.random.Generator) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Two stretches, of different columns where there are enough, on the first one's dates."""
        for _ in range(10_000):
            first = int(rng.integers(len(self.frame) - self.n + 1))
            gap = round(self.cycle * round(rng.uniform(-1, 1) * len(self.frame) / self.cycle))
            if abs(gap) < 1.25 * self.n or not 0 <= first + gap <= len(self.frame) - self.n:
                continue
            order = rng.permutation(self.frame.shape[1])
            a = _usable(self.frame.iloc[first : first + self.n, order[: 2 * count]], count)
            later = self.frame.iloc[first + gap : first + gap + self.n, order[::-1][: 2 * count]]
            b = _usable(later, count)
            if a.shape[1] and b.shape[1]:
                return a, b.set_axis(a.index).add_suffix(", distant")
        raise SystemExit("a panel has no two whole stretches that lie far enough apart")


def _usable(stretch: pd.DataFrame, count: int) -> pd.DataFrame:
    return stretch.loc[:, stretch.notna().all() & (stretch.nunique() >= 5)].iloc[:, :count]


def read_panels(folder: Path) -> dict[str, Panel]:
    """A long daily panel also stands for its monthly means."""
    panels = {}
    for path in sorted([*folder.glob("*.csv"), *folder.glob("*.csv.gz")]):
        name, frame = path.name.partition(".")[0], pd.read_csv(path, index_col=0)
        frame = frame.select_dtypes("number")
        if frame.shape[1] < 2 or len(frame) < 150:
            continue
        if not pd.api.types.is_numeric_dtype(frame.index):
            frame.index = pd.to_datetime(frame.index)
            days = (frame.index[-1] - frame.index[0]).days + 1
            if days == len(frame) > 15 * 365:
                panels[f"{name}, by month"] = Panel(frame.resample("MS").mean())
        panels[name] = Panel(frame)
    return dict(sorted(panels.items()))


def granger(x: Any, y: Any) -> float:
    """Both directions, with Bonferroni's factor."""
    pvalues = []
    for pair in (np.column_stack([x, y]), np.column_stack([y, x])):
        with contextlib.redirect_stdout(io.StringIO()):
            pvalues.append(
                grangercausalitytests(pair, [GRANGER_LAGS])[GRANGER_LAGS][0]["ssr_ftest"][1]
            )
    return float(2 * min(pvalues))


TESTS: dict[str, Callable[[Any, Any], float]] = {
    "analyze": lambda x, y: tsdep.analyze(x, y).pvalue,
    "Pearson": lambda x, y: stats.pearsonr(x, y).pvalue,
    "Granger": granger,
}


def with_link(x: Any, y: Any) -> tuple[Any, Any]:
    """Adds the past of x to y, at 6 / sqrt(n) of the usual size of y's changes."""
    weight = 6 / np.sqrt(len(x)) * y.diff().abs().mean() / x.diff().abs().mean()
    return x.iloc[PLANTED_LAG:], (y + weight * (x - x.min()).shift(PLANTED_LAG)).iloc[PLANTED_LAG:]


def _pvalues(test: Callable[[Any, Any], float], pairs: list[Any]) -> Any:
    found = np.full(len(pairs), np.nan)  # a refusal is neither an alarm nor a find
    for i, pair in enumerate(pairs):
        with contextlib.suppress(ValueError, RuntimeError):
            found[i] = test(*pair)
    return found


def run(folder: Path, pairs: int, screens: int) -> None:
    rows = []
    for name, panel in read_panels(folder).items():
        rng = generator("panels", name)
        drawn = (panel.distant(1, rng) for _ in range(pairs))
        unrelated = [(a.iloc[:, 0], b.iloc[:, 0]) for a, b in drawn]
        linked = [with_link(x, y) for x, y in unrelated[: pairs // 4]]
        row = [name, str(panel.n)]
        for test in TESTS.values():
            null, planted = _pvalues(test, unrelated), _pvalues(test, linked)
            shares = np.mean(null <= 0.05), np.mean(null <= 0.01), np.mean(planted <= 0.01)
            row.append("{:.1f} / {:.1f} / {:.0f}".format(*(100 * np.array(shares))))
        tries = (panel.distant(SCREENED, rng) for _ in range(screens))
        found = [tsdep.screen(a, test="analyze", against=b, threshold=0.05) for a, b in tries]
        rows.append([*row, f"{sum(len(one.to_frame()) > 0 for one in found)} of {screens}"])
    print(f"In %: false alarms at 5% / at 1% / planted links found at 1%; {pairs} pairs\n")
    print_table(["panel", "n", *TESTS, "screens with a false discovery"], rows)
