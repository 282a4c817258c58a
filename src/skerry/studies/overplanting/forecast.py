"""The forecast's quantiles: given, made up with stated errors, or read between those."""

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import ndtri

from skerry.errors import DataError
from skerry.jobs.streams import Stream
from skerry.series.synthetic import persistent_noise
from skerry.studies.overplanting.settings import ForecastWind, percent_of

_MADE_PERCENTS = np.array([10.0, 50.0, 90.0])
_ROUNDING = 1e-6


def forecast_quantiles(
    available: np.ndarray,
    given: dict[str, np.ndarray],
    times: pd.DatetimeIndex,
    wind: ForecastWind,
    stream: Stream,
) -> tuple[xr.DataArray, list[str]]:
    """Quantiles for each MW, which may lie outside 0 to 1, and a label for any that are made."""
    error = f"normal errors of {100 * wind.forecast_error:g} % of capacity"
    labels = []
    if len(given) > 1:
        names = sorted(given, key=percent_of)
        percents, values = np.array([*map(percent_of, names)]), np.array([given[n] for n in names])
        _refuse_crossing(values, names, times, wind)
    else:
        if given:
            median = given["p50"]
            labels = [f"Synthetic quantiles: the given P50 with {error}."]
        else:
            noise = persistent_noise(times, wind.forecast_error_hours, stream.generator())
            median = available + wind.forecast_error * noise
            labels = [
                f"Synthetic forecast: the farm's power with {error}, "
                f"which last {wind.forecast_error_hours:g} hours."
            ]
        percents = _MADE_PERCENTS
        values = median + wind.forecast_error * ndtri(percents / 100)[:, None]
    forecast = xr.DataArray(values, {"percentile": percents, "time": times})
    return forecast, labels


def _refuse_crossing(
    values: np.ndarray, names: list[str], times: pd.DatetimeIndex, wind: ForecastWind
) -> None:
    crossed = np.diff(values, axis=0) < -_ROUNDING
    if crossed.any():
        step, row = np.argwhere(crossed.T)[0]
        low, high = (
            f"{names[n]} ({wind.forecast[names[n]]}) is {100 * values[n, step]:.5g} %"
            for n in (row, row + 1)
        )
        raise DataError(
            f"The forecast's quantiles are out of order in {crossed.any(axis=0).sum():,} of "
            f"{len(times):,} steps. At {times[step]:%Y-%m-%d %H:%M} UTC, {low} of capacity and "
            f"{high}. Here p10 is the low forecast, which is exceeded nine times in ten."
        )


def quantile(forecast: xr.DataArray, percent: float | np.ndarray) -> np.ndarray:
    """The forecast at one percentile, or at one for each step, within 0 and 1.

    It runs straight in the normal score between the given quantiles and beyond them, which is
    exact for normal errors.
    """
    scores, values = ndtri(forecast["percentile"].to_numpy() / 100), forecast.to_numpy()
    score, steps = ndtri(np.asarray(percent) / 100), np.arange(values.shape[1])
    below = (np.searchsorted(scores, score) - 1).clip(0, len(scores) - 2)
    weight = (score - scores[below]) / (scores[below + 1] - scores[below])
    return ((1 - weight) * values[below, steps] + weight * values[below + 1, steps]).clip(0, 1)
