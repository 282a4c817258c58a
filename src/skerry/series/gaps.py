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


def find_gaps(series: xr.DataArray) -> list[Gap]:
    """Missing stretches between the first value and the last."""
    times = times_of(series)
    starts, stops = runs(np.isnan(series.to_numpy()))
    inner = (starts > 0) & (stops < len(times))
    return list(map(Gap, times[starts[inner]], times[stops[inner]]))


def fill_gaps(series: xr.DataArray, longest: pd.Timedelta) -> xr.DataArray:
    """Bridges each gap up to `longest` with a straight line. Directions go the short way.

    At either end the nearest value is held, so that a year is not lost for its last hour.
    """
    values = series.to_numpy().copy()
    starts, stops = runs(np.isnan(values))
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
