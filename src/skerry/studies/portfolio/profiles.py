"""Hourly demand and output per MW, on shared weather years."""

import numpy as np
import xarray as xr

from skerry.devices.generators import Generator
from skerry.devices.profiles import capacity_factor
from skerry.errors import DataError
from skerry.series.axis import HOUR, resample
from skerry.series.variables import as_lines, data_labels, pick
from skerry.series.years import pair_years
from skerry.studies.portfolio.settings import Weather


def build_profiles(
    inputs: dict[str, xr.Dataset], weather: Weather, generators: dict[str, Generator]
) -> xr.Dataset:
    series = {"demand_mw": resample(pick(inputs, weather.demand, "power"), HOUR)}
    for number, generator in enumerate(generators.values()):
        series[str(number)] = capacity_factor(generator, inputs, HOUR)
    years = pair_years(series, weather.year_start_month)
    demand = years["demand_mw"]
    if demand.min() < 0 or not demand.mean() > 0:
        raise DataError(
            f"{weather.demand} is used as demand, but its values run from "
            f"{float(demand.min()):g} to {float(demand.max()):g} MW."
        )
    if weather.annual_demand_gwh:
        demand = demand * (weather.annual_demand_gwh * 1000 / (365 * 24) / float(demand.mean()))
    factors = np.column_stack([years[str(number)] for number in range(len(generators))])
    return xr.Dataset(
        {
            "demand_mw": demand.assign_attrs(units="MW"),
            "capacity_factor": (("time", "technology"), factors, {"units": "1"}),
        },
        {
            "technology": list(generators),
            "family": ("technology", [generator.kind for generator in generators.values()]),
        },
        {
            "notes": as_lines(dict.fromkeys(years.attrs["notes"].splitlines())),
            "data_labels": as_lines(data_labels(inputs)),
        },
    )
