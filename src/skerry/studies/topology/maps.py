"""Figures of the candidates and of the grids chosen (Sharma et al. 2025, figures 26 and 27)."""

from collections.abc import Mapping
from math import ceil
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry import wording
from skerry.components.link import Position, Route
from skerry.palette import BLUE, GREY, INK, ORANGE
from skerry.plotting import Chart, finish, panels, round_ticks
from skerry.studies.topology.tables import Solved, cable_rows, money_of, table_of

Places = Mapping[str, tuple[float, float]]
_ON_WHITE = {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": "none", "alpha": 0.9}


def _in_columns(design: xr.Dataset) -> dict[str, tuple[float, float]]:
    """Farms on the left and landing points on the right, from the top in their own order."""
    return {
        name: (column, 1 - (row + 0.5) / design.sizes[kind])
        for column, kind in enumerate(("farm", "landing"))
        for row, name in enumerate(design[kind].to_numpy().tolist())
    }


def _courses(ends: list[Any], places: Places, in_columns: bool) -> list[np.ndarray]:
    """Points along each cable. Twins, and cables within a column, are bowed so as to hide none."""
    along, courses = np.linspace(0, 1, 41)[:, None], []
    for number, pair in enumerate(ends):
        start, end = np.array(sorted(places[name] for name in pair))
        twins = sum(set(pair) == set(other) for other in ends[:number])
        bow = 0.12 * twins * (end - start)[::-1] * [-1, 1]
        if in_columns and start[0] == end[0]:
            bow[0] += (1 - 2 * start[0]) * min(0.9 * (end[1] - start[1]), 0.45)
        course = start + (end - start) * along + 4 * along * (1 - along) * bow
        courses.append(course if tuple(start) == places[pair[0]] else course[::-1])
    return courses


def _draw_cable(axes: Any, course: np.ndarray, text: str, offshore: bool, **style: Any) -> None:
    axes.plot(*course.T, solid_capstyle="round", zorder=1, **style)
    if text:
        at = course[20 if offshore else 31]
        axes.text(*at, text, fontsize=7, ha="center", va="center", bbox=_ON_WHITE, clip_on=True)


def _draw_sites(axes: Any, places: Places, farms: Any, texts: Mapping[str, str]) -> None:
    for name, (x, y) in places.items():
        is_farm = name in farms
        kind = ("o", BLUE, "Wind farm") if is_farm else ("s", ORANGE, "Landing point")
        axes.plot(x, y, kind[0], color=kind[1], label=kind[2], zorder=3)
        if name in texts:
            side = {"xytext": (-7 if is_farm else 7, 0), "ha": "right" if is_farm else "left"}
            axes.annotate(
                texts[name], (x, y), textcoords="offset points", va="center", fontsize=7, **side
            )


def _bare(axes: Any) -> None:
    axes.set(xlim=(-0.55, 1.6), ylim=(0, 1))
    axes.set_axis_off()


def candidates(
    design: xr.Dataset,
    positions: Mapping[str, Position | None],
    routes: Mapping[str, Route],
    labels: list[str],
) -> Chart:
    farms = design["rating_mw"].to_series()
    known = design["length_km"].to_series()
    lengths = {name: route.length_km or known.get(name) for name, route in routes.items()}
    rated = {str(name): f"{name}\n{mw:,.0f} MW" for name, mw in farms.items()}
    landings = {name: name for name in positions if name not in farms}
    places = {name: (at[1], at[0]) for name, at in positions.items() if at}
    is_map = len(places) == len(positions)
    close_up = is_map and len(farms) > 1
    figure, axes = panels(1, 1 + close_up, 5.2)
    places = places if is_map else _in_columns(design)
    courses = _courses([route.between for route in routes.values()], places, not is_map)
    for panel in axes:
        is_close = close_up and panel is axes[0]
        for (name, route), course in zip(routes.items(), courses, strict=True):
            offshore = all(end in farms for end in route.between)
            told = lengths[name] and (offshore == is_close or not close_up)
            text = f"{name}: {lengths[name]:,.0f} km" if told else ""
            _draw_cable(panel, course, text, offshore, color=GREY, ls="--", label="Candidate")
        texts = rated if is_close else landings if close_up else rated | landings
        _draw_sites(panel, places, farms, texts)
        if is_map:
            shown = np.array([places[name] for name in (farms.index if is_close else places)])
            _frame(panel, shown)
            panel.set_title("The farms, enlarged" if is_close else "The whole grid")
        else:
            _bare(panel)
    table = pd.DataFrame(
        [(name, *route.between, lengths[name]) for name, route in routes.items()],
        columns=["cable", "from", "to", "length_km"],
    )
    caption = (
        "The routes are not the real ones." if is_map else "A sketch, as positions are lacking."
    )
    return finish(
        figure, "Where are the farms, and which cables could be built?", caption, table, labels
    )


def _frame(axes: Any, places: np.ndarray) -> None:
    """A kilometre is as long eastwards as northwards."""
    (east, north), span = (places.max(axis=0) + places.min(axis=0)) / 2, np.ptp(places, axis=0)
    narrowing = max(np.cos(np.radians(north)), 0.05)
    half = 0.58 * max(span[1], 1.9 * span[0] * narrowing, 0.01)
    wide = 0.75 * half / narrowing
    axes.set(xlim=(east - wide, east + wide), ylim=(north - half, north + half))
    axes.set(aspect=1 / narrowing, xlabel="Longitude, °E", ylabel="Latitude, °N")
    axes.xaxis.set_major_locator(round_ticks(4))


def topologies(solved: list[Solved], currency: str, labels: list[str]) -> Chart:
    columns = min(len(solved), 2)
    rows, tallest = ceil(len(solved) / columns), max(one["design"].sizes["bus"] for one in solved)
    figure, axes = panels(rows, columns, 0.7 + rows * min(1 + 0.14 * tallest, 6))
    largest = max(float(one["design"]["cable_mw"].max()) for one in solved)
    for panel in axes:
        _bare(panel)
    for panel, one in zip(axes, solved, strict=False):
        design, places = one["design"], _in_columns(one["design"])
        courses = _courses(design["bus"].to_numpy()[design["ends"]].tolist(), places, True)
        for course, mw in zip(courses, design["cable_mw"].to_numpy(), strict=True):
            style = {"color": INK, "lw": 0.8 + 4 * mw / largest, "label": "Built, MW"}
            style = style if mw else {"color": GREY, "lw": 0.6, "ls": ":", "label": "Not built"}
            text = f"{mw:,.0f}" if mw else ""
            _draw_cable(panel, course, text, course[0, 0] == course[-1, 0], **style)
        texts = {name: name for name in places}
        for name, mw in design["battery_mw"].to_series().items():
            texts[name] += f"\nbattery {mw:,.3g} MW" if mw else ""
        _draw_sites(panel, places, design["farm"].to_numpy(), texts)
        cost, losses = money_of(design)["grid_cost_billion"], "with" if one["losses"] else "without"
        panel.set_title(f"{one['case']}, {losses} losses: {wording.money(1e9 * cost, currency)}")
    return finish(
        figure,
        "Which cables should be built?",
        "The optimum of each case, with the cost of its cables and converters. Not to scale.",
        table_of(row for one in solved for row in cable_rows(one)),
        labels,
    )
