"""Regular time axes, and moving a series from one to another."""

import numpy as np
import pandas as pd
import xarray as xr

from skerry.series.durations import DAY as DAY
from skerry.series.durations import HOUR as HOUR
from skerry.series.durations import spoken as spoken


def times_of(series: xr.DataArray | xr.Dataset) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(series["time"].values)


def step_of(series: xr.DataArray | xr.Dataset) -> pd.Timedelta:
    return pd.Timedelta(series["time"].values[1] - series["time"].values[0])


def runs(flags: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where each run of true values starts, and the position after its last."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2]


def is_direction(series: xr.DataArray) -> bool:
    return series.attrs.get("quantity") == "direction"


def resample(
    series: xr.DataArray, step: pd.Timedelta, origin: pd.Timestamp | None = None
) -> xr.DataArray:
    """Means over intervals of `step`, weighted by overlap, so that energy is conserved.

    Intervals count from `origin`, by default midnight UTC. A value holds through its own
    interval. An interval that lacks any part of its data is missing. Directions are averaged as
    unit vectors.
    """
    times, own_step = times_of(series), step_of(series)
    origin = pd.Timestamp(0) if origin is None else origin
    if step == own_step and (origin - times[0]) % step == pd.Timedelta(0):
        return series
    # The first and last values stretch to an edge within half of their own step.
    first, end = times[0] - own_step / 2, times[-1] + own_step * 1.5
    if own_step > step:
        first, end = times[0], times[-1] + own_step
    start = first + (origin - first) % step
    edges = pd.date_range(start, periods=max((end - start) // step, 0) + 1, freq=step, unit="ns")
    position = ((edges - times[0]) / own_step).to_numpy()
    values = series.to_numpy()
    if is_direction(series):
        east, north = (_means(f(np.radians(values)), position) for f in (np.sin, np.cos))
        means = np.degrees(np.arctan2(east, north)).round(9) % 360
    else:
        means = _means(values, position)
    return xr.DataArray(means, {"time": edges[:-1]}, name=series.name, attrs=series.attrs)


def _means(values: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Means of a staircase between edges, which are given in numbers of its steps."""
    if len(edges) < 2:
        return np.empty(0)
    own = np.arange(np.ceil(edges[0]), edges[-1])
    cuts = np.union1d(edges, own)
    pieces = values[cuts[:-1].astype(int).clip(0, len(values) - 1)] * np.diff(cuts)
    return np.add.reduceat(pieces, np.searchsorted(cuts, edges[:-1])) / np.diff(edges)
