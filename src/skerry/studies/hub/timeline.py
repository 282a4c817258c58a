"""An energy island's dispatch, for the report's time explorer."""

from itertools import cycle
from typing import Any

import numpy as np
import xarray as xr

from skerry.artifacts.timeline import Panel, Trace, timeline
from skerry.palette import COLOURS, INK, PLACES
from skerry.studies.hub.accounts import day_names

_ELECTROLYSER = "#332288"
_FLOWS = ["export_mw", "charge_mw", "discharge_mw", "electrolyser_mw", "available_mw"]
_FLOWS += ["stored_mwh", "price_per_mwh"]


def timeline_of(dispatch: xr.Dataset, year: list[xr.Dataset], currency: str) -> dict[str, Any]:
    """Of the days of the year that were solved, or without a year of the chosen days."""
    if shards := [shard.drop_dims("row") for shard in year if shard.sizes.get("row")]:
        steps = xr.concat(shards, "step").rename(day_of_step="day")
        days = sorted(day_names(steps))
        about = f"The {len(days):,} days of the record that were solved."
    else:
        steps = dispatch.assign(available_mw=dispatch["available_mw"].sum("turbine"))
        days, about = day_names(steps), "The chosen days, each solved on its own."
    flows = _by_day(steps, days)
    markets = list(enumerate(zip(dispatch["market"].to_numpy(), cycle(PLACES), strict=False)))
    exports, prices = flows["export_mw"], flows["price_per_mwh"]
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
        days,
        [
            Panel("Power", "MW", power),
            Panel("Stored", "MWh", [Trace("battery", battery, flows["stored_mwh"])]),
            Panel("Price", f"{currency}/MWh", by_market),
        ],
        clock="market time",
    )


def _by_day(steps: xr.Dataset, days: list[str]) -> dict[str, np.ndarray]:
    """By day and step. A day on which the clocks change is cut or padded to the usual length."""
    places = steps["day"].to_series().groupby(steps["day"].to_numpy()).indices
    count = int(np.median([len(its) for its in places.values()]))
    taken = np.full((len(days), count), -1)
    for row, day in zip(taken, days, strict=True):
        row[: len(places[day])] = places[day][:count]
    flows = {name: steps[name].to_numpy()[taken].astype(float) for name in _FLOWS}
    for values in flows.values():
        values[taken < 0] = np.nan
    return flows
