"""Figures of the advice: the steps to less CO2, the alternatives, the life and the futures."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from skerry.palette import BLUE, COLOURS, GREY, INK, ORANGE, SKY
from skerry.plotting import Chart, finish, money_unit, panels, styled, unit_for
from skerry.studies.portfolio.capacities import capacities_of, spoken
from skerry.studies.portfolio.measures import PRESENT_COST
from skerry.studies.portfolio.system_settings import IslandSystem

_MOST_PARTS = 6


@styled
def draw_advice(
    summary: dict[str, Any],
    system: IslandSystem,
    chosen: pd.DataFrame,
    co2_steps: pd.DataFrame,
    alternatives: pd.DataFrame,
) -> dict[str, Chart]:
    labels = summary["data_labels"]
    recommended = chosen[chosen["approach"] == "robust"]
    return {
        "co2_steps": _draw_steps(co2_steps, system.economics.currency, labels),
        "alternatives": _draw_alternatives(system, recommended, alternatives, labels),
    }


def _draw_steps(steps: pd.DataFrame, currency: str, labels: list[str]) -> Chart:
    figure, (total, each) = panels(1, 2, 3.8)
    per_kt, mass = (1000, "t") if steps["co2_kt"].max() < 1 else (1, "kt")
    scale, money = money_unit(steps[PRESENT_COST].abs().max(), currency)
    co2 = per_kt * steps["co2_kt"].to_numpy()
    cost = scale * steps[PRESENT_COST].to_numpy()
    total.plot(co2[1:], cost[1:], "o-", color=BLUE, label="the cheapest\nfor its CO2")
    total.plot(co2[:1], cost[:1], "s", color=INK, label="as today")
    total.set(xlabel=f"CO2, {mass} in the mean year", ylabel=f"Net present cost, {money}")
    total.set_xlim(left=0)
    known = steps.dropna(subset="cost_per_t")
    places = -np.arange(len(known))
    bars = each.barh(places, known["cost_per_t"], 0.6, color=SKY)
    each.bar_label(bars, fmt="{:,.0f}", padding=2, fontsize=8)
    each.set_yticks(places, "to " + known["design"])
    each.axvline(0, color=INK, lw=0.8)
    each.use_sticky_edges = False
    each.margins(x=0.4)
    each.xaxis.set_major_formatter("{x:,.0f}")
    each.xaxis.set_major_locator(MaxNLocator(3))
    each.set(xlabel=f"Cost of each step, {currency}/t")
    return finish(
        figure,
        "What does each further tonne of CO2 cost to avoid?",
        "Each bar is the step from the design before, with no price on CO2. A step below zero "
        "saves money. Caps are on the hardest year, and tonnes are those of the mean year.",
        steps,
        labels,
    )


def _draw_alternatives(
    system: IslandSystem, recommended: pd.DataFrame, alternatives: pd.DataFrame, labels: list[str]
) -> Chart:
    table = pd.concat(
        [recommended.assign(design="recommended", extra_cost_percent=0.0), alternatives]
    )
    sized = [
        one
        for one in capacities_of(system)
        if one.bounds[0] < one.bounds[1] and table[one.column].any()
    ]
    sized = sized[:_MOST_PARTS]
    figure, axes = panels(1, len(sized) + 1, 1.5 + 0.45 * len(table), sharey=True)
    places = -np.arange(len(table))
    colours = [BLUE] + [SKY] * len(alternatives)
    shown = [("extra_cost_percent", 1.0, "extra cost", "%")]
    for one in sized:
        scale, unit = (
            (1, "sets") if one.unit == "sets" else unit_for(table[one.column].max(), one.unit[1:])
        )
        shown.append((one.column, scale, one.part, unit))
    for panel, (column, scale, title, unit) in zip(axes, shown, strict=True):
        bars = panel.barh(places, scale * table[column], color=colours)
        panel.bar_label(bars, fmt="%.3g", padding=2, fontsize=8)
        panel.margins(x=0.35)
        panel.xaxis.set_major_locator(MaxNLocator(3))
        panel.set(title=title, xlabel=unit)
    axes[0].set_yticks(places, table["design"])
    return finish(
        figure,
        "What else could be built for nearly the same cost?",
        "Each alternative pushes one aim as far as the extra cost allows, and keeps every limit. "
        "That cost is the search's, over its years and futures.",
        table[["design", *(column for column, *_ in shown)]],
        labels,
    )


@styled
def draw_life(summary: dict[str, Any], life: pd.DataFrame) -> Chart:
    names = life["design"].unique()
    is_today = life["design"].str.startswith("as today")
    own, today = life[life["design"] == names[0]], life[is_today]
    figure, (demand, fuel, share, health) = panels(2, 2, 5, sharex=True)
    scale, unit = unit_for(1000 * own["demand_gwh"].max(), "Wh")
    demand.plot(own["year"], 1000 * scale * own["demand_gwh"], color=INK)
    demand.set(ylabel=f"Demand, {unit}")
    per_l, litres = (1e-6, "million") if life["fuel_l"].max() >= 2e6 else (1e-3, "thousand")
    for table, name, colour in ((own, "the design", BLUE), (today, "as today", GREY)):
        if len(table):
            fuel.plot(table["year"], per_l * table["fuel_l"], color=colour, label=name)
            share.plot(table["year"], table["renewable_percent"], color=colour)
    fuel.set(ylabel=f"Fuel, {litres} L")
    share.set(ylabel="Renewable share, %")
    for column, style in zip(
        own.filter(like="_health_percent"), ["-", "--", ":", "-."], strict=False
    ):
        name = spoken(column.removesuffix("_health_percent"))
        health.plot(own["year"], own[column], style, color=COLOURS.get(name, ORANGE), label=name)
    health.set(ylabel="Not yet faded, %")
    for panel in (demand, fuel, share):
        panel.set_ylim(bottom=0)
    for panel in (share, health):
        panel.set(xlabel="Year of the project")
        panel.xaxis.set_major_locator(MaxNLocator(integer=True))
    caption = (
        "Each year of the life in the mean weather year. A part jumps back when it is replaced."
    )
    title = "How does the design hold up as demand changes and its parts age?"
    return finish(figure, title, caption, pd.concat([own, today]), summary["data_labels"])


@styled
def draw_futures(
    summary: dict[str, Any], tornado: pd.DataFrame, futures: pd.DataFrame, currency: str
) -> dict[str, Chart]:
    labels = summary["data_labels"]
    return {
        "tornado": _draw_tornado(tornado, currency, labels),
        "regret": _draw_regret(futures, labels),
    }


def _draw_tornado(tornado: pd.DataFrame, currency: str, labels: list[str]) -> Chart:
    given, ends = tornado.iloc[0], tornado.iloc[1:]
    settings = ends["setting"].unique()
    figure, axes = panels(1, 2, 1.6 + 0.42 * len(settings), sharey=True)
    places = -np.arange(len(settings))
    columns = {PRESENT_COST: "Net present cost", "npv_million": "NPV of the saving against today"}
    for panel, (column, words) in zip(axes, columns.items(), strict=True):
        scale, money = money_unit(tornado[column].abs().max(), currency)
        centre = scale * given[column]
        for end, colour in (("low", SKY), ("high", ORANGE)):
            values = scale * ends[ends["end"] == end].set_index("setting")[column][settings]
            panel.barh(places, values - centre, 0.6, centre, color=colour, label=f"{end} end")
        panel.axvline(centre, color=INK, lw=1, label="as given")
        panel.use_sticky_edges = False
        panel.set(xlabel=f"{words}, {money}")
    ranges = ends.groupby("setting")["value"].agg(lambda both: "{:g} to {:g}".format(*both))
    axes[0].set_yticks(
        places, [f"{spoken(one).replace('.', ': ')}\n{ranges[one]}" for one in settings]
    )
    caption = (
        "The recommended design, with one thing changed at a time. The weather's ends are its "
        "cheapest and dearest years. The sums are the search's, from three years of the life."
    )
    return finish(figure, "What moves the cost and the saving most?", caption, tornado, labels)


def _draw_regret(futures: pd.DataFrame, labels: list[str]) -> Chart:
    designs = futures["design"].unique()
    figure, (panel,) = panels(1, 1, 1.4 + 0.3 * len(designs))
    places = -futures["design"].map({name: number for number, name in enumerate(designs)})
    keeps = futures["within_limits"].astype(bool)
    panel.scatter(
        futures["regret_percent"][keeps],
        places[keeps],
        s=16,
        color=BLUE,
        alpha=0.6,
        lw=0,
        label="one future",
    )
    if not keeps.all():
        panel.scatter(
            futures["regret_percent"][~keeps],
            places[~keeps],
            s=18,
            marker="x",
            color=ORANGE,
            lw=1,
            label="a limit\nis broken",
        )
    means = futures.groupby("design", sort=False)["regret_percent"].mean()
    panel.scatter(means, -np.arange(len(designs)), marker="|", s=160, color=INK, label="mean")
    panel.set_yticks(-np.arange(len(designs)), ["recommended", *designs[1:]])
    panel.set(xlabel="Net present cost above the best design for that future, %")
    caption = "These futures are drawn anew, so that no search has seen them."
    return finish(figure, "How much would each design be regretted?", caption, futures, labels)
