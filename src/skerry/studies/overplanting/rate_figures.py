"""Figures of what changes with the size of the farm."""

from typing import Any

import numpy as np
import pandas as pd

from skerry.palette import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, SKY
from skerry.plotting import Chart, finish, panels
from skerry.studies.overplanting.settings import LIMITS

LIMIT_COLOURS = {"static": BLUE, "dynamic": ORANGE}
_STRATEGY_LINES = {"p50": ":", "trader": "-", "optimal": "--"}
_STRATEGY_COLOURS = {"p50": INK, "trader": GREEN, "optimal": PURPLE}
_RATE = "Overplanting rate"
_OF_REFERENCE = "Revenue, % of P50 at rate 1"


def _lines(panel: Any, table: pd.DataFrame, x: str, y: str, **style: Any) -> None:
    for (limit, strategy), rows in table.groupby(["limit", "strategy"], sort=False):
        colour, line = LIMIT_COLOURS[str(limit)], _STRATEGY_LINES[str(strategy)]
        panel.plot(rows[x], rows[y], line, color=colour, label=f"{limit}, {strategy}", **style)


def value(table: pd.DataFrame, best: pd.DataFrame, labels: list[str]) -> Chart:
    figure, (worth, cost) = panels(1, 2)
    _lines(worth, table, "rate", "npv_million")
    _lines(cost, table[table["strategy"] == "trader"], "rate", "lcoe_per_mwh")
    dots = {"s": 20, "color": INK, "zorder": 3, "label": "best"}
    worth.scatter(best["rate"], best["npv_million"], **dots)
    cost.scatter(best["least_lcoe_rate"], best["least_lcoe_per_mwh"], **dots)
    worth.set(xlabel=_RATE, ylabel="Net present value, M ¤")
    cost.set(xlabel=_RATE, ylabel="Levelised cost of energy, ¤/MWh")
    return finish(
        figure,
        "Which size of farm is worth most, and which makes the cheapest energy?",
        "The rate is installed capacity over the cable's static rating. The cost of energy does "
        "not depend on the bids. Both rest on the costs in the study's notes.",
        table,
        labels,
    )


def sensitivity(table: pd.DataFrame, labels: list[str]) -> Chart:
    figure, (worth, cost) = panels(1, 2, sharey=True)
    _lines(worth, table, "turbine_cost_per_kw", "rate", marker=".")
    traded = table[table["strategy"] == "trader"]
    _lines(cost, traded, "turbine_cost_per_kw", "least_lcoe_rate", marker=".")
    worth.set(xlabel="Turbine cost, ¤/kW", ylabel="Best rate", title="For net present value")
    cost.set(xlabel="Turbine cost, ¤/kW", title="For the cost of energy")
    return finish(
        figure,
        "How does the best rate move with the cost of turbines?",
        "A line that lies flat at the top or the bottom has met the end of the rates tried.",
        table,
        labels,
    )


def _bars(panel: Any, rates: np.ndarray) -> dict[str, np.ndarray]:
    """Where each limit's bars stand."""
    places = np.arange(len(rates))
    panel.set_xticks(places, [f"{rate:g}" for rate in rates], rotation=90 * (len(rates) > 16))
    panel.set_xlabel(_RATE)
    panel.grid(axis="x", visible=False)
    return {"static": places - 0.2, "dynamic": places + 0.2}


def revenue(commitments: pd.DataFrame, labels: list[str]) -> Chart:
    table = commitments.loc[commitments["strategy"] == "p50", ["limit", "rate", "revenue_percent"]]
    figure, (panel,) = panels()
    for limit, places in _bars(panel, table["rate"].unique()).items():
        heights = table.loc[table["limit"] == limit, "revenue_percent"]
        bars = panel.bar(places, heights, 0.38, color=LIMIT_COLOURS[limit], label=f"{limit} limit")
        if len(places) <= 16:
            panel.bar_label(bars, fmt="%.0f", fontsize=8, padding=1)
    panel.axhline(100, color=GREY, lw=1, zorder=0.7, label="no overplanting")
    panel.set(ylabel=_OF_REFERENCE)
    return finish(
        figure,
        "How much more does a larger farm earn?",
        "Yearly revenue when the farm bids its median forecast.",
        table,
        labels,
    )


