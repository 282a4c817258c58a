"""The figures of a `topology` study."""

from typing import Any

import numpy as np
import pandas as pd

from skerry.components.link import Position, Route
from skerry.economics.settings import Economics
from skerry.palette import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY
from skerry.plotting import Chart, finish, in_currency, panels, styled
from skerry.studies.topology import maps
from skerry.studies.topology import tables as rows
from skerry.studies.topology.protection import NO_BREAKERS, Faults
from skerry.studies.topology.tables import Solved, table_of

_LAYOUT_COLOURS = (GREY, ORANGE, BLUE, GREEN, RED, PURPLE, SKY)
_LEAF_LINES = ("-", "--", "-.")
_MOST_LANDINGS, _MOST_FAULTS = 4, 15


@styled
def draw_figures(
    solved: list[Solved],
    focus: int,
    faults: dict[str, Faults],
    economics: dict[str, Economics],
    summary: dict[str, Any],
    positions: dict[str, Position | None],
    routes: dict[str, Route],
    branch: int | None,
) -> dict[str, Chart]:
    labels, one = summary["data_labels"], solved[focus]
    its = economics[one["case"]]
    charts = {
        "topologies": maps.topologies(solved, its.currency, labels),
        "profit": profit(solved, labels),
        "faults": fault_costs(one, faults[one["case"]], its, labels),
        "operation": operation(one, branch, labels),
        "candidates": maps.candidates(one["design"], positions, routes, labels),
    }
    return in_currency(charts, its.currency)


def profit(solved: list[Solved], labels: list[str]) -> Chart:
    table = table_of(map(rows.design_row, solved))
    cases, variants = list(table["case"].unique()), sorted(table["losses"].unique())
    figure, axes = panels(1, 3, 1.6 + 0.28 * len(table), sharey=True)
    columns = {
        "grid_cost_billion": "Cables and converters, bn ¤",
        "revenue_billion": "Revenue, bn ¤",
        "net_profit_billion": "Net profit, bn ¤",
    }
    height = 0.8 / len(variants)
    for panel, (column, label) in zip(axes, columns.items(), strict=True):
        for number, losses in enumerate(variants):
            its = table[table["losses"] == losses]
            at = its["case"].map(cases.index) - 0.4 + (number + 0.5) * height
            name, colour = ("With losses", BLUE) if losses else ("Without losses", SKY)
            bars = panel.barh(at, its[column], 0.9 * height, color=colour, label=name)
            panel.bar_label(bars, fmt="%.3f", fontsize=8, padding=2)
        panel.set(xlabel=label)
        panel.margins(x=0.3)
        panel.grid(axis="y", visible=False)
    axes[0].set_yticks(range(len(cases)), cases)
    axes[0].invert_yaxis()
    caption = (
        "As the tree promises them: present values at each case's own discount rate, without the "
        "turbines or faults."
    )
    title = "What does each grid cost and earn?"
    return finish(figure, title, caption, table[["case", "losses", *columns]], labels)


