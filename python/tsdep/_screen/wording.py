"""A screen's result in words and tables."""

import math
from collections.abc import Hashable, Sequence
from typing import Any

from numpy.typing import NDArray

from tsdep import _core
from tsdep._output.step import Step, span_of
from tsdep._output.summary import bare_pvalue, count_of, format_pvalue, listed
from tsdep._screen.groups import linked_groups

SHOWN = 10
_MOST_GROUPS, _MOST_NAMED = 5, 8
_ADJUSTMENTS = {
    "fdr_bh": "a false discovery rate of {:g} (Benjamini-Hochberg)",
    "fdr_by": "a false discovery rate of {:g} (Benjamini-Yekutieli)",
    "holm": "a chance of {:g} of any false discovery (Holm)",
}


def verdict(tested: int, found: int, adjust: str | None, level: float, given: Sequence[str]) -> str:
    control = _ADJUSTMENTS.get(adjust or "", "the level {:g}, with no adjustment")
    beyond = f", beyond what {listed(given)} can explain," if given else ""
    return (
        f"Of {count_of(tested, 'pair')} tested, {found:,} {'shows' if found == 1 else 'show'} "
        f"evidence of dependence{beyond} at {control.format(level)}. That does not prove the "
        "others independent."
    )


def groups(found: NDArray[Any], labels: Sequence[Hashable]) -> list[str]:
    if len(found) < 2:
        return []
    linked, texts = linked_groups(found, len(labels)), []
    for group in linked[:_MOST_GROUPS]:
        rest = f" and {len(group) - _MOST_NAMED:,} more" if len(group) > _MOST_NAMED else ""
        texts.append("{" + ", ".join(str(labels[i]) for i in group[:_MOST_NAMED]) + rest + "}")
    which = ", of which the largest are" if len(linked) > _MOST_GROUPS else ":"
    return [
        f"Their links join the columns in {count_of(len(linked), 'group')}{which} {listed(texts)}."
    ]


def largest(found: NDArray[Any], labels: Sequence[Hashable]) -> list[str]:
    if len(found) <= SHOWN or (at := int(found["statistic"].argmax())) < SHOWN:
        return []
    best = found[at]
    return [
        f"Of the discoveries, {labels[best['x']]} and {labels[best['y']]} have the largest "
        f"statistic, {best['statistic']:.4g} (p {format_pvalue(best['logpvalue'])}), but not the "
        "smallest p-value."
    ]


def statistics(top: dict[str, Any]) -> tuple[str, list[list[str]]]:
    table = [["x", "y", "statistic", "p-value", "adjusted", "peak lag"]]
    for i, lag in enumerate(top["peak_lag"]):
        row = [str(top["x"][i]), str(top["y"][i]), f"{top['statistic'][i]:.4g}"]
        row += [bare_pvalue(top["logpvalue"][i]), _adjusted(top, i)]
        table.append([*row, "" if lag == _core.NO_LAG else str(lag)])
    return "These have the strongest evidence; at a positive lag, y leads:", table


def links(top: dict[str, Any], step: Step | None) -> tuple[str, list[list[str]]]:
    table = [["x", "y", "kind", "effect", "strongest with", "leader", "adjusted p"]]
    for i, lag in enumerate(top["peak_lag"]):
        when = f"{'xy'[int(lag > 0)]} {span_of(abs(lag), step)} ahead" if lag else "no delay"
        link = [top["finding"][i], f"{top['effect'][i]:.2f}", when, top["main_leader"][i] or ""]
        link = link if top["finding"][i] else ["none", "", "", ""]
        table.append([str(top["x"][i]), str(top["y"][i]), *link, _adjusted(top, i)])
    return (
        "These have the strongest evidence. The effect is the correlation of the surprises:",
        table,
    )


def _adjusted(top: dict[str, Any], i: int) -> str:
    return bare_pvalue(math.log(max(top["adjusted_pvalue"][i], 1e-310)))
