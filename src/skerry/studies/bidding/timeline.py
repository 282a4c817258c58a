"""The days that a design traded, for the report's time explorer."""

from itertools import cycle
from typing import Any

from skerry.artifacts.timeline import Panel, Trace, timeline
from skerry.palette import COLOURS, GREY, INK, PLACES
from skerry.studies.bidding.promise import Traded


def timeline_of(one: Traded, currency: str) -> dict[str, Any]:
    """Under the strategy `forecast`, at the landing points that take any power."""
    run = one["run"].sel(strategy="forecast")
    run = run.isel(landing=run["delivered"].any(["day", "interval"]).to_numpy())
    days = one["days"].sel(day=run["day"], landing=run["landing"])
    places = list(zip(run["landing"].to_numpy(), cycle(PLACES), strict=False))
    power = [
        Trace(f"delivered at {name}", colour, run["delivered"].loc[name], "above")
        for name, colour in places
    ]
    power.append(Trace("day-ahead bid", INK, run["day_ahead_bid"].sum("landing")))
    prices = [
        Trace(f"day-ahead at {name}", colour, days["day_ahead_price"].sel(landing=name))
        for name, colour in places
    ]
    if len(places) == 1:
        prices.insert(0, Trace("real-time", GREY, days["real_time_price"].isel(landing=0)))
    stored = Trace("battery", COLOURS["battery"], run["stored"].sum("landing"))
    return timeline(
        f"The days that {one['name']} traded on price forecasts.",
        list(run["day"].to_numpy()),
        [
            Panel("Power", "MW", power),
            Panel("Stored", "MWh", [stored]),
            Panel("Price", f"{currency}/MWh", prices),
        ],
        clock="market time",
    )
