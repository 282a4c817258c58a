"""An overplanted farm and its cable through the year, for the report's time explorer."""

from typing import Any

import numpy as np
import xarray as xr

from skerry import wording
from skerry.artifacts.timeline import Panel, Trace, timeline
from skerry.palette import BLUE, INK, RED, SKY
from skerry.series.axis import DAY, step_of, times_of
from skerry.studies.overplanting.bids import prices_of


def timeline_of(
    series: xr.Dataset, operation: xr.Dataset, best_rate: float, currency: str
) -> dict[str, Any]:
    """Under the dynamic limit. Only the listed rates are stored, so the nearest is shown."""
    nearest = int(np.abs(operation["rate"].to_numpy() - best_rate).argmin())
    run = operation.sel(limit="dynamic").isel(rate=nearest)
    capacity_mw = float(run["rate"]) * operation.attrs["rated_mw"]
    available_mw = capacity_mw * series["available"].to_numpy()
    times, year = times_of(series), series.attrs["base_price_year"]
    per_day = DAY // step_of(series)
    limit_c = np.full(len(times), operation.attrs["limit_c"])
    power = [
        Trace("delivered", SKY, run["delivered"].clip(min=0), "above"),
        Trace(
            "curtailed or lost", "#BDBDBD", (available_mw - run["delivered"]).clip(min=0), "above"
        ),
    ]
    heat = [Trace("at its hottest", RED, run["temperature"].max("section"), "highest")]
    price = Trace("day-ahead", BLUE, prices_of(series, year).day_ahead[-len(times) :])
    return timeline(
        f"A farm of {wording.power(capacity_mw)}, the nearest to the best among the listed rates, "
        f"under the dynamic limit and at the prices of {year}.",
        list(times[per_day // 2 :: per_day]),  # The market's noon has the market's date in UTC.
        [
            Panel("Power", "MW", power),
            Panel("Conductor", "°C", [*heat, Trace("limit", INK, limit_c)]),
            Panel("Price", f"{currency}/MWh", [price]),
        ],
        clock="market time",
    )
