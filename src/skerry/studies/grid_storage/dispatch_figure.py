"""The figure of one optimal power flow."""

from typing import Any

import numpy as np
import pandas as pd

from skerry import wording
from skerry.palette import BLUE, GREEN, INK, ORANGE
from skerry.plotting import Chart, finish, panels, styled

_MOST_NAMED = 16
_MOST_IN_THE_CAPTION = 5


@styled
def draw_dispatch(results: dict[str, Any]) -> Chart:
    """Of the hour whose prices differ most."""
    by_hour = results["buses"].groupby("hour")["price_per_mwh"]
    hour = (by_hour.max() - by_hour.min()).idxmax()
    buses, branches = (
        results[name][results[name]["hour"] == hour] for name in ("buses", "branches")
    )
    figure, (prices, voltages, loadings) = panels(1, 3, 3.8)
    _ranked(prices, buses, "bus", "price_per_mwh", "Nodal price (the case's money a MWh)", ORANGE)
    _ranked(voltages, buses, "bus", "voltage_pu", "Voltage (pu)", BLUE)
    _ranked(loadings, branches, "branch", "loading_percent", "Loading (% of rating)", GREEN)
    loadings.axhline(100, color=INK, linestyle=":", linewidth=1)
    caption = (
        f"Hour {hour}, with each panel in order of its own values. Prices part where a line, an "
        "angle or a voltage is at its limit. A line without a rating has a loading of zero. "
        f"The dearest buses are {_first(buses, 'bus', 'price_per_mwh')}, and the fullest lines "
        f"{_first(branches, 'branch', 'loading_percent')}."
    )
    labels = results["summary"]["data_labels"]
    return finish(figure, "Where is power dear, and which lines are full?", caption, buses, labels)


def _first(table: pd.DataFrame, key: str, column: str) -> str:
    return wording.together(table.nlargest(_MOST_IN_THE_CAPTION, column)[key].astype(str))


def _ranked(axes: Any, table: pd.DataFrame, key: str, column: str, label: str, colour: str) -> None:
    table = table.sort_values(column, ascending=False)
    ranks, is_few = np.arange(1, len(table) + 1), len(table) <= _MOST_NAMED
    axes.plot(ranks, table[column].round(4), "o", color=colour, markersize=5 if is_few else 2)
    axes.set(xlabel=key.capitalize() + ("" if is_few else ", by rank"), ylabel=label)
    axes.ticklabel_format(axis="y", useOffset=False)
    if is_few:
        axes.set_xticks(ranks, table[key].astype(str), rotation=90)
