"""The figures of a `codesign` study."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry.plotting import (
    BLUE,
    COLOURS,
    GREY,
    INK,
    ORANGE,
    SKY,
    Chart,
    finish,
    panels,
    styled,
)
from skerry.scenarios.tree import expected


@styled
def draw_figures(
    summary: dict[str, Any],
    designs: pd.DataFrame,
    risk: pd.DataFrame,
    days: xr.Dataset,
    tree: xr.Dataset,
    design: xr.Dataset,
) -> dict[str, Chart]:
    """`days`, `tree` and `design` are those of the first row of `designs`."""
    labels, farm = summary["data_labels"], designs.at[0, "farm"]
    names = designs["farm"].astype(str)
    if designs["case"].nunique() > 1:
        names = names + ", " + designs["case"].astype(str)
    return {
        "sizes": _sizes(designs, names, labels),
        "revenue": _revenue(risk, names, labels),
        "tree": _tree(days, tree, farm, labels),
        "operation": _operation(tree, design, names[0], labels),
    }


def _row_panels(names: pd.Series, columns: int) -> Any:
    figure, axes = panels(1, columns, min(1.8 + 0.24 * len(names), 40), sharey=True)
    axes[0].set_yticks(range(len(names)), names)
    axes[0].set_ylim(len(names) - 0.4, -0.6)
    for panel in axes:
        panel.grid(axis="y", visible=False)
    return figure, axes


def _sizes(designs: pd.DataFrame, names: pd.Series, labels: list[str]) -> Chart:
    figure, axes = _row_panels(names, 2)
    parts = {"battery_mw": ("Battery", COLOURS["battery"], 1), "cable_mw": ("Cable", GREY, 0)}
    for panel, (column, (name, colour, digits)) in zip(axes, parts.items(), strict=True):
        bars = panel.barh(range(len(designs)), designs[column], 0.65, color=colour)
        panel.bar_label(bars, fmt=f"{{:,.{digits}f}}", padding=3, fontsize=8)
        panel.set(xlabel=f"{name}, MW", xlim=(0, 1.15 * designs[column].max() or 1))
    return finish(
        figure,
        "How large should the battery and the cable be?",
        "The sizes that give the highest expected net value on each farm's scenario tree.",
        designs[["case", "farm", *parts]],
        labels,
    )


def _revenue(risk: pd.DataFrame, names: pd.Series, labels: list[str]) -> Chart:
    figure, (panel,) = _row_panels(names, 1)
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
    panel.set(xlabel="Revenue, k$ a day")
    panel.use_sticky_edges = False
    return finish(
        figure,
        "Does each design earn what its tree promised?",
        "Revenue on sampled days that the optimiser did not see. The whiskers on the mean reach "
        "two standard errors each way.",
        risk[["case", "farm", "promised", "mean", "standard_error", "p5", "p95", "cvar5"]],
        labels,
    )


def _hours(count: int) -> np.ndarray:
    return np.linspace(0, 24, count + 1)


def _day_axis(panel: Any, label: str) -> None:
    panel.set(ylabel=label, xlim=(0, 24), xticks=range(0, 25, 6))


def _tree(days: xr.Dataset, tree: xr.Dataset, farm: str, labels: list[str]) -> Chart:
    figure, axes = panels(1, 2)
    variables = {
        "day_ahead_price": "Day-ahead price, $/MWh",
        "capacity_factor": "Wind power over rating",
    }
    chances = {
        "leaf": tree["probability"].values,
        "branch": np.bincount(tree["parent"], tree["probability"]),
    }
    tables = []
    for panel, (name, label) in zip(axes, variables.items(), strict=True):
        nodes, edges = tree[name].to_numpy(), _hours(tree.sizes["period"])
        middles, chance = (edges[1:] + edges[:-1]) / 2, chances[str(tree[name].dims[0])]
        low, high = np.quantile(days[name], [0.05, 0.95], axis=0)
        panel.fill_between(middles, low, high, color=GREY, alpha=0.2, lw=0, label="data: 5 to 95 %")
        for values, share in zip(nodes, chance / chance.max(), strict=True):
            panel.plot(middles, values, color=BLUE, lw=0.4 + share, alpha=0.25 + 0.4 * share)
        panel.plot([], [], color=BLUE, lw=1, label="tree: nodes")
        means = {
            "data mean": days[name].mean("day").values,
            "tree mean": expected(tree, name).values,
        }
        panel.plot(middles, means["tree mean"], color=ORANGE, lw=3, label="tree: mean")
        panel.plot(middles, means["data mean"], color=INK, ls="--", lw=1.2, label="data: mean")
        _day_axis(panel, label)
        panel.set(xlabel="Hour of the day")
        lines = {**means, "data p5": low, "data p95": high}
        lines |= {f"node {number}": values for number, values in enumerate(nodes)}
        table = pd.DataFrame(lines).assign(hour=edges[:-1], variable=name)
        tables.append(table.melt(["variable", "hour"], var_name="line"))
    return finish(
        figure,
        f"Does the tree of {farm} look like its data?",
        f"{tree.sizes['branch']} day-ahead branches with {tree.sizes['leaf']} leaves, against "
        f"{days.sizes['day']} days of data. Likelier nodes are drawn heavier.",
        pd.concat(tables, ignore_index=True),
        labels,
    )


def _operation(tree: xr.Dataset, design: xr.Dataset, name: str, labels: list[str]) -> Chart:
    leaf = int(np.argmax(tree["probability"].values))
    at = {"leaf": leaf, "branch": int(tree["parent"][leaf])}
    prices, plan, edges = tree.isel(at), design.isel(at), _hours(tree.sizes["interval"])
    lines = [
        (0, "day-ahead price", prices["day_ahead_price"], INK),
        (0, "real-time price", prices["real_time_price"], COLOURS["unserved"]),
        (1, "wind available", plan["available"], BLUE),
        (1, "sold day-ahead", plan["bid"], GREY),
        (1, "sold in real time", plan["trade"], ORANGE),
        (2, "battery output", plan["discharge"] - plan["charge"], COLOURS["battery"]),
    ]
    figure, axes = panels(3, 1, 5.4, sharex=True)
    data = pd.DataFrame({"hour": edges[:-1]})
    for row, label, values, colour in lines:
        data[label] = np.repeat(values.to_numpy(), len(data) // values.size)
        axes[row].stairs(data[label], edges, baseline=None, color=colour, lw=1.4, label=label)
    for panel, label in zip(axes, ["Price, $/MWh", "Power, MW", "Battery, MW"], strict=True):
        _day_axis(panel, label)
    axes[-1].set(xlabel="Hour of the day")
    return finish(
        figure,
        f"How does {name} trade on its likeliest day?",
        "The bid is made before the wind is known. Real-time trades and the battery make up the "
        "difference; negative values are purchases and charging.",
        data,
        labels,
    )
