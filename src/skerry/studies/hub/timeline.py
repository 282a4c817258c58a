"""An energy island's dispatch, for the report's time explorer."""

from itertools import cycle
from typing import Any

import xarray as xr

from skerry.artifacts.timeline import Panel, Trace, timeline
from skerry.palette import COLOURS, INK, PLACES
from skerry.studies.hub.accounts import day_names

_ELECTROLYSER = "#332288"


def timeline_of(dispatch: xr.Dataset, year: list[xr.Dataset], currency: str) -> dict[str, Any]:
    """Of the days of the year that were solved, or without a year of the chosen days."""
    if shards := [shard for shard in year if shard.sizes.get("row")]:
        flows = xr.concat(shards, "row").sortby("day")
        about = f"The {flows.sizes['row']:,} days of the record that were solved."
    else:
        flows = dispatch.assign(available_mw=dispatch["available_mw"].sum("turbine"))
        about = "The chosen days, each solved on its own."
    markets = list(enumerate(zip(dispatch["market"].to_numpy(), cycle(PLACES), strict=False)))
    exports, prices = flows["export_mw"].to_numpy(), flows["price_per_mwh"].to_numpy()
    battery = COLOURS["battery"]
    power = [
        *(
            Trace(f"to {name}", colour, exports[..., place].clip(min=0), "above")
            for place, (name, colour) in markets
        ),
        Trace("to electrolyser", _ELECTROLYSER, flows["electrolyser_mw"], "above"),
        Trace("to battery", battery, flows["charge_mw"], "above"),
        Trace("from battery", battery, flows["discharge_mw"], "below"),
        *(
            Trace(f"from {name}", colour, (-exports[..., place]).clip(min=0), "below")
            for place, (name, colour) in markets
        ),
        Trace("wind available", INK, flows["available_mw"]),
    ]
    by_market = [Trace(name, colour, prices[..., place]) for place, (name, colour) in markets]
    return timeline(
        about,
        day_names(flows),
        [
            Panel("Power", "MW", power),
            Panel("Stored", "MWh", [Trace("battery", battery, flows["stored_mwh"])]),
            Panel("Price", f"{currency}/MWh", by_market),
        ],
        clock="market time",
    )
