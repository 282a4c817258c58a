"""Figures that set the cases and farms side by side (Sharma et al. 2025, figures 15, 16 and 18)."""

from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd

from skerry.palette import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY, YELLOW
from skerry.plotting import Chart, finish, panels
from skerry.studies.codesign.tree_tables import Solved

_CASE_COLOURS = (BLUE, ORANGE, GREEN, RED, SKY, PURPLE, YELLOW, GREY, INK)


def design_table(solved: list[Solved], designs: pd.DataFrame, value: pd.DataFrame) -> pd.DataFrame:
    table = designs.join(value.drop(columns=["case", "farm"]))
    sold = table["da_sold_mwh_per_day"] + table["rt_sold_mwh_per_day"]
    paid = table["da_revenue_thousand_per_day"] + table["rt_revenue_thousand_per_day"]
    return table.assign(
        case=[one["case"] for one in solved],
        farm=[one["farm"] for one in solved],
        laying_present_cost_million=[one["design"].attrs["laying_cost_million"] for one in solved],
        sold_gwh_per_day=sold / 1000,
        revenue_per_mwh=1000 * paid / sold.where(sold > 0),
    )


def distinct_colours(count: int) -> list[Any]:
    if count <= len(_CASE_COLOURS):
        return list(_CASE_COLOURS[:count])
    return list(mpl.colormaps["viridis"](np.linspace(0, 1, count)))


def _by_farm_and_case(
    table: pd.DataFrame, columns: dict[str, str], title: str, caption: str, labels: list[str]
) -> Chart:
    """A panel for each column, with a group of bars for each farm and a bar for each case."""
    farms, cases = list(table["farm"].unique()), list(table["case"].unique())
    few = len(table) <= 3
    if few:
        figure, axes = panels(1, len(columns), 3.2)
    else:
        figure, axes = panels(len(columns), 1, 0.8 + 1.9 * len(columns), sharex=True)
    width = 0.8 / len(cases)
    for panel, (column, label) in zip(axes, columns.items(), strict=True):
        for number, colour in enumerate(distinct_colours(len(cases))):
            rows = table[table["case"] == cases[number]]
            at = rows["farm"].map(farms.index) - 0.4 + (number + 0.5) * width
            name = cases[number] if len(cases) > 1 else None
            bars = panel.bar(at, rows[column], 0.9 * width, color=colour, label=name)
            if len(table) <= 15:
                panel.bar_label(bars, fmt=lambda n: f"{n:,.{int(abs(n) < 200)}f}", fontsize=8)
        panel.set(ylabel=label, xlim=(-0.6 - 0.3 * few, len(farms) - 0.4 + 0.3 * few))
        panel.set_xticks(range(len(farms)), farms, rotation=90 * (len(farms) > 8))
        panel.margins(y=0.12)
        panel.grid(axis="x", visible=False)
    return finish(figure, title, caption, table[["case", "farm", *columns]], labels)


def sizes(table: pd.DataFrame, labels: list[str]) -> Chart:
    columns = {
        "promised_net_value_million": "Net value on the tree, M ¤",
        "battery_mw": "Battery, MW",
        "battery_present_cost_million": "Battery cost, M ¤",
    }
    return _by_farm_and_case(
        table,
        columns,
        "How large should the battery be, and what is each design worth?",
        "The chosen designs, with the value that their trees promise. The figure of the rivals has "
        "that on the real days. Costs are present values, with upkeep, credits and tax.",
        labels,
    )


def cable(table: pd.DataFrame, labels: list[str]) -> Chart:
    columns = {
        "cable_mw": "Cable, MW",
        "cable_material_present_cost_million": "Material, M ¤",
        "laying_present_cost_million": "Laying, M ¤",
    }
    return _by_farm_and_case(
        table,
        columns,
        "How large should the cable be, and what does it cost?",
        "The material's cost grows with the rating, and that of laying only with the length.",
        labels,
    )


def trading(table: pd.DataFrame, labels: list[str]) -> Chart:
    columns = {
        "sold_gwh_per_day": "Net sales, GWh a day",
        "rt_sold_mwh_per_day": "Of which in real time, MWh",
        "revenue_per_mwh": "Revenue, ¤/MWh",
    }
    return _by_farm_and_case(
        table,
        columns,
        "How much does each design sell, and at what price?",
        "Expected day-ahead and real-time sales less purchases, and their revenue for each MWh.",
        labels,
    )
