"""Seeded synthetic series with seasons, daily shapes, persistence and spread between years."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.random import Generator
from scipy.linalg import solve_banded
from scipy.special import log_ndtr, ndtr

from skerry.series import synthetic_settings as kinds
from skerry.series.axis import HOUR
from skerry.series.units import MEASURES

ENERGY_OVER_PEAK_PERIOD = 0.86  # Of a Pierson-Moskowitz sea.


def _axis(span: kinds.Span, step: str = "h") -> pd.DatetimeIndex:
    start, end = (
        pd.Timestamp(year, 1, 1) for year in (span.first_year, span.first_year + span.years)
    )
    return pd.date_range(start, end, freq=step, inclusive="left", unit="ns")


def persistent_noise(times: pd.DatetimeIndex, memory_hours: float, rng: Generator) -> np.ndarray:
    """Standard normal noise whose autocorrelation falls to 1/e in `memory_hours`."""
    kept = np.exp(-(times[1] - times[0]) / HOUR / memory_hours)
    shocks = rng.standard_normal(len(times))
    shocks[1:] *= np.sqrt(1 - kept**2)
    recursion = np.vstack([np.ones(len(times)), np.full(len(times), -kept)])
    return solve_banded((1, 0), recursion, shocks)


def _season(times: pd.DatetimeIndex, peak_day: float) -> np.ndarray:
    return np.cos(2 * np.pi * (times.day_of_year.to_numpy() - peak_day) / 365.25)


def _bump(times: pd.DatetimeIndex, utc_offset: float, at: float, width: float) -> np.ndarray:
    """A daily peak of height one at a local hour."""
    hour = times.hour.to_numpy() + utc_offset
    return np.exp(-0.5 * (((hour - at + 12) % 24 - 12) / width) ** 2)


def _yearly(times: pd.DatetimeIndex, spread: float, rng: Generator) -> np.ndarray:
    year = times.year.to_numpy() - times[0].year
    return np.exp(spread * rng.standard_normal(year[-1] + 1))[year]


def _with_mean(values: np.ndarray, mean: float) -> np.ndarray:
    return values * (mean / values.mean())


def _variable(
    values: np.ndarray, quantity: str, **attributes: Any
) -> tuple[str, np.ndarray, dict[str, Any]]:
    return "time", values, {"units": MEASURES[quantity].units, "quantity": quantity, **attributes}


def wind(site: kinds.SyntheticWind, rng: Generator) -> xr.Dataset:
    times = _axis(site)
    weather = 0.97 * persistent_noise(times, 30, rng) + 0.243 * persistent_noise(times, 3, rng)
    speed = (-log_ndtr(-weather)) ** (1 / site.weibull_shape)
    speed *= 1 + 0.12 * _season(times, site.windiest_day)
    speed *= (1 + 0.08 * _bump(times, 0, 17, 4)) * _yearly(times, site.yearly_spread, rng)
    speed = _with_mean(speed, site.mean_m_s)
    variables = {"wind_speed": _variable(speed, "wind_speed", height_m=site.height_m)}
    if site.prevailing_deg is not None:
        along, across = 0.8 + persistent_noise(times, 40, rng), persistent_noise(times, 40, rng)
        direction = (site.prevailing_deg + np.degrees(np.arctan2(across, along))) % 360
        variables["wind_direction"] = _variable(direction, "direction")
    return xr.Dataset(variables, {"time": times})


def waves(site: kinds.SyntheticWaves, rng: Generator) -> xr.Dataset:
    times = _axis(site, "3h")
    season, storms = _season(times, site.roughest_day), persistent_noise(times, 50, rng)
    swell = 0.45 * storms + 0.89 * persistent_noise(times, 36, rng)
    peak = _with_mean(np.exp(0.12 * season + 0.17 * swell), site.mean_peak_period_s)
    energy = ENERGY_OVER_PEAK_PERIOD * peak
    height = np.exp(0.2 * season + (0.27 + 0.05 * season) * storms)
    height *= np.sqrt(_yearly(times, site.yearly_spread, rng))
    height *= np.sqrt(site.mean_flux_kw_m / wave_power_flux_kw_m(height, energy).mean())
    variables = {"wave_height": height, "peak_period": peak, "energy_period": energy}
    return xr.Dataset({k: _variable(v, k) for k, v in variables.items()}, {"time": times})


def wave_power_flux_kw_m(hs_m: np.ndarray, te_s: np.ndarray) -> np.ndarray:
    """Deep-water wave power per metre of crest (Giorcelli et al. 2026, eq. 8)."""
    return 0.49 * te_s * hs_m**2


def sun(site: kinds.SyntheticSun, rng: Generator) -> xr.Dataset:
    from pvlib import clearsky, solarposition

    times = _axis(site)
    middles = (times + HOUR / 2).tz_localize("UTC")
    zenith = solarposition.ephemeris(middles, site.latitude, site.longitude)["apparent_zenith"]
    summer = _season(times, 205 if site.latitude >= 0 else 22)
    clouds = (
        0.8 * persistent_noise(times, 30, rng)
        + 0.6 * persistent_noise(times, 2, rng)
        - 0.3 * summer
    )
    # A power of a uniform variable: mostly clear, sometimes dull, with the mean that was asked.
    dullness = 0.85 * ndtr(clouds) ** (0.85 / (1 - site.mean_clearness) - 1)
    clearness = np.clip(1 - dullness * _yearly(times, 0.1, rng), 0.05, 1)
    irradiance = clearsky.haurwitz(zenith)["ghi"].to_numpy() * clearness
    temperature = 3.5 * summer + 5 * _bump(times, site.longitude / 15, 14, 3.5)
    temperature += 1.8 * persistent_noise(times, 72, rng)
    temperature += site.mean_temperature_c - temperature.mean()
    variables = {"irradiance": irradiance, "temperature": temperature}
    return xr.Dataset({k: _variable(v, k) for k, v in variables.items()}, {"time": times})


def demand(island: kinds.SyntheticDemand, rng: Generator) -> xr.Dataset:
    times, clock = _axis(island), island.utc_offset_hours
    power = 1 + 0.3 * _bump(times, clock, 12, 3.5) + 0.36 * _bump(times, clock, 20, 1.8)
    power *= np.where((times + clock * HOUR).day_of_week >= 5, 0.95, 1)
    power *= (1 + 0.07 * _season(times, island.peak_day)) * _yearly(times, 0.02, rng)
    power *= np.exp(0.04 * persistent_noise(times, 24, rng))
    power = _with_mean(power, island.annual_gwh * 1000 / (365 * 24))
    return xr.Dataset({"demand": _variable(power, "power")}, {"time": times})


def prices(market: kinds.SyntheticPrices, rng: Generator) -> xr.Dataset:
    hours, quarters, clock = _axis(market), _axis(market, "15min"), market.utc_offset_hours
    midday, evening = _bump(hours, clock, 12, 2.8), _bump(hours, clock, 18.5, 1.8)
    sunshine = (
        0.35 * (1 + 0.5 * _season(hours, 120)) * np.exp(0.4 * persistent_noise(hours, 30, rng))
    )
    shape = 1 + 0.2 * _bump(hours, clock, 6.5, 1.3) + 0.5 * evening - sunshine * midday
    level = np.exp(
        0.35 * persistent_noise(hours, 400, rng) + 0.12 * persistent_noise(hours, 8, rng)
    )
    level *= (1 + 0.2 * _season(hours, 310)) * _yearly(hours, 0.25, rng)
    day_ahead = _with_mean(level * shape, market.mean_usd_mwh)
    # Mostly near zero, with rare spikes that are larger upwards.
    surprise = persistent_noise(quarters, 1.5, rng)
    surprise = (np.sinh(surprise) + 0.02 * np.exp(2 * surprise)) * np.repeat(level, 4)
    surprise = (surprise - surprise.mean()) * market.real_time_spread_usd_mwh / surprise.std()
    up = np.exp(1.1 * persistent_noise(hours, 6, rng)) * (0.5 + evening)
    down = np.exp(0.8 * persistent_noise(hours, 6, rng)) * (0.5 + 2 * midday)
    variables = {
        "day_ahead": np.repeat(day_ahead, 4),
        "real_time": np.repeat(day_ahead, 4) + surprise,
        "reserve_up": np.repeat(_with_mean(up, market.reserve_up_usd_mwh), 4),
        "reserve_down": np.repeat(_with_mean(down, market.reserve_down_usd_mwh), 4),
    }
    named = {name: _variable(v, "price", units="USD/MWh") for name, v in variables.items()}
    return xr.Dataset(named, {"time": quarters})


def power_matrix(device: kinds.SyntheticPowerMatrix, _: Generator) -> xr.Dataset:
    heights = np.arange(0, device.survival_height_m + 0.01, 0.5)
    periods = np.arange(2, 22.01, 0.5)
    tuning = np.exp(-0.5 * (np.log(periods / device.best_period_s) / device.bandwidth) ** 2)
    flux = wave_power_flux_kw_m(heights[:, None], ENERGY_OVER_PEAK_PERIOD * periods)
    power_mw = np.minimum(flux * device.capture_width_m * tuning, device.rated_kw) / 1000
    return xr.Dataset(
        {"power": (("wave_height", "peak_period"), power_mw, {"units": "MW"})},
        {"wave_height": heights, "peak_period": periods},
    )


_MAKERS: dict[str, Callable[[Any, Generator], xr.Dataset]] = {
    "wind": wind,
    "waves": waves,
    "sun": sun,
    "demand": demand,
    "prices": prices,
    "power_matrix": power_matrix,
}


def synthesise(settings: kinds.Synthetic, rng: Generator) -> xr.Dataset:
    return _MAKERS[settings.kind](settings, rng)
