"""The whole days of wind and prices that a farm's tree and its replay are drawn from."""

import pandas as pd
import xarray as xr

from skerry.devices.generators import WindPower
from skerry.devices.profiles import capacity_factor
from skerry.errors import DataError
from skerry.scenarios.history import FEWEST_DAYS, FITTED, whole
from skerry.scenarios.market import Market
from skerry.series.axis import DAY
from skerry.series.currency import in_currency
from skerry.series.days import as_days, shared_days
from skerry.series.variables import as_lines, data_labels, pick


def collect_days(
    inputs: dict[str, xr.Dataset], wind: WindPower, market: Market, data_year: int | None
) -> xr.Dataset:
    """Variables by `day` and by day-ahead `period` or real-time `interval`.

    A day needs its wind and its day-ahead price. Where it lacks another price, that is NaN.
    """
    steps = {
        "period": pd.Timedelta(minutes=market.day_ahead_step_minutes),
        "interval": pd.Timedelta(minutes=market.real_time_step_minutes),
    }
    midnight = pd.Timestamp(0) - pd.Timedelta(hours=market.utc_offset_hours)
    series = {
        "capacity_factor": capacity_factor(wind, inputs, steps["period"], midnight).clip(max=1)
    }
    for name in ("day_ahead_price", "real_time_price", "reserve_up_price", "reserve_down_price"):
        if source := getattr(market, name):
            series[name] = usd_per_mwh(pick(inputs, source, "price"), source, market)
    cut = {}
    for name, one in series.items():
        dimension = "interval" if name == "real_time_price" else "period"
        cut[name] = as_days(one, steps[dimension], dimension, market.utc_offset_hours)
    shared_days(cut)  # Says which inputs do not overlap, if that is so.
    days = shared_days({name: cut.pop(name) for name in FITTED})
    if wind.speed:
        speed = pick(inputs, wind.speed, "wind_speed")
        cut["wind_speed"] = as_days(speed, steps["period"], "period", market.utc_offset_hours)
    days = days.assign({name: one.reindex(day=days["day"]) for name, one in cut.items()})
    return described(days, inputs, data_year)


def described(days: xr.Dataset, inputs: dict[str, xr.Dataset], data_year: int | None) -> xr.Dataset:
    """The days of that year, with what a reader should know about them."""
    if data_year:
        days = days.isel(day=days["day"].dt.year.to_numpy() == data_year)
    dates = pd.DatetimeIndex(whole(days)["day"].values)
    if len(dates) < FEWEST_DAYS:
        raise DataError(
            f"The wind and prices share {len(dates)} whole days"
            f"{f' in {data_year}' if data_year else ''}, and a tree needs at least {FEWEST_DAYS}."
        )
    notes = []
    if left_out := (dates[-1] - dates[0]) // DAY + 1 - len(dates):
        notes.append(f"{left_out} days with long gaps were left out, and {len(dates)} were used.")
    if days.sizes["day"] > len(dates):
        notes.append(
            f"A tree's means and spreads of wind and day-ahead price are those of all "
            f"{days.sizes['day']} days that have these two."
        )
    if len(set(dates.month)) < 12:
        notes.append(
            f"The days cover only {len(set(dates.month))} months, yet stand for a whole year."
        )
    return days.assign_attrs(
        data_year="-".join(map(str, sorted({dates[0].year, dates[-1].year}))),
        notes=as_lines(notes),
        data_labels=as_lines(data_labels(inputs)),
    )


def usd_per_mwh(price: xr.DataArray, name: str, market: Market) -> xr.DataArray:
    price = in_currency(price, name, "USD", market.usd_per, "market.usd_per")
    return price.drop_attrs().assign_attrs(units="USD/MWh")
