"""Figures of one design at work (Sharma et al. 2025, figures 17, 19 and 20)."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry.devices.frequency_response import Response
from skerry.errors import ConfigError
from skerry.palette import BLUE, COLOURS, GREY, INK, ORANGE, RED
from skerry.plotting import Chart, finish, panels


def hours(count: int) -> np.ndarray:
    """The edges of a day's steps."""
    return np.linspace(0, 24, count + 1)


def day_axis(panel: Any) -> None:
    panel.set(xlim=(0, 24), xticks=range(0, 25, 6))


def leaves_to_show(tree: xr.Dataset, asked: list[int]) -> list[int]:
    if max(asked, default=0) > tree.sizes["leaf"]:
        raise ConfigError(
            f"focus.leaves has {max(asked)}, and the tree {tree.sizes['leaf']} leaves."
        )
    likeliest = np.argsort(-tree["probability"].to_numpy(), kind="stable")[:3]
    return [number - 1 for number in asked] or likeliest.tolist()


def _without_dust(values: xr.DataArray) -> np.ndarray:
    """A solver's tolerance would fill the axis of a battery that stands idle."""
    return values.to_numpy().round(5) + 0.0


def operation(
    tree: xr.Dataset, design: xr.Dataset, leaves: list[int], name: str, labels: list[str]
) -> Chart:
    figure, axes = panels(3, len(leaves), 6, sharex=True, sharey="row")
    edges, tables = hours(tree.sizes["interval"]), []
    for column, leaf in enumerate(leaves):
        at = {"leaf": leaf, "branch": int(tree["parent"][leaf])}
        prices, plan, stack = tree.isel(at), design.isel(at), axes[column :: len(leaves)]
        lines = [
            (0, "day-ahead price", prices["day_ahead_price"], INK),
            (0, "real-time price", prices["real_time_price"], RED),
            (1, "wind output", plan["wind"], BLUE),
            (1, "sold day-ahead", plan["bid"], GREY),
            (1, "sold in real time", plan["trade"], ORANGE),
            (2, "battery output", plan["discharge"] - plan["charge"], COLOURS["battery"]),
        ]
        data = pd.DataFrame({"leaf": leaf + 1, "hour": edges[:-1]})
        for row, label, values, colour in lines:
            data[label] = np.repeat(_without_dust(values), len(data) // values.size)
            stack[row].stairs(data[label], edges, baseline=None, color=colour, lw=1.2, label=label)
        dearer = (data["real-time price"] > data["day-ahead price"]).astype(float)
        shade = {"color": RED, "alpha": 0.08, "lw": 0, "label": "real time is dearer"}
        stack[1].fill_between(
            edges, [*dearer, 0], step="post", transform=stack[1].get_xaxis_transform(), **shade
        )
        stack[0].set_title(f"Leaf {leaf + 1}, probability {float(plan['probability']):.1%}")
        stack[2].set(xlabel="Hour of the day")
        day_axis(stack[2])
        tables.append(data)
    for row, label in enumerate(["Price, ¤/MWh", "Power, MW", "Battery, MW"]):
        axes[row * len(leaves)].set(ylabel=label)
    return finish(
        figure,
        f"How does {name} trade through a day?",
        "The bid is made before the wind is known. Real-time trades and the battery make up the "
        "difference; negative values are purchases and charging. Where no real-time price is "
        "given, the one drawn is the mean day-ahead price of the leaf's own days.",
        pd.concat(tables, ignore_index=True),
        labels,
    )


def droop(design: xr.Dataset, leaf: int, name: str, labels: list[str]) -> Chart:
    figure, axes = panels(1, 2, 3.2, sharey=True)
    edges = hours(design.sizes["interval"])
    data = pd.DataFrame({"hour": edges[:-1]})
    for panel, part, colour in zip(
        axes, ("wind", "battery"), (BLUE, COLOURS["battery"]), strict=True
    ):
        gain = design[f"{part}_gain"].to_numpy() / design.attrs["rating_mw"]
        low, high = gain.min(axis=0), gain.max(axis=0)
        band = {"color": colour, "alpha": 0.2, "lw": 0, "label": f"{part}: all leaves"}
        panel.stairs(high, edges, baseline=low, fill=True, **band)
        line = {"color": colour, "lw": 1.5, "label": f"{part}: leaf {leaf + 1}"}
        panel.stairs(gain[leaf], edges, baseline=None, **line)
        panel.set(xlabel="Hour of the day")
        panel.use_sticky_edges = False
        day_axis(panel)
        data[[f"{part}_leaf", f"{part}_least", f"{part}_most"]] = np.c_[gain[leaf], low, high]
    axes[0].set(ylabel="Gain, per unit of the farm's rating")
    return finish(
        figure,
        f"Which droop does {name} hold?",
        "A gain of 1 adds 1 % of the farm's rating for each 1 % that the frequency falls.",
        data,
        labels,
    )


def frequency(
    responses: dict[str, Response], trip_mw: float, case: str, labels: list[str]
) -> Chart:
    figure, axes = panels(1, 3, 3.2)
    tables = []
    styles = [(GREY, "-"), (BLUE, "-"), (COLOURS["battery"], "--")]
    for (mode, one), (colour, dashes) in zip(responses.items(), styles, strict=True):
        curves = dict(zip(("wind_mw", "battery_mw"), one.delivered_mw, strict=True))
        curves["frequency_hz"] = one.frequency_hz
        for panel, values in zip(axes, curves.values(), strict=True):
            panel.plot(
                one.seconds, values, dashes, color=colour, label=mode.replace(" with", "\nwith")
            )
        tables.append(pd.DataFrame({"mode": mode, "seconds": one.seconds, **curves}).iloc[::4])
    names = ["Added by the turbines, MW", "Added by the batteries, MW", "Frequency, Hz"]
    for panel, label in zip(axes, names, strict=True):
        panel.set(xlabel="Seconds after the trip", ylabel=label)
    return finish(
        figure,
        f"How far does the frequency fall when {trip_mw:,.0f} MW trips?",
        f"All the farms of case {case} respond with their mean droops. The grid is a model of one "
        "machine with the constants in grid_trip, and stands in for a study of the real network.",
        pd.concat(tables, ignore_index=True),
        labels,
    )
