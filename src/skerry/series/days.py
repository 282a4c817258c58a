"""Series cut into whole days."""

from collections.abc import Mapping

import pandas as pd
import xarray as xr

from skerry.errors import DataError
from skerry.series.axis import DAY, resample, times_of


def as_days(
    series: xr.DataArray, step: pd.Timedelta, dimension: str, utc_offset_hours: float
) -> xr.DataArray:
    """A row of means for each day without a gap, on a clock that has no summer time."""
    offset = pd.Timedelta(hours=utc_offset_hours)
    stepped = resample(series, step, origin=pd.Timestamp(0) - offset)
    local = times_of(stepped) + offset
    slots = pd.MultiIndex.from_arrays([local.normalize(), (local - local.normalize()) // step])
    rows = pd.Series(stepped.to_numpy(), slots).unstack().reindex(columns=range(DAY // step))
    rows = rows.dropna()
    return xr.DataArray(
        rows.to_numpy(dtype=float),
        {"day": rows.index.to_numpy()},
        ("day", dimension),
        series.name,
        series.attrs,
    )


def shared_days(days: Mapping[str, xr.DataArray]) -> xr.Dataset:
    """The days that every variable has in full."""
    shared = xr.Dataset(dict(zip(days, xr.align(*days.values(), join="inner"), strict=True)))
    if not shared.sizes["day"]:
        spans = "; ".join(dict.fromkeys(f"{one.name} {_span(one)}" for one in days.values()))
        raise DataError(f"The inputs have no whole day in common: {spans}.")
    return shared


def _span(days: xr.DataArray) -> str:
    dates = pd.DatetimeIndex(days["day"].values)
    return f"covers {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}" if len(dates) else "has none"
