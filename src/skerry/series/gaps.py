"""Finding gaps and filling the short ones."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr

from skerry.series.axis import is_direction, runs, step_of, times_of


@dataclass(frozen=True)
class Gap:
    start: pd.Timestamp
    end: pd.Timestamp

    @property
    def length(self) -> pd.Timedelta:
        return self.end - self.start


def _inner_gaps(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    starts, stops = runs(np.isnan(values))
    inner = (starts > 0) & (stops < len(values))
    return starts[inner], stops[inner]


def find_gaps(series: xr.DataArray) -> list[Gap]:
    """Missing stretches between the first value and the last."""
    times = times_of(series)
    starts, stops = _inner_gaps(series.to_numpy())
    return [Gap(start, end) for start, end in zip(times[starts], times[stops], strict=True)]


def fill_gaps(series: xr.DataArray, longest: pd.Timedelta) -> xr.DataArray:
    """Bridges each gap up to `longest` with a straight line. Directions go the short way."""
    values = series.to_numpy().copy()
    starts, stops = _inner_gaps(values)
    short = stops - starts <= longest / step_of(series)
    if not short.any():
        return series
    marks = np.zeros(len(values) + 1, dtype=int)
    marks[starts[short]], marks[stops[short]] = 1, -1
    wanted = np.flatnonzero(np.cumsum(marks))
    known = np.flatnonzero(~np.isnan(values))
    if is_direction(series):
        values[wanted] = np.interp(wanted, known, np.unwrap(values[known], period=360)) % 360
    else:
        values[wanted] = np.interp(wanted, known, values[known])
    return series.copy(data=values)
