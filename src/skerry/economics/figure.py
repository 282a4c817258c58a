"""The figure of a design's cash flow, which every study with costs has."""

from typing import Any

import numpy as np
import pandas as pd

from skerry import wording
from skerry.palette import BLUE, INK, ORANGE
from skerry.plotting import Chart, finish, panels, round_ticks, styled

_ITEMS_SHOWN = 14
_NAME_LENGTH = 40


@styled
def draw_cash_flow(
    summary: dict[str, Any], economics: pd.DataFrame, cash_flow: pd.DataFrame
) -> Chart:
    """Of the first design of `economics`, which is the one that the answer is about."""
    design, currency = economics.iloc[0][["design", "currency"]]
    rows = cash_flow[cash_flow["design"] == design]
    by_item = rows.groupby("item")["present_value_million"].sum().sort_values(key=abs)
    if (spare := len(by_item) - _ITEMS_SHOWN) > 0:
        others = pd.Series({"all other items": by_item.iloc[: spare + 1].sum()})
        by_item = pd.concat([others, by_item.iloc[spare + 1 :]])
    by_year = rows.groupby("year")[["amount_million", "present_value_million"]].sum()
    scale, unit = (1, "M") if by_item.abs().max() >= 1 else (1000, "k")

    figure, (years, items) = panels(1, 2, 4.2, width_ratios=[3, 2])
    net = scale * by_year["amount_million"]
    for shown, colour, name in ((net >= 0, BLUE, "Money in"), (net < 0, ORANGE, "Money out")):
        if shown.any():
            years.bar(net.index[shown], net[shown], color=colour, label=name)
    balance = scale * by_year["present_value_million"].cumsum()
    years.plot(balance.index, balance, color=INK, label="Discounted\nbalance")
    years.set(xlabel="Year", ylabel=f"{unit} {currency}", title="Net flow of each year")
    places = np.arange(len(by_item))
    items.barh(places, scale * by_item, color=np.where(by_item >= 0, BLUE, ORANGE))
    items.set_yticks(places, [str(name)[-_NAME_LENGTH:] for name in by_item.index])
    items.set(xlabel=f"{unit} {currency}", title="Present value of each item")
    items.xaxis.set_major_locator(round_ticks(4))
    total = wording.money(1e6 * by_item.sum(), currency)
    caption = (
        f"Real money of {design}. The discounted balance ends at the sum of the items, {total}."
    )
    return finish(
        figure, "Where does the money go, and when?", caption, rows, summary["data_labels"]
    )