def fault_costs(one: Solved, settings: Faults, economics: Economics, labels: list[str]) -> Chart:
    """Sharma et al. 2025, figure 31(d), and what the breakers change in it."""
    layouts, faults = table_of(rows.breaker_rows(one, settings, economics)), one["faults"]
    figure, _ = panels(1, 1, 6.6)
    figure.clear()
    axes = figure.subplot_mosaic([["profit", "gain"], ["trip", "repair"]], height_ratios=[1, 1.2])
    even = layouts["break_even_probability"].dropna().to_numpy()
    top = min(max(2 * settings.probability_per_year, 0.1, 1.3 * even.max(initial=0)), 1)
    probability, curves = np.linspace(0, top, 21), {}
    worst = rows.lost_per_fault(faults, settings).loc[NO_BREAKERS]
    shown = faults.isel(fault=np.argsort(-worst.to_numpy(), kind="stable")[:_MOST_FAULTS])
    places, height = np.arange(shown.sizes["fault"]), 0.8 / len(layouts)
    for number, row in enumerate(layouts.to_dict("records")):
        name, colour = row["breakers"], _LAYOUT_COLOURS[number % len(_LAYOUT_COLOURS)]
        slope = row["loss_at_certain_faults_billion"]
        curves[name] = row["profit_without_faults_billion"] - probability * slope
        label = f"Breakers: {name} ({row['count']})"
        axes["profit"].plot(probability, curves[name], color=colour, label=label)
        axes["gain"].plot(probability, 1000 * (curves[name] - curves[NO_BREAKERS]), color=colour)
        if row["break_even_probability"] <= top:
            axes["gain"].plot(row["break_even_probability"], 0, "o", color=colour)
        at, lost = places - 0.4 + (number + 0.5) * height, shown["lost_on_trip"].loc[name] / 1e6
        axes["trip"].barh(at, lost, height, color=colour)
    axes["repair"].barh(places, shown["lost_in_repair"] / 1e6, 0.6, color=INK)
    for name, label in (
        ("profit", "Expected net profit, bn ¤"),
        ("gain", "Gain from breakers, M ¤"),
    ):
        axes[name].axvline(settings.probability_per_year, color=INK, ls=":", label="Assumed")
        axes[name].set(xlabel="Yearly fault probability of each part", ylabel=label)
    for name, when in (("trip", "on the trip"), ("repair", "during repair")):
        axes[name].set_yticks(places, shown["fault"].to_numpy() if name == "trip" else [], size=7)
        axes[name].set(xlabel=f"Revenue lost {when}, M ¤ a day", ylim=(len(places) - 0.4, -0.6))
        axes[name].grid(axis="y", visible=False)
    data = pd.DataFrame({f"{name}_profit_billion": curve for name, curve in curves.items()})
    return finish(
        figure,
        f"What do faults cost {one['case']}, and where do breakers pay?",
        f"A trip lasts {settings.restart_days:g} and a repair {settings.repair_days:g} days. "
        "Dots mark where a layout breaks even. The costliest faults come first.",
        data.assign(probability=probability)[["probability", *data]],
        labels,
    )


def operation(one: Solved, branch: int | None, labels: list[str]) -> Chart:
    """Sharma et al. 2025, figure 28."""
    tree, design = one["tree"], one["design"]
    parent, probability = tree["parent"].to_numpy(), tree["probability"].to_numpy()
    likeliest = int(np.bincount(parent, probability).argmax())
    number = min(branch, tree.sizes["branch"]) - 1 if branch else likeliest
    leaves = np.flatnonzero(parent == number)
    leaves = leaves[np.argsort(-probability[leaves])[: len(_LEAF_LINES)]]
    used = sorted(rows.landing_rows(one), key=lambda row: -row["landed_gwh_per_day"])
    names = [row["landing"] for row in used[:_MOST_LANDINGS]]
    figure, axes = panels(3, len(names), 6.6, sharex=True, sharey="row")
    table, count = {}, design.sizes["interval"]
    edges = np.linspace(0, 24, count + 1)

    def draw(panel: Any, values: Any, key: str, label: str, colour: str, line: str = "-") -> None:
        table[key] = np.repeat(np.asarray(values), count // len(values))
        panel.stairs(table[key], edges, baseline=None, color=colour, ls=line, label=label, lw=1.2)

    for column, name in enumerate(names):
        prices, power, battery = axes[column :: len(names)]
        market, its = (data.sel(landing=name).isel(branch=number) for data in (tree, design))
        for leaf, line in zip(leaves, _LEAF_LINES, strict=False):
            key, done = f"{name}.leaf_{leaf + 1}", its.isel(leaf=leaf)
            real_time = market["real_time_price"][leaf]
            draw(prices, real_time, f"{key}.real_time_per_mwh", "Real time", ORANGE, line)
            draw(power, done["landed"], f"{key}.landed_mw", "Wind landed", BLUE, line)
            draw(power, done["trade"], f"{key}.trade_mw", "Real time", ORANGE, line)
            draw(battery, done["stored"], f"{key}.stored_mwh", "Battery", PURPLE, line)
        draw(prices, market["day_ahead_price"], f"{name}.day_ahead_per_mwh", "Day ahead", INK)
        draw(power, its["bid"], f"{name}.bid_mw", "Day ahead", INK)
        prices.set_title(name)
        battery.set(xlabel="Hour of the day", xticks=range(0, 25, 6))
    for panel, label in zip(
        axes[:: len(names)], ("Price, ¤/MWh", "Power, MW", "Stored, MWh"), strict=True
    ):
        panel.set_ylabel(label)
    return finish(
        figure,
        f"How does {one['case']} run in day-ahead scenario {number + 1}?",
        "Solid, dashed and dash-dotted lines are its likeliest real-time scenarios, in that order. "
        "Sales are positive. The busiest landing points are shown.",
        pd.DataFrame({"hour": edges[:-1], **table}),
        labels,
    )
