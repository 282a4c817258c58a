"""Figures of how far a design can be trusted."""

from typing import Any

import numpy as np
import pandas as pd

from skerry.palette import BLUE, COLOURS, GREY, INK, SKY
from skerry.plotting import Chart, finish, panels


def _row_names(table: pd.DataFrame) -> pd.Series:
    names = table["farm"].astype(str)
    return names + ", " + table["case"].astype(str) if table["case"].nunique() > 1 else names


def _row_panels(names: pd.Series, columns: int) -> Any:
    figure, axes = panels(1, columns, min(1.8 + 0.2 * len(names), 40), sharey=True)
    axes[0].set_yticks(range(len(names)), names)
    axes[0].set_ylim(len(names) - 0.4, -0.6)
    for panel in axes:
        panel.grid(axis="y", visible=False)
    return figure, axes


def revenue(risk: pd.DataFrame, labels: list[str]) -> Chart:
    figure, (panel,) = _row_panels(_row_names(risk), 1)
    rows = np.arange(len(risk))
    panel.barh(
        rows,
        risk["p95"] - risk["p5"],
        0.6,
        risk["p5"],
        color=SKY,
        alpha=0.45,
        label="delivered: 5 to 95 %",
    )
    panel.errorbar(
        risk["mean"],
        rows,
        xerr=2 * risk["standard_error"],
        fmt="o",
        ms=4,
        color=BLUE,
        label="delivered: mean",
    )
    panel.scatter(risk["promised"], rows, marker="|", s=170, color=INK, zorder=3, label="promised")
    panel.scatter(
        risk["cvar5"],
        rows,
        marker="x",
        s=22,
        color=COLOURS["unserved"],
        label="mean of the worst 5 %",
    )
    panel.set(xlabel="Revenue, k ¤ a day")
    panel.use_sticky_edges = False
    return finish(
        figure,
        "Does each design earn what its tree promised?",
        "Revenue on sampled days that the optimiser did not see. The whiskers on the mean reach "
        "two standard errors each way.",
        risk[["case", "farm", "promised", "mean", "standard_error", "p5", "p95", "cvar5"]],
        labels,
    )


def real_days(table: pd.DataFrame, labels: list[str]) -> Chart:
    own = (table["tree"] == "own").to_numpy()
    names = _row_names(table) + np.where(own | ~own.any(), "", ", given tree")
    figure, (amounts, shares) = _row_panels(names, 2)
    rows = np.arange(len(table))
    for chosen, colour, label in ((own, SKY, "own tree"), (~own, GREY, "given tree")):
        if chosen.any():
            delivered, share = (
                table.loc[chosen, f"delivered_{n}"] for n in ("thousand_per_day", "percent")
            )
            amounts.barh(rows[chosen], delivered, 0.65, color=colour, label=f"delivered: {label}")
            bars = shares.barh(rows[chosen], share - 100, 0.65, color=colour)
            shares.bar_label(bars, fmt="{:+.1f}", padding=3, fontsize=8)
    promised = table["promised_thousand_per_day"]
    amounts.scatter(promised, rows, marker="|", s=120, color=INK, zorder=3, label="promised")
    amounts.set(xlabel="Revenue, k ¤ a day")
    shares.axvline(0, color=INK, lw=0.8)
    shares.use_sticky_edges = False
    shares.update_datalim([(-2, 0), (2, 0)])
    shares.margins(x=0.3)
    shares.set(xlabel="Delivered less promised, %")
    return finish(
        figure,
        "Does each design keep its promise on the days of the data?",
        "With a farm's own tree, each day is bid for by a tree that was made without it. A given "
        "tree bids as it is, and may have seen the days.",
        table,
        labels,
    )


def front(table: pd.DataFrame, labels: list[str]) -> Chart:
    figure, (profits, battery, cable) = panels(1, 3, 3.3, width_ratios=[2, 1, 1])
    worst, mean = table["cvar_profit_thousand_per_day"], table["mean_profit_thousand_per_day"]
    profits.plot(worst, mean, "o-", color=BLUE)
    for row in {0, len(table) // 2, len(table) - 1}:
        text, at = f"weight {table.at[row, 'cvar_weight']:g}", (worst[row], mean[row])
        profits.annotate(text, at, (5, 5), textcoords="offset points", fontsize=8)
    profits.margins(0.25, 0.15)
    profits.set(
        xlabel=f"Mean profit of the worst {100 * table.at[0, 'tail']:g} % of days, k ¤ a day",
        ylabel="Mean profit, k ¤ a day",
    )
    for panel, part, colour in ((battery, "battery", COLOURS["battery"]), (cable, "cable", GREY)):
        sizes = table[f"{part}_mw"]
        panel.plot(table["cvar_weight"], sizes, "o-", color=colour)
        panel.set(xlabel="Weight on the worst days", ylabel=f"{part.title()}, MW")
        panel.set(ylim=(-0.03 * sizes.max(), 1.1 * sizes.max() or 1))
    return finish(
        figure,
        f"What does caution cost {table.at[0, 'farm']}?",
        "Each point is a design with more weight on its worst days. Profit is a day's revenue less "
        "its share of the battery's and the cable's cost.",
        table,
        labels,
    )


def stability(table: pd.DataFrame, labels: list[str]) -> Chart:
    figure, axes = panels(1, 3, 3.2)
    names = {
        "battery_mw": "Battery, MW",
        "cable_mw": "Cable, MW",
        "net_value_million": "Net value, M ¤",
    }
    for panel, (quantity, label) in zip(axes, names.items(), strict=True):
        rows = table[table["quantity"] == quantity]
        at, half = np.arange(len(rows)), (rows["interval_high"] - rows["mean"]).clip(lower=0)
        panel.vlines(at, rows["least"], rows["most"], SKY, lw=9, alpha=0.5, label="all seeds")
        panel.errorbar(at, rows["mean"], half, fmt="o", color=BLUE, capsize=4, label="mean, 95 %")
        # Solver noise on a size that never moves is not blown up to fill the panel.
        least_span = 0.01 * abs(rows["mean"]).max() + 0.1
        panel.update_datalim([(0, rows["mean"].mean() + side * least_span) for side in (-1, 1)])
        panel.set_xticks(at, rows["branches"], rotation=45 * (len(rows) > 3))
        panel.set(xlabel="Branches x leaves", ylabel=label, xlim=(-0.5, len(rows) - 0.5))
        panel.autoscale_view()
    return finish(
        figure,
        f"Does the design of {table.at[0, 'farm']} depend on its tree's seed or size?",
        f"{table.at[0, 'seeds']} trees of each size. The whiskers are a 95 % confidence interval "
        "for the mean. All trees come from the same days, so it does not cover other years.",
        table,
        labels,
    )