def energy(commitments: pd.DataFrame, labels: list[str]) -> Chart:
    rows = commitments[commitments["strategy"] == "p50"]
    whole = rows.loc[rows["rate"] == 1, ["delivered_mwh", "curtailed_mwh"]].iloc[0].sum()
    table = rows[["limit", "rate"]].assign(
        delivered_percent=100 * rows["delivered_mwh"] / whole,
        curtailed_percent=100 * rows["curtailed_mwh"] / whole,
    )
    figure, (panel,) = panels()
    for limit, places in _bars(panel, table["rate"].unique()).items():
        own, colour = table[table["limit"] == limit], LIMIT_COLOURS[limit]
        kept, lost = own["delivered_percent"], own["curtailed_percent"]
        panel.bar(places, kept, 0.38, color=colour, label=f"{limit}: delivered")
        bars = panel.bar(
            places, lost, 0.38, kept, color=colour, alpha=0.3, label=f"{limit}: curtailed"
        )
        if len(places) <= 16:
            panel.bar_label(bars, [f"{share:.1f}" for share in lost], fontsize=7.5, padding=1)
    panel.set(ylabel="Energy, % of the farm's at rate 1", ylim=(0, 108 * table["rate"].max()))
    return finish(
        figure,
        "How much of the extra energy reaches the shore?",
        "The numbers are the part that is curtailed: for the cable, the grid or a negative price.",
        table,
        labels,
    )


def strategies(commitments: pd.DataFrame, labels: list[str]) -> Chart:
    figure, axes = panels(1, 2, sharey=True)
    for panel, limit in zip(axes, LIMITS, strict=True):
        own = commitments[commitments["limit"] == limit]
        for n, (name, rows) in enumerate(own.groupby("strategy", sort=False)):
            style = {"color": (SKY, GREY)[n > 0], "lw": 1, "marker": "v^<>sD"[n % 6], "ms": 3}
            if name in _STRATEGY_LINES:
                style = {"color": _STRATEGY_COLOURS[name], "ls": _STRATEGY_LINES[name], "zorder": 3}
            style = {"marker": "."} | style
            panel.plot(rows["rate"], rows["revenue_percent"], label=name, **style)
        panel.set(xlabel=_RATE, title=f"{limit.capitalize()} limit")
    axes[0].set(ylabel=_OF_REFERENCE)
    return finish(
        figure,
        "How much does the bid matter?",
        "p50 and the like bid that percentile of the forecast. The trader knows past prices and "
        "the cable's temperature. The optimal bid knows the coming prices and wind.",
        commitments[["limit", "strategy", "rate", "revenue_percent"]],
        labels,
    )


def _name_the_extremes(panel: Any, cases: pd.DataFrame, varied: str) -> None:
    ends = cases[cases["rate"] == cases["rate"].max()].set_index(varied)["npv_gain_million"]
    for name in {ends.idxmin(), ends.idxmax()}:
        end = (cases["rate"].max(), ends[name])
        panel.annotate(f" {name:g}", end, va="center", fontsize=8, color=LIMIT_COLOURS["dynamic"])
    panel.margins(x=0.1)


def risk(samples: pd.DataFrame, base_year: int, labels: list[str]) -> Chart:
    traded = samples[samples["strategy"] == "trader"]
    planned, in_year = traded["soil_factor"] == 1, traded["price_year"] == base_year
    figure, axes = panels(1, 2, sharey=True)
    shown = [
        ("Each price year", "price_year", traded[planned]),
        ("Each multiple of the soil's resistivity", "soil_factor", traded[in_year]),
    ]
    for panel, (title, varied, cases) in zip(axes, shown, strict=True):
        for (limit, year, factor), rows in cases.groupby(["limit", "price_year", "soil_factor"]):
            is_base = year == base_year and factor == 1
            panel.plot(
                rows["rate"],
                rows["npv_gain_million"],
                color=LIMIT_COLOURS[str(limit)],
                lw=2.4 if is_base else 0.8,
                label=f"{limit}: {'promised' if is_base else 'replayed'}",
            )
        _name_the_extremes(panel, cases[cases["limit"] == "dynamic"], varied)
        panel.axhline(0, color=GREY, lw=1)
        panel.set(xlabel=_RATE, title=title)
    axes[0].set(ylabel="NPV over no overplanting, M ¤")
    return finish(
        figure,
        "Do the extra turbines still pay at other prices, and in other soil?",
        "The trader's results. Each thin line holds one year's prices, or one soil resistivity, "
        "for the farm's whole life.",
        traded[planned | in_year],
        labels,
    )
