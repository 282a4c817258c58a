"""Time series from a CF-style NetCDF file with one place in it."""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from skerry.errors import DataError
from skerry.readers.clock import to_utc
from skerry.readers.options import ReadOptions
from skerry.readers.reading import Column, Reading
from skerry.readers.stamps import Stamps
from skerry.series.units import plain_name

SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_QUANTITIES = {
    "wind_speed": "wind_speed",
    "wind_from_direction": "direction",
    "air_temperature": "temperature",
    "surface_downwelling_shortwave_flux_in_air": "irradiance",
    "sea_surface_wave_significant_height": "wave_height",
    "sea_surface_wave_from_direction": "direction",
    "sea_surface_wave_period_at_variance_spectral_density_maximum": "peak_period",
    "sea_surface_wave_mean_period_from_variance_spectral_density_inverse_frequency_moment": (
        "energy_period"
    ),
}


def read_netcdf(path: Path, options: ReadOptions) -> Reading:
    try:
        with xr.open_dataset(path, engine="netcdf4", decode_timedelta=False) as file:
            place = _one_place(file).load()
    except (OSError, ValueError, RuntimeError, OverflowError) as error:
        raise DataError(f"it is a damaged or cut-off NetCDF file ({error}).") from None
    columns = [
        Column(
            str(name),
            plain_name(str(name)),
            partial(np.asarray, variable, dtype=float),
            str(variable.attrs["units"]) if "units" in variable.attrs else None,
            _QUANTITIES.get(variable.attrs.get("standard_name", "")),
        )
        for name, variable in place.data_vars.items()
    ]
    notes: list[str] = []
    stamps = Stamps(pd.DatetimeIndex(place["time"].values))
    rows = pd.Series(True, pd.RangeIndex(1, place.sizes["time"] + 1))
    times = to_utc(stamps, options.timezone or "UTC", rows, notes)
    return Reading("netcdf", times, columns, options.stamps or "start", notes)


def _one_place(file: xr.Dataset) -> xr.Dataset:
    clocks = [name for name in file.dims if name in file and file[name].dtype.kind == "M"]
    if len(clocks) != 1:
        raise DataError("it needs one time dimension, on the standard calendar.")
    in_time = [
        name
        for name, variable in file.data_vars.items()
        if clocks[0] in variable.dims and variable.dtype.kind in "iuf"
    ]
    series = file[in_time].reset_coords(drop=True)
    others = {name: size for name, size in series.sizes.items() if name != clocks[0]}
    if several := [f"{size} values of {name}" for name, size in others.items() if size > 1]:
        raise DataError(f"it has {' and '.join(several)}. Save the one place that you need.")
    return series.squeeze(list(others), drop=True).rename({clocks[0]: "time"})
