"""The figure of a design against its rivals."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd

from skerry.palette import BLUE, GREY, INK, ORANGE
from skerry.plotting import Chart, finish, money_unit, panels, styled

_MOST_RIVALS = 12
_LOOKS = {
    "tree_npv_million": ("on the tree", GREY),
    "real_npv_million": ("on the real days", BLUE),
    "judged_npv_million": ("on the data\nheld out", ORANGE),
}


@styled
def draw_rivals(summary: dict[str, Any], rivals: pd.DataFrame, currency: str) -> Chart:
    """Of the first design of the table, which is the one that the answer is about."""
    caption = (
        "The real days choose. A rival has the other bars only if it is the tree's best, or the "
        "best without one of the chosen design's parts."
    )
    return rivals_chart(summary, rivals, currency, _LOOKS, caption)


def rivals_chart(
    summary: dict[str, Any],
    rivals: pd.DataFrame,
    currency: str,
    looks: dict[str, tuple[str, str]],
    caption: str,
) -> Chart:
    """`looks` has the words and the colour of each column of NPVs. The second one chose."""
    table = rivals[rivals["design"] == rivals["design"].iloc[0]]
    table = table.sort_values(["chosen", list(looks)[1]], ascending=False).head(_MOST_RIVALS)
    columns = [name for name in looks if table[name].count() >= min(len(table), 2)]
    gains = table[columns] - table[columns].iloc[0]
    scale, unit = money_unit(gains.abs().max().max(), currency)
    figure, (panel,) = panels(1, 1, 1.4 + (0.25 + 0.13 * len(columns)) * len(table))
    places, height = -np.arange(len(table)), 0.8 / len(columns)
    for number, column in enumerate(columns):
        words, colour = looks[column]
        at = places + 0.4 - (number + 0.5) * height
        bars = panel.barh(at, scale * gains[column], 0.9 * height, color=colour, label=words)
        sums = [f"{one:+,.1f}" if abs(one) > 0 else "" for one in scale * gains[column]]
        panel.bar_label(bars, sums, padding=2, fontsize=8)
    names = [
        textwrap.fill("Chosen: " * row.chosen + row.builds, 50, max_lines=3, placeholder=" ...")
        + "\n(ruled out)" * (not row.allowed)
        for row in table.itertuples()
    ]
    panel.set_yticks(places, names, fontsize=8)
    panel.axvline(0, color=INK, lw=0.8)
    panel.use_sticky_edges = False
    panel.margins(x=0.22)
    panel.set(xlabel=f"NPV less that of the chosen design, {unit}")
    title = "How does the chosen design fare against its rivals?"
    return finish(figure, title, caption, table, summary["data_labels"])
