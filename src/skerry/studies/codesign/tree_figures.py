"""Figures of the data and of the trees (Sharma et al. 2025, figures 14 and B.1)."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import weibull_min

from skerry.palette import BLUE, GREY, INK, ORANGE
from skerry.plotting import Chart, finish, panels
from skerry.scenarios.history import FITTED, whole
from skerry.scenarios.quality import autocorrelation, hourly_spread, percentiles
from skerry.scenarios.tree import by_leaf, expected
from skerry.studies.codesign.design_figures import distinct_colours
from skerry.studies.codesign.operation_figures import day_axis, hours
from skerry.studies.codesign.tree_tables import Solved, distinct, winds, with_compared

MOST_ROWS = 40
_PERCENTS = np.array([1, 5, 10, 25, 50, 75, 90, 95, 98, 99, 99.5])


def scheme(one: Solved, labels: list[str]) -> Chart:
    figure, (steps, panel) = panels(1, 2, 4.2, width_ratios=[1, 2.4])
    tree = one["tree"]
    probability, parent = tree["probability"].to_numpy(), tree["parent"].to_numpy()
    texts = [f"A given tree:\n{one['tree_name']}"]
    if one["tree_name"] == "own":
        texts = [
            f"{whole(one['days']).sizes['day']} whole days\nof wind and prices",
            "Days sampled from\na kernel density",
            "Grouped by day-ahead price,\nthen by wind and real-time price",
            "Probabilities fitted to\nthe data's moments",
        ]
    texts.append(f"{tree.sizes['branch']} branches,\n{tree.sizes['leaf']} leaves")
    box = {"boxstyle": "round,pad=0.5", "fc": "#EAF4FB", "ec": BLUE}
    steps.plot([0, 0], [0, 1 - len(texts)], color=BLUE, lw=1)
    for number, text in enumerate(texts):
        steps.text(0, -number, text, ha="center", va="center", bbox=box)
        if number:
            steps.plot(0, 0.5 - number, "v", color=BLUE)
    steps.set(ylim=(0.5 - len(texts), 0.5))
    steps.axis("off")

    height = parent.argsort(kind="stable").argsort()
    middle = np.bincount(parent, height) / np.bincount(parent)
    for at, share in zip(middle, np.bincount(parent, probability), strict=True):
        panel.plot([0, 1], [height.mean(), at], color=INK, lw=0.3 + 8 * share)
    for leaf, share in enumerate(probability):
        panel.plot([1, 2], [middle[parent[leaf]], height[leaf]], color=BLUE, lw=0.3 + 20 * share)
    stages = [
        "Design\nbattery and cable",
        "Day-ahead price known\nthe bid",
        "Wind and other prices known\ntrades, battery and droop",
    ]
    panel.set_xticks(range(3), stages)
    panel.set(yticks=[], xlim=(-0.25, 2.4))
    panel.spines[:].set_visible(False)
    return finish(
        figure,
        f"How is the tree of {one['farm']} made, and what is decided when?",
        "Likelier paths are drawn heavier.",
        pd.DataFrame(
            {
                "leaf": np.arange(len(probability)) + 1,
                "branch": parent + 1,
                "probability": probability,
            }
        ),
        labels,
    )


def nodes(one: Solved, labels: list[str]) -> Chart:
    days, tree, farm = one["days"], one["tree"], one["farm"]
    figure, axes = panels(1, 2)
    variables = {
        "day_ahead_price": "Day-ahead price, ¤/MWh",
        "capacity_factor": "Wind power over rating",
    }
    probabilities = {
        "leaf": tree["probability"].values,
        "branch": np.bincount(tree["parent"], tree["probability"]),
    }
    tables = []
    for panel, (name, label) in zip(axes, variables.items(), strict=True):
        paths, edges = tree[name].to_numpy(), hours(tree.sizes["period"])
        middles, probability = (edges[1:] + edges[:-1]) / 2, probabilities[str(tree[name].dims[0])]
        low, high = np.quantile(days[name], [0.05, 0.95], axis=0)
        panel.fill_between(middles, low, high, color=GREY, alpha=0.2, lw=0, label="data: 5 to 95 %")
        for values, share in zip(paths, probability / probability.max(), strict=True):
            panel.plot(middles, values, color=BLUE, lw=0.4 + share, alpha=0.25 + 0.4 * share)
        panel.plot([], [], color=BLUE, lw=1, label="tree: nodes")
        means = {
            "data mean": days[name].mean("day").values,
            "tree mean": expected(tree, name).values,
        }
        panel.plot(middles, means["tree mean"], color=ORANGE, lw=3, label="tree: mean")
        panel.plot(middles, means["data mean"], color=INK, ls="--", lw=1.2, label="data: mean")
        day_axis(panel)
        panel.set(xlabel="Hour of the day", ylabel=label)
        lines = {**means, "data p5": low, "data p95": high}
        lines |= {f"node {number}": values for number, values in enumerate(paths)}
        table = pd.DataFrame(lines).assign(hour=edges[:-1], variable=name)
        tables.append(table.melt(["variable", "hour"], var_name="line"))
    return finish(
        figure,
        f"Does the tree of {farm} look like its data of {days.attrs['data_year']}?",
        f"{tree.sizes['branch']} day-ahead branches with {tree.sizes['leaf']} leaves, against "
        f"{days.sizes['day']} days of data. Likelier nodes are drawn heavier.",
        pd.concat(tables, ignore_index=True),
        labels,
    )


def _curves(wind: np.ndarray, price: np.ndarray, probability: np.ndarray) -> dict[str, Any]:
    """Each panel's title, with the label of its axis and its points."""
    starts, steps = hours(wind.shape[1])[:-1], range(1, wind.shape[1] // 2 + 1)
    lags = [autocorrelation(wind, probability, lag) for lag in steps]
    tails = percentiles(price, probability, _PERCENTS.tolist())
    return {
        "Wind: mean,\nover rating": ("Hour", starts, probability @ wind),
        "Wind: spread,\nover rating": ("Hour", starts, hourly_spread(wind, probability)),
        "Wind:\nautocorrelation": ("Lag, hours", starts[list(steps)], lags),
        "Price: spread,\n¤/MWh": ("Hour", starts, hourly_spread(price, probability)),
        "Price: tails,\n¤/MWh": ("Percentile", _PERCENTS, tails),
    }


def quality(solved: list[Solved], currency: str, labels: list[str]) -> Chart:
    """A row for each of the designs' own trees, with any that is compared with it."""
    shown, tables = distinct(solved, "days", "tree")[:MOST_ROWS], []
    figure, axes = panels(len(shown), 5, 1.5 + 1.15 * len(shown), sharex="col")
    for row, one in enumerate(shown):
        twins = [o for o in solved if o["farm"] == one["farm"] and o["tree"].equals(one["tree"])]
        trees = with_compared([next((twin for twin in twins if "compared" in twin), one)])
        count, year = one["days"].sizes["day"], one["days"].attrs["data_year"]
        sources = [[*(one["days"][name].to_numpy() for name in FITTED), np.full(count, 1 / count)]]
        for tree in (side["tree"] for side in trees):
            values = (by_leaf(tree, name).to_numpy() for name in FITTED)
            sources.append([*values, tree["probability"].to_numpy()])
        styles = [("data", GREY, 3), ("tree", BLUE, 1.2), ("compared tree", ORANGE, 1.2)]
        for source, (label, colour, width) in zip(sources, styles, strict=False):
            for panel, (title, (axis, x, y)) in zip(
                axes[5 * row :], _curves(*source).items(), strict=False
            ):
                title = title.replace("¤", "$" if currency == "USD" else currency)
                panel.plot(x, y, color=colour, lw=width, label=label)
                panel.update_datalim([(0, 0)])
                panel.set(title=title * (row == 0), xlabel=axis * (one is shown[-1]))
                names = {"farm": one["farm"], "data_year": year, "line": label}
                tables.append(
                    pd.DataFrame({**names, "panel": title.replace("\n", " "), "x": x, "y": y})
                )
        axes[5 * row].set(ylabel=f"{one['farm']}\n{year}")
    return finish(
        figure,
        "Does each tree keep the statistics of its data?",
        "Spread is the standard deviation over days, and the price is the day-ahead one.",
        pd.concat(tables, ignore_index=True),
        labels,
    )


def _density(panel: Any, values: np.ndarray, edges: np.ndarray, **style: Any) -> pd.DataFrame:
    values = values[np.isfinite(values)]
    density = np.histogram(values, edges)[0] / len(values) / np.diff(edges)
    middles = (edges[1:] + edges[:-1]) / 2
    panel.plot(middles, density, lw=1.2, **style)
    return pd.DataFrame(
        {"panel": panel.get_title(), "line": style["label"], "x": middles, "y": density}
    )


def data(solved: list[Solved], fits: pd.DataFrame, labels: list[str]) -> Chart:
    measured = winds(solved)
    by_year = {one["days"].attrs["data_year"]: one["days"] for one in solved[::-1] if "days" in one}
    years, farms = sorted(by_year)[:4], list(dict.fromkeys(one["farm"] for one in measured))
    colours, tables = dict(zip(farms, distinct_colours(len(farms)), strict=True)), []
    figure, axes = panels(len(years), 3, 0.9 + 2.3 * len(years))
    for row, year in enumerate(years):
        wind, price, curve = axes[3 * row : 3 * row + 3]
        wind.set(title=f"Wind, {year}", xlabel="Speed, m/s", ylabel="Density, per m/s")
        price.set(title=f"Prices, {year}", xlabel="Price, ¤/MWh", ylabel="Density, per ¤/MWh")
        curve.set(title=f"Power curve, {year}", xlabel="Speed, m/s", ylabel="Power over rating")
        for one, fit in zip(measured, fits.itertuples(), strict=True):
            if one["days"].attrs["data_year"] == year:
                speed, factor = (
                    one["days"][n].values.ravel() for n in ("wind_speed", "capacity_factor")
                )
                edges, colour = np.arange(np.nanmax(speed) + 1), colours[one["farm"]]
                tables.append(_density(wind, speed, edges, color=colour, label=one["farm"]))
                fine = np.linspace(0.3, edges[-1], 100)
                wind.plot(
                    fine,
                    weibull_min.pdf(fine, fit.shape, scale=fit.scale_m_s),
                    ":",
                    color=colour,
                    lw=1,
                )
                curve.plot(speed[::5], factor[::5], ".", ms=1.5, color=colour, rasterized=True)
        if not wind.lines:
            for panel in (wind, curve):
                panel.text(0.5, 0.5, "No wind speeds", ha="center", transform=panel.transAxes)
        else:
            wind.plot([], [], ":", color=GREY, label="Weibull fit")
        days = by_year[year]
        low, high = np.quantile(days["day_ahead_price"], [0.002, 0.99])
        edges = np.linspace(low - 0.1 * (high - low) - 1, high + 1, 50)
        for name, colour, dashes in (("day_ahead", INK, "-"), ("real_time", GREY, "--")):
            style = {"color": colour, "ls": dashes, "label": f"{name.replace('_', '-')} price"}
            tables.append(_density(price, days[f"{name}_price"].values, edges, **style))
    return finish(
        figure,
        "What do the wind and the prices look like?",
        "Speeds are means over a day-ahead step, at the height of their input. The dearest 1 % of "
        "prices lie beyond the axis.",
        pd.concat(tables, ignore_index=True),
        labels,
    )
