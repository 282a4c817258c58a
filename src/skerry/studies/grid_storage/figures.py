"""The figures of a `grid_storage` study."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.ticker import MaxNLocator

from skerry.palette import BLUE, GREEN, INK, ORANGE, RED
from skerry.plotting import Chart, finish, panels, styled
from skerry.studies.grid_storage.graph_figure import graph_figure

_COST, _LOSSES = "Cost (the case's money)", "Losses (MWh)"
_SIZE, _CHARGE = "Fixed size of each battery (MWh)", "Charging less discharging (MW)"
_CHOICES = ((BLUE, "o"), (GREEN, "D"), (RED, "s"))


@styled
def draw_figures(
    problem: xr.Dataset,
    front: xr.Dataset,
    fixed: xr.Dataset,
    graph: pd.DataFrame,
    results: dict[str, Any],
) -> dict[str, Chart]:
    labels = results["summary"]["data_labels"]
    cases = results["load_cases"]
    cases = cases[cases["day"] == problem["day"].values[0]]
    return {
        "fronts": fronts(results, labels),
        "sizes": sizes(cases[cases["load_scale"] == 1], front.sizes["battery"], labels),
        "operation": operation(problem, front, fixed, labels),
        "load_cases": load_cases(cases, front.sizes["battery"], labels),
        "methods": methods(results["front"], results["methods"], labels),
        "graph": graph_figure(graph, labels),
    }


def _shades(figure: Any, axes: Any, values: Any, label: str) -> Any:
    """Adds a colour bar, and returns the colour of a value."""
    low, high = float(min(values)), float(max(values))
    shades = ScalarMappable(Normalize(low, high if high > low else low + 1), colormaps["viridis"])
    figure.colorbar(shades, ax=axes, label=label, location="bottom", aspect=50, shrink=0.7)
    return shades.to_rgba


def _hourly(axes: Any, label: str) -> None:
    axes.set(xlabel="Hour", ylabel=label)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))


def fronts(results: dict[str, Any], labels: list[str]) -> Chart:
    figure, (left, right) = panels(1, 2, 4.2)
    fixed, front = results["fixed_sizes"], results["front"].sort_values("loss_weight")
    shade = _shades(figure, left, fixed["fixed_size_mwh"], _SIZE)
    for size, own in fixed.groupby("fixed_size_mwh"):
        left.plot(own["cost"], own["losses_mwh"], "--", color=shade(size), linewidth=0.9)
    left.plot(front["cost"], front["losses_mwh"], color=INK, label="co-design")
    for choice, (colour, marker) in zip(results["choices"].itertuples(), _CHOICES, strict=True):
        left.plot(choice.cost, choice.losses_mwh, marker, color=colour)
        hours = results["hours"][results["hours"]["design"] == choice.design]
        right.plot(
            hours["hour"],
            hours["net_charge_mw"].round(3),
            marker=marker,
            color=colour,
            label=choice.choice,
        )
    left.set(xlabel=_COST, ylabel=_LOSSES)
    left.xaxis.set_major_locator(MaxNLocator(5))
    _hourly(right, _CHARGE)
    caption = (
        "Left: the co-design's front, and a dashed one for each fixed size. "
        "Right: all batteries together, in the three marked designs."
    )
    data = pd.concat([front, fixed])[["fixed_size_mwh", "loss_weight", "cost", "losses_mwh"]]
    return finish(figure, "What does it cost to lose less?", caption, data, labels)


def sizes(cases: pd.DataFrame, batteries: int, labels: list[str]) -> Chart:
    figure, (axes,) = panels(height=3.2)
    fixed, best = cases[cases["sizing"] == "fixed"], cases[cases["sizing"] == "co-design"].iloc[0]
    axes.plot(fixed["fixed_size_mwh"], fixed["cost"], "o-", color=BLUE, label="fixed sizes")
    axes.axhline(best["cost"], color=INK, linestyle=":", linewidth=1)
    mean = best["total_size_mwh"] / max(batteries, 1)
    axes.plot(mean, best["cost"], "*", color=INK, markersize=12, label="co-design")
    axes.set(xlabel="Mean size of a battery (MWh)", ylabel=_COST)
    caption = "The least cost with all batteries of one size, and with each size chosen freely."
    return finish(figure, "Does co-design beat a fixed size?", caption, cases, labels)


def operation(
    problem: xr.Dataset, front: xr.Dataset, fixed: xr.Dataset, labels: list[str]
) -> Chart:
    figure, (levels, power, energy) = panels(1, 3, 3.9)
    hours, rows = problem["hour"].values, []
    for name, colour in (("load", RED), ("fuel_cost", ORANGE), ("wind", BLUE)):
        levels.plot(hours, problem[name][0], "--", color=colour, label=name.replace("_", " "))
    cheapest = fixed.isel(design=fixed["loss_weight"].values == 0)
    shade = _shades(figure, [power, energy], cheapest["fixed_size_mwh"].values, _SIZE)
    drawn = [cheapest.isel(design=place) for place in range(cheapest.sizes["design"])]
    for design in (*drawn, front.isel(design=0)):
        size = float(design.coords.get("fixed_size_mwh", np.nan))
        style: dict[str, Any] = {"color": shade(size), "linewidth": 1}
        if np.isnan(size):
            style = {"color": INK, "linewidth": 2, "label": "co-design"}
        net = (design["charge_mw"] - design["discharge_mw"]).sum("battery").values.round(3)
        stored = design["stored_mwh"].sum("battery").values.round(3)
        power.plot(hours, net, **style)
        energy.plot(hours, stored, **style)
        columns = {"hour": hours, "net_charge_mw": net, "stored_mwh": stored}
        rows.append(pd.DataFrame({"fixed_size_mwh": size, **columns}))
    _hourly(levels, "Factor")
    _hourly(power, _CHARGE)
    _hourly(energy, "Stored at the hour's end (MWh)")
    caption = "All batteries together, run at least cost, beside the factors that drive them."
    return finish(figure, "When do the batteries work?", caption, pd.concat(rows), labels)


def load_cases(cases: pd.DataFrame, batteries: int, labels: list[str]) -> Chart:
    figure, (costs, chosen) = panels(1, 2, 4)
    cases = cases.assign(mean_size_mwh=cases["total_size_mwh"] / max(batteries, 1))
    load, best = "Load (% of nominal)", cases[cases["sizing"] == "co-design"]
    shade = _shades(figure, costs, 100 * cases["load_scale"], load)
    for scale, own in cases[cases["sizing"] == "fixed"].groupby("load_scale"):
        costs.plot(own["mean_size_mwh"], own["cost"], ".-", color=shade(100 * scale))
    costs.plot(best["mean_size_mwh"], best["cost"], "*", color=INK, ms=10, label="co-design")
    costs.set(xlabel="Mean size of a battery (MWh)", ylabel=_COST)
    chosen.plot(100 * best["load_scale"], best["mean_size_mwh"].round(3), "*-", color=INK, ms=10)
    chosen.set(xlabel=load, ylabel="Mean size of a battery (MWh)")
    caption = "With every hour's load scaled: the least cost of each size, and the best size."
    return finish(figure, "Does more load call for larger batteries?", caption, cases, labels)


def methods(front: pd.DataFrame, volumes: pd.DataFrame, labels: list[str]) -> Chart:
    counts = sorted(set(front["iterations"]))
    counts = counts[:2] + counts[2:][-1:]
    figure, axes = panels(2, len(counts), 5.6, sharex="row", sharey="row")
    volume = volumes.set_index(["iterations", "method"])["hypervolume"]
    styles: dict[str, Any] = {
        "weighted_sum": {"marker": "o", "color": BLUE, "mfc": "none"},
        "projected_gradient": {"marker": "x", "color": RED},
    }
    for count, whole, near in zip(counts, axes, axes[len(counts) :], strict=False):
        for method, style in styles.items():
            own = front[(front["method"] == method) & (front["iterations"] == count)]
            for one in (whole, near):
                name = method.replace("_", " ")
                one.plot(own["cost"], own["losses_mwh"], ls="", ms=4.5, label=name, **style)
                one.xaxis.set_major_locator(MaxNLocator(3))
        sums, gradient = (volume[count, method] for method in styles)
        whole.set_title(f"K = {count}\nsums {sums:.3f}, gradient {gradient:.3f}")
        near.set_xlabel(_COST)
    visited = front[(front["method"] == "projected_gradient") & (front["loss_weight"] < 1)]
    for key, limit in (("cost", axes[-1].set_xlim), ("losses_mwh", axes[-1].set_ylim)):
        margin = 0.06 * np.ptp(visited[key]) + 1e-6 * visited[key].abs().max() + 1e-9
        limit(visited[key].min() - margin, visited[key].max() + margin)
    axes[0].set_ylabel(_LOSSES)
    axes[len(counts)].set_ylabel(f"{_LOSSES}, close up")
    caption = (
        "Both methods get the same number of solves, and the titles give their hypervolumes. "
        "Below is the stretch that the gradient visits."
    )
    data = front[["method", "iterations", "loss_weight", "cost", "losses_mwh"]]
    return finish(figure, "Which method covers the front better?", caption, data, labels)
