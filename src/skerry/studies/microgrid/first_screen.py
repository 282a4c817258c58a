"""A plant's parts and key figures against the same plant without a battery, and its run."""

from math import nan
from typing import Any

import pandas as pd
import xarray as xr

from skerry.artifacts.summary import Reading
from skerry.artifacts.timeline import Panel, Trace, timeline
from skerry.palette import BLUE, COLOURS, GREEN, INK, ORANGE, RED
from skerry.readings import first_screen
from skerry.studies.microgrid.settings import Components


def screen_of(cases: pd.DataFrame, seeds: pd.DataFrame, parts: Components) -> dict[str, Any]:
    """The worst of the seeds' runs. The plant without its battery has one run."""
    assert parts.electrolyser
    bare = cases.iloc[-1] if parts.battery else pd.Series(nan, cases.columns)
    turbine_kw, array_kw = parts.source_ratings_kw
    ratings_kw = {
        "wind turbine": turbine_kw,
        "PV array": array_kw,
        "electrolyser": parts.electrolyser.rating_kw,
    }
    design = [
        Reading.of(name, kw / 1000, "MW", kw / 1000 if parts.battery else None)
        for name, kw in ratings_kw.items()
        if kw
    ]
    if parts.battery:
        design.append(Reading.of("battery", parts.battery.capacity_kwh / 1000, "MWh", 0))

    def volts(name: str, column: str, value: float, sign: int) -> Reading:
        limit_v = parts.bus.voltage_v * (1 + sign * parts.bus.band_percent / 100)
        return Reading.of(name, value, "V", bare[column], f"the limit is {limit_v:,.0f} V")

    peak_mw = seeds["electrolyser_peak_kw"].max() / 1000
    hydrogen = seeds["hydrogen_nm3_h"].mean() if seeds["can_go_on"].any() else nan
    figures = [
        Reading.of("Runs passed", 100 * seeds["passes"].mean(), "%", 100 * bare["passes"]),
        volts("Lowest bus voltage", "bus_min_v", seeds["bus_min_v"].min(), -1),
        volts("Highest bus voltage", "bus_max_v", seeds["bus_max_v"].max(), 1),
        Reading.of("Electrolyser's peak", peak_mw, "MW", bare["electrolyser_peak_kw"] / 1000),
        Reading.of("Hydrogen", hydrogen, "Nm3/h", bare["hydrogen_nm3_h"]),
    ]
    return first_screen(design, figures, "No battery, in a run of its own")


def timeline_of(run: xr.Dataset, parts: Components) -> dict[str, Any]:
    """Of the first run, for the report's time explorer."""
    means, battery = run.sel(statistic="mean"), COLOURS["battery"]

    def power(name: str, sign: int = 1) -> xr.DataArray:
        return (sign * means[f"{name}_power"] / 1e6).clip(min=0)

    flows = [
        Trace("wind", BLUE, power("wind"), "above"),
        Trace("PV", ORANGE, power("pv"), "above"),
        Trace("battery discharge", battery, power("battery"), "above"),
        Trace("battery charge", battery, power("battery", -1), "below"),
        Trace("electrolyser", GREEN, power("electrolyser")),
    ]
    lowest, _, highest = run["bus"].to_numpy().T
    panels = [
        Panel("Power", "MW", flows),
        Panel(
            "Bus",
            "V",
            [Trace("highest", RED, highest, "highest"), Trace("lowest", INK, lowest, "lowest")],
        ),
    ]
    if parts.battery:
        charge = Trace("battery", battery, 100 * means["state_of_charge"])
        panels.append(Panel("State of charge", "%", [charge]))
    seconds = float(run["length"].sum())
    return timeline("The first run.", ["run"], panels, clock="seconds", seconds=seconds)
