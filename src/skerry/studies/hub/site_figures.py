"""Figures of the network and of its wind."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.collections import LineCollection

from skerry.grid.columns import ENDS
from skerry.grid.feeders import radial_parents
from skerry.grid.network import Network
from skerry.palette import GREY, INK, RED
from skerry.plotting import Chart, finish, panels
from skerry.studies.hub.drawing import (
    by_hour,
    colours_of,
    heat_map,
    numbers,
    on_days,
    one_day,
    stairs,
)
from skerry.studies.hub.settings import SEASONS

_MOST_PLANTS = 6
_LINES = {
    "cables": {"color": GREY, "label": "AC cable"},
    "transformers": {"color": GREY, "linestyle": ":", "label": "Transformer"},
    "converters": {"color": RED, "linestyle": ":", "label": "Converter"},
    "dc_lines": {"color": RED, "label": "DC line"},
}


def layout(network: Network, labels: list[str]) -> Chart:
    figure, (plan, scheme) = panels(2, 1, 6.4, height_ratios=(3, 2))
    place = network.buses[["x_m", "y_m"]] / 1000
    ends = [place.loc[network.cables[side]].to_numpy() for side in ("from_bus", "to_bus")]
    plan.add_collection(LineCollection(list(np.stack(ends, axis=1)), color=GREY, linewidth=0.7))
    plants = network.turbines["plant"].replace("", "wind")
    for plant, colour in colours_of(plants).items():
        plan.scatter(
            *place.loc[plants.index[plants == plant]].T.to_numpy(),
            14,
            colour,
            label=plant,
            zorder=2,
        )
    others = place.drop(plants.index).dropna()
    if len(others):
        plan.scatter(*others.T.to_numpy(), 30, INK, marker="s", label="Substation", zorder=2)
    plan.set(xlabel="East (km)", ylabel="North (km)", aspect="equal", adjustable="datalim")
    _single_line(scheme, network)
    caption = "The turbines and their array cables, and below them the rest of the network."
    table = network.buses[["kind", "voltage_kv", "plant", "x_m", "y_m"]].reset_index()
    return finish(figure, "How is the island connected?", caption, table, labels)


def _single_line(axes: Any, network: Network) -> None:
    """The network without its feeders, with each bus as far left as it is from a market."""
    on_feeders = radial_parents(network, network.markets.index, within_rating=False)
    core = network.only(bus for bus in network.buses.index if bus not in on_feeders)
    pairs = {name: core.tables[name][list(ENDS[name])].to_numpy().tolist() for name in _LINES}
    joined = [pair for rows in pairs.values() for pair in rows]
    joined += [pair[::-1] for pair in joined]
    depth = dict.fromkeys(network.markets.index, 0)
    for bus in (waiting := list(depth)):
        for other in (end for start, end in joined if start == bus and end not in depth):
            depth[other] = depth[bus] + 1
            waiting.append(other)
    at: dict[str, tuple[int, float]] = {}
    for bus, level in depth.items():
        peers = [other for other in depth if depth[other] == level]
        before = [at[b][1] for a, b in joined if a == bus and depth[b] < level]
        height = (
            np.mean(before)
            if len(peers) == 1 and before
            else (len(peers) - 1) / 2 - peers.index(bus)
        )
        at[bus] = (-level, float(height))
    for name, rows in pairs.items():
        for start, end in rows:
            axes.plot(*zip(at[start], at[end], strict=True), linewidth=1.5, **_LINES[name])
    for bus, (x, y) in at.items():
        axes.plot(x, y, "s", color=INK, markersize=4)
        text = f"{bus}\n{core.buses['voltage_kv'][bus]:g} kV"
        box = {"facecolor": "white", "edgecolor": "none", "pad": 0.5, "alpha": 0.8}
        axes.annotate(
            text, (x, y), (0, 6), textcoords="offset points", ha="center", size=7, bbox=box
        )
    axes.margins(0.08, 0.25)
    axes.set_axis_off()


def _by_plant(data: xr.Dataset) -> xr.Dataset:
    plants = list(dict.fromkeys(data["plant"].values))[:_MOST_PLANTS]
    power = [data["available"].to_numpy()[:, data["plant"].values == p].sum(axis=1) for p in plants]
    kept = data.drop_dims("turbine").assign_coords(plant=plants)
    return kept.assign(available_mw=(("step", "plant"), np.transpose(power)))


def seasons(series: xr.Dataset, labels: list[str]) -> Chart:
    power = _by_plant(series)["available_mw"]
    daily = pd.DataFrame(power.to_numpy(), columns=power["plant"].to_numpy())
    daily = daily.groupby([series["season"].to_numpy(), series["day"].to_numpy()]).mean()
    held = [season for season in SEASONS if season in daily.index]
    figure, axes = panels(1, daily.shape[1], 3.4, sharey=True)
    for one, plant in zip(axes, daily, strict=True):
        style = {"tick_labels": held, "patch_artist": True, "medianprops": {"color": INK}}
        boxes = one.boxplot([daily[plant][season] for season in held], **style)["boxes"]
        for box, colour in zip(boxes, colours_of(held).values(), strict=True):
            box.set(facecolor=colour, alpha=0.7)
        one.set_title(plant)
    axes[0].set_ylabel("A day's mean available power (MW)")
    caption = "Boxes span the middle half of the days, after wakes, with a line at the median."
    table = daily.rename_axis(["season", "day"]).reset_index(allow_duplicates=True)
    return finish(figure, "How does the wind vary with the season?", caption, table, labels)


def wind_days(days: xr.Dataset, hours: float, labels: list[str]) -> Chart:
    power = _by_plant(days)
    figure, axes = panels(1, power.sizes["plant"], 3.2, sharey=True)
    for one, plant in zip(axes, power["plant"].values, strict=True):
        for name, colour in colours_of(days["day"].values).items():
            values = one_day(power, name)["available_mw"].sel(plant=plant)
            stairs(one, values, hours, color=colour, label=name)
        one.set_title(plant)
    axes[0].set_ylabel("Available power (MW)")
    by_hour(axes, axes, hours * power["day"].to_series().value_counts().max())
    title, caption = "How much wind do the chosen days have?", "Each plant's power after wakes."
    return finish(figure, title, caption, numbers(power, "available_mw"), labels)


def turbines(days: xr.Dataset, focus: str, hours: float, labels: list[str]) -> Chart:
    """For the first plant, in winter if that is one of the days."""
    name, plant = "winter" if "winter" in days["day"] else focus, days["plant"].values[0]
    day = one_day(days, name).isel(turbine=days["plant"].values == plant)
    shown = {"wind_speed": "Wind speed (m/s)", "available": "Available power (MW)"}
    shown = {key: label for key, label in shown.items() if key in day}
    figure, axes = panels(1, len(shown), 3.8)
    for one, (key, label) in zip(axes, shown.items(), strict=True):
        heat_map(one, day[key], hours, label, cmap="viridis")
    title = f"How do the turbines of {plant} differ {on_days([name])}?"
    caption = "Turbines in the wakes of others meet less wind."
    return finish(figure, title, caption, numbers(day, *shown), labels)
