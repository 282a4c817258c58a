"""A grid's dispatch, for the report's time explorer."""

from typing import Any

import xarray as xr

from skerry.artifacts.timeline import Panel, Trace, timeline
from skerry.palette import BLUE, COLOURS, GREY, INK, RED, technology_colours
from skerry.studies.grid_storage.settings import StorageSystem

_MOST_STORES = 4
"""More are shown as one."""
_SECONDS_AN_HOUR = 3600


def timeline_of(problem: xr.Dataset, design: xr.Dataset, system: StorageSystem) -> dict[str, Any]:
    """Of one solved design. It is empty for a single hour."""
    hours, count = problem.attrs["day_hours"], problem.sizes["hour"]
    if count == 1:
        return {}
    factors, battery = problem.isel(day=0), COLOURS["battery"]
    wind_mw = sum(system.wind_mw.values()) * factors["wind"] - design["curtailed_mw"].sum("farm")
    power = [
        Trace("wind", BLUE, wind_mw, "above"),
        Trace("battery discharge", battery, design["discharge_mw"].sum("battery"), "above"),
        Trace("generators", GREY, design["generator_mw"].sum("generator"), "above"),
        Trace("battery charge", battery, design["charge_mw"].sum("battery"), "below"),
        Trace("load", INK, problem["load_mw"].sum() * factors["load"]),
    ]
    buses, stored = design["battery"].to_numpy(), design["stored_mwh"]
    levels = [Trace("all batteries", battery, stored.sum("battery"))]
    if len(buses) <= _MOST_STORES:
        looks = zip(buses, technology_colours(["store"] * len(buses)), strict=True)
        levels = [Trace(f"bus {bus}", colour, stored.sel(battery=bus)) for bus, colour in looks]
    panels = [Panel("Power", "MW", power), Panel("Stored", "MWh", levels)]
    if (price := design.get("price_per_mwh")) is not None:
        ends = [
            Trace("dearest bus", RED, price.max("node")),
            Trace("cheapest bus", BLUE, price.min("node")),
        ]
        panels.append(Panel("Nodal price", f"{system.economics.currency}/MWh", ends))
    days = [f"day {number + 1}" for number in range(count // hours)]
    about = "The cheapest dispatch, in the hours that it was solved for."
    return timeline(about, days, panels, clock="from the start", seconds=_SECONDS_AN_HOUR * hours)
