"""The time explorer's data of a wind farm or a grid on its real days."""

from itertools import cycle
from typing import Any

import xarray as xr

from skerry.artifacts.timeline import Panel, Trace, timeline
from skerry.palette import COLOURS, INK, PLACES


def timeline_of(trials: xr.Dataset, design: str, currency: str) -> dict[str, Any]:
    """From stored trials. It is empty for a farm that has a tree and no real days."""
    if "operated_day" not in trials.dims:
        return {}
    in_use = trials.isel(landing=trials["landed"].any(["operated_day", "period"]).to_numpy())
    places = list(zip(in_use["landing"].to_numpy(), cycle(PLACES), strict=False))
    total, battery = in_use.sum("landing"), COLOURS["battery"]
    power = [
        *(
            Trace(f"landed at {name}", colour, in_use["landed"].loc[name], "above")
            for name, colour in places
        ),
        Trace("battery discharge", battery, total["discharge"], "above"),
        Trace("battery charge", battery, total["charge"], "below"),
        Trace("wind available", INK, trials["available"]),
    ]
    prices = [Trace(name, colour, in_use["day_ahead_price"].loc[name]) for name, colour in places]
    return timeline(
        f"The plan of {design} on the real days that chose it.",
        list(trials["operated_day"].to_numpy()),
        [
            Panel("Power", "MW", power),
            Panel("Stored", "MWh", [Trace("battery", battery, total["stored"])]),
            Panel("Day-ahead price", f"{currency}/MWh", prices),
        ],
        clock="market time",
    )
