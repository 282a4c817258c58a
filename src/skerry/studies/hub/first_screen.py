"""The design and the key figures of an energy island whose sizes are given."""

from collections.abc import Iterator
from math import nan
from typing import Any

import pandas as pd

from skerry.artifacts.summary import Reading
from skerry.economics.appraisal import MILLION
from skerry.economics.cash_flow import DAYS_A_YEAR
from skerry.readings import first_screen
from skerry.studies.hub.system import Hub


def screen_of(
    hub: Hub, without: str, chosen: pd.DataFrame, year: pd.DataFrame, complete: pd.DataFrame
) -> dict[str, Any]:
    """For a year, or else for the mean of the chosen days.

    `complete` is the year with the part that the island is `without`, and the base case.
    """
    days, count, span = (year, DAYS_A_YEAR, "a year") if len(year) else (chosen, 1, "a day")
    remark = f"from {len(days):,} day{'s' * (len(days) > 1)}"

    def totals(column: str, scale: float = 1) -> tuple[float, float]:
        base = complete[column].mean() if len(complete) else nan
        return scale * count * days[column].mean(), scale * count * base

    def money(name: str, column: str, remark: str) -> Reading:
        own, base = totals(column, MILLION)
        return Reading.of_money(f"{name} {span}", own, hub.currency, base, remark)

    def amount(name: str, column: str, unit: str) -> Reading:
        own, base = totals(column)
        return Reading.of(f"{name} {span}", own, unit, base)

    figures = [
        money("Power sales", "revenue_million", remark),
        money("Net revenue", "net_million", "with hydrogen, purchases and penalties"),
        amount("Delivered", "delivered_mwh", "MWh"),
        amount("Curtailed", "curtailed_mwh", "MWh"),
        amount("Lost", "losses_mwh", "MWh"),
    ]
    if days["hydrogen_kg"].any() or without == "electrolyser":
        figures.append(amount("Hydrogen", "hydrogen_kg", "kg"))
    return first_screen(_sizes(hub), figures, f"With {without}")


def _sizes(hub: Hub) -> Iterator[Reading]:
    network = hub.grid.network
    turbines = network.turbines["turbine_mw"]
    yield Reading.of("wind", turbines.sum(), "MW", remark=f"{len(turbines)} turbines")
    for name, rating_mw in network.dc_lines["rating_mw"].items():
        yield Reading.of(f"link {name}", rating_mw, "MW")
    if hub.battery:
        yield Reading.of("battery", hub.battery.rating_mw, "MW")
        yield Reading.of("battery energy", hub.battery.capacity_mwh, "MWh")
    if hub.electrolyser:
        yield Reading.of("electrolyser", hub.electrolyser.rating_mw, "MW")
