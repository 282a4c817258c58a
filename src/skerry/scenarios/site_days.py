"""The whole days of several farms' wind and several landing points' prices."""

from functools import cache
from typing import Literal

import pandas as pd
import xarray as xr

from skerry.devices.profiles import capacity_factor
from skerry.scenarios.days import described, usd_per_mwh
from skerry.scenarios.sites import SiteSeries
from skerry.series.days import as_days, shared_days
from skerry.series.variables import pick
from skerry.settings import InputName

RESERVE_PRICES = ("reserve_up_price", "reserve_down_price")


def collect_site_days(
    inputs: dict[str, xr.Dataset], series: SiteSeries, wind_by: Literal["period", "interval"]
) -> xr.Dataset:
    """Variables by `day`, by `farm` or `landing`, and by `period` or real-time `interval`.

    A day needs all its wind and day-ahead prices. Where it lacks another price, that is NaN.
    """
    market = series.market
    steps = {
        "period": pd.Timedelta(minutes=market.day_ahead_step_minutes),
        "interval": pd.Timedelta(minutes=market.real_time_step_minutes),
    }
    midnight = pd.Timestamp(0) - pd.Timedelta(hours=market.utc_offset_hours)

    def cut(one: xr.DataArray, by: str) -> xr.DataArray:
        return as_days(one, steps[by], by, market.utc_offset_hours)

    @cache
    def price(source: InputName, by: str) -> xr.DataArray:
        return cut(usd_per_mwh(pick(inputs, source, "price"), source, market), by)

    wind = {
        name: cut(capacity_factor(farm, inputs, steps[wind_by], midnight).clip(max=1), wind_by)
        for name, farm in series.farms.items()
    }
    day_ahead, real_time = {}, {}
    for name, landing in series.landings.items():
        own = landing.day_ahead_price or market.day_ahead_price
        day_ahead[name] = price(own, "period")
        real_time[name] = price(landing.real_time_price or market.real_time_price, "interval")
        if landing.day_ahead_price and not landing.real_time_price:
            premium = price(own, "interval") - price(market.day_ahead_price, "interval")
            real_time[name] = (real_time[name] + premium).rename(real_time[name].name)
    reserves = {
        key: price(source, "period") for key in RESERVE_PRICES if (source := getattr(market, key))
    }
    needed = [*wind.values(), *day_ahead.values()]
    _dates_of([*needed, *real_time.values(), *reserves.values()])  # Says which do not overlap.
    dates = _dates_of(needed)

    def stacked(parts: dict[str, xr.DataArray], dimension: str) -> xr.DataArray:
        rows = [one.reindex(day=dates) for one in parts.values()]
        joined = xr.concat(rows, dimension).assign_coords({dimension: list(parts)})
        return joined.transpose("day", ...)

    days = xr.Dataset(
        {
            "capacity_factor": stacked(wind, "farm"),
            "day_ahead_price": stacked(day_ahead, "landing"),
            "real_time_price": stacked(real_time, "landing").assign_attrs(units="USD/MWh"),
            **{key: one.reindex(day=dates) for key, one in reserves.items()},
        }
    )
    return described(days, inputs, series.data_year)


def _dates_of(parts: list[xr.DataArray]) -> xr.DataArray:
    return shared_days({str(number): one for number, one in enumerate(parts)})["day"]
